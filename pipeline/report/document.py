"""A report: sections of tables and figures in one page that works offline, with a copy of each in a file."""

from base64 import b64encode
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from platform import python_version
from typing import Any

import pandas as pd
from dask.base import tokenize
from jinja2 import Environment, PackageLoader, StrictUndefined

from hullfatigue.report.drawing import rendered
from hullfatigue.report.plain_text import visible
from hullfatigue.report.terminal import tabulated
from hullfatigue.storage.files import safe_name
from hullfatigue.storage.netcdf import FORMAT_VERSION
from hullfatigue.storage.record import flattened
from hullfatigue.storage.tables import write_csv

MOST_ROWS = 300  # in the page; the file has them all
LIBRARIES = ("capytaine", "numpy", "scipy", "gmsh", "rslab", "xarray", "dask")
_MEDIA = {"svg": "image/svg+xml", "png": "image/png"}


@dataclass
class Document:
    title: str
    kind: str
    prefix: str = ""  # a folder of its own, within figures/ and tables/
    earlier: Mapping[str, bytes] = field(default_factory=dict)  # by token: drawn before, from the same data
    blocks: list[dict[str, Any]] = field(default_factory=list)
    tokens: dict[str, str] = field(default_factory=dict)  # by file
    files: dict[str, Callable[[Path], object]] = field(default_factory=dict)

    def add(self, kind: str, **content: Any) -> None:
        """A block for the macro of that name in templates/page.html."""
        self.blocks.append({"kind": kind, **content})

    def section(self, title: str) -> None:
        self.add("section", title=title, anchor=safe_name(title.lower()))

    def text(self, text: str) -> None:
        self.add("text", text=text)

    def table(self, name: str, title: str, frame: pd.DataFrame, bad: Sequence[bool] = (), note: str = "") -> None:
        self.csv(name, frame)
        if len(frame) > MOST_ROWS:
            note += f" The first {MOST_ROWS} of {len(frame):,} rows; tables/{self.prefix}{name}.csv has them all."
        cells = [[_cell(value, str(column)) for value in frame[column][:MOST_ROWS]] for column in frame]
        numeric = [pd.api.types.is_numeric_dtype(frame[column]) for column in frame]
        cells_by_row = zip(*cells, strict=True)
        is_bad = list(bad) or [False] * len(frame)
        rows = list(zip(cells_by_row, is_bad, strict=False))
        self.add("table", title=title, columns=list(frame), numeric=numeric, rows=rows, note=note)

    def figure(
        self, file: str, title: str, draw: Callable[..., Any], *arguments: Any, note: str = "", data: Any = None
    ) -> None:
        """`data` stands for the arguments, where `draw` opens what it needs by itself."""
        ending = file.rpartition(".")[2]
        image = self.made(file, partial(rendered, ending, draw, *arguments), arguments, data)
        self.add("figure", title=title, note=note, source=f"data:{_MEDIA[ending]};base64,{b64encode(image).decode()}")

    def csv(self, name: str, frame: pd.DataFrame) -> None:
        self.files[f"tables/{self.prefix}{name}.csv"] = partial(write_csv, frame=frame)

    def made(self, file: str, make: Callable[[], bytes], *data: Any) -> bytes:
        """The content of a file in figures/, which is made anew only if its data have changed."""
        name, token = f"figures/{self.prefix}{file}", tokenize(version("hullfatigue"), file, *data)
        content = self.earlier.get(token) or make()
        self.tokens[name], self.files[name] = token, lambda path: path.write_bytes(content)
        return content

    def inputs(
        self, readings: Sequence[str], values: Mapping[str, Any], given: Mapping[str, Any] | None = None
    ) -> None:
        """How each file was read, and every key. With those that were `given`, the rest are marked as defaults."""
        for reading in readings:
            self.text(f"Read {reading}")
        stated = flattened(given) if given is not None else None
        rows = [{"Key": key, "Value": _plain(value)} for key, value in flattened(values).items()]
        if stated is not None:
            for row in rows:
                row["From"] = "given" if row["Key"] in stated else "default"
        self.csv("inputs", pd.DataFrame(rows))
        self.add("inputs", rows=rows, has_defaults=stated is not None)

    def writers(self, page: str) -> dict[str, Callable[[Path], object]]:
        """By the name of each file, with the page last."""
        loader = PackageLoader("hullfatigue.report")
        environment = Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True)
        text = environment.get_template("page.html").render(
            document=self, versions=_versions(), format_version=FORMAT_VERSION
        )
        return self.files | {page: lambda path: path.write_text(visible(text), "utf-8")}


def _cell(value: Any, column: str) -> str:
    """Positions are given to the centimetre, and other numbers to three digits."""
    if not isinstance(value, float):
        return "" if value is None else str(value)
    if pd.isna(value):
        return ""
    if column.endswith(", m"):
        return f"{round(value, 2) + 0.0:.2f}"
    return tabulated(value)


def _plain(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(f"[{_plain(each)}]" if isinstance(each, list) else _plain(each) for each in value) or "none"
    if value is None:
        return "not set"
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def _versions() -> dict[str, str]:
    found = {"hullfatigue": version("hullfatigue"), "Python": python_version()}
    for name in LIBRARIES:
        try:
            found[name] = version(name)
        except PackageNotFoundError:
            continue
    return found
