"""The least measure, or pair of them, that meets a target."""
