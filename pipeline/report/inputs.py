"""A config's keys as an engineer reads them: with units, rounded, and without those that are not set."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from pydantic import BaseModel

from hullfatigue.config.values import SPEED, units_in

UNITS = {"kg/m3": "kg/m³", "m3": "m³"}
NO_QUANTITY = {"mean_stress": "MPa"}  # keys that have a parser of their own
ONLY_IF_GIVEN = ("design", "report")


class Entry(NamedTuple):
    key: str  # dotted
    value: str
    is_given: bool


def entries(keys: BaseModel, prefix: str = "", is_given: bool = True) -> Iterator[Entry]:
    """Each item of a list of sections is one entry, with only the keys that were given."""
    dumped = keys.model_dump(mode="json")
    for name, field in type(keys).model_fields.items():
        value, given = getattr(keys, name), is_given and name in keys.model_fields_set
        if value is None or value in ((), {}) or name not in dumped or (name in ONLY_IF_GIVEN and not given):
            continue
        units = [unit for kind in (field.annotation, *field.metadata) for unit in units_in(kind)]
        if isinstance(value, BaseModel):
            yield from entries(value, f"{prefix}{name}.", given)
        elif isinstance(value, tuple) and any(isinstance(each, BaseModel) for each in value):
            for number, (item, plain) in enumerate(zip(value, dumped[name], strict=True)):
                yield from _item(item, plain, f"{prefix}{name}.{number}", units)
        else:
            yield Entry(prefix + name, _written(dumped[name], units or [NO_QUANTITY.get(name, "")]), given)


def _item(item: Any, plain: Any, key: str, units: Sequence[str]) -> Iterator[Entry]:
    if not isinstance(item, BaseModel):
        yield Entry(key, _written(plain, units[:1]), True)
        return
    given = [each for each in entries(item) if each.is_given]
    own = [each for each in given if not any(part.isdecimal() for part in each.key.split("."))]
    parts = [each.value for each in own if each.key == "name"]
    parts += [f"{in_words(each.key)} {each.value}" for each in own if each.key != "name"]
    yield Entry(key, "; ".join(parts), True)
    yield from (each._replace(key=f"{key}.{each.key}") for each in given if each not in own)


def in_words(key: str) -> str:
    return key.replace("_", " ").replace(".", " ")


def speed_text(speed: float) -> str:
    return f"{speed / SPEED['kn']:.3g} kn"


def series_text(values: Sequence[float], unit: str = "") -> str:
    """Even steps are given by their ends."""
    steps = np.diff(values)
    if len(values) > 4 and np.allclose(steps, steps[0]):
        return f"{_number(values[0])} to {_amount(values[-1], unit)}, in steps of {_amount(steps[0], unit)}"
    return ", ".join([*map(_number, values[:-1]), _amount(values[-1], unit)])


def _written(value: Any, units: Sequence[str]) -> str:
    """A mapping's keys have the first of the units, if it has several, and its values the last."""
    if value is None or value in ([], {}):
        return "none"
    if isinstance(value, Mapping):
        keys = (_amount(float(key), units[0]) if len(units) > 1 else key for key in value)
        return ", ".join(f"{key}: {_written(each, units[-1:])}" for key, each in zip(keys, value.values(), strict=True))
    if isinstance(value, bool):
        return "yes" if value else "no"
    unit = units[0] if units else ""
    if not isinstance(value, list):
        return _amount(value, unit) if isinstance(value, int | float) else str(value)
    if unit != "m/s" and all(isinstance(each, int | float) for each in value):
        return series_text(value, unit)
    return ", ".join(
        f"({_written(each, units)})" if isinstance(each, list) else _written(each, units) for each in value
    )


def _amount(value: float, unit: str) -> str:
    if unit == "m/s":
        return f"{speed_text(value)} ({value:.3g} m/s)"
    if unit == "kg" and value >= 1000:
        value, unit = value / 1000, "t"
    return f"{_number(value)}°" if unit == "deg" else f"{_number(value)} {UNITS.get(unit, unit)}".strip()


def _number(value: float) -> str:
    return f"{value:z,.0f}" if 1e4 <= abs(value) < 1e7 else f"{value:z.5g}"
