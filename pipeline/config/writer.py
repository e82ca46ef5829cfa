"""A config's data as YAML that reads back the same from another folder."""

import os
import re
from collections.abc import Mapping
from io import StringIO
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap, CommentedSeq

from hullfatigue.config.climate import file_named
from hullfatigue.config.shares import pairs

FILE_KEYS = ("file", "nastran", "sesam")
SCATTER = "scatter"
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9]\d{0,14})(\.\d*[1-9]|\.0)?")


def as_yaml(data: Any) -> str:
    """Each entry of a list is on one line."""
    writer, text = YAML(), StringIO()
    writer.width, writer.representer.ignore_aliases = 4096, lambda *_: True
    writer.indent(mapping=2, sequence=4, offset=2)
    writer.dump(_styled(data, 0), text)
    return text.getvalue()


def moved(data: Any, old: Path, new: Path, key: str = "") -> Any:
    """With the files that it names from one folder, named from another."""

    def renamed(name: Any) -> Any:
        path = (old / name if key in FILE_KEYS else file_named(name, old)) if isinstance(name, str | Path) else None
        return name if path is None else _relative(path, new)

    if key == SCATTER and isinstance(data, str) and not file_named(data, old):
        data = pairs(data)
    if isinstance(data, list | tuple):
        return [moved(each, old, new, key) for each in data]
    if isinstance(data, Mapping) and key == SCATTER:
        return {renamed(name): share for name, share in data.items()}
    if isinstance(data, Mapping):
        return {name: moved(each, old, new, str(name).lower()) for name, each in data.items()}
    return renamed(data) if key in (*FILE_KEYS, SCATTER) else data


def _relative(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    except ValueError:  # it is on another drive
        return path.resolve().as_posix()


def _styled(value: Any, depth: int, is_entry: bool = False) -> Any:
    if isinstance(value, Mapping):
        section = CommentedMap({_styled(key, depth): _styled(each, depth + 1) for key, each in value.items()})
        has_sections = any(isinstance(each, CommentedSeq) and not each.fa.flow_style() for each in section.values())
        is_leaf = depth > 1 and not any(isinstance(each, Mapping) for each in value.values())
        if (is_entry or is_leaf) and not has_sections:
            section.fa.set_flow_style()
        return section
    if isinstance(value, list | tuple) or getattr(value, "ndim", False):
        entries = CommentedSeq(_styled(each, depth + 1, is_entry=True) for each in value)
        if not any(isinstance(each, Mapping) for each in value):
            entries.fa.set_flow_style()
        return entries
    value = value.item() if hasattr(value, "item") else str(value) if isinstance(value, Path) else value
    if (
        isinstance(value, str)
        and _PLAIN_NUMBER.fullmatch(value)
        and str(float(value) if "." in value else int(value)) == value
    ):
        return float(value) if "." in value else int(value)
    if value in ("true", "false") and isinstance(value, str):
        return value == "true"
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value
