"""Finding the critical surface, for one sample and for millions."""
