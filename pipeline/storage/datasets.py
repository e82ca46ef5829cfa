"""The models' dataclasses as xarray datasets with units, and back."""

from typing import Any, TypeVar

import numpy as np
import xarray as xr

from hullfatigue.fem.welds.readings import Readings
from hullfatigue.meshes.details.hot_spot import HotSpot
from hullfatigue.meshes.hulls.waterline import Waterline
from hullfatigue.meshes.mass.liquids import Liquids
from hullfatigue.meshes.mass.masses import Masses, Supports
from hullfatigue.meshes.panels.panel_mesh import LevelledPanels, PanelMesh
from hullfatigue.meshes.structure.fe_mesh import FEMesh

Kind = TypeVar("Kind", FEMesh, PanelMesh, LevelledPanels, Masses, Liquids, Supports, Waterline, HotSpot, Readings)

# Dimensions and unit of each field.
_PANELS = {"surface": ("port_panel corner xyz", "m"), "lid": ("lid_panel corner xyz", "m")}
_LAYOUTS: dict[type, dict[str, tuple[str, str]]] = {
    FEMesh: {
        "nodes": ("node xyz", "m"),
        "shells": ("shell corner", "1"),
        "thickness": ("shell", "m"),
        "zone": ("shell", "1"),
        "skin": ("shell", "1"),
        "beams": ("beam end", "1"),
        "beam_up": ("beam xyz", "1"),
        "beam_section": ("beam property", "m2, m4, m4, m4, m2, m2, m"),
        "shell_material": ("shell", "1"),
        "shell_offset": ("shell", "m"),
        "shell_id": ("shell", "1"),
        "beam_material": ("beam", "1"),
        "beam_links": ("beam end xyz", "m"),
        "beam_shear_centre": ("beam yz", "m"),
        "beam_pins": ("beam dof", "1"),
        "beam_id": ("beam", "1"),
        "beam_asymmetry": ("beam", "1"),
        "beam_zone": ("beam", "1"),
        "beam_role": ("beam", "1"),
    },
    PanelMesh: _PANELS,
    LevelledPanels: _PANELS | {"true_surface": _PANELS["surface"]},
    Masses: {"points": ("point xyz", "m"), "mass": ("point", "kg"), "own_gyration": ("xyz", "m2")},
    Liquids: {
        "tank": ("liquid", "1"),
        "mass": ("liquid", "kg"),
        "centre": ("liquid xyz", "m"),
        "surface_moment": ("liquid xyz of_xyz", "kg m"),
        "sloshing": ("liquid xy", "rad/s"),
        "frozen": ("point", "kg"),
        "wall_shell": ("wall", "1"),
        "wall_node": ("wall", "1"),
        "wall_liquid": ("wall", "1"),
        "wall_force": ("wall xyz of_xyz", "kg"),
    },
    Supports: {"standing": ("entry", "1"), "support": ("entry", "1"), "force": ("entry xyz of_xyz", "1")},
    Waterline: {"sinkage": ("", "m"), "slope": ("", "1")},
    Readings: {
        "weld": ("reading", "1"),
        "method": ("reading", "1"),
        "point": ("reading xyz", "m"),
        "direction": ("reading xyz", "1"),
        "face": ("reading xyz", "1"),
        "thickness": ("reading", "m"),
        "material": ("reading", "1"),
        "shell": ("reading", "1"),
        "in_stiffener": ("reading", "1"),
    },
    HotSpot: {
        "point": ("xyz", "m"),
        "direction": ("xyz", "1"),
        "zone": ("", "1"),
        "thickness": ("", "m"),
        "normal": ("xyz", "1"),
        "on_edge": ("", "1"),
        "has_sub_model": ("", "1"),
    },
}


def variable(dimensions: str, values: Any, units: str) -> xr.Variable:
    return xr.Variable(dimensions.split(), np.asarray(values), {"units": units})


def to_dataset(model: Kind) -> xr.Dataset:
    layout = _LAYOUTS[type(model)]
    return xr.Dataset({name: variable(dims, getattr(model, name), unit) for name, (dims, unit) in layout.items()})


def from_dataset(kind: type[Kind], dataset: xr.Dataset) -> Kind:
    """A field that an earlier release did not store has its default."""
    values: dict[str, Any] = {name: dataset[name].values[()] for name in _LAYOUTS[kind] if name in dataset}
    return kind(**values)
