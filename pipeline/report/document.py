"""A report: sections of tables and figures in one page that works offline, with a copy of each in a file."""

import json
import re
from base64 import b64encode
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from importlib.metadata import PackageNotFoundError, version
from math import ceil
from numbers import Integral
from pathlib import Path
from platform import python_version
from typing import Any

import pandas as pd
from dask.base import tokenize
from jinja2 import Environment, PackageLoader, StrictUndefined
from pydantic import BaseModel

from hullfatigue.report.drawing import rendered, short
from hullfatigue.report.inputs import Entry, entries, in_words
from hullfatigue.report.plain_text import visible
from hullfatigue.report.terminal import tabulated
from hullfatigue.storage.files import safe_name
from hullfatigue.storage.netcdf import FORMAT_VERSION
from hullfatigue.storage.tables import write_csv

MOST_ROWS = 300  # in the page; the file has them all
MOST_ITEMS = 20  # likewise, of a list among the inputs
SHORT_TABLE = 16  # rows; one that is no longer stays on one page
LIBRARIES = ("capytaine", "numpy", "scipy", "gmsh", "rslab", "xarray", "dask")
_MEDIA = {"svg": "image/svg+xml", "png": "image/png"}


@dataclass
class Document:
    title: str
    kind: str
    prefix: str = ""  # a folder of its own, within figures/ and tables/
    earlier: Mapping[str, bytes] = field(default_factory=dict)  # by token: drawn before, from the same data
    title_block: Mapping[str, str] = field(default_factory=dict)
    blocks: list[dict[str, Any]] = field(default_factory=list)
    tokens: dict[str, str] = field(default_factory=dict)  # by file
    files: dict[str, Callable[[Path], object]] = field(default_factory=dict)

    @property
    def footer(self) -> str:
        """For each printed page."""
        stated = (f"{name} {self.title_block[name]}" for name in ("Revision", "Inputs") if self.title_block.get(name))
        return " · ".join([short(self.title, 50), *(short(each) for each in stated)])

    def add(self, kind: str, **content: Any) -> None:
        """A block for the macro of that name in templates/page.html."""
        self.blocks.append({"kind": kind, **content})

    def section(self, title: str, new_page: bool = False) -> None:
        number = 1 + sum(block["kind"] == "section" for block in self.blocks)
        anchor = safe_name(title.lower())
        if any(block.get("anchor") == anchor for block in self.blocks):
            anchor += f"_{number}"
        self.add("section", title=title, number=number, anchor=anchor, new_page=new_page)

    def text(self, text: str) -> None:
        self.add("text", text=text)

    def fields(self, name: str, values: Mapping[str, str]) -> None:
        self.csv(name, pd.DataFrame({"Item": values.keys(), "Value": values.values()}))
        self.add("fields", name=name, rows=values.items())

    def table(
        self,
        name: str,
        title: str,
        frame: pd.DataFrame,
        bad: Sequence[bool] = (),
        note: str = "",
        digits: int | None = None,
        abreast: int = 1,
    ) -> None:
        """`digits` are for numbers that a reader works on with. A long, narrow table may stand in parts `abreast`."""
        self.csv(name, frame)
        if len(frame) > MOST_ROWS:
            note += f" The first {MOST_ROWS} of {len(frame):,} rows; tables/{self.prefix}{name}.csv has them all."
        cells = [[_cell(value, str(column), digits) for value in frame[column][:MOST_ROWS]] for column in frame]
        numeric = [pd.api.types.is_numeric_dtype(frame[column]) for column in frame]
        rows = list(zip(zip(*cells, strict=True), list(bad) or [False] * len(frame), strict=False))
        length = max(ceil(len(rows) / abreast), 1)
        parts = [rows[start : start + length] for start in range(0, max(len(rows), 1), length)]
        content = {"name": name, "title": title, "columns": list(frame), "numeric": numeric, "note": note}
        self.add("table", **content, parts=parts, is_short=length <= SHORT_TABLE)

    def figure(
        self, file: str, title: str, draw: Callable[..., Any], *arguments: Any, note: str = "", data: Any = None
    ) -> None:
        """Any `data` stand for all that it is drawn from, in place of the arguments."""
        ending = file.rpartition(".")[2]
        image = self.made(file, partial(rendered, ending, draw, *arguments), arguments if data is None else data)
        self.add("figure", title=title, note=note, source=f"data:{_MEDIA[ending]};base64,{b64encode(image).decode()}")

    def csv(self, name: str, frame: pd.DataFrame) -> None:
        self.files[f"tables/{self.prefix}{name}.csv"] = partial(write_csv, frame=frame)

    def made(self, file: str, make: Callable[[], bytes], *data: Any) -> bytes:
        """The content of a file in figures/, which is made anew only if its data have changed."""
        name, token = f"figures/{self.prefix}{file}", tokenize(version("hullfatigue"), file, *data)
        content = self.earlier.get(token) or make()
        self.tokens[name], self.files[name] = token, lambda path: path.write_bytes(content)
        return content

    def kept(self, file: str, make: Callable[[], Any], *data: Any) -> Any:
        """Likewise, for plain values in a JSON file."""
        return json.loads(self.made(file, lambda: json.dumps(make()).encode(), *data))

    def inputs(self, readings: Sequence[str], keys: BaseModel, base: BaseModel | None = None) -> None:
        """How each file was read, and every key that has a value. `base` is the config that a study varies."""
        self.section("Inputs")
        for reading in readings:
            self.text(f"Read {reading}")
        found = [*entries(keys), *(entries(base, "base.") if base else ())]
        rows = [(each.key, each.value, "given" if each.is_given else "default") for each in found]
        self.csv("inputs", pd.DataFrame(rows, columns=["Key", "Value", "From"]))
        self.add("inputs", groups=_grouped(found), file=f"tables/{self.prefix}inputs.csv")

    def writers(self, page: str) -> dict[str, Callable[[Path], object]]:
        """By the name of each file, with the page last."""
        loader = PackageLoader("hullfatigue.report")
        environment = Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True)
        environment.filters["css_text"] = lambda text: "".join(f"\\{ord(letter):06x}" for letter in visible(text))
        text = environment.get_template("page.html").render(
            document=self, versions=_versions(), format_version=FORMAT_VERSION
        )
        return self.files | {page: lambda path: path.write_text(visible(text), "utf-8")}


def _cell(value: Any, column: str, digits: int | None) -> str:
    """By default, positions are given to the centimetre, and other numbers to three digits."""
    if pd.isna(value):
        return ""
    if isinstance(value, Integral) and not isinstance(value, bool):
        return f"{value:,}" if column != "Element" else str(value)
    if not isinstance(value, float):
        return str(value)
    if digits:
        return f"{value:z.{digits}g}"
    return f"{value:z.2f}" if column.endswith(", m") else tabulated(value)


def _grouped(found: Sequence[Entry]) -> dict[str, list[Entry]]:
    """In words, by the config's section. Only the first items of a list are there, and they count from 1."""
    groups: dict[str, list[Entry]] = {}
    for entry in found:
        *section, last = parts = re.sub(r"^base\.(?=.*\.)", "", entry.key).split(".")
        numbers = [int(part) for part in parts if part.isdecimal()]
        if max(numbers, default=0) > MOST_ITEMS or (MOST_ITEMS in numbers and not last.isdecimal()):
            continue
        key = " ".join(str(int(part) + 1) if part.isdecimal() else in_words(part) for part in parts[bool(section) :])
        if MOST_ITEMS in numbers:
            count = sum(each.key.rpartition(".")[0] == entry.key.rpartition(".")[0] for each in found)
            key, entry = f"{key} on", entry._replace(value=f"{count - MOST_ITEMS:,} more, in the file")
        groups.setdefault(in_words(section[0]) if section else "general", []).append(entry._replace(key=key))
    return groups


def _versions() -> dict[str, str]:
    found = {"hullfatigue": version("hullfatigue"), "Python": python_version()}
    for name in LIBRARIES:
        try:
            found[name] = version(name)
        except PackageNotFoundError:
            continue
    return found
