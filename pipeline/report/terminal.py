"""The outcome of a run or an analysis on the terminal."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from hullfatigue.report.plain_text import visible

MOST_ROWS = 60  # the rest are in the files
MOST_ADVISED = 3  # of the groups of welds
LEAST_SHARE = 0.1  # of a load that is named as driving one
METHODS = ("rigid", "springing_factored", "rainflow", "deterministic", "simplified")
Summary = Mapping[str, Any]


class _PlainConsole(Console):
    def render_str(self, text: str, **options: Any) -> Text:
        return super().render_str(visible(text), **options)


def plain_console(stderr: bool = False, quiet: bool = False) -> Console:
    """Names and paths are printed as they are, never read as markup or as escape codes."""
    return _PlainConsole(stderr=stderr, quiet=quiet, markup=False, emoji=False, highlight=False, soft_wrap=True)


def figure(value: float | None) -> str:
    """Three significant digits, in full up to a million. None is an infinite life."""
    if value is None or value == float("inf"):
        return "∞"
    return f"{value:,.0f}" if 999.5 <= abs(value) < 1e6 else f"{value:#.3g}".rstrip(".")


def cracks(expected: float) -> str:
    """So far into the tail, the distributions say nothing more."""
    return figure(expected) if expected >= 0.001 else "under 0.001"


def fails(spot: Summary) -> bool:
    """A run's hot spot says so itself, since it may have a design fatigue factor."""
    return not spot.get("passes", spot["damage"] <= 1)


def print_readings(readings: Iterable[str], console: Console | None = None) -> None:
    for reading in readings:
        (console or plain_console(stderr=True)).print(f"read {reading}")


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        plain_console(stderr=True).print(f"warning: {warning}", style="yellow")


def print_summary(summary: Summary, console: Console) -> None:
    console.print()
    for name, each in summary.get("loading_conditions", {}).items():
        console.print(_hydrostatics(name, each))
    for name, check in summary["checks"].items():
        verdict, style = ("passed", None) if check["passed"] else ("FAILED", "bold red")
        console.print(
            f"check {name}: {check['value']:.2g} of the peak, limit {check['limit']:g}, {verdict}",
            style=style,
        )
    for name, each in summary.get("long_term", {}).items():
        if "ur_s11_hogging" in each:
            ours, hogging, sagging = (figure(each[key] / 1e6) for key in ("value", "ur_s11_hogging", "ur_s11_sagging"))
            console.print(f"{name}: ±{ours} MN m at {each['probability']:g}; UR S11 gives {hogging} and {sagging}")
    for number, mode in enumerate(summary.get("modes", ()), 1):
        console.print(f"mode {number}: {mode['kind']}, {mode['dry_hz']:.3f} Hz dry and {mode['wet_hz']:.3f} Hz wet")
    _print_slamming(summary, console)
    _print_screening(summary, console)
    _print_lives(summary, console)
    _print_welds(summary, console)
    _print_advice(summary, console)
    if cracking := summary.get("cracking"):
        known, unsure = (cracks(cracking[f"expected_cracks{each}"][-1]) for each in ("_at_computed_stress", ""))
        console.print(
            f"Cracks expected in {cracking['years'][-1]:g} years: {known} if the stresses are right, and {unsure} with "
            "their uncertainty. See inspection.csv."
        )
    for sentence in summary.get("verdict", {}).get("limits", ()):
        console.print(sentence)


def print_inspection(summary: Summary) -> None:
    console, model, estimate = plain_console(), summary["model"], summary["estimate"]
    for name, each in summary["loading_conditions"].items():
        (x, _, z), gravity = each["centre_of_buoyancy_m"], each["centre_of_gravity_m"][2]
        console.print(_hydrostatics(name, each))
        console.print(
            f"  waterplane {figure(each['waterplane_area_m2'])} m2; buoyancy at x = {x:.2f} m, z = {z:.2f} m; "
            f"gravity at z = {gravity:.2f} m"
        )
        for tank, liquid in each.get("tanks", {}).items():
            console.print(f"  {tank}: {figure(liquid['mass_t'])} t in {figure(liquid['capacity_m3'])} m3")
        for running in each["running"]:
            console.print(
                f"  at {running['speed_m_s']:.2f} m/s: sinkage {running['sinkage_m']:z.2f} m, "
                f"trim {running['trim_m']:z.2f} m by the stern"
            )
    if "sizing" in summary:
        _print_sizing(summary["sizing"], console)
    steel = f", structure {figure(model['structure_t'])} t" if "structure_t" in model else ""
    console.print(
        f"{model['panels']:,} panels, {model['dofs']:,} dofs{steel}; about {estimate['load_cases']:,} load cases"
    )
    console.print(
        f"A run should take about {max(estimate['seconds'] / 60, 0.1):.1f} min and {estimate['memory_gb']:.1f} GB, "
        f"with --workers {estimate['workers']}."
    )


def _print_sizing(sizing: Summary, console: Console) -> None:
    """The highest utilisation of each check, and every one that is over 1."""
    girder, found = sizing["hull_girder"], sorted(sizing["utilisations"], key=lambda each: -each["value"])
    deck, keel = (figure(girder[f"{each}_modulus_m3"]) for each in ("deck", "keel"))
    console.print(f"Least section modulus amidships: {deck} m3 at the deck, {keel} m3 at the keel")
    table = _table(["Rule formula", "Zone"], ["Used", "x", "y", "z"])
    for check in dict.fromkeys(each["check"] for each in found):
        worst, *others = (each for each in found if each["check"] == check)
        for each in (worst, *(each for each in others if each["value"] > 1)):
            cells = f"{each['value']:.2f}", *(f"{value:z.1f}" for value in each["at_m"])
            table.add_row(check, each["zone"], *cells, style="red" if each["value"] > 1 else None)
    console.print(table)
    console.print(sizing["note"])


def tabulated(value: float) -> str:
    """A short number stays as it is, since a user may have written it. Others are rounded."""
    return f"{value:g}" if value == round(value, 2) and abs(value) < 1000 else figure(value)


def print_frame(frame: Any, title: str) -> None:
    """Of a pandas table whose first column is text."""
    console, table = plain_console(), _table(frame.columns[:1], frame.columns[1:])
    for row in frame.to_numpy()[:MOST_ROWS]:
        table.add_row(*(tabulated(cell) if isinstance(cell, float) else str(cell) for cell in row))
    console.width = console.width if console.is_terminal else 250
    console.print(title, table)


def _hydrostatics(name: str, each: Summary) -> str:
    slack = f" after {loss:.2f} m for free surfaces" if (loss := each.get("free_surface_correction_m")) else ""
    payload = f"payload {figure(each['payload_t'])} t; " if "payload_t" in each else ""
    return (
        f"{name}: {figure(each['displacement_t'])} t, draught {each['draught_m']:.2f} m, trim {each['trim_m']:.2f} m, "
        f"GM {each['gm_m']:.2f} m{slack}; {payload}mass adjusted by {each['mass_adjustment_t']:+z.1f} t and "
        f"{each['centre_adjustment_m'][0]:+z.2f} m forward"
    )


def print_analysis(summary: Summary) -> None:
    printers = {"damage": _print_lives, "sensitivity": _print_rows, "statistics": _print_values, "fit": _print_fit}
    printers["solve"] = _print_solution
    printers[summary["kind"]](summary, plain_console())


def _print_lives(summary: Summary, console: Console) -> None:
    spots = summary["hot_spots"]
    if len(spots) > MOST_ROWS:
        console.print(f"The worst {MOST_ROWS} of {len(spots):,}; the files and --json have them all.")
        spots = dict(sorted(spots.items(), key=lambda item: -item[1]["damage"])[:MOST_ROWS])
    methods = [name for name in METHODS if any(f"damage_{name}" in spot for spot in spots.values())]
    faces = ["face"] if any(spot.get("face", "none") != "none" for spot in spots.values()) else []
    table = _table(
        ["Hot spot", *map(str.title, faces)],
        ["Damage", "Life, years", *(each.replace("_", " ").capitalize() for each in methods)],
    )
    for name, spot in spots.items():
        others = (figure(spot[key]) if (key := f"damage_{method}") in spot else "" for method in methods)
        cells = name, *(spot[face] for face in faces), figure(spot["damage"]), figure(spot["life_years"]), *others
        table.add_row(*cells, style="red" if fails(spot) else None)
    if spots:
        console.print(table)


def weld_group(group: Summary) -> str:
    count, kind = group["failing"], group["kind"] + " weld" * (group["kind"] == "plate")
    where = f"in the {group['zone'].replace('_', ' ')}"
    return f"{count:,} {kind}s {where} fail" if count > 1 else f"1 {kind} {where} fails"


def driving_loads(group: Summary) -> str:
    shares = sorted(group["loads"].items(), key=lambda each: -each[1])
    return ", ".join(
        f"{'other loads' if name == 'other' else name} ({share:.0%})" for name, share in shares if share > LEAST_SHARE
    )


def _print_advice(summary: Summary, console: Console) -> None:
    groups = summary.get("advice", {}).get("groups", ())
    for group in groups[:MOST_ADVISED]:
        console.print(f"{weld_group(group)}. '{group['weld']}' is driven by {driving_loads(group)}.")
        for each in group["changes"][:1]:
            life = f"from {figure(group['life_years'])} to {figure(each['life_years'])} years"
            console.print(f"  {each['change']}. For {figure(1000 * each['added_t'])} kg, its life goes {life}.")
    if groups:
        console.print("The report has changes for each group, with their lines; or try `hullfatigue design`.")


def _print_welds(summary: Summary, console: Console) -> None:
    welds = summary.get("welds", {})
    if "count" not in welds:
        return
    table = _table(["Worst welds", "Zone"], ["Damage", "Life, years"])
    for each in welds["worst"]:
        cells = each["name"], each["zone"], figure(each["damage"]), figure(each["life_years"])
        table.add_row(*cells, style="red" if each["verdict"] == "fails" else None)
    console.print(table)
    kinds = ", ".join(f"{each['failing']:,} {kind}" for kind, each in welds["by_kind"].items() if each["failing"])
    left_out = f"; {welds['not_assessed']:,} could not be assessed" if welds["not_assessed"] else ""
    console.print(
        f"{welds['failing']:,} of {welds['count']:,} welds fail{kinds and f' ({kinds})'}{left_out}. See welds.csv."
    )


def _print_rows(summary: Summary, console: Console) -> None:
    """A row for each combination, with the worst hot spots across."""
    rows: dict[tuple[str, ...], dict[str, float]] = {}
    axes = ("scatter", "heading_shares", "spreading", "curve", "correction")
    for row in summary["rows"]:
        rows.setdefault(tuple(row[axis] for axis in axes), {})[row["hot_spot"]] = row["damage"]
    first = next(iter(rows.values()))
    names = sorted(first, key=lambda name: -first[name])[:8]
    table = _table([axis.replace("_", " ").capitalize() for axis in axes], names)
    for labels, damages in rows.items():
        table.add_row(*labels, *(figure(damages[name]) for name in names))
    console.width = console.width if console.is_terminal else 250
    console.print(table)


def _print_values(summary: Summary, console: Console) -> None:
    table = _table(["Response", "Unit"], ["Long-term", "Wave amplitude, m", "Length, m", "Heading"])
    for name, each in summary["long_term"].items():
        values = (figure(each[key]) for key in ("value", "wave_amplitude", "wave_length"))
        table.add_row(name, each["unit"], *values, f"{each['wave_heading']:g}°")
    console.print(table)
    table = _table(["Response", "Sea state"], ["Worst heading", "RMS", "Significant", "Maximum"])
    for name, seas in summary.get("short_term", {}).items():
        for sea, each in seas.items():
            table.add_row(
                name, sea, f"{each['heading']:g}°", *(figure(each[key]) for key in ("rms", "significant", "maximum"))
            )
    if table.rows:
        console.print(table)
    for name, seas in summary.get("exceedance", {}).items():
        for sea, each in seas.items():
            console.print(
                f"{name}, in {sea} at {each['heading']:g}°: {each['exceedance']:.3g} of peaks exceed {each['level']:g}"
            )


def _print_slamming(summary: Summary, console: Console) -> None:
    for name, seas in summary.get("slamming", {}).items():
        for sea, each in seas.items():
            console.print(
                f"{name}, in {sea}: up to {each['slams_per_hour']:.3g} slams an hour, at {each['heading']:g}°"
            )


def _print_screening(summary: Summary, console: Console) -> None:
    if screening := summary.get("screening"):
        places = screening["locations"][:10]
        extras = ["element"] * any("element" in each for each in places)
        table = _table([], ["Rank", "Screening damage", "x, m", "y, m", "z, m", *map(str.title, extras)])
        for each in places:
            point = (f"{each[f'{axis}_m']:.2f}" for axis in "xyz")
            table.add_row(
                str(each["rank"]), figure(each["screening_damage"]), *point, *(str(each[key]) for key in extras)
            )
        console.print(table)
        console.print(screening["note"])


def _print_solution(summary: Summary, console: Console) -> None:
    console.print(
        f"{summary['nodes']:,} nodes, {summary['shells']:,} shells and {summary['beams']:,} beams; "
        f"mass {summary['mass']:.6g}; subcase {summary['subcase']}"
    )
    for number, frequency in enumerate(summary.get("frequencies_hz", ()), 1):
        console.print(f"mode {number:>3}  {frequency:12.6g} Hz")
    if "frequencies_hz" not in summary:
        console.print(
            f"The largest translation is {summary['max_translation']:.6g}, at node {summary['max_translation_node']}"
        )


def _print_fit(summary: Summary, console: Console) -> None:
    counts = f"{summary['failures']} failures and {summary['run_outs']} run-outs"
    console.print(f"{counts}; standard deviation {summary['std']:.3f}")
    for name in ("mean", "design"):
        log_a, slope = summary[f"log_a_{name}"], summary["slope"]
        strength = figure((10**log_a / 2e6) ** (1 / slope))
        console.print(f"{name:<6}  log N = {log_a:.3f} - {slope:.4g} log S  ({strength} MPa at 2 million cycles)")


def _table(texts: Sequence[str], numbers: Sequence[str]) -> Table:
    columns = [
        Column(title, justify="right" if at >= len(texts) else "left", overflow="fold")
        for at, title in enumerate([*texts, *numbers])
    ]
    return Table(*columns, box=box.SIMPLE_HEAD)
