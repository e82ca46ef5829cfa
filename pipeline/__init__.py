"""Spectral fatigue of ship structures, from one config file to the lives of welded details.

The names in `__all__` are the public API. Submodules are internal, and may change between releases.
"""

from typing import TYPE_CHECKING, Any

from hullfatigue.errors import InputError

if TYPE_CHECKING:
    from hullfatigue.api import Results, open_results, run

__all__ = ["InputError", "Results", "open_results", "run"]


def __getattr__(name: str) -> Any:
    """Import the numerical libraries on first use, so that `--help` and the workers start quickly."""
    if name not in __all__:
        raise AttributeError(f"module 'hullfatigue' has no attribute '{name}'")
    from hullfatigue import api

    return getattr(api, name)
