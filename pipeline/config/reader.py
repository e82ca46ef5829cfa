"""From a file or a mapping, and overrides, to a valid config."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any

from hullfatigue.config.base import by_plain_key
from hullfatigue.config.faults import validated
from hullfatigue.config.schema import Config
from hullfatigue.config.yaml_text import DEEPEST, Document
from hullfatigue.errors import InputError, Place, UnknownKeyError
from hullfatigue.readers.text import decode, read_bytes
from hullfatigue.storage.files import safe_name

LARGEST_FILE = 512 * 1024  # bytes
FILE_ENDINGS = (".csv", ".xlsx", ".json")


@dataclass
class Source:
    """Where a config came from, so that any later error can name the file and line."""

    path: Path | None = None
    document: Document = field(default_factory=Document)
    data: Any = None  # with the overrides
    overridden: list[Place] = field(default_factory=list)

    @property
    def folder(self) -> Path:
        """To which the files that it names are relative."""
        return self.path.parent if self.path else Path()

    def results_folder(self, name: str, out: str | PathLike[str] | None) -> Path:
        return Path("results", self.path.stem if self.path else safe_name(name)) if out is None else Path(out)

    def with_overrides(self, overrides: Mapping[str, Any]) -> "Source":
        source = replace(self, overridden=list(self.overridden))
        with source.naming_errors():
            for key, value in overrides.items():
                source.data, place = overridden(source.data, key.split(".", DEEPEST), value, ())
                source.overridden.append(place)
        return source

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
            raise type(error)(error.cause, error.remedy, error.place, name) from None


def load_config(
    given: str | PathLike[str] | Mapping[str, Any], overrides: Mapping[str, Any] | None = None
) -> tuple[Config, Source]:
    """Read and validate. Overrides have dotted keys; an entry of a list goes by its index or its name."""
    source = read_source(given, overrides)
    with source.naming_errors():
        return validated(Config, source.data, source.folder), source


def read_source(given: str | PathLike[str] | Mapping[str, Any], overrides: Mapping[str, Any] | None = None) -> Source:
    source = Source(None if isinstance(given, Mapping) else Path(given))
    with source.naming_errors():
        if source.path:
            source.document.read(decode(read_bytes(source.path, LARGEST_FILE)))
        source.data = source.document.data if source.path else given
        if not isinstance(source.data, Mapping):
            raise InputError("There are no keys in this file.", "Start from the one that `hullfatigue init` writes.")
    return source.with_overrides(overrides or {})


def parse_override(text: str) -> tuple[str, Any]:
    """`KEY=VALUE` from the command line. The value is YAML, but a name or a path is taken as typed."""
    key, equals, value = (part.strip() for part in text.partition("="))
    if not (key and equals):
        raise InputError(f"'{text}' is not KEY=VALUE.", "Write, say, fatigue.at_sea=0.8.", file="--set")
    is_text = key.lower().rpartition(".")[2] in ("name", "file", "nastran", "sesam")
    if is_text or Path(value).suffix.lower() in FILE_ENDINGS:
        return key, value
    document = Document()
    try:
        document.read(f"{key.rpartition('.')[2] or '_'}: {value}")
    except InputError as error:
        raise InputError(error.cause, error.remedy, (key,), "--set") from None
    if not isinstance(document.data, dict):
        raise InputError(f"'{key}' is not a key.", "Write, say, fatigue.at_sea=0.8.", file="--set")
    return key, next(iter(document.data.values()))


def overridden(data: Any, keys: list[str], value: Any, place: Place) -> tuple[Any, Place]:
    """A copy with one value replaced, and that value's place. The caller's data is left as it was."""
    if not keys:
        return value, place
    key, *rest = keys
    if isinstance(data, list | tuple):
        names = [str(item.get("name")) if isinstance(item, Mapping) else "" for item in data]
        key = next((name for name in names if key not in names and name.lower() == key.lower()), key)
        position = int(key) if key.isdecimal() else len(data)
        index = names.index(key) if key in names else position
        if index >= len(data):
            raise UnknownKeyError(
                f"There is no entry '{key}' to override.",
                f"Give a name, or an index below {len(data)}.",
                place,
            )
        item, place = overridden(data[index], rest, value, (*place, index))
        return [*data[:index], item, *data[index + 1 :]], place
    if place[-1:] in (("material",), ("stiffener_material",)) and isinstance(data, str):
        data = {"name": data}  # so that the material keeps its other values
    section = by_plain_key(data) if isinstance(data, Mapping) else {}
    section[key.lower()], place = overridden(section.get(key.lower()), rest, value, (*place, key.lower()))
    return section, place


def value_at(data: Any, *keys: str) -> Any:
    """In a config's data, whatever the letter case of its keys. None if it is not there."""
    for key in keys:
        data = by_plain_key(data).get(key) if isinstance(data, Mapping) else None
    return data
