"""From a study's slopes and walls to limit states, and from those to results."""
