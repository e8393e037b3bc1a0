"""The results, as `results.json` stores them. docs/results.md describes each key."""
