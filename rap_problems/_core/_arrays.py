"""Names for the array types used throughout."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
# In quotes, so that a proof does not wait for numpy.random to load.
Random: TypeAlias = "np.random.Generator"
