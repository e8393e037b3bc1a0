"""Which variable matters."""
