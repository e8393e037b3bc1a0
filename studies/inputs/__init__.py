"""From users' files to a checked study: readers, units, limits and the schema."""
