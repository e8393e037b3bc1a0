"""Gravity and gabion walls: earth pressure, bearing capacity and the checks."""
