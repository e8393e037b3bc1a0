"""The least wall, cut or drain that meets a target."""
