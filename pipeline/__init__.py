"""Spectral fatigue of ship structures, from one config file to the lives of welded details.

The names in `__all__` are the public API. Submodules are internal, and may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from hullfatigue.errors import InputError

if TYPE_CHECKING:
    from hullfatigue.api.analysis import Analysis
    from hullfatigue.api.decks import solve
    from hullfatigue.api.designs import DesignResults, design, open_design
    from hullfatigue.api.runs import Results, export, open_results, run, weld
    from hullfatigue.api.studies import StudyResults, open_study, study
    from hullfatigue.api.toolbox import damage, fit_sn, read_transfer, sensitivity, statistics, weibull_damage

__all__ = [
    "Analysis",
    "DesignResults",
    "InputError",
    "Results",
    "StudyResults",
    "damage",
    "design",
    "export",
    "fit_sn",
    "open_design",
    "open_results",
    "open_study",
    "read_transfer",
    "run",
    "sensitivity",
    "solve",
    "statistics",
    "study",
    "weibull_damage",
    "weld",
]
_MODULES = {
    "analysis": ("Analysis",),
    "decks": ("solve",),
    "designs": ("DesignResults", "design", "open_design"),
    "runs": ("Results", "export", "open_results", "run", "weld"),
    "studies": ("StudyResults", "open_study", "study"),
    "toolbox": ("damage", "fit_sn", "read_transfer", "sensitivity", "statistics", "weibull_damage"),
}


def __getattr__(name: str) -> Any:
    """Import the numerical libraries on first use, so that `--help` and the workers start quickly."""
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"hullfatigue.api.{module}"), name)
    raise AttributeError(f"module 'hullfatigue' has no attribute '{name}'")
