"""The part of a run's report that shows the model: its lines, panels, sections and masses."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from hullfatigue.fem.metals import metals
from hullfatigue.fem.model import Model
from hullfatigue.fem.stress import MPA
from hullfatigue.meshes.structure.section import Bending, Section
from hullfatigue.report import run_tables
from hullfatigue.report.document import Document
from hullfatigue.report.drawing import WIDTH
from hullfatigue.report.run import Run
from hullfatigue.report.section_figures import (
    draw_lines_and_loads,
    draw_plating,
    draw_section,
    first_panels,
    outer_surface,
    section_places,
)
from hullfatigue.report.ship_figures import draw_arrangement
from hullfatigue.storage.mesh import stored_model

SECTION_HEIGHT = 4.3  # inches


def structure_facts(document: Document, run: Run) -> dict[str, Any]:
    """Its `materials` in words, and a row on its midship `section`. They are slow to find, and so are kept."""
    if not run.config.has_structure:
        return {"materials": []}
    return dict(document.kept("structure.json", lambda: _structure_facts(run), _data(run)))


def add_model(document: Document, run: Run, structure: dict[str, Any]) -> None:
    data, model = _data(run), run.notes.facts["model"]

    def figure(file: str, title: str, height: float, draw: Callable[[Figure], object], note: str = "") -> None:
        def drawn() -> Figure:
            draw(sheet := Figure(figsize=(WIDTH, height), layout="constrained"))
            return sheet

        document.figure(file, title, drawn, note=note, data=data)

    document.text(
        f"The model has {model['panels']:,} panels and {model['dofs']:,} degrees of freedom, in "
        f"{model['load_cases']:,} load cases. x is forward, y is to port, and z is up from the design waterline."
    )
    figure(
        "panels.png",
        "The hulls and their panels",
        4.2,
        lambda sheet: draw_arrangement(sheet, first_panels(run.conditions), run.mesh, run.spots),
    )
    figure("lines_and_loads.png", "Lines, and loads in still water", 4.6, partial(_lines_and_loads, run))
    run_tables.add_masses(document, run.config, run.notes)
    if "section" not in structure:
        return
    note = "The port half. Each number marks a strake."
    for number, (title, x) in enumerate(structure["drawn"].items(), 1):
        figure(f"section_{number}.png", title, SECTION_HEIGHT, partial(_section, run, x), note)
    if not structure["drawn"]:
        x = structure["section"]["x, m"]
        figure("section_1.png", "Midship section", SECTION_HEIGHT, partial(_plating, run, x))
    document.table("section", "The hull girder's section", pd.DataFrame([structure["section"]]), note=structure["note"])


def _data(run: Run) -> tuple[object, ...]:
    """All that the model's figures follow from. The meshes lack all names, such as those of the grades."""
    keys = run.config.model_dump_json(include={"structure", "water"})
    return run.digests("mesh/"), keys, [each.name for each in run.config.loading_conditions], run.config.spot_labels


def _lines_and_loads(run: Run, sheet: Figure) -> None:
    hull = outer_surface(run.mesh) if run.mesh else first_panels(run.conditions)
    draw_lines_and_loads(sheet, hull, run.conditions, run.config.water.density)


def _section(run: Run, x: float, sheet: Figure) -> None:
    assert run.rule_check
    draw_section(sheet, run.rule_check, x)


def _plating(run: Run, x: float, sheet: Figure) -> None:
    assert run.mesh
    draw_plating(sheet, run.mesh, Section.at(run.mesh, x, is_half=False))


def _structure_facts(run: Run) -> dict[str, Any]:
    if not (check := run.rule_check):
        return users_structure(stored_model(run.groups))
    girder, half = check.girder, check.half
    grades = [check.scantlings.grades[at] for at in np.unique(np.r_[half.shell_material, half.beam_material])]
    return {
        "materials": [
            f"{each.name}: E {each.youngs_modulus:,.0f} MPa, yield {each.yield_strength:g} MPa, "
            f"{each.density:,.0f} kg/m³"
            for each in grades
        ],
        "section": _section_row(girder.x, girder.bending, girder.deck_modulus, girder.keel_modulus),
        "note": "The weakest within 0.2 L of amidships. Any superstructure and side hulls are left out.",
        "drawn": section_places(check),
    }


def users_structure(model: Model) -> dict[str, Any]:
    mesh = model.mesh
    used = np.unique(np.r_[mesh.shell_material, mesh.beam_material])
    moduli = np.resize(model.material.youngs_modulus, used.max() + 1)
    materials = (
        f"{metal}: E {moduli[at] / MPA:,.0f} MPa" for at, metal in zip(used, metals(model.material, used), strict=True)
    )
    x = mesh.corners[..., 0]
    lengthwise = x[np.ptp(x, axis=1) > np.median(np.ptp(x, axis=1)) / 2].mean(axis=1)
    midship = float(lengthwise[np.abs(lengthwise - (x.min() + x.max()) / 2).argmin()])
    section = Section.at(mesh, midship, is_half=False)
    reference = np.median(moduli[mesh.shell_material[section.shells]])
    bending, z = section.bending(mesh, moduli / reference), section.lines[..., 2]
    at_top, at_keel = bending.inertia / np.abs(np.array([z.max(), z.min()]) - bending.neutral_axis)
    return {
        "materials": list(dict.fromkeys(materials)),
        "section": _section_row(midship, bending, at_top, at_keel),
        "note": f"Every shell and beam that the plane cuts counts in full, for E = {reference / MPA:,.0f} MPa. "
        "The deck is the highest plate.",
        "drawn": {},
    }


def _section_row(x: float, bending: Bending, deck_modulus: float, keel_modulus: float) -> dict[str, float]:
    return {
        "x, m": float(x),
        "Area, m²": bending.area,
        "Neutral axis z, m": bending.neutral_axis,
        "Inertia, m⁴": bending.inertia,
        "Modulus at the deck, m³": float(deck_modulus),
        "At the keel, m³": float(keel_modulus),
    }
