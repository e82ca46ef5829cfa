"""From a file or a mapping, and overrides, to a valid config."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from hullfatigue.config.schema import Config
from hullfatigue.config.text import decode, read_bytes
from hullfatigue.config.yaml_text import DEEPEST, Document
from hullfatigue.errors import InputError, Place, dotted

LARGEST_FILE = 256 * 1024  # bytes

_TYPE_FAULTS = {
    "missing": ("This value is missing.", "Add it."),
    "model_type": ("This should be a section.", "Write its keys beneath it, indented, as `key: value`."),
    "dict_type": ("This should be a mapping.", "Write it as {key: value, ...}."),
    "tuple_type": ("This should be a list.", "Write it as [a, b, ...], or start each entry with a dash."),
}


@dataclass
class Source:
    """Where a config came from, so that any later error can name the file and line."""

    path: Path | None = None
    document: Document = field(default_factory=Document)
    overridden: list[Place] = field(default_factory=list)

    @contextmanager
    def naming_errors(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            if error.file:
                raise
            name, line = str(self.path or "config"), self.document.line(error.place)
            if any(error.place[: len(place)] == place for place in self.overridden):
                name += ", as overridden"
            elif line:
                name += f", line {line}"
            raise InputError(error.cause, error.remedy, error.place, name) from None


def load_config(
    given: str | PathLike[str] | Mapping[str, Any], overrides: Mapping[str, Any] | None = None
) -> tuple[Config, Source]:
    """Read and validate. Overrides have dotted keys; an entry of a list goes by its index or its name."""
    source = Source(None if isinstance(given, Mapping) else Path(given))
    with source.naming_errors():
        if source.path:
            source.document.read(decode(read_bytes(source.path, LARGEST_FILE)))
        data = source.document.data if source.path else given
        if not isinstance(data, Mapping):
            raise InputError("There are no keys in this file.", "Start from a file in configs/.")
        for key, value in (overrides or {}).items():
            data, place = _overridden(data, key.split(".", DEEPEST), value, ())
            source.overridden.append(place)
        try:
            return Config.model_validate(
                data, context={"folder": source.path.parent if source.path else Path()}
            ), source
        except ValidationError as error:
            raise _first_fault(error, data) from None


def parse_override(text: str) -> tuple[str, Any]:
    """`KEY=VALUE` from the command line. The value is YAML, but a name or a path is taken as typed."""
    key, equals, value = (part.strip() for part in text.partition("="))
    if not (key and equals):
        raise InputError(f"'{text}' is not KEY=VALUE.", "Write, say, fatigue.at_sea=0.8.", file="--set")
    if key.lower().rpartition(".")[2] in ("name", "file"):
        return key, value
    document = Document()
    try:
        document.read(f"{key.rpartition('.')[2] or '_'}: {value}")
    except InputError as error:
        raise InputError(error.cause, error.remedy, (key,), "--set") from None
    if not isinstance(document.data, dict):
        raise InputError(f"'{key}' is not a key.", "Write, say, fatigue.at_sea=0.8.", file="--set")
    return key, next(iter(document.data.values()))


def _overridden(data: Any, keys: list[str], value: Any, place: Place) -> tuple[Any, Place]:
    """A copy with one value replaced, and that value's place. The caller's data is left as it was."""
    if not keys:
        return value, place
    key, *rest = keys
    if isinstance(data, list | tuple):
        names = [str(item.get("name")) if isinstance(item, Mapping) else None for item in data]
        index = names.index(key) if key in names else int(key) if key.isdecimal() else len(data)
        if index >= len(data):
            raise InputError(
                f"There is no entry '{key}' to override.",
                f"Give a name, or an index below {len(data)}.",
                place,
            )
        item, place = _overridden(data[index], rest, value, (*place, index))
        return [*data[:index], item, *data[index + 1 :]], place
    section = {str(name).lower(): item for name, item in data.items()} if isinstance(data, Mapping) else {}
    section[key.lower()], place = _overridden(section.get(key.lower()), rest, value, (*place, key.lower()))
    return section, place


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
        return InputError(ours.cause, ours.remedy, (*place, *ours.place))
    if fault["type"] == "missing":
        place = (*place, fault["loc"][-1])
    cause, remedy = _TYPE_FAULTS.get(fault["type"], (f"{fault['msg']}.", f"Correct {dotted(place)}."))
    return InputError(cause.replace("Tuple", "The list").replace(" after validation", ""), remedy, place)


def _follow(location: Place, data: Any) -> tuple[Place, Any]:
    """The parts of pydantic's location that are keys of the data, and the value there."""
    place: Place = ()
    for part in location:
        if isinstance(data, Mapping):
            data = {str(key).strip().lower(): value for key, value in data.items()}
            part = str(part)
        if part in (data if isinstance(data, Mapping) else range(len(data)) if isinstance(data, list) else ()):
            place, data = (*place, part), data[part]
    return place, data
