"""Spectral fatigue of ship structures, from one config file to the lives of welded details.

The names in `__all__` are the public API. Submodules are internal, and may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from hullfatigue.errors import InputError

if TYPE_CHECKING:
    from hullfatigue.analysis import Analysis
    from hullfatigue.api import Results, export, open_results, run
    from hullfatigue.decks import solve
    from hullfatigue.studies.api import StudyResults, open_study, study
    from hullfatigue.toolbox import damage, fit_sn, read_transfer, sensitivity, statistics, weibull_damage

__all__ = [
    "Analysis",
    "InputError",
    "Results",
    "StudyResults",
    "damage",
    "export",
    "fit_sn",
    "open_results",
    "open_study",
    "read_transfer",
    "run",
    "sensitivity",
    "solve",
    "statistics",
    "study",
    "weibull_damage",
]
_MODULES = {
    "Analysis": "analysis",
    "solve": "decks",
    **dict.fromkeys(("Results", "export", "open_results", "run"), "api"),
    **dict.fromkeys(("StudyResults", "open_study", "study"), "studies.api"),
}


def __getattr__(name: str) -> Any:
    """Import the numerical libraries on first use, so that `--help` and the workers start quickly."""
    if name not in __all__:
        raise AttributeError(f"module 'hullfatigue' has no attribute '{name}'")
    return getattr(import_module(f"hullfatigue.{_MODULES.get(name, 'toolbox')}"), name)
