"""The study file's tables and keys. Whatever passes these checks is in m, kN, kPa and degrees."""
