"""Running the parts of a study: here, resumed, or on a cluster."""
