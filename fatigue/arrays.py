"""The array type of this package."""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
TINY = 1e-100  # keeps the statistics of a response that is zero at zero, where they would be 0/0
