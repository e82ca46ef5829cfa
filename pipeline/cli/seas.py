"""The command `seas`."""

from pathlib import Path
from typing import Annotated

import typer

from hullfatigue.cli.options import Json, option
from hullfatigue.errors import InputError, in_file

app = typer.Typer()

_SEAS = "As for `scatter`: a name, a file, a mix such as zone-9=0.6,zone-16=0.4, or '51.95N 4.05E to 53.6N 0.2E'."


@app.command()
def seas(
    given: Annotated[str | None, typer.Argument(metavar="[SEAS]", help=_SEAS, show_default=False)] = None,
    picture: Annotated[Path, option("PNG", "Where to draw the map. By default, results/seas.png.", "--map")] = Path(
        "results", "seas.png"
    ),
    as_json: Json = False,
) -> None:
    """List the seas that have names, or describe one sea or route; and draw its nautic zones on a map."""
    from hullfatigue.config.climate import APPROXIMATE, wave_climate
    from hullfatigue.fatigue.scatter import NAMED_SEAS, STAND_INS, TABLES, ZONES
    from hullfatigue.report import terminal
    from hullfatigue.report.drawing import rendered
    from hullfatigue.report.route_figure import route_figure
    from hullfatigue.report.seas import sea_table, zone_table
    from hullfatigue.storage import summary
    from hullfatigue.storage.files import check_writable, write_files

    if picture.suffix.lower() != ".png":
        raise InputError("The map is a PNG picture.", "Give a name that ends in .png.", file="--map")
    with in_file("SEAS"):
        climate = None if given is None else wave_climate(given)
    tables = {"seas": sea_table([climate] if climate else map(wave_climate, [*TABLES, *NAMED_SEAS, *STAND_INS]))}
    if climate and len(climate.zones) > 1:
        tables["zones"] = zone_table(climate)
    if is_drawn := not climate or bool(climate.zones):
        check_writable(picture.parent)
        drawing = rendered("png", route_figure, *((climate.zones, climate.route) if climate else ({}, None)))
        write_files(picture.parent, {picture.name: lambda path: path.write_bytes(drawing)})

    readings, warnings = (list(climate.readings), list(climate.warnings)) if climate else ([], [])
    terminal.print_readings(readings)
    if as_json:
        found = {name: table.rename(columns=_KEYS).to_dict("records") for name, table in tables.items()}
        print(summary.as_json(found | {"readings": readings, "warnings": warnings}, ascii_only=True), end="")
    else:
        for table in tables.values():
            terminal.print_frame(table, "")
        if not climate:
            terminal.plain_console().print(f"There are also zone-1 to zone-{ZONES}. {APPROXIMATE}")
        if is_drawn:
            terminal.plain_console().print(f"The map is {picture}")
    terminal.print_warnings(warnings)


_KEYS = {
    "Seas": "name",
    "Nautic zones": "zones",
    "Time, %": "time_percent",
    "Mean Hs, m": "mean_hs_m",
    "Hs exceeded 1 % of the time, m": "hs_1_percent_m",
    "Mean Hs³, m³": "mean_hs_cubed_m3",
    "Mean Tz, s": "mean_tz_s",
}
