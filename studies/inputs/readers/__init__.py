"""Readers of users' files. Each table goes through `tables`."""
