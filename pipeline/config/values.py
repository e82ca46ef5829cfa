"""Single values of a config: numbers with units, choices, names and ranges."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal, get_args
from unicodedata import category

from pydantic import AfterValidator, BeforeValidator, GetPydanticSchema, WithJsonSchema

from hullfatigue.errors import InputError, suggestion

# Factors to the first unit, which a bare number is taken to have.
Units = Mapping[str, float]
NONE: Units = {"": 1.0, "%": 0.01}
METRES: Units = {"m": 1.0, "cm": 0.01, "mm": 0.001}
MILLIMETRES: Units = {"mm": 1.0, "cm": 10.0, "m": 1000.0}
KILOGRAMS: Units = {"kg": 1.0, "t": 1000.0, "tonnes": 1000.0}
SPEED: Units = {"m/s": 1.0, "kn": 1852 / 3600, "kt": 1852 / 3600, "knots": 1852 / 3600, "km/h": 1 / 3.6}
MEGAPASCALS: Units = {"MPa": 1.0, "N/mm2": 1.0, "GPa": 1000.0, "Pa": 1e-6}
DENSITY: Units = {"kg/m3": 1.0, "t/m3": 1000.0}
DEGREES: Units = {"deg": 1.0, "°": 1.0, "degrees": 1.0, "rad": 180 / math.pi}
FREQUENCY: Units = {"rad/s": 1.0, "Hz": 2 * math.pi}
SECONDS: Units = {"s": 1.0}
HOURS: Units = {"h": 1.0, "hours": 1.0, "min": 1 / 60}
CUBIC_METRES: Units = {"m3": 1.0, "cm3": 1e-6}
YEARS: Units = {"years": 1.0}

MM, MPA = 1e-3, 1e6  # in SI
Number = float | str  # as editors are told of it: text may carry a unit
LONGEST_NAME = 100
LONGEST_SERIES = 1000
_QUANTITY = re.compile(r"([+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][+-]?\d+)?)\s*(.*)")
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


def parse_quantity(value: object, units: Units) -> float:
    """A number, or text with a unit, in the first of `units`."""
    match = _QUANTITY.fullmatch(str(value).strip().replace("−", "-")) if _is_scalar(value) else None
    if not match:
        raise InputError(f"{_shown(value)} is not a number.", f"Write one such as {_with_unit(2.5, units)}.")
    digits, unit = match.groups()
    if _THOUSANDS.fullmatch(digits):
        raise InputError(
            f"The comma in '{digits}' could mark decimals or thousands.",
            f"Write {digits.replace(',', '.')} or {digits.replace(',', '')}.",
        )
    factors = {"": 1.0} | {name.lower(): factor for name, factor in units.items()}
    unit_key = unit.lower().replace("^", "").replace("³", "3").replace("²", "2")
    if unit_key not in factors:
        raise InputError(
            f"'{unit[:40]}' is not a unit of this value.",
            f"Give a plain number, or use {', '.join(filter(None, units))}.",
        )
    return float(digits.replace(",", ".")) * factors[unit_key]


@dataclass(frozen=True, eq=False)
class _Quantity:
    units: Units
    low: float
    high: float

    def __call__(self, value: object) -> float:
        number = parse_quantity(value, self.units)
        if not self.low <= number <= self.high:
            limits = f"{self.low:g} to {_with_unit(self.high, self.units)}"
            raise InputError(
                f"{_with_unit(number, self.units)} is outside the range {limits}.", "Check the value and its unit."
            )
        return number


def quantity(units: Units, low: float, high: float) -> BeforeValidator:
    """The limits are wide: they catch a value in the wrong unit."""
    return BeforeValidator(_Quantity(units, low, high), Number)


def units_in(kind: Any) -> list[str]:
    """Those of the quantities in a type's annotation, in order."""
    if isinstance(kind, BeforeValidator):
        return [next(iter(kind.func.units))] if isinstance(kind.func, _Quantity) else []
    return [unit for part in get_args(kind) for unit in units_in(part)]


def choice(options: Iterable[str]) -> BeforeValidator:
    """One of some names, in any letter case."""
    names = tuple(options)

    def validate(value: object) -> str:
        for name in names:
            if str(value).strip().lower() == name.lower():
                return name
        raise InputError(f"{_shown(value)} is not known.", suggestion(str(value), names))

    return BeforeValidator(validate, Annotated[str, WithJsonSchema({"enum": list(names)})])


def or_short(schema: dict[str, Any]) -> GetPydanticSchema:
    """Tells editors that a section may also be given as one value, which has that JSON Schema."""
    return GetPydanticSchema(get_pydantic_json_schema=lambda section, handler: {"anyOf": [schema, handler(section)]})


def series(units: Units) -> BeforeValidator:
    """A list, one value, or a range."""

    def validate(value: Any) -> Any:
        if isinstance(value, Mapping):
            return steps(value, units)
        return [value] if _is_scalar(value) else value

    return BeforeValidator(validate, list[Number] | Number | dict[Literal["from", "to", "step"], Number])


def is_range(value: Mapping) -> bool:
    return set(value) == {"from", "to", "step"}


def steps(value: Mapping, units: Units) -> list[float]:
    """Of `{from, to, step}`, with both ends included."""
    if not is_range(value):
        raise InputError("This is not a range.", "Give a list, or exactly the keys from, to and step.")
    start, end, step = (parse_quantity(value[key], units) for key in ("from", "to", "step"))
    if not (step > 0 and 0 <= (end - start) / step < LONGEST_SERIES):
        raise InputError(f"A range must rise, in fewer than {LONGEST_SERIES} steps.", "Check from, to and step.")
    return [round(start + step * index, 10) for index in range(int((end - start) / step + 1e-6) + 1)]


def _name(value: object) -> str:
    text = str(value).strip() if _is_scalar(value) else ""
    if not (0 < len(text) <= LONGEST_NAME and not {"Cc", "Cs", "Zl", "Zp"} & set(map(category, text))):
        raise InputError(f"{_shown(value)} is not a name.", f"Give one line of 1 to {LONGEST_NAME} characters.")
    return text


def _is_scalar(value: object) -> bool:
    return not (value is None or isinstance(value, bool)) and (isinstance(value, str) or not hasattr(value, "__len__"))


def _shown(value: object) -> str:
    return "An empty value" if value is None else repr(value)[:60]


def _with_unit(number: float, units: Units) -> str:
    return f"{number:g} {next(iter(units))}".strip()


def _rising(ends: tuple[float, float]) -> tuple[float, float]:
    if ends[0] >= ends[1]:
        raise InputError("This range does not rise.", "Write [least, greatest].")
    return ends


LISTED = BeforeValidator(lambda value: value if isinstance(value, list | tuple) else [value], Any)
Name = Annotated[str, BeforeValidator(_name, Number)]
Size = Annotated[float, quantity(METRES, 0.01, 600)]
Distance = Annotated[float, quantity(METRES, 0, 600)]
Position = Annotated[float, quantity(METRES, -600, 600)]
Point = tuple[Position, Position, Position]
Range = Annotated[tuple[Position, Position], AfterValidator(_rising)]
Thickness = Annotated[float, quantity(MILLIMETRES, 1, 150)]
Fraction = Annotated[float, quantity(NONE, 0, 1)]
Share = Annotated[float, quantity(NONE, 0, 1e6)]
Heading = Annotated[float, quantity(DEGREES, -360, 360)]
Frequency = Annotated[float, quantity(FREQUENCY, 0.01, 100)]
Speed = Annotated[float, quantity(SPEED, 0, 40)]
Coordinate = Annotated[float, quantity({"": 1.0}, -1e7, 1e7)]  # in the unit of the model, whatever that is
Vector = tuple[Coordinate, Coordinate, Coordinate]
