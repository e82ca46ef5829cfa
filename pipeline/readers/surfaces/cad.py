"""IGES and STEP files, and the units that they declare."""

import re
from pathlib import Path

from hullfatigue.meshes.errors import counted
from hullfatigue.meshes.hulls.cad import cad_faces
from hullfatigue.readers.surfaces.surface_file import StatedUnit, SurfaceFile, Weight, unreadable
from hullfatigue.readers.units import LENGTH_UNITS

UNITS = LENGTH_UNITS | {"mi": 1609.344, "km": 1000.0, "mil": 2.54e-5, "um": 1e-6, "uin": 2.54e-8}
IGES_FLAGS = {
    "1": "in", "2": "mm", "4": "ft", "5": "mi", "6": "m", "7": "km", "8": "mil", "9": "um", "10": "cm", "11": "uin",
}  # fmt: skip
IGES_SCALE, IGES_FLAG, IGES_NAME = 12, 13, 14  # among the global parameters, from 0
STEP_PREFIXES = {"$": "m", ".MILLI.": "mm", ".CENTI.": "cm", ".DECI.": "dm", ".KILO.": "km", ".MICRO.": "um"}
NAMES = {"inch": "in", "foot": "ft", "feet": "ft", "metre": "m", "meter": "m"}
NAMES |= {prefix + word: prefix[0] + "m" for prefix in ("milli", "centi") for word in ("metre", "meter")}


def read_cad(path: Path, data: bytes) -> SurfaceFile:
    text, is_iges = data.decode("latin-1"), path.suffix.lower().startswith(".ig")
    kind = "IGES" if is_iges else "STEP"
    unit, warnings = _iges_unit(text) if is_iges else _step_unit(text)
    stated = StatedUnit(unit, UNITS[unit], "its header" if is_iges else "its LENGTH_UNIT", Weight.BINDING)
    faces = cad_faces(path) / stated.metres
    return SurfaceFile(kind, faces, [f"meshed as {counted(len(faces), 'triangle')}"], warnings, stated)


def _iges_unit(text: str) -> tuple[str, list[str]]:
    """And warnings."""
    lines = [line for line in text.splitlines() if line.strip()]
    parameters = _iges_parameters("".join(line[:72] for line in lines if line[72:73] == "G"))
    if len(parameters) <= IGES_FLAG:
        raise unreadable("IGES", "it has no global section", "Export it again, as uncompressed IGES.")
    if not any(line[72:73] == "T" for line in lines[-3:]):
        raise unreadable("IGES", "it has no last line, marked T, so it was cut short", "Export or copy it again.")
    scale, flag, name = (each.strip().lower() for each in [*parameters, ""][IGES_SCALE : IGES_NAME + 1])
    named = NAMES.get(name, name)
    unit = named if flag == "3" else IGES_FLAGS.get(flag or "1")
    if unit not in UNITS:
        raise unreadable(
            "IGES", f"its unit (flag {flag[:9]!r}, name {name[:20]!r}) is not known", "Export it in m or mm."
        )
    warnings = [f"Its header gives the unit as both {unit} and {named}. The first was taken."] * (
        named in UNITS and named != unit
    )
    if not re.fullmatch(r"(\+?1(\.0*)?([ed][+-]?0+)?|0?\.10*[ed]\+?0*1)?", scale):
        warnings.append(f"Its header gives a model scale of {scale[:20]!r}. Check the hull's length.")
    return unit, warnings


def _iges_parameters(section: str) -> list[str]:
    """Text is written as its length, H, and its letters. The first parameter may name another separator."""
    separator = section[2:3] if section.startswith("1H") else ","
    parameters, at = list[str](), 0
    while at < len(section) and len(parameters) <= IGES_NAME:
        length = re.match(r" *(\d{1,4})H", section[at:])
        start = at + length.end() if length else at
        end = section.find(separator, start + (int(length[1]) if length else 0))
        end = len(section) if end < 0 else end
        parameters.append(section[start:end])
        at = end + 1
    return parameters


def _step_unit(text: str) -> tuple[str, list[str]]:
    """And warnings. A unit such as the inch is defined by an SI one, so it is the contexts that tell which is used."""
    if "END-ISO-10303-21" not in text.upper():
        raise unreadable("STEP", "it does not end with END-ISO-10303-21", "Export or copy it again.")
    entities = [each for each in "".join(text.upper().split()).split(";") if "UNIT" in each]
    contexts = (re.search(r"GLOBAL_UNIT_ASSIGNED_CONTEXT\(\(([^)]*)", each) for each in entities)
    used = {reference for context in contexts if context for reference in context[1].split(",")}
    lengths = [each for each in entities if "LENGTH_UNIT(" in each and each.partition("=")[0].split("/")[-1] in used]
    units = list(dict.fromkeys(map(_step_unit_name, lengths)))
    if not units:
        return "mm", ["It declares no unit of length. Millimetres were taken: check the hull's length."]
    return units[0], []


def _step_unit_name(entity: str) -> str:
    if converted := re.search(r"CONVERSION_BASED_UNIT\('([^']*)'", entity):
        name = NAMES.get(converted[1].lower(), converted[1].lower())
    else:
        prefix = re.search(r"SI_UNIT\(([^,]*),", entity)
        name = STEP_PREFIXES.get(prefix[1], "") if prefix else ""
    if name not in UNITS:
        raise unreadable("STEP", f"its unit of length, {entity[:60]!r}, is not known", "Export it in m or mm.")
    return name
