"""The commands that start from transfer functions or fatigue tests: damage, sensitivity, statistics and fit-sn."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import hullfatigue
from hullfatigue.cli.options import Json, option
from hullfatigue.errors import InputError, dotted

if TYPE_CHECKING:
    from hullfatigue.api.analysis import Analysis

app = typer.Typer()
PAPERS_TABLE = {
    "scatter": ["world-wide", "northwest-pacific-stand-in", "china-coast-stand-in", "north-atlantic"],
    "heading_shares": ["equal", "50/25/25"],
    "spreading": ["none", "cos2"],
    "correction": ["none", "wirsching", "tovo-benasciutti"],
}
_READING = ("responses", "head_seas", "symmetric", "scale", "speed", "name", "wamit_length", "wamit_first_column")
_FLAGS = {"design_life_years": "--years", "responses": "--response", "sea_states": "--sea", "levels": "--level"}


_SCATTER = "A name from `hullfatigue seas`, a CSV or xlsx file, a mix such as zone-9=0.6,zone-16=0.4, or waypoints."
_CURVE = "A built-in name such as dnv-D, a FAT class such as fat-90, or a file from fit-sn."
_CORRECTION = "none, wirsching (the default), wirsching-nu, tovo-benasciutti, dirlik or jiao-moan."
_SPREADING = "none (the default), cos2, cos3 and so on."
_HEADINGS = "equal (the default), 50/25/25, or pairs such as 0=0.3,180=0.7."

Files = Annotated[
    list[Path], typer.Argument(metavar="TRANSFER...", help="Tables, .rao, .4 or .LIS files, or a run's folder.")
]
Responses = Annotated[list[str] | None, option("NAME", "Take only this response. Repeatable.", "--response")]
HeadSeas = Annotated[str | None, option("180|0", "The file's heading of head seas. By default, 180.")]
Symmetric = Annotated[bool, typer.Option("--symmetric", help="Mirror the headings: port and starboard seas act alike.")]
Scale = Annotated[str | None, option("F", "MPa for each unit of a response that is not a stress.")]
Speed = Annotated[str | None, option("U", "m/s, or such as '14 kn', for a file that gives none.")]
Years = Annotated[str | None, option("Y", "The design life. By default, 25.", "--years")]
AtSea = Annotated[str | None, option("F", "The share of it at sea. By default, 0.85.")]
Period = Annotated[str | None, option("tz|tp|t0m1", "The period of a scatter table that does not say.")]
Spectrum = Annotated[str | None, option("NAME", "pierson-moskowitz (the default) or jonswap.")]
Gamma = Annotated[str | None, option("G", "JONSWAP's peak factor. By default, 3.3.")]
Spreading = Annotated[str | None, option("NAME", _SPREADING)]
Headings = Annotated[str | None, option("SHARES", _HEADINGS)]
Loadings = Annotated[str | None, option("SHARES", "Such as laden=0.6,ballast=0.4.")]
Speeds = Annotated[str | None, option("SHARES", "Such as 0.2,0.8, from the lowest speed up.")]
SpeedByHs = Annotated[str | None, option("PAIRS", "Such as '4=14 kn,8=5 kn'.")]
Scf = Annotated[str | None, option("K", "A stress concentration factor.")]
Thickness = Annotated[str | None, option("MM", "Of the plate, for the curve's thickness effect.")]
Overrides = Annotated[list[str] | None, option("KEY=VALUE", "Any other key of docs/toolbox.md. Repeatable.", "--set")]
Out = Annotated[Path | None, option("DIR", "Also write the results to files there.")]


@app.command()
def damage(
    context: typer.Context,
    transfer: Files,
    scatter: Annotated[str, option("NAME|FILE", _SCATTER)],
    curve: Annotated[str, option("NAME|FILE", _CURVE)],
    design_life_years: Years = None,
    at_sea: AtSea = None,
    correction: Annotated[str | None, option("NAME", _CORRECTION)] = None,
    spreading: Spreading = None,
    spectrum: Spectrum = None,
    gamma: Gamma = None,
    period: Period = None,
    heading_shares: Headings = None,
    loading_shares: Loadings = None,
    speed_shares: Speeds = None,
    speed_by_hs: SpeedByHs = None,
    scf: Scf = None,
    thickness: Thickness = None,
    cross_checks: Annotated[list[str] | None, option("NAME", "rainflow or deterministic.", "--cross-check")] = None,
    responses: Responses = None,
    head_seas: HeadSeas = None,
    symmetric: Symmetric = False,
    scale: Scale = None,
    speed: Speed = None,
    overrides: Overrides = None,
    out: Out = None,
    as_json: Json = False,
) -> None:
    """Fatigue damage and life from stress transfer functions, ours or another program's."""
    _analyse(hullfatigue.damage, _keys(context), context)


@app.command()
def sensitivity(
    context: typer.Context,
    transfer: Files,
    curve: Annotated[list[str], option("NAME|FILE", _CURVE)],
    scatter: Annotated[list[str] | None, option("NAME|FILE", _SCATTER)] = None,
    heading_shares: Annotated[list[str] | None, option("SHARES", "equal, 50/25/25 or pairs.")] = None,
    spreading: Annotated[list[str] | None, option("NAME", "none, cos2 and so on.")] = None,
    correction: Annotated[list[str] | None, option("NAME", "As for damage.")] = None,
    design_life_years: Years = None,
    at_sea: AtSea = None,
    spectrum: Spectrum = None,
    gamma: Gamma = None,
    period: Period = None,
    loading_shares: Loadings = None,
    speed_shares: Speeds = None,
    speed_by_hs: SpeedByHs = None,
    responses: Responses = None,
    head_seas: HeadSeas = None,
    symmetric: Symmetric = False,
    scale: Scale = None,
    speed: Speed = None,
    overrides: Overrides = None,
    out: Out = None,
    as_json: Json = False,
) -> None:
    """Damage for every combination of seas, heading shares, spreading, curves and corrections.

    Each of those five options is repeatable. Left out, they give four seas, equal and 50/25/25 shares, long- and
    short-crested seas, and three corrections.
    """
    keys = _keys(context)
    vary = PAPERS_TABLE | {name: keys.pop(name) for name in (*PAPERS_TABLE, "curve") if name in keys}
    _analyse(hullfatigue.sensitivity, keys | {"vary": vary}, context)


@app.command()
def statistics(
    context: typer.Context,
    transfer: Files,
    scatter: Annotated[str | None, option("NAME|FILE", f"{_SCATTER} By default, north-atlantic.")] = None,
    probability: Annotated[str | None, option("P", "Of the long-term value. By default, 1e-8.")] = None,
    sea_states: Annotated[list[str] | None, option("PAIRS", "Such as hs=2,tz=6.5. Repeatable.", "--sea")] = None,
    levels: Annotated[list[str] | None, option("RESPONSE=VALUE", "For exceedance. Repeatable.", "--level")] = None,
    spreading: Spreading = None,
    spectrum: Spectrum = None,
    gamma: Gamma = None,
    period: Period = None,
    heading_shares: Headings = None,
    loading_shares: Loadings = None,
    speed_shares: Speeds = None,
    speed_by_hs: SpeedByHs = None,
    responses: Responses = None,
    head_seas: HeadSeas = None,
    symmetric: Symmetric = False,
    scale: Scale = None,
    speed: Speed = None,
    overrides: Overrides = None,
    out: Out = None,
    as_json: Json = False,
) -> None:
    """Short- and long-term values, and design waves, of any motion, load or stress."""
    keys = _keys(context)
    keys["levels"] = [dict(zip(("response", "level"), each.rpartition("=")[::2], strict=True)) for each in levels or ()]
    _analyse(hullfatigue.statistics, keys, context)


@app.command()
def fit_sn(
    context: typer.Context,
    tests: Annotated[
        Path, typer.Argument(metavar="TESTS", help="A table of stress range in MPa, cycles and run-outs.")
    ],
    slope: Annotated[str | None, option("M", "A fixed slope. By default, it is fitted.")] = None,
    std: Annotated[str | None, option("S", "The deviation of log N. By default, it is fitted.")] = None,
    out: Annotated[Path | None, option("DIR", "Write fit.json, for use as a curve, and a report there.")] = None,
    as_json: Json = False,
) -> None:
    """Fit a mean and a design S-N curve to fatigue tests, by maximum likelihood."""
    with naming_flags(context):
        present(hullfatigue.fit_sn(tests, **_keys(context)), context)


def _keys(context: typer.Context) -> dict[str, Any]:
    """The options that were given, as keys."""
    from hullfatigue.config.reader import overridden, parse_override

    own = ("transfer", "tests", "overrides", "out", "as_json")
    keys = {name: value for name, value in context.params.items() if value and name not in own}
    for key, value in map(parse_override, context.params.get("overrides") or ()):
        keys, _ = overridden(keys, key.split(".", 20), value, ())
    if isinstance(shares := keys.get("speed_shares"), str):
        keys["speed_shares"] = shares.split(";" if ";" in shares else ",")
    return keys


def _analyse(function: Callable[..., "Analysis"], keys: dict[str, Any], context: typer.Context) -> None:
    from hullfatigue.storage.files import check_writable

    with naming_flags(context):
        if out := context.params["out"]:
            check_writable(Path(out))
        if "transfer" in keys:
            raise InputError("This key is not known.", "Give the file as an argument.", ("transfer",))
        reading = {name: keys.pop(name) for name in _READING if name in keys}
        present(function(hullfatigue.read_transfer(context.params["transfer"], **reading), **keys), context)


def present(analysis: "Analysis", context: typer.Context) -> None:
    from hullfatigue.report.terminal import print_analysis, print_readings, print_warnings
    from hullfatigue.storage.summary import as_json

    if context.params["out"]:
        analysis.save(context.params["out"])
    print_readings(analysis.summary["readings"])
    if context.params["as_json"]:
        print(as_json(analysis.summary, ascii_only=True), end="")
    else:
        print_analysis(analysis.summary)
    print_warnings(analysis.summary["warnings"])


@contextmanager
def naming_flags(context: typer.Context) -> Iterator[None]:
    """An error in a key names the option that gave it."""
    try:
        yield
    except InputError as error:
        if error.file or not error.place:
            raise
        key = str(error.place[0])
        is_option = key in context.params
        flag = _FLAGS.get(key, f"--{key.replace('_', '-')}") if is_option else f"--set {dotted(error.place)}"
        raise InputError(error.cause, error.remedy, file=flag) from None
