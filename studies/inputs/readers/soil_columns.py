"""The columns of a soil's strength and weight, which several kinds of sheet have."""

from ..schema.values import Range
from ..tables.headers import Column
from ..tables.quantities import cohesion, friction

UNIT_WEIGHT = Range("weight", 0.3, 40)
STRESS = Range("stress", 0, 1e5)
COHESION = Column("c", ("c",), STRESS, read=cohesion)
FRICTION = Column("phi", ("phi", "phi angle"), Range("angle", 0, 89), read=friction)
WEIGHTS = (
    Column("gamma", ("gamma", "gamma wet", "gamma b", "gamma t", "gamma normal"), UNIT_WEIGHT),
    Column("gamma_dry", ("gamma dry",), UNIT_WEIGHT),
    Column("gamma_sat", ("gamma sat", "gamma sat water"), UNIT_WEIGHT),
)
