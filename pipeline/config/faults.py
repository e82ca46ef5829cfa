"""Validation whose first fault becomes one InputError."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from hullfatigue.config.base import by_plain_key
from hullfatigue.errors import InputError, Place, dotted

Model = TypeVar("Model", bound=BaseModel)

_TYPE_FAULTS = {
    "missing": ("This value is missing.", "Add it."),
    "model_type": ("This should be a section.", "Write its keys beneath it, indented, as `key: value`."),
    "dict_type": ("This should be a mapping.", "Write it as {key: value, ...}."),
    "tuple_type": ("This should be a list.", "Write it as [a, b, ...], or start each entry with a dash."),
}


def validated(kind: type[Model], data: Any, folder: Path = Path()) -> Model:
    """Files that the data name are relative to `folder`."""
    try:
        return kind.model_validate(data, context={"folder": folder})
    except ValidationError as error:
        raise _first_fault(error, data) from None


def _first_fault(error: ValidationError, data: Any) -> InputError:
    faults = error.errors()
    place, value = _follow(faults[0]["loc"], data)
    # A value that may take several forms fails once for each; a mapping was meant for the last form.
    same = [fault for fault in faults if _follow(fault["loc"], data)[0][: len(place)] == place]
    is_union = len(faults[0]["loc"]) > len(place) and len(same) > 1 and faults[0]["type"] != "missing"
    fault = same[1] if is_union and isinstance(value, Mapping) else faults[0]
    place = _follow(fault["loc"], data)[0]
    ours = fault.get("ctx", {}).get("error")
    if isinstance(ours, InputError):
        return ours if ours.file else type(ours)(ours.cause, ours.remedy, (*place, *ours.place))
    if fault["type"] == "missing":
        place = (*place, fault["loc"][-1])
    cause, remedy = _TYPE_FAULTS.get(fault["type"], (f"{fault['msg']}.", f"Correct {dotted(place)}."))
    return InputError(cause.replace("Tuple", "The list").replace(" after validation", ""), remedy, place)


def _follow(location: Place, data: Any) -> tuple[Place, Any]:
    """The parts of pydantic's location that are keys of the data, and the value there."""
    place: Place = ()
    for part in location:
        if isinstance(data, Mapping):
            data = by_plain_key(data)
            part = str(part)
        is_key = isinstance(data, Mapping) and part in data
        is_index = isinstance(data, list) and part in range(len(data))
        if is_key or is_index:
            place, data = (*place, part), data[part]
    return place, data
