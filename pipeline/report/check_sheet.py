"""The one sheet of drawings that `check` makes."""

from collections.abc import Mapping

from matplotlib.figure import Figure

from hullfatigue.loads.condition import FloatingCondition
from hullfatigue.meshes.details.hot_spot import HotSpot
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.report.drawing import WIDTH
from hullfatigue.report.section_figures import (
    draw_lines_and_loads,
    draw_section,
    first_panels,
    outer_surface,
    section_places,
)
from hullfatigue.report.ship_figures import draw_arrangement, draw_cutaway
from hullfatigue.ships.file_frame import SurfaceView
from hullfatigue.ships.utilisation import RuleCheck

PART_HEIGHT, CUTAWAY_HEIGHT = 4.5, 3.6  # inches


def check_sheet(
    conditions: Mapping[str, FloatingCondition],
    density: float,
    mesh: FEMesh | None,
    spots: Mapping[str, HotSpot],
    file: SurfaceView | None,
    check: RuleCheck | None,
) -> Figure:
    sections = section_places(check) if check else {}
    heights = [PART_HEIGHT, PART_HEIGHT, *[CUTAWAY_HEIGHT] * bool(mesh), *[PART_HEIGHT] * len(sections)]
    figure = Figure(figsize=(WIDTH, sum(heights)), layout="constrained")
    rows = figure.add_gridspec(len(heights), height_ratios=heights)
    views, curves, *others = (figure.add_subfigure(rows[row]) for row in range(len(heights)))

    panels = first_panels(conditions)
    draw_arrangement(views, panels, mesh, spots, file)
    draw_lines_and_loads(curves, outer_surface(mesh) if mesh else panels, conditions, density)
    if mesh:
        draw_cutaway(others.pop(0), mesh)
    for part, (title, x) in zip(others, sections.items(), strict=True):
        assert check
        draw_section(part, check, x)
        part.suptitle(title)
    return figure
