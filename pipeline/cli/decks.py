"""The commands that read and write other solvers' decks: solve and export."""

from pathlib import Path
from typing import Annotated

import typer

import hullfatigue
from hullfatigue.cli.toolbox import Json, option, present

app = typer.Typer()


@app.command()
def solve(
    context: typer.Context,
    deck: Annotated[Path, typer.Argument(metavar="DECK", help="Nastran input: SOL 101 or 103, or 105's static case.")],
    subcase: Annotated[int | None, option("N", "By default, the first.")] = None,
    out: Annotated[Path | None, option("DIR", "Write displacements and stresses, or modes, there as CSV.")] = None,
    as_json: Json = False,
) -> None:
    """Solve a deck's own static case or normal modes, to check its import against your solver."""
    present(hullfatigue.solve(deck, subcase=subcase), context)


@app.command()
def export(
    config: Annotated[Path, typer.Argument(metavar="CONFIG", help="A YAML file.")],
    cases: Annotated[list[str] | None, option("PAIRS", "Such as heading=90,omega=1.2. Repeatable.", "--case")] = None,
    design_waves: Annotated[
        list[str] | None, option("RESPONSE", "Such as midship.my. Repeatable.", "--design-wave")
    ] = None,
    loading: Annotated[str | None, option("NAME", "Whose masses are written. By default, the first.")] = None,
    to: Annotated[Path | None, option("DIR", "By default, export/ in the run's folder.")] = None,
    out: Annotated[Path | None, option("DIR", "The run's folder. By default, results/<config name>.")] = None,
    overrides: Annotated[list[str] | None, option("KEY=VALUE", "Override a dotted key. Repeatable.", "--set")] = None,
    workers: Annotated[int | None, option("N", "By default, one for each core, up to 8.")] = None,
) -> None:
    """Write the model and balanced wave loads as a Nastran deck and a CalculiX deck. Stages run as needed."""
    from hullfatigue.config.reader import parse_override

    changes = dict(map(parse_override, overrides or ()))
    for path in hullfatigue.export(
        config,
        to=to,
        out=out,
        overrides=changes,
        workers=workers,
        cases=cases or (),
        design_waves=design_waves or (),
        loading=loading,
    ):
        print(path)
