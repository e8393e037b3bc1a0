"""Ground as a grid of heights: its slope, its water, where it fails, and where the debris goes."""
