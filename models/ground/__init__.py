"""What a slope is: its section, its soils and its water."""
