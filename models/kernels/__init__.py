"""What the compiled kernels share: how they are compiled, their arrays, and their threads."""
