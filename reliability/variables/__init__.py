"""Random variables: their distributions, their correlation, and fields of them."""
