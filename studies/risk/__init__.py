"""From Pf given a condition to who is in danger, how often, and what to do first."""
