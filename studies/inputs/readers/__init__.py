"""Readers of users' files. Each table goes through `cells`, `headers` and `table`."""
