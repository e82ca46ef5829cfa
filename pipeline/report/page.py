"""report.html: one file that works offline."""

from base64 import b64encode
from collections.abc import Mapping
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

import xarray as xr
from jinja2 import Environment, StrictUndefined

from hullfatigue.cache.record import Notes, flattened
from hullfatigue.cache.store import FORMAT_VERSION
from hullfatigue.config.schema import Config
from hullfatigue.report.figures import heading_figure, transfer_figure
from hullfatigue.report.springing_figures import curves_figure, factor_figure, modes_figure
from hullfatigue.report.terminal import METHODS, figure


def write_page(
    path: Path, config: Config, notes: Notes, transfer: xr.Dataset, groups: Mapping[str, xr.Dataset]
) -> None:
    first = {"loading": 0, "speed": 0}
    case = f"{transfer.loading.values[0]}, at {transfer.speed.values[0]:.2f} m/s"
    figures = {}
    if (damage := groups.get("damage")) is not None:
        figures["Damage by heading"] = heading_figure(damage.damage_by_case.sum(["loading", "speed"]))
        stress = groups["derived"].transfer.sel(response=damage.hot_spot.values).isel(first)
        figures[f"Hot-spot stress: {case}"] = transfer_figure(stress, ["MPa/m"] * len(stress))
        if "springing" in groups and config.spot_labels:
            spots = {"hot_spot": list(dict.fromkeys(config.spot_labels))}
            figures["Springing along the length"] = factor_figure(damage.sel(spots))
            figures[f"Stress with and without springing: {case}"] = curves_figure(
                groups["springing"].stress.sel(spots).isel(first), damage.damage_by_case.sel(spots).isel(first)
            )
    if (modes := groups.get("modes")) is not None:
        facts = next(iter(notes.facts["springing"]["modes"].values()))
        figures["Modes of the hull girder"] = modes_figure(modes.girder_shape, facts, float(modes.half_beam))
    figures[f"Motions: {case}"] = transfer_figure(transfer.motions.isel(first), ["m/m"] * 3 + ["rad/m"] * 3)
    source = (files("hullfatigue.report") / "page.html").read_text("utf-8")
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    environment.filters["figure"] = figure
    page = environment.from_string(source).render(
        config=config,
        notes=notes,
        methods=[
            name for name in METHODS if any(f"damage_{name}" in spot for spot in notes.facts["hot_spots"].values())
        ],
        inputs=flattened(config.model_dump(mode="json", exclude_none=True)),
        figures={title: b64encode(image).decode() for title, image in figures.items()},
        release=version("hullfatigue"),
        format_version=FORMAT_VERSION,
    )
    path.write_text(page, "utf-8")
