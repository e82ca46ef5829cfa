"""The user's config, made ready to be designed."""

from collections.abc import Iterator, Mapping
from typing import Any

from hullfatigue.config.reader import overridden, value_at
from hullfatigue.config.schema import Config
from hullfatigue.errors import InputError
from hullfatigue.meshes.details.joints import HATCH_CORNER

Data = Mapping[str, Any]


def prepared(config: Config, data: Data) -> tuple[Data, list[str]]:
    """With every weld assessed on the coarse mesh, and with masses that make room for the structure's; and in words."""
    if not config.has_structure:
        raise InputError("There is no structure to design.", "Add one, or give your own model.", ("structure",))
    notes = []
    for key, value, note in (*_of_welds(config, data), *_of_structure(config), *_of_masses(config)):
        data = changed(data, {key: value})
        notes.append(note)
    return data, list(dict.fromkeys(notes))


def changed(data: Data, values: Mapping[str, Any]) -> Data:
    """By dotted keys."""
    for key, value in values.items():
        data = overridden(data, key.split("."), value, ())[0]
    return data


def payload_keys(loading_condition: int, items: int) -> list[str]:
    return [f"loading_conditions.{loading_condition}.items.{index}.payload" for index in range(items)]


def _of_welds(config: Config, data: Data) -> Iterator[tuple[str, Any, str]]:
    if not config.welds:
        yield "welds", "all", "Every weld is assessed."
    if config.screening and config.screening.refine:
        note = "No hot spots are chosen by screening, since every joint has a sub-model."
        yield "screening.refine", 0, note
        if isinstance(value_at(data, "hot_spots"), str):
            yield "hot_spots", [], note
    for index, spot in enumerate(config.hot_spots):
        if not (spot.sub_model or spot.insert or spot.bracket or spot.radius or spot.joint == HATCH_CORNER):
            yield f"hot_spots.{index}.sub_model", True, "The named hot spots are read in sub-models, as the joints are."


def _of_structure(config: Config) -> Iterator[tuple[str, Any, str]]:
    """A longitudinal that bends between frames has a knuckle that no size cures well."""
    if (keys := config.structure) and keys.ends_on_frames is None and not keys.longitudinals_end_on_frames:
        yield "structure.ends_on_frames", True, "Where a deck narrows, its longitudinals end on frames."


def _of_masses(config: Config) -> Iterator[tuple[str, Any, str]]:
    for number, each in enumerate(config.loading_conditions):
        if each.draught == "auto" or any(item.payload for item in each.items):
            continue
        if not each.items:
            note = f"'{each.name}' has no items, so its draught follows its weight."
            yield f"loading_conditions.{number}.draught", "auto", note
        for key in payload_keys(number, len(each.items)):
            yield key, True, f"'{each.name}' has no payload, so all its items count as that."
