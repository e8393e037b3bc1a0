"""A study's slope or wall in one condition, with every rule applied."""
