"""Pages, plots and tables for people. Nothing here computes a result."""
