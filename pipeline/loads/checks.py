"""The comparisons that every run makes between two routes to one result."""

from collections.abc import Sequence

import numpy as np

from hullfatigue.cache.record import Check
from hullfatigue.meshes.geometry import Array

LIMIT = 0.03
SOLVER_LIMIT = 1e-5
# A component that symmetry keeps at zero holds only noise, so none is judged against a peak below this
# share of the largest of its kind.
NEGLIGIBLE = 0.01


def compare(
    found: Array,
    reference: Array,
    names: Sequence[str],
    kinds: Sequence[int],
    what: str,
    limit: float = LIMIT,
) -> Check:
    """The worst difference over the reference's peak, for responses (case, response).

    Responses with the same entry in `kinds` have the same unit.
    """
    peaks = np.abs(reference).max(axis=0)
    largest = (peaks * np.equal.outer(kinds, kinds)).max(axis=1)
    errors = np.abs(found - reference).max(axis=0) / np.maximum(peaks, NEGLIGIBLE * largest)
    return Check(value=errors.max(), limit=limit, description=f"{what}; worst in {names[errors.argmax()]}")
