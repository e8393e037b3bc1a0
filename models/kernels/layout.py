"""Where each quantity sits in the arrays that the kernels share.

Inside the kernels a slope always slides to the left: x rises from the toe to the crest, and a base
angle alpha is positive where the base rises to the right. Units are m, kN and kPa.
"""

from typing import NamedTuple

from ..arrays import FloatArray

# A solver returns an FS of 0 or more, infinity for "above the cutoff", or this.
INADMISSIBLE = -1.0

# Rows of the slice geometry, one column a slice. ARM is from the moment axis to the middle of the
# base. WATER and DRAIN are the levels of those lines. RISE is that of the ground across the slice.
# POND and RIM are those of the basin that it is in, and are set only if the section has a pond.
# SHAPE is the half sine at the slice's right side. NODE is the base's place in a profile of rain.
# From AREA on come a row per layer of its area,
# a row per layer of that area's moment above the base, and a row per load of the width under it.
WIDTH, SIN, COS, SECANT, ARM_X, ARM_Y, SOIL, X, Y, DEPTH, RISE = range(11)
WATER, WATER_RISE, DRAIN, DRAIN_RISE, POND, RIM, SHAPE, NODE, AREA = range(RISE + 1, RISE + 10)

# Facts of a whole surface. BULGE is Janbu's d / L. CRACK is the height of its vertical upper end.
COUNT, AXIS_X, AXIS_Y, RADIUS, BULGE, CRACK, CRACK_Y, LEAST_M, LAMBDA = range(9)
FACTS = 9
# There follows a block for each of the works. FROM_END counts back from the last slice to the one that it holds, or is
# -1. TO_TAIL and TO_HEAD are its lengths on either side. It pulls along (RIGHT, UP), with this LEVER about the middle
# of the base. For piles TO_HEAD is the depth of the base.
FROM_END, TO_TAIL, TO_HEAD, RIGHT, UP, LEVER = range(6)
PER_CROSSING = 6

# Columns of the works, which are reinforcement, piles and roots. An element runs from its head (X0, Y0) to its tail.
# Piles stand at X0 from the ground at Y0 to Y1. Roots lie from X0 to X1, to the depth Y0. GAP is the clear share of the
# piles' spacing, or 0 if the soil's flow between them sets no limit. From TOPS on come the layers' tops at the piles.
KIND, X0, Y0, X1, Y1, PASSIVE, TANGENT, GAP, TOPS = range(9)
ELEMENT, PILES, ROOTS = range(3)

# What rain has done at one depth of a column. HEAD is the height of perched water above it. WETNESS runs from 0 at
# field capacity to 1 at saturation. SUCTION_HEAD is Se times the suction's head. TABLE_RISE is the whole column's.
HEAD, WETNESS, WETNESS_ABOVE, SUCTION_HEAD, TABLE_RISE = range(5)
PER_NODE = 5

# Rows of the forces on the slices. VERTICAL is downward, HORIZONTAL is in the direction of sliding,
# MOMENT is theirs about the middle of the base (anticlockwise). A pond gives STILL_WATER, its pressure on the
# base, and SIDE_WATER, its net push on the two sides in the direction of sliding; with no pond both stay zero.
VERTICAL, HORIZONTAL, MOMENT, PORE, COHESION, TAN_PHI, STILL_WATER, SIDE_WATER = range(8)
# The solvers' own. THRUST is E at a slice's right side. SIDE_SHEAR is the net downward shear from its
# neighbours, and stays zero in a simplified method.
STRENGTH, THRUST, SIDE_SHEAR, GIVEN_TAN_PHI, GIVEN_PORE = range(SIDE_WATER + 1, SIDE_WATER + 6)
# These use only their first column. WET is 0 if no base can have pore pressure. The solvers leave lambda,
# the kind of root, and what a wet FS rests on.
WET, SOLVED, ROOT, BASIS = range(GIVEN_PORE + 1, GIVEN_PORE + 5)
# HELD, in its first column, is 0 if no force is to be divided by F. Such forces are in the three rows that follow.
# The share APPLIED of them is in VERTICAL, HORIZONTAL and MOMENT.
HELD, HELD_VERTICAL, HELD_HORIZONTAL, HELD_MOMENT, APPLIED = range(BASIS + 1, BASIS + 6)
RAIN = APPLIED + 1  # From here on: a profile's quantities at each base. They stay zero without rain.
FORCES = RAIN + PER_NODE
TRUE_ROOT, FALSE_ROOT, NO_ROOT = range(3)

# One sample's numbers: these, then a block per layer, the pressure of each load, and a block for each of the works.
KH, GAMMA_W, WATER_SHIFT, CRACK_FILL, FIELD_DX, FIELD_DY, FIRST_LAYER = range(7)
GAMMA, C, TAN, RU, C_GRADIENT, C_DATUM, PERCHED, FIELD, C_SUCTION, PLACED = range(10)
PER_LAYER = 10
# Per metre of slope. The CAPACITY of roots is their cohesion.
CAPACITY, PLATE, BOND = range(3)
PER_WORK = 3
# Under rain there follow a block per layer of what it gains and loses when soaked, the profile and its number.
# CURVE_SUCTION is 1 if the suction of its retention curve adds to its strength.
GAMMA_GAIN, C_LOSS, TAN_LOSS, RU_GAIN, CURVE_SUCTION = range(5)
PER_SOFTENING = 5

# A station is a stretch of ground over one column, whose NODES start at FIRST_NODE in a profile.
# From NODE_DEPTHS on come each node's depths at the station's two ends.
STATION_START, STATION_END, FIRST_NODE, NODES, NODE_DEPTHS = range(5)

ARC_SLICES = 40


class Ground(NamedTuple):
    """A section cut into columns, within which every line is straight."""

    x: FloatArray
    lines: FloatArray  # rows: each layer's top (the first is the ground), the firm base, the water unshifted
    water: FloatArray  # rows: the piezometric line as drawn, the drain, and each column's pond and rim
    arc: FloatArray  # distance along the ground
    obstacles: FloatArray  # rows x and y of buried points that a surface may only pass beneath
    loads: FloatArray  # a row per load: from, to
    works: FloatArray  # a row each
    stations: FloatArray  # a row each; none without rain
    ponded: bool
    floor_depth: float  # the water never lies deeper than this below the ground
    wet: bool
    crack: float  # the greatest depth of a tension crack
    min_depth: float
    least_chord: float
    composite: bool
    mirror_width: float  # 0 if the section is as drawn


class Work(NamedTuple):
    """One thread's scratch arrays."""

    nodes: FloatArray  # rows x and y of the surface
    slices: FloatArray
    facts: FloatArray
    forces: FloatArray
    points: FloatArray  # trial circles
    shape: FloatArray  # a trial polyline
