"""The motions in AQWA-LINE's listing.

Directions are our headings, for a bow towards +x. A phase is the lag behind a crest at the structure's centre of
gravity, which is our sign. Rotations are in degrees for each unit of wave amplitude.
"""

import re
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from hullfatigue.errors import InputError
from hullfatigue.meshes.errors import counted
from hullfatigue.meshes.rigid import MOTIONS
from hullfatigue.readers.cases import FileCases, cases
from hullfatigue.readers.program_text import LENGTH_UNITS, is_blank, length_unit, number_rows, numbers_in, read_lines

# Lines are matched in capitals and with no blanks, since AQWA spaces out its titles.
_BY_FREQUENCY, _BY_DIRECTION = "R.A.O.S-VARIATIONWITHWAVEPERIOD/FREQUENCY", "R.A.O.S-VARIATIONWITHWAVEDIRECTION"
_COLUMNS = ("PERIODFREQDIRECTIONXYZRXRYRZ", "(SECS)(RAD/S)(DEGREES)" + "AMPPHASE" * 6)
_STRUCTURE = re.compile(r"FORSTRUCTURE(\d+)")
_CONSTANTS = {
    "depth": re.compile(r"WATERDEPTH\.*=([-+\d.E]+)$"),
    "gravity": re.compile(r"ACCELERATIONDUETOGRAVITY\.*=([-+\d.E]+)$"),
}
_FORWARD_SPEED = re.compile(r"FORWARDSPEED\.*[=:]([-+]?[\d.]+(?:E[-+]?\d+)?)$")
_DECK_6 = re.compile(r"\s*DECK\s+6\.(\d+)\s*$")
_RECORD = re.compile(r"\s*(?:END)?\s*\w{0,2}(FWDS|DIRN)(.*)")
_LAYOUT = "period, frequency, direction, and an amplitude and a phase for each of six motions"


@dataclass
class _Table:
    """One page of RAOs."""

    title: str
    structure: int
    speed: float | None  # in the listing's unit
    rows: dict[int, list[float]] = field(default_factory=dict)  # by line


@dataclass
class _Listing:
    tables: list[_Table] = field(default_factory=list)
    constants: dict[str, float] = field(default_factory=dict)
    speeds: dict[int, float] = field(default_factory=dict)  # the latest of each structure
    echoes_waves: bool = False  # whether it repeats the input of deck 6, where any speed is given
    has_end: bool = False


def read_aqwa(path: Path) -> FileCases:
    listing = _scanned([line.upper() for line in read_lines(path)])
    tables = [each for each in listing.tables if each.title == _BY_FREQUENCY] or listing.tables
    if not tables:
        raise InputError(
            "It has no table 'R.A.O.S-VARIATION WITH WAVE PERIOD/FREQUENCY'.",
            "Give the .LIS file of an AQWA-LINE run to stage 5, or save the RAOs as a CSV table.",
        )
    unit = length_unit(listing.constants["gravity"]) if "gravity" in listing.constants else "m"
    metres, structures = LENGTH_UNITS[unit], {each.structure for each in tables}
    _fill_blanks(tables)
    frame = pd.concat([_cases(each, metres, len(structures) > 1) for each in tables], ignore_index=True)
    if not (listing.echoes_waves or listing.speeds):
        frame = frame.drop(columns="speed")
    if (frame.heading == 180).any():
        frame = frame[frame.heading != -180]  # AQWA asks for both, and they are one wave

    facts = [f"AQWA listing in {unit}, motions of {counted(len(structures), 'structure')}"]
    facts += [
        "rotations converted from degrees",
        "phases from a crest at the centre of gravity",
        "other tables not read",
    ]
    depth = listing.constants["depth"] * metres if listing.constants.get("depth", 0) > 0 else None
    return FileCases(frame, ", ".join(facts), [f"{path.name} {each}" for each in _warnings(listing)], depth=depth)


def _scanned(lines: list[str]) -> _Listing:
    listing, structure, table = _Listing(), 1, None
    for at, line in enumerate(lines, 1):
        packed = "".join(line.split())
        is_comment = not table and packed.startswith("*") and not packed.startswith("****")
        if is_comment or is_blank(packed.strip("-")):
            continue
        if table and _is_row(line):
            table.rows[at] = numbers_in(line)
        elif match := _FORWARD_SPEED.match(packed):
            listing.speeds[structure] = numbers_in(match[1])[0]
            if table and not table.rows:
                table.speed = listing.speeds[structure]
        elif table and not table.rows:
            _check_titles(packed, at)
        elif packed in (_BY_FREQUENCY, _BY_DIRECTION):
            listing.tables.append(table := _Table(packed, structure, listing.speeds.get(structure)))
        elif match := _STRUCTURE.search(packed) or _DECK_6.match(line):
            structure, table = int(match[1]), None
        else:
            table = None
            _note(listing, structure, line, packed)
    return listing


def _is_row(line: str) -> bool:
    """A lone 1 starts a page."""
    return bool(re.match(r"\s*[-+]?[\d.]|\s*\*+\s+\d", line)) and line.strip() != "1" and "STRUCTURE" not in line


def _check_titles(packed: str, line: int) -> None:
    if packed.replace("RAD/SEC", "RAD/S") not in _COLUMNS:
        raise InputError(
            f"The RAOs' columns are not those that we know: {_LAYOUT}.",
            "Save the RAOs as a CSV table, against wave frequency.",
            (f"line {line}",),
        )


def _note(listing: _Listing, structure: int, line: str, packed: str) -> None:
    for name, pattern in _CONSTANTS.items():
        if match := pattern.match(packed):
            listing.constants[name] = numbers_in(match[1])[0]
    if record := _RECORD.match(line):
        listing.echoes_waves = True
        if record[1] == "FWDS":  # any count of encounter frequencies, then the speed
            listing.speeds[structure] = (numbers_in(record[2]) or [np.nan])[-1]
    listing.has_end |= packed.startswith(("FINISH", "VELR.A.O.S"))


def _fill_blanks(tables: list[_Table]) -> None:
    """A direction, or a period and a frequency, is printed only where it changes."""
    last: list[float] = []
    for table in tables:
        for line, row in table.rows.items():
            if table.title == _BY_FREQUENCY and len(row) == 14 and last:
                row.insert(2, last[2])
            elif table.title == _BY_DIRECTION and len(row) == 13 and last:
                row[:0] = last[:2]
            last = number_rows({line: row}, 15, _LAYOUT)[1][0].tolist()


def _cases(table: _Table, metres: float, is_one_of_many: bool) -> pd.DataFrame:
    lines, rows = number_rows(table.rows, 15, _LAYOUT)
    period, omega, direction = rows[:, :3].T
    for line in lines[np.abs(period * omega - 2 * np.pi) > 0.01 * omega + 0.001 * period][:1]:  # twice their rounding
        raise InputError(
            "The period is not that of the frequency.", "Give the listing as AQWA wrote it.", (f"line {line}",)
        )
    to_si = np.repeat([1, np.radians(1) / metres], 3)
    value = rows[:, 3::2] * to_si * np.exp(1j * np.radians(rows[:, 4::2]))
    prefix = f"structure_{table.structure}." * is_one_of_many
    return cases(
        lines.repeat(len(MOTIONS)),
        value.ravel(),
        np.tile(np.repeat(["m/m", "rad/m"], 3), len(rows)),
        response=[prefix + motion for motion in MOTIONS] * len(rows),
        speed=(table.speed or 0.0) * metres,
        heading=direction.repeat(len(MOTIONS)),
        omega=omega.repeat(len(MOTIONS)),
    )


def _warnings(listing: _Listing) -> list[str]:
    warnings = []
    if "gravity" not in listing.constants:
        warnings.append("does not give gravity, so its lengths are taken to be in m. Give the whole listing.")
    if not listing.has_end:
        warnings.append("ends among its RAOs, so some directions may be missing. Give the whole listing.")
    return warnings
