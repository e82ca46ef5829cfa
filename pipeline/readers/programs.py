"""Transfer functions from Hydrostar (.rao) and WAMIT (.4). Both give headings as we do, and exp(+iωt)."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from hullfatigue.errors import InputError
from hullfatigue.fatigue.arrays import Array
from hullfatigue.meshes.rigid import MOTIONS
from hullfatigue.readers.cases import cases
from hullfatigue.readers.numbers import number
from hullfatigue.readers.text import decode, read_bytes

LARGEST_FILE = 100 * 2**20


def read_hydrostar(path: Path) -> pd.DataFrame:
    """One response, named after the file. A row has the frequency, each heading's amplitude, then each one's phase."""
    lines = decode(read_bytes(path, LARGEST_FILE)).splitlines()
    head = "\n".join(line for line in lines if line.lstrip().startswith("#"))

    def stated(pattern: str) -> str:
        match = re.search(pattern, head, re.IGNORECASE)
        return match[1].strip() if match else ""

    headings = [number(word) for word in stated(r"#\s*HEADING[ \t:]+(.*)").split()]
    if not headings or None in headings:
        raise InputError("There is no #HEADING line of numbers.", "Give a .rao file as Hydrostar writes it.")
    if stated(r"#-*\s*(T\s*\(|period|f\s*\(|we\s*\()") or stated(r"#\s*(RE\w*\s*/\s*IM)"):
        raise InputError("It is not amplitude and phase against ω in rad/s.", "Have Hydrostar write it in that form.")
    at, rows = _rows(lines, 1 + 2 * len(headings))
    amplitude, phase = np.split(rows[:, 1:], 2, axis=1)
    speed = number(stated(r"Forward speed\s*:\s*(\S+)"))
    return cases(
        at.repeat(len(headings)),
        (amplitude * np.exp(-1j * np.radians(phase))).ravel(),
        stated(r"#\s*UNIT[ \t]*:?(.*)") or "unknown",
        response=path.stem,
        heading=np.tile(np.array(headings), len(rows)),
        omega=rows[:, 0].repeat(len(headings)),
        **({} if speed is None else {"speed": speed}),
    )


def read_wamit(path: Path, length: float) -> pd.DataFrame:
    """Rows of period in s, heading, mode, modulus, phase, real and imaginary part. Rotations are times `length`."""
    lines = decode(read_bytes(path, LARGEST_FILE)).splitlines()
    if lines and "wamit" in lines[0].lower():
        lines[0] = ""
    at, rows = _rows(lines, 7)
    waves = rows[:, 0] > 0  # the periods 0 and −1 stand for the limits of frequency
    period, heading, mode, _, _, real, imaginary = rows[waves].T
    turns = (mode >= 4) & (mode <= 6)
    return cases(
        at[waves],
        (real - 1j * imaginary) / np.where(turns, length, 1),
        np.select([turns, mode <= 3], ["rad/m", "m/m"], "1/m"),
        response=[MOTIONS[int(each) - 1] if 1 <= each <= 6 else f"mode_{each:g}" for each in mode],
        speed=0.0,
        heading=heading,
        omega=2 * np.pi / period,
    )


def _rows(lines: list[str], width: int) -> tuple[Array, Array]:
    rows = {}
    for at, line in enumerate(lines, 1):
        if line.strip() and not line.lstrip().startswith("#"):
            rows[at] = [number(word.upper().replace("D", "E")) for word in line.split()]
            if len(rows[at]) != width or None in rows[at]:
                raise InputError(
                    f"The row is not {width} numbers.", "Give the whole file, as its program wrote it.", (f"line {at}",)
                )
    if not rows:
        raise InputError("There are no rows of numbers.", "Check that it is the right file.")
    return np.array(list(rows)), np.array(list(rows.values()))
