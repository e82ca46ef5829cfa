"""A run's meshes and fields in a pyvista window. Nothing else needs VTK, a display or GL."""

import os
import sys
from pathlib import Path
from typing import Any

import numpy as np

from hullfatigue.errors import InputError, suggestion
from hullfatigue.report.views import VIEWS
from hullfatigue.storage.summary import read_summary

PREFERRED = ("welds", "damage", "stress", "structure", "pressure", "modes", "panels")
MODE_SIZE = 0.05  # of the length


def chosen_view(folder: Path, name: str | None) -> str:
    """By default, the first that the run has."""
    read_summary(folder)
    present = [each for each in PREFERRED if (folder / VIEWS[each].file).exists()]
    if not present or (name and name.lower() not in present):
        remedy = suggestion(name or "", present) if present else "Run the config again."
        raise InputError(f"This run has no view '{name or 'panels'}'.", remedy, file=str(folder))
    return name.lower() if name else present[0]


def window(folder: Path, name: str, off_screen: bool = False) -> Any:
    """The plotter, not yet shown. The key n steps through the fields."""
    import pyvista

    view, is_log = VIEWS[name], name == "stress"
    mesh = pyvista.read(folder / view.file)
    mesh = mesh.extract_cells(mesh.celltypes != pyvista.CellType.LINE)
    fields = [each for each in mesh.array_names if each.startswith(view.field_prefix)]
    plotter = pyvista.Plotter(off_screen=off_screen, title="hullfatigue")

    def show_next() -> None:
        field, values = fields[0], mesh[fields[0]]
        shown = mesh.warp_by_vector(field, factor=MODE_SIZE * mesh.length) if values.ndim == 2 else mesh
        limits = (values.max() / 300, values.max()) if is_log else None
        plotter.add_mesh(
            shown,
            name="ship",
            scalars=field,
            cmap="RdYlBu_r",
            log_scale=is_log,
            clim=limits,
            show_edges=True,
            edge_opacity=0.2,
            scalar_bar_args={"title": ""},
        )
        plotter.add_text(field + "\nn: the next field" * (len(fields) > 1), name="title", font_size=9)
        fields.append(fields.pop(0))

    show_next()
    plotter.add_key_event("n", show_next)
    plotter.view_vector(np.array([0.45, 0.8, 0.4]), viewup=(0, 0, 1))
    return plotter


def check_display() -> None:
    """Without one, VTK ends the whole process."""
    if sys.platform.startswith("linux") and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        raise OSError("There is no display. Open report.html, or copy the .vtu files to a machine that has one.")
