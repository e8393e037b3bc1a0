"""From a slip surface to slices with forces on them."""
