"""Spectral fatigue of ship structures, from one config file to the lives of welded details.

The names in `__all__` are the public API. Submodules are internal, and may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from hullfatigue.errors import InputError

if TYPE_CHECKING:
    from hullfatigue.api import Results, open_results, run
    from hullfatigue.toolbox import Analysis, damage, fit_sn, read_transfer, sensitivity, statistics, weibull_damage

__all__ = [
    "Analysis",
    "InputError",
    "Results",
    "damage",
    "fit_sn",
    "open_results",
    "read_transfer",
    "run",
    "sensitivity",
    "statistics",
    "weibull_damage",
]
_OF_RUNS = ("Results", "open_results", "run")


def __getattr__(name: str) -> Any:
    """Import the numerical libraries on first use, so that `--help` and the workers start quickly."""
    if name not in __all__:
        raise AttributeError(f"module 'hullfatigue' has no attribute '{name}'")
    return getattr(import_module("hullfatigue.api" if name in _OF_RUNS else "hullfatigue.toolbox"), name)
