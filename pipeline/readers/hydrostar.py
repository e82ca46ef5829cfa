"""Hydrostar's .rao files, which Homer, Snoopy and HAMS write too. Headings are as ours; time goes as exp(+iωt)."""

import re
from pathlib import Path

import numpy as np

from hullfatigue.errors import InputError
from hullfatigue.fatigue.arrays import Array
from hullfatigue.meshes.errors import counted
from hullfatigue.readers.cases import FileCases, cases, stress_factor
from hullfatigue.readers.hydrostar_header import AMPLITUDE_AND_PHASE, COSINE_AND_SINE, Header, read_header
from hullfatigue.readers.program_text import is_blank, number_rows, numbers_in, read_lines

_INFINITY = re.compile(r"\+?inf", re.IGNORECASE)
_WITH_SIX_COMPONENTS = ("MOTION", "VELOCITY", "ACCELERATION", "INTERNALLOAD", "LOAD", "EXCITATION")


def read_hydrostar(path: Path) -> FileCases:
    """One response, named after the file. A row has the frequency, a value for each heading, then a second for each."""
    lines = [line.strip().strip('"') for line in read_lines(path)]
    header = read_header(lines)
    rows, limits = _wave_rows(lines)
    count = len(header.headings)
    has_phases = header.form == COSINE_AND_SINE or any(len(row) != 1 + count for row in rows.values())
    layout = f"the {header.axis.name}, then two values for each of the {count} headings"
    at, table = number_rows(rows, 1 + count * (1 + has_phases), layout)
    _check_one_block(at, table[:, 0])

    first = table[:, 1 : 1 + count]
    second = table[:, 1 + count :] if has_phases else np.zeros_like(first)
    warnings = [*header.warnings, *_form_warnings(header, at, first, second)]
    value = first - 1j * second if header.form == COSINE_AND_SINE else first * np.exp(-1j * np.radians(second))
    if header.kind == "PRESSURE" and stress_factor(header.unit):
        warnings.append("it holds a pressure, which counts as a stress of that size. Give the ratio with --scale.")

    frame = cases(
        at.repeat(count),
        value.ravel(),
        header.unit,
        response=path.stem,
        heading=np.tile(header.headings, len(table)),
        omega=header.axis.omega(table[:, 0]).repeat(count),
        **({} if header.speed is None else {"speed": header.speed}),
    )
    form = (header.form or AMPLITUDE_AND_PHASE) if has_phases else "amplitude alone"
    facts = [f"Hydrostar, {form} against {header.axis.name}", *header.facts]
    facts += [f"{counted(limits, 'row')} of zero or infinite frequency left out"] * bool(limits)
    changes_sign = header.kind in _WITH_SIX_COMPONENTS and header.component in ("2", "4", "6")
    return FileCases(
        frame,
        ", ".join(facts),
        [f"In {path.name}, {warning}" for warning in warnings],
        depth=header.depth,
        is_antisymmetric=changes_sign,
    )


def _wave_rows(lines: list[str]) -> tuple[dict[int, list[float]], int]:
    """By line; and how many more stand for the limits of frequency, as 0, −1 or infinity."""
    rows = {at: numbers_in(line) for at, line in enumerate(lines, 1) if not (is_blank(line) or line.startswith("#"))}
    waves = {at: row for at, row in rows.items() if row[:1] not in ([0], [-1]) and not _INFINITY.match(lines[at - 1])}
    return waves, len(rows) - len(waves)


def _check_one_block(lines: Array, frequencies: Array) -> None:
    for again in np.flatnonzero(frequencies == frequencies[0])[1:2]:
        raise InputError(
            "The frequencies start again, as in a file with a block for each roll damping.",
            "Keep the rows of one block, and remove the others.",
            (f"line {lines[again]}",),
        )


def _form_warnings(header: Header, lines: Array, first: Array, second: Array) -> list[str]:
    remedy = "Add the line '# AMP/PHASE' or '# COS/SIN' at the top, to say which the rows hold."
    negative = lines[(first < 0).any(axis=1)]
    if header.form is None and len(negative) and second.any():
        raise InputError("An amplitude is negative.", remedy, (f"line {negative[0]}",))
    if header.form is None and second.any():
        return [f"the rows are taken to be amplitudes and phases in degrees. {remedy}"]
    if header.form == AMPLITUDE_AND_PHASE and len(negative) and second.any():
        return [f"line {negative[0]} has a negative amplitude. For cosines and sines, change AMP/PHASE to COS/SIN."]
    return []
