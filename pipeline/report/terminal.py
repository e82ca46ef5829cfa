"""A run's outcome on the terminal."""

from collections.abc import Mapping
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Column, Table


def plain_console(stderr: bool = False, quiet: bool = False) -> Console:
    """Names and paths are printed as they are, never read as markup."""
    return Console(stderr=stderr, quiet=quiet, markup=False, emoji=False, highlight=False, soft_wrap=True)


def figure(value: float | None) -> str:
    """Three significant digits, in full up to a million. None is a life with no end."""
    if value is None:
        return "∞"
    return f"{value:,.0f}" if 999.5 <= abs(value) < 1e6 else f"{value:#.3g}".rstrip(".")


def print_summary(summary: Mapping[str, Any], console: Console) -> None:
    console.print()
    for name, each in summary.get("loading_conditions", {}).items():
        console.print(
            f"{name}: {figure(each['displacement_t'])} t, draught {each['draught_m']:.2f} m, "
            f"trim {each['trim_m']:.2f} m, "
            f"GM {each['gm_m']:.2f} m; mass adjusted by {each['mass_adjustment_t']:+.1f} t and "
            f"{each['centre_adjustment_m'][0]:+.2f} m forward"
        )
    for name, check in summary["checks"].items():
        verdict, style = ("passed", None) if check["passed"] else ("FAILED", "bold red")
        console.print(
            f"check {name}: {check['value']:.2g} of the peak, limit {check['limit']:g}, {verdict}",
            style=style,
        )
    if summary["hot_spots"]:
        numbers = (Column(title, justify="right") for title in ("Damage", "Life, years"))
        table = Table(Column("Hot spot", overflow="fold"), "Face", *numbers, box=box.SIMPLE_HEAD)
        for name, spot in summary["hot_spots"].items():
            style = "red" if spot["damage"] > 1 else None
            table.add_row(name, spot["face"], figure(spot["damage"]), figure(spot["life_years"]), style=style)
        console.print(table)
