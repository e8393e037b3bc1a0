"""Models that need no section: the infinite slope, infiltration and run-out."""
