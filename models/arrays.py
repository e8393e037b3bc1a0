"""Array types."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

FloatArray = NDArray[np.float64]
BoolArray = NDArray[np.bool_]
Raster = NDArray[np.float32]  # rows by columns, with NaN where there are no data
IntArray = NDArray[np.int64]
Number = float | FloatArray
Points = Sequence[Sequence[float]] | FloatArray
