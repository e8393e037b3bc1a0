"""A scenario as a limit state: a small type for each kind. Failure is g <= 0."""
