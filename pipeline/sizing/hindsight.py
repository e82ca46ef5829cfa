"""What earlier mends have shown of a weld's rates.

A joint's rates are those of one mesh. A new size gives it another, and moves its read-out points, so a small rate may
even have the wrong sign. A mend that trusted it again would go further the wrong way.
"""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from hullfatigue.meshes.geometry import Array
from hullfatigue.sizing.fatigue_limits import FATIGUE
from hullfatigue.sizing.limits import Limits

LEAST_CHANGE = 0.01  # in the logarithm of a stress. A mend that should have moved it less shows nothing of its rates


class _Best(NamedTuple):
    utilisation: float
    logs: Array  # (part,)


@dataclass
class Hindsight:
    _best: dict[str, _Best] = field(default_factory=dict)  # by weld: the structure in which it failed by least

    def corrected(self, limits: Limits, logs: Array) -> Limits:
        """For the structure with those sizes, which it then remembers. Only welds that fail have a say."""
        (failing,) = np.nonzero((limits.check == FATIGUE) & (limits.utilisation > 1))
        corrections = np.zeros((len(failing), len(logs)))
        for correction, limit in zip(corrections, failing, strict=True):
            if best := self._best.get(limits.name[limit]):
                rise = np.log(limits.utilisation[limit] / best.utilisation)
                correction[:] = _secant(limits.rates[[limit]].toarray()[0], logs - best.logs, rise)
        for name in np.unique(limits.name[failing]):
            worst = limits.utilisation[failing][limits.name[failing] == name].max()
            if name not in self._best or worst < self._best[name].utilisation:
                self._best[name] = _Best(worst, logs)
        of_failing = csr_array((np.ones(len(failing)), (failing, np.arange(len(failing)))), (len(limits), len(failing)))
        return replace(limits, rates=csr_array(limits.rates + of_failing @ csr_array(corrections)))


def _secant(rates: Array, changes: Array, rise: float) -> Array:
    """What the rates lack, if those changes gave a reading at least that rise. Each shares it by its own effect."""
    effect, unforeseen = np.abs(rates * changes).sum(), rise - rates @ changes
    if effect < LEAST_CHANGE or unforeseen < 0:
        return np.zeros(len(rates))
    return np.asarray(unforeseen / effect * np.abs(rates) * np.sign(changes))
