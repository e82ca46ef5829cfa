"""The fields of a run's .vtu files that are shown, in the report's 3D view and in the window of `view`."""

from typing import NamedTuple


class View(NamedTuple):
    file: str
    field_prefix: str  # the fields whose names start with it are shown
    title: str


VIEWS = {
    "structure": View("structure.vtu", "thickness_mm", "Plate thickness, mm"),
    "welds": View("weld_damage.vtu", "log10 of weld damage", "Damage of the worst weld on each shell"),
    "damage": View("screening/damage_map.vtu", "log10 of screening damage", "Damage map, for screening only"),
    "stress": View("stress.vtu", "von Mises", "Von Mises stress,"),
    "pressure": View("pressure.vtu", "amplitude", "Hull pressure,"),
    "panels": View("panels.vtu", "lid", "Panels, and their lids"),
    "modes": View("modes.vtu", "mode", "Mode"),
}
