"""The commands round a run: init, check, schema, status, view and clean."""

from pathlib import Path
from typing import Annotated

import typer

from hullfatigue.cli.options import ConfigFile, Json, RunFolder, Sets, WorkerCount, changes, option
from hullfatigue.cli.toolbox import naming_flags
from hullfatigue.errors import InputError

app = typer.Typer()
Results = Annotated[
    Path, typer.Argument(metavar="CONFIG|DIR", help="A config or a study, or the folder of its results.")
]


@app.command()
def init(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(metavar="[FILE]", help="The config to write.")] = Path("ship.yaml"),
    length: Annotated[str | None, option("M", "From 30 to 400. By default, one that suits the type.")] = None,
    beam: Annotated[str | None, option("M", "Of the main hull. By default, in proportion.")] = None,
    draught: Annotated[str | None, option("M", "Likewise.")] = None,
    depth: Annotated[str | None, option("M", "Likewise.")] = None,
    speed: Annotated[str | None, option("U", "m/s, or such as '14 kn'. By default, one that suits the type.")] = None,
    monohull: Annotated[bool, typer.Option("--monohull", help="The same as --type monohull.")] = False,
    name: Annotated[str | None, option("NAME", "By default, the file's.")] = None,
    type: Annotated[
        str | None, option("TYPE", "trimaran (the default), catamaran, monohull, tanker or container.")
    ] = None,
    material: Annotated[str | None, option("NAME", "steel (the default), aluminium, or a grade such as AH36.")] = None,
) -> None:
    """Write a commented config from a few main dimensions, with a first sizing by rule formulas."""
    from hullfatigue.config import json_schema
    from hullfatigue.config.faults import validated
    from hullfatigue.hydro.sweep import Method
    from hullfatigue.hydro.validity import speed_warnings
    from hullfatigue.report.terminal import print_warnings
    from hullfatigue.ships.ship_types import Dimensions, untried_length
    from hullfatigue.ships.starting_point import config_text
    from hullfatigue.storage.files import check_writable, write_files

    if file.exists():
        raise InputError("It is there already.", "Give another name, or remove it.", file=str(file))
    check_writable(file.parent)
    with naming_flags(context):
        keys = {key: value for key, value in context.params.items() if value is not None and key != "file"}
        given = validated(Dimensions, {"name": file.stem} | keys)
    try:
        text = config_text(given)
    except InputError as error:
        raise InputError(error.cause, error.remedy, file="These dimensions give no ship") from None
    write_files(file.parent, {json_schema.FILE: lambda path: path.write_text(json_schema.schema_text(), "utf-8")})
    file.write_text(text, "utf-8")
    print(f"Wrote {file}. Its scantlings are a first sizing by rule formulas, and no class approval.")
    print("Edit it, then try `hullfatigue check` and `hullfatigue run` on it.")
    too_fast = speed_warnings(given.service_speed, given.hull_length, given.is_multihull, Method())
    print_warnings([*untried_length(given), *too_fast])


@app.command()
def check(
    config: ConfigFile, out: RunFolder = None, sets: Sets = None, workers: WorkerCount = None, as_json: Json = False
) -> None:
    """Validate a config, mesh, float and draw the ship, check its scantlings, and estimate a run's time and memory."""
    from hullfatigue.api.inspection import inspected, refusal_drawing
    from hullfatigue.config.reader import load_config
    from hullfatigue.report.terminal import plain_console, print_inspection, print_readings, print_warnings
    from hullfatigue.storage import summary as summaries
    from hullfatigue.storage.files import check_writable, write_files

    keys, source = load_config(config, changes(sets))
    folder = source.results_folder(keys.name, out)
    check_writable(folder)
    try:
        with source.naming_errors():
            summary, drawing = inspected(keys, workers)
    except InputError as error:
        (folder / "check.png").unlink(missing_ok=True)  # it shows another ship
        if not (fault := refusal_drawing(error)):
            raise
        write_files(folder, {"check.png": lambda path: path.write_bytes(fault)})
        remedy = f"{error.remedy} The surface is drawn in {folder / 'check.png'}"
        raise InputError(error.cause, remedy, error.place, error.file) from None
    write_files(folder, {"check.png": lambda path: path.write_bytes(drawing)})
    print_readings(summary["readings"])
    if as_json:
        print(summaries.as_json(summary, ascii_only=True), end="")
    else:
        print_inspection(summary)
        plain_console().print(f"The config is valid. The ship is drawn in {folder / 'check.png'}")
    print_warnings(summary["warnings"])


@app.command()
def schema(study: Annotated[bool, typer.Option("--study", help="That of a study's file.")] = False) -> None:
    """Print the JSON Schema of a config, for completion in editors."""
    from hullfatigue.config.json_schema import schema_text

    print(schema_text(study), end="")


@app.command()
def status(config: ConfigFile, out: RunFolder = None, sets: Sets = None, as_json: Json = False) -> None:
    """Show which stages are current, and why the others would run."""
    from hullfatigue.config.reader import load_config
    from hullfatigue.engine.runs import staleness
    from hullfatigue.engine.workers import started
    from hullfatigue.report.terminal import plain_console
    from hullfatigue.storage import summary as summaries

    keys, source = load_config(config, changes(sets))
    with source.naming_errors(), started(1, plain_console(quiet=True)) as workers:
        reasons = staleness(keys, source.results_folder(keys.name, out), workers)
    if as_json:
        stages = {name: {"status": "stale" if why else "current", "reason": why} for name, why in reasons.items()}
        print(summaries.as_json({"stages": stages}, ascii_only=True), end="")
    else:
        print(*(f"{name:<10} {f'stale: {why}' if why else 'current'}" for name, why in reasons.items()), sep="\n")


@app.command()
def view(
    results: Results,
    show: Annotated[str | None, option("NAME", "welds, damage, stress, structure, pressure, modes or panels.")] = None,
    screenshot: Annotated[Path | None, option("PNG", "Save the picture, and open no window.")] = None,
) -> None:
    """Open a run's meshes and fields in pyvista. It needs a display."""
    from hullfatigue.report.window import check_display, chosen_view, window

    name = chosen_view(_folder(results), show)
    check_display()
    window(_folder(results), name, off_screen=screenshot is not None).show(screenshot=screenshot)


@app.command()
def clean(results: Results) -> None:
    """Free the cache of a run or a study. Its reports, tables, transfer functions and lives stay."""
    from hullfatigue.engine import cleaning
    from hullfatigue.report.terminal import plain_console

    freed = cleaning.clean(_folder(results), plain_console(stderr=True))
    print(f"Freed {freed / 1e6:,.1f} MB in {_folder(results)}")


def _folder(given: Path) -> Path:
    return Path("results", given.stem) if given.is_file() else given
