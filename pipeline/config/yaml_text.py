"""YAML text to plain data, with the line of every key. Scalars stay text: the schema gives them meaning."""

import re
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import YAMLError
from ruamel.yaml.events import CollectionEndEvent, CollectionStartEvent
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode, SequenceNode

from hullfatigue.errors import InputError, Place
from hullfatigue.readers.text import UNREADABLE

DEEPEST = 20
MOST_VALUES = 50_000
# In these lists a decimal comma would give other numbers that are just as valid.
DECIMAL_LISTS = ("speeds", "frequencies", "speed_shares")
DECIMAL_SECTIONS = ("grid",)  # of a study


@dataclass
class Document:
    data: Any = None
    lines: dict[Place, int] = field(default_factory=dict)
    _values: int = 0

    def line(self, place: Place) -> int | None:
        """The line of a place, or of the nearest section round it."""
        place = tuple(part.strip().lower() if isinstance(part, str) else part for part in place)
        return next((self.lines[place[:end]] for end in range(len(place), 0, -1) if place[:end] in self.lines), None)

    def read(self, text: str) -> None:
        try:
            _check_depth(text)
            root = YAML(typ="safe", pure=True).compose(text)
        except YAMLError as error:
            raise _syntax_error(error, text) from error
        self.data = None if root is None else self._convert(root, ())

    def _convert(self, node: Node, place: Place) -> Any:
        self._values += 1
        if len(place) > DEEPEST or self._values > MOST_VALUES:
            raise _too_large()
        if isinstance(node, MappingNode):
            return self._mapping(node, place)
        if isinstance(node, SequenceNode):
            _check_commas(node, place)
            self.lines |= {(*place, index): item.start_mark.line + 1 for index, item in enumerate(node.value)}
            return [self._convert(item, (*place, index)) for index, item in enumerate(node.value)]
        if UNREADABLE in node.value:
            raise InputError("This text is not in a known encoding.", "Save the file as UTF-8.", place)
        return None if str(node.tag).endswith(":null") else node.value

    def _mapping(self, node: MappingNode, place: Place) -> dict[str, Any]:
        merged: dict[str, Any] = {}
        own: dict[str, Any] = {}
        for key_node, value_node in node.value:
            key = key_node.value.strip().lower() if isinstance(key_node, ScalarNode) else "?"
            self.lines[(*place, key)] = key_node.start_mark.line + 1
            if key in own:
                raise InputError("This key is given twice.", "Remove one.", (*place, key))
            value = self._convert(value_node, (*place, key))
            if key == "<<" and isinstance(value, dict):
                merged |= value
            else:
                own[key] = value
        return merged | own


def _too_large() -> InputError:
    return InputError(
        f"The config is nested more than {DEEPEST} deep, or holds more than {MOST_VALUES:,} values.",
        "Simplify it, and look for anchors that refer to each other.",
    )


def _check_depth(text: str) -> None:
    """Composing recurses, so the depth is checked on the flat stream of events first."""
    depth = 0
    for count, event in enumerate(YAML(typ="safe", pure=True).parse(text)):
        depth += isinstance(event, CollectionStartEvent) - isinstance(event, CollectionEndEvent)
        if depth > DEEPEST or count > 2 * MOST_VALUES:
            raise _too_large()


def _check_commas(node: SequenceNode, place: Place) -> None:
    if not (node.flow_style and place and (place[-1] in DECIMAL_LISTS or place[0] in DECIMAL_SECTIONS)):
        return
    for left, right in pairwise(node.value):
        joined = f"{left.value},{right.value}"
        if right.start_mark.index == left.end_mark.index + 1 and re.fullmatch(r"\d+,\d+( .*)?", joined):
            raise InputError(
                f"'{joined}' could be one number or two.",
                "Use a decimal point, or a space after the comma.",
                place,
            )


def _syntax_error(error: YAMLError, text: str) -> InputError:
    mark = getattr(error, "problem_mark", None)
    problem = getattr(error, "problem", None) or str(error).splitlines()[0]
    line = "".join(text.splitlines()[mark.line : mark.line + 1]) if mark else ""
    remedy = "Use spaces, not tabs." if "\t" in line else "Check the indentation, colons, brackets and quotes there."
    return InputError(f"This is not valid YAML: {problem}.", remedy, (f"line {mark.line + 1}",) if mark else ())
