"""At a fixed draught, the payload makes room for the structure. If there is too little of it, all the items do."""

from collections.abc import Iterable, Mapping
from typing import Any

from hullfatigue.config.reader import value_at
from hullfatigue.config.schema import Config
from hullfatigue.designs.base import changed, payload_keys
from hullfatigue.storage.design import Progress

LEAST_LEFT = 0.25  # of the payload; with less, the rest of it may be unable to trim the ship


def widen_payloads(progress: Progress, config: Config, added_t: float) -> list[int]:
    """For a structure that is so much heavier than at the start. It returns the loading conditions that it changed."""
    widened = []
    for number, each in enumerate(config.loading_conditions):
        at_start = progress.start["loading_conditions"][each.name]
        others_t = sum(item.mass for item in each.items if not item.payload) / 1000
        if each.draught != "auto" and others_t and added_t > (1 - LEAST_LEFT) * at_start["payload_t"]:
            at_start["payload_t"] += others_t
            widened.append(number)
    progress.all_payload += widened
    return widened


def with_all_as_payload(data: Mapping[str, Any], loading_conditions: Iterable[int]) -> Mapping[str, Any]:
    for number in loading_conditions:
        items = value_at(value_at(data, "loading_conditions")[number], "items")
        data = changed(data, dict.fromkeys(payload_keys(number, len(items)), True))
    return data


def widening_note(config: Config, loading_condition: int) -> str:
    name = config.loading_conditions[loading_condition].name
    return f"In '{name}', a step of the design took most of the payload, so all its items count as that."
