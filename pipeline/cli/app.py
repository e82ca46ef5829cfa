"""The `hullfatigue` command. Heavy imports wait until a command runs."""

import io
import sys
from pathlib import Path
from typing import Annotated

import typer

import hullfatigue
from hullfatigue.cli import decks, toolbox

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
app.add_typer(toolbox.app)
app.add_typer(decks.app)


@app.callback()
def _group() -> None:
    """Spectral fatigue of ship structures, from one config file to the lives of welded details."""


@app.command()
def run(
    config: Annotated[Path, typer.Argument(metavar="CONFIG", help="A YAML file.")],
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="By default, results/<config name>.")] = None,
    until: Annotated[str | None, typer.Option(metavar="STAGE", help="Stop after this stage.")] = None,
    only: Annotated[str | None, typer.Option(metavar="STAGE", help="Rerun this stage alone.")] = None,
    overrides: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="KEY=VALUE", help="Override a dotted key. Repeatable."),
    ] = None,
    workers: Annotated[int | None, typer.Option(metavar="N", help="By default, one for each core, up to 8.")] = None,
) -> None:
    """Run the stages mesh, hydro, structure, response, fatigue and report, reusing those that are current."""
    from hullfatigue.config.reader import parse_override
    from hullfatigue.report.terminal import plain_console, print_summary, print_warnings

    changes = dict(map(parse_override, overrides or ()))
    results = hullfatigue.run(config, out=out, until=until, only=only, overrides=changes, workers=workers)
    print_summary(results.summary, plain_console())
    print_warnings(results.summary["warnings"])
    plain_console().print(f"Results are in {results.folder}")


@app.command()
def validate(
    out: Annotated[Path, typer.Option(metavar="DIR", help="For the plots and errors.")] = Path("results", "validation"),
) -> None:
    """Compare both speed models with the Wigley III and Delft 372 towing-tank tests. Takes about 4 minutes."""
    from hullfatigue.cache.files import check_writable
    from hullfatigue.report.terminal import plain_console
    from hullfatigue.validation.presentation import error_table, write_errors, write_figure
    from hullfatigue.validation.tank import Tank

    check_writable(out)
    curves = []
    for name, compare in (("wigley3", Tank().wigley), ("delft372", Tank().delft)):
        with plain_console(stderr=True).status(f"computing {name}"):
            found = list(compare())
        write_figure(out / f"{name}.png", found)
        curves += found
    write_errors(out / "errors.json", curves)
    plain_console().print(error_table(curves))
    plain_console().print(f"Plots are in {out}")


def main() -> None:
    """Exit with 0 when done, 2 for bad input and 1 for anything else."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a name may not fit a legacy code page
    try:
        app()
    except (hullfatigue.InputError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(1 if isinstance(error, OSError) else 2)
