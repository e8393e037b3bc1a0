"""Pf by sampling, with its interval."""
