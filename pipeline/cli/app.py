"""The `hullfatigue` command. Heavy imports wait until a command runs."""

import gc
import io
import signal
import sys
from concurrent.futures import BrokenExecutor
from pathlib import Path
from typing import Annotated

import typer

import hullfatigue
from hullfatigue.cli import decks, project, seas, toolbox
from hullfatigue.cli.options import ConfigFile, RunFolder, Scheduler, Sets, WorkerCount, changes, option
from hullfatigue.report.plain_text import visible

LESS_MEMORY = "Use larger elements or panels, or fewer --workers: finished work is kept."

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
app.add_typer(project.app)
app.add_typer(toolbox.app)
app.add_typer(decks.app)
app.add_typer(seas.app)


@app.callback()
def _group() -> None:
    """Spectral fatigue of ship structures, from one config file to the lives of welded details."""


@app.command()
def run(
    config: ConfigFile,
    out: RunFolder = None,
    until: Annotated[str | None, option("STAGE", "Stop after this stage.")] = None,
    only: Annotated[str | None, option("STAGE", "Rerun this stage alone.")] = None,
    sets: Sets = None,
    workers: WorkerCount = None,
    scheduler: Scheduler = None,
) -> None:
    """Run the stages mesh, hydro, structure, response, welds, fatigue, advice and report, but any that is current."""
    from hullfatigue.report.terminal import plain_console, print_summary, print_warnings

    results = hullfatigue.run(
        config, out=out, until=until, only=only, overrides=changes(sets), workers=workers, scheduler=scheduler
    )
    print_summary(results.summary, plain_console())
    print_warnings(results.summary["warnings"])
    plain_console().print(f"Results are in {results.folder}")


@app.command()
def weld(
    config: ConfigFile,
    name: Annotated[str, typer.Argument(metavar="NAME", help="As in welds.csv, such as 'Fr 23 SL4 P fwd'.")],
    to: Annotated[Path | None, option("DIR", "By default, welds/ in the run's folder.")] = None,
    out: RunFolder = None,
    sets: Sets = None,
    workers: WorkerCount = None,
) -> None:
    """Call up one weld: its sheet and workbook, its readings, mesh and transfer function. Stages run as needed."""
    for path in hullfatigue.weld(config, name, to=to, out=out, overrides=changes(sets), workers=workers):
        print(path)


@app.command()
def design(
    config: ConfigFile,
    out: RunFolder = None,
    sets: Sets = None,
    workers: WorkerCount = None,
    scheduler: Scheduler = None,
) -> None:
    """Find the lightest structure in which every weld passes, and write it as design.yaml. It resumes if stopped."""
    results = hullfatigue.design(config, out=out, overrides=changes(sets), workers=workers, scheduler=scheduler)
    from hullfatigue.report.design_page import print_design

    print_design(results.summary)
    print(f"The config is {results.config}, and its report is {results.folder / 'design.html'}")


@app.command()
def study(
    file: Annotated[Path, typer.Argument(metavar="STUDY", help="A YAML file that names a config, and how to vary it.")],
    out: RunFolder = None,
    sets: Sets = None,
    workers: WorkerCount = None,
    scheduler: Scheduler = None,
) -> None:
    """Run variants of a ship, by grid, list or Latin hypercube, and compare them. It resumes where it stopped."""
    results = hullfatigue.study(file, out=out, overrides=changes(sets), workers=workers, scheduler=scheduler)
    from hullfatigue.report.study_page import print_study

    print_study(results.data)
    print(f"Results are in {results.folder}")


@app.command()
def validate(
    out: Annotated[Path, typer.Option(metavar="DIR", help="For the plots and errors.")] = Path("results", "validation"),
) -> None:
    """Compare both speed models with towing-tank tests of four hulls. Takes up to ten minutes."""
    from hullfatigue.report.terminal import plain_console
    from hullfatigue.storage.files import check_writable
    from hullfatigue.validation.presentation import error_table, write_errors, write_figure
    from hullfatigue.validation.tank import Tank

    check_writable(out)
    tank, curves = Tank(), []
    hulls = {"wigley3": tank.wigley, "kcs": tank.kcs, "dtmb5512": tank.dtmb, "delft372": tank.delft}
    for name, compare in hulls.items():
        with plain_console(stderr=True).status(f"computing {name}"):
            found = list(compare())
        write_figure(out / f"{name}.png", found)
        curves += found
    sinkage = tank.kcs_sinkage()
    write_errors(out / "errors.json", curves, [sinkage])
    plain_console().print(error_table(curves))
    plain_console().print(f"{sinkage.case}: sinkage {sinkage.computed:.5f} L, measured {sinkage.measured:.5f} L")
    plain_console().print(f"Plots are in {out}")


def main() -> None:
    """Exit with 0 when done, 2 for bad input and 1 for anything else."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a name may not fit a legacy code page
    gc.set_threshold(100_000)  # or a short run spends a fifth of its time searching the libraries for garbage
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))  # as a job queue stops a run: tidy up first
    try:
        app()
    except MemoryError:
        sys.exit(f"error: The memory ran out. {LESS_MEMORY}")
    except BrokenExecutor:
        sys.exit(f"error: A worker was killed or crashed, most likely for lack of memory. {LESS_MEMORY}")
    except (hullfatigue.InputError, OSError) as error:
        print(visible(f"error: {error}"), file=sys.stderr)
        sys.exit(1 if isinstance(error, OSError) else 2)
    finally:
        gc.freeze()  # likewise on the way out
