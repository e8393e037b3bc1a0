"""Methods of slices. Each kernel takes slice geometry `g` and forces `f`, and returns FS."""
