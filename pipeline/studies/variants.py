"""A study's variants: their configs, their names, and the stages that they have in common."""

import hashlib
import json
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from hullfatigue.config.faults import validated
from hullfatigue.config.reader import Source
from hullfatigue.config.schema import Config
from hullfatigue.config.study import Study
from hullfatigue.config.values import parse_quantity
from hullfatigue.designs.designer import METHOD_VERSION as DESIGN_VERSION
from hullfatigue.engine.runner import SCREENING, stages_for
from hullfatigue.errors import InputError, UnknownKeyError, dotted
from hullfatigue.storage.files import safe_name
from hullfatigue.storage.record import Recipe, flattened

PRESENTING = ("advice", "report")  # the stages that a variant goes without
MEASURES_VERSION = 1  # as a stage's method_version
_FLOATING = re.compile(r"loading_conditions(\.[^.]+(\.(draught|trim))?)?")


@dataclass(frozen=True, eq=False)
class Variant:
    name: str
    values: dict[str, Any]  # of the varied keys, in their default units where the config is valid
    overrides: dict[str, Any]  # of the base config
    config: Config | None
    fault: str  # why there is no config
    displacements: tuple[float | None, ...]  # kg, to be held in each loading condition
    designed_from: Source | None = None  # its config's data, if it is to be designed

    @cached_property
    def recipe(self) -> Recipe:
        return Recipe(method_version=MEASURES_VERSION, settings=flattened(self._settings), upstream={})

    @cached_property
    def shares(self) -> frozenset[str]:
        """Variants with one of these in common have the same structure, flow or transfer functions."""
        assert self.config
        mesh, flow = self._settings["mesh"], self._settings["hydro"]
        waterlines = [(each.draught, each.trim) for each in self.config.loading_conditions]
        needs_mass = self.config.springing or any(draught == "auto" for draught, _ in waterlines)
        panels = mesh if needs_mass else [mesh["hull"], mesh["hull_file_content"], waterlines, self.displacements]
        keys = [[panels, flow], [mesh, flow, self._settings["response"]]]
        return frozenset(map(_digest, keys + [[mesh, self._settings["structure"]]] * self.config.has_structure))

    @cached_property
    def _settings(self) -> dict[str, Any]:
        assert self.config
        stages = stages_for(self.config) | ({"screening": SCREENING["screening"]} if self.config.screening else {})
        design = {"design": self.config.design.model_dump(mode="json") | {"method": DESIGN_VERSION}}
        return {"displacements": list(self.displacements), **(design if self.designed_from else {})} | {
            name: stage.settings(self.config).model_dump(mode="json") | {"method": stage.method_version}
            for name, stage in stages.items()
            if name not in PRESENTING
        }


def variants_of(study: Study, base: Source, displacements: tuple[float | None, ...]) -> list[Variant]:
    """Each once. A key that no config has is bad input; any other fault is its variant's alone."""
    variants, variations = {}, study.variations()
    varied = list(dict.fromkeys(key for each in variations for key in each))
    for variation in variations:
        overrides = variation | study.followers(variation)
        config, values, fault = None, {key: _as_number(value) for key, value in variation.items()}, ""
        name, designed_from = _name(values), None
        try:
            source = base.with_overrides(overrides)
            config = validated(Config, source.data, source.folder)
            designed_from = source if study.design else None
            dump = config.model_dump(mode="json")
            values = {key: _valid_value(dump, source, key, values.get(key, "")) for key in varied}
        except UnknownKeyError as error:
            raise InputError(error.cause, error.remedy, (_owner(study, error), *error.place)) from None
        except InputError as error:
            fault = str(error)
        variants[name] = Variant(
            name, values, overrides, config, fault, displacements if _is_held(overrides) else (), designed_from
        )
    return list(variants.values())


def _is_held(overrides: Mapping[str, Any]) -> bool:
    keys = [key.lower() for key in overrides]
    return any(key.split(".")[0] in ("hull", "water") for key in keys) and not any(map(_FLOATING.fullmatch, keys))


def _owner(study: Study, error: InputError) -> str:
    """The section that gave an unknown key."""
    sections: dict[str, Any] = {
        "grid": study.grid,
        "same_as": study.same_as,
        "latin_hypercube": study.latin_hypercube.ranges if study.latin_hypercube else {},
    }
    start = dotted(error.place).lower()
    return next((name for name, keys in sections.items() if any(key.lower().startswith(start) for key in keys)), "list")


def _as_number(value: Any) -> Any:
    with suppress(InputError):
        return parse_quantity(value, {"": 1.0})
    return value


def _valid_value(dump: Any, source: Source, key: str, given: Any) -> Any:
    """A single number or word of the valid config; or else, as it was given."""
    with suppress(LookupError, TypeError, InputError):
        for part in source.with_overrides({key: None}).overridden[-1]:
            dump = dump[part]
        dump = dump[0] if isinstance(dump, list) and len(dump) == 1 else dump
        if isinstance(dump, int | float | str) and not isinstance(dump, bool):
            return dump
    return given


def _name(values: Mapping[str, Any]) -> str:
    """From the values alone, so that it lasts when the study is extended or reordered."""
    words = (f"{value:g}" if isinstance(value, float) else str(value) for value in values.values())
    label = safe_name("_".join(words).replace(".", "p")).strip("_-")[:40]
    return f"{label}-{_digest({key.lower(): value for key, value in values.items()})[:6]}".lstrip("-")


def _digest(data: Any) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True, default=str).encode()).hexdigest()
