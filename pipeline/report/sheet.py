"""The sheet of one weld: where it is, how its stress is read, and its damage in steps that can be checked by hand."""

from typing import Any

import numpy as np
import pandas as pd

from hullfatigue.assess.governing import Governing
from hullfatigue.assess.worked import WorkedDamage
from hullfatigue.fatigue.arrays import Array
from hullfatigue.meshes.structure.fe_mesh import FEMesh
from hullfatigue.report.by_hand import PHASES, add_sea_state
from hullfatigue.report.document import Document
from hullfatigue.report.inputs import speed_text
from hullfatigue.report.sheet_figures import damage_figure, site_figure
from hullfatigue.report.terminal import figure
from hullfatigue.report.workbook import Workbook

CLASSES = 14  # of stress range, at most, before the last
STEPS_IN_CLASS = 40


def add_sheet(document: Document, governing: Governing, mesh: FEMesh | None, name: str, data: Any = None) -> None:
    """`name` starts those of its files. `data` stands for the ship and its loads."""
    worked, terms = governing.worked, None
    document.section(f"Sheet: {governing.name}", new_page=True)
    document.fields(name, _fields(governing))
    if mesh and governing.site:
        data = data, governing.site, governing.description, worked.worst_wave, governing.scf
        note = f"In {_wave_text(worked)}, per metre of amplitude. The arrow is the stress that is read."
        title = "Where it is, and the mesh round it"
        document.figure(f"{name}_site.png", title, lambda: site_figure(mesh, governing), note=note, data=data)
        terms = pd.DataFrame(document.kept(f"{name}_terms.json", lambda: _terms(governing), data, worked.in_worst_wave))
        _add_terms(document, name, terms, governing)
    classes = _classes(worked)
    read_outs = terms.iloc[:, 1].tolist() if terms is not None and governing.distances else []
    document.figure(
        f"{name}_damage.svg",
        "From stress to damage",
        damage_figure,
        worked,
        governing.distances,
        read_outs,
        data=(classes, worked.worst_spectrum, read_outs),
    )
    note = (
        "The cycles are those of all sea states over the design life, after the bandwidth correction. A class's "
        "equivalent range does its damage in as many cycles; it includes any effect of mean stress."
    )
    document.table(f"{name}_ranges", "Long-term stress ranges, and Miner's sum", classes, note=note, digits=4)
    add_sea_state(document, name, worked)
    _add_files(document, name, governing)


def _wave_text(worked: WorkedDamage) -> str:
    (loading, speed, heading, omega), encounters = worked.worst_wave, worked.service.encounters
    return (
        f"a regular wave of {encounters.omega[omega]:.3g} rad/s at {encounters.heading[heading]:g}° and "
        f"{speed_text(encounters.speed[speed])}, ‘{worked.service.loadings[loading]}’"
    )


def _fields(governing: Governing) -> dict[str, str]:
    worked, site = governing.worked, governing.site
    settings, fields = worked.settings, {"Detail": governing.description} if governing.description else {}
    if site:
        fields["Read at"] = "x = {:z.3f} m, y = {:z.3f} m, z = {:z.3f} m".format(*site.point)
        fields["Read at"] += f", where t = {1000 * site.thickness:.3g} mm"
        on_face = f", on the face whose normal is {_vector(site.face)}" if site.face.any() else ""
        fields["Direction"] = f"along {_vector(site.direction)}{on_face}"
    means = dict.fromkeys(block.phases[0].resistance.mean_stress for block in worked.blocks)
    fields["S-N curve"] = f"{settings.curve}, with a thickness factor of {worked.thickness_factor:.4g} on stress"
    if settings.thickness:
        fields["S-N curve"] += f", for the given thickness of {settings.thickness:g} mm"
    if settings.mean_stress is not None:
        fields["Mean stress"] = f"{', '.join(f'{each:z.4g}' for each in means)} MPa"
    life = worked.assessment.keys.design_life_years
    return fields | {"Damage": f"{worked.damage:.4g} in {life:g} years", "Life": f"{figure(worked.life_years)} years"}


def _vector(values: Array) -> str:
    return "({:z.2f}, {:z.2f}, {:z.2f})".format(*values / np.linalg.norm(values))


def _terms(governing: Governing) -> list[dict[str, Any]]:
    """At the instant when the assessed stress is highest."""
    phase = np.exp(-1j * np.angle(governing.worked.in_worst_wave))
    return [
        {"Read-out": term.name, "MPa/m": (term.stress * phase).real, "Factor": float(term.factor)}
        for term in governing.terms()
    ]


def _add_terms(document: Document, name: str, terms: pd.DataFrame, governing: Governing) -> None:
    worked = governing.worked
    total, assessed = float(terms["MPa/m"] @ terms.Factor), abs(worked.in_worst_wave)
    product = total * worked.thickness_factor
    rows = [
        *terms.assign(Product=terms["MPa/m"] * terms.Factor).to_dict("records"),
        {
            "Read-out": "Their sum, and the thickness factor",
            "MPa/m": total,
            "Factor": worked.thickness_factor,
            "Product": product,
        },
        {"Read-out": "The transfer function in this wave", "Product": assessed},
    ]
    note = "At the instant when the stress is highest."
    if governing.distances:
        note += " The read-outs are from a direct solve in this wave, so they check the transfer function."
    if abs(product / assessed - 1) > 0.01:
        keys = worked.assessment.keys
        is_expected = getattr(keys, "stress", "") == "principal" or getattr(keys, "intermittent_wetting", False)
        note += (
            " They lack the principal stress or the intermittent wetting that it has."
            if is_expected
            else " The two differ by over 1 %: do not rely on this life until you know why."
        )
    document.table(f"{name}_read_outs", "The stress in that wave", pd.DataFrame(rows), note=note, digits=4)


def _classes(worked: WorkedDamage) -> pd.DataFrame:
    """Of round widths. The last takes all the highest ranges."""
    least = worked.range_below(0.995) / CLASSES
    decade = 10 ** np.floor(np.log10(least))
    width = decade * next(step for step in (1, 2, 2.5, 5, 10) if step * decade >= least)
    starts = width * np.arange(np.ceil(CLASSES * least / width) + 1)
    highest = max(worked.range_below(1 - 1e-6), starts[-1] + width)
    within = np.arange(STEPS_IN_CLASS * (len(starts) - 1)) * width / STEPS_IN_CLASS
    edges = np.r_[within, np.geomspace(starts[-1], highest, 10 * STEPS_IN_CLASS)]
    first_steps, frames = STEPS_IN_CLASS * np.arange(len(starts)), []
    labels = [*(f"{start:g} to {start + width:g}" for start in starts[:-1]), f"over {starts[-1]:g}"]
    for title, phase, found in zip(PHASES, worked.blocks[0].phases, worked.range_classes(edges), strict=False):
        cycles, damage = (np.add.reduceat(each, first_steps) for each in found)
        is_met = damage > 0
        endurance = cycles[is_met] / damage[is_met]
        columns = {
            "Phase": title,
            "Stress range, MPa": np.array(labels)[is_met],
            "Cycles, n": cycles[is_met],
            "Equivalent range, MPa": phase.resistance.curve.range_at(endurance),
            "Endurance, N": endurance,
            "Damage, n / N": damage[is_met],
        }
        frames.append(pd.DataFrame(columns))
    frame = pd.concat(frames, ignore_index=True)
    frame.loc[len(frame)] = {"Phase": "", "Stress range, MPa": "all", **frame[["Cycles, n", "Damage, n / N"]].sum()}
    return frame if len(frames) > 1 else frame.drop(columns="Phase")


def _add_files(document: Document, name: str, governing: Governing) -> None:
    worked, service = governing.worked, governing.worked.service
    cases = {
        "Loading": service.loadings,
        "Speed, m/s": service.encounters.speed,
        "Heading, °": service.encounters.heading,
        "Wave frequency, rad/s": service.encounters.omega,
    }
    modulus = np.abs([block.transfer[0] for block in worked.blocks]).ravel()
    frame = pd.MultiIndex.from_product(cases.values(), names=list(cases)).to_frame(index=False)
    document.csv(f"{name}_transfer", frame.assign(**{"|H|, MPa/m": modulus}))
    whole = f"tables/{document.prefix}{name}_transfer.csv has its whole transfer function."
    workbook, file = Workbook(governing.name, worked), f"workbooks/{document.prefix}{name}.xlsx"
    if workbook.is_too_large:
        document.text(f"{whole} It has too many cases for a workbook.")
        return
    document.files[file] = workbook.save
    document.text(f"{whole} From that, {file} rebuilds the damage of all sea states with live formulas.")
