"""The arguments and options that several commands have."""

from pathlib import Path
from typing import Annotated, Any

import typer


def option(metavar: str, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, show_default=False)


ConfigFile = Annotated[Path, typer.Argument(metavar="CONFIG", help="A YAML file.")]
RunFolder = Annotated[Path | None, option("DIR", "The results' folder. By default, results/<the file's name>.")]
Sets = Annotated[list[str] | None, option("KEY=VALUE", "Override a dotted key of the config. Repeatable.", "--set")]
WorkerCount = Annotated[int | None, option("N", "By default, one for each core, up to 8.")]
Scheduler = Annotated[str | None, option("ADDRESS", "Of a dask scheduler, such as tcp://127.0.0.1:8786.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]


def changes(sets: list[str] | None) -> dict[str, Any]:
    from hullfatigue.config.reader import parse_override

    return dict(map(parse_override, sets or ()))
