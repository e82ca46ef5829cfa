"""A deck's own text with other thicknesses on its PSHELL cards. Every other line stays as it was written."""

import re
from collections.abc import Mapping

from hullfatigue.fem.formats.nastran.cards import Card, Deck
from hullfatigue.fem.formats.nastran.catalogue import SHELLS

THICKNESS = 2  # the field of a PSHELL, which is on its first line in every format
CORNER_THICKNESSES = 10  # the first such field of an element


def shell_properties(deck: Deck) -> dict[int, int]:
    """The PSHELL of each shell, by their ids; but not of a shell that has thicknesses of its own."""
    plain = (card for card in deck.of(*SHELLS) if not any(card.fields[CORNER_THICKNESSES:]))
    return {card.integer(0): card.integer(1, card.integer(0)) for card in plain}


def with_thicknesses(text: str, thicknesses: Mapping[Card, float]) -> str:
    """Of one file, with those of its cards."""
    lines = re.split(r"(\r\n|\r|\n)", text)
    for card, thickness in thicknesses.items():
        lines[2 * card.line - 2] = _with_thickness(lines[2 * card.line - 2], card, thickness)
    return "".join(lines)


def _with_thickness(line: str, card: Card, thickness: float) -> str:
    data, mark, comment = line.partition("$")
    if not data.lstrip().upper().startswith("PSHELL") or "=" in data:
        raise card.error("it is made by replication, so its thickness cannot be written back.", "Write it in full.")
    digits = f"{thickness:.7f}".lstrip("0")[:8].rstrip("0")
    if "," in data:
        fields = data.split(",")
        return ",".join([*fields[: THICKNESS + 1], digits, *fields[THICKNESS + 2 :]]) + mark + comment
    data, width = data.expandtabs(8), 16 if "*" in data[:8] else 8
    start = 8 + THICKNESS * width
    return f"{data[:start]:<{start}}{digits:>{width}}{data[start + width :]}{mark}{comment}"
