"""Small studies that several tests start from."""

SOIL = """
[soils.clay]
c = { mean = 10, cov = 0.3 }
phi = { mean = 30, cov = 0.1 }
gamma = 20
"""
FIXED_SOIL = "[soils.clay]\nc = 10\nphi = 30\ngamma = 20\n"
SLOPE = """
[[slopes]]
name = "A"
height = 10
angle = 45
soil = "clay"
"""
SECTION = """
[[slopes]]
name = "A"
ground = [[-20, 0], [0, 0], [10, 10], [40, 10]]
bottom = -10
soil = "clay"
"""
SAND = "[soils.sand]\nc = 0\nphi = 30\ngamma = 18\n"
BLOCK = """
[[walls]]
name = "block"
courses = [{ width = 3, height = 4, setback = 0 }]
gamma = 17
backfill = "sand"
foundation = "sand"
surcharge = 10
wall_friction = 0
base_friction = 30
"""
RAIN_SOIL = 'ks = { mean = "20 mm/h", cov = 0.5 }\nsuction = 0.3\nmoisture_deficit = 0.2\ngamma_sat = 21\n'
STORMS = """
[rain]
durations = [1]
return_periods = [{ years = 2, depth = 100 }, { years = 100, depth = 220 }]
"""


def house(name, position, distance, more=""):
    return (
        f'[[houses]]\nname = "{name}"\nslope = "A"\nposition = "{position}"\n'
        f"distance = {distance}\noccupants = 4\n{more}\n"
    )


def sheet(slopes):
    rows = [f"S{i},{4 + i % 13},{35 + i % 23},{12 + i % 7},28,14,17,19" for i in range(slopes)]
    return "\n".join(["name,height,angle,c,phi,gamma_dry,gamma,gamma_sat", *rows]) + "\n"
