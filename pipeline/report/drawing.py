"""What all figures share. They need no display, and users' names in them stay plain text."""

import warnings
from collections.abc import Callable, Sequence
from io import BytesIO
from math import ceil
from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps, rc_context
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator

from hullfatigue.report.fonts import make_legible
from hullfatigue.report.plain_text import visible

WIDTH = 11  # inches
BLUE, RED, INK, WATER = "#27567a", "#b3261e", "#33414d", "#1565e0"
COLOURS = (BLUE, RED, "#e08e0b", "#2e8b57", "#7b52ab", "#17a2b8", "#8c564b", "#d45aa5", "#6b7680")
STYLE: dict[Any, Any] = {
    "text.parse_math": False,
    "svg.fonttype": "none",  # the reader's browser has the glyphs of any script
    "svg.hashsalt": "hullfatigue",
    "font.size": 9,
    "font.sans-serif": ["DejaVu Sans", "Verdana"],
    "axes.titlesize": 10,
    "axes.prop_cycle": f"cycler(color={list(COLOURS)})",
    "lines.linewidth": 1.2,
    "grid.linewidth": 0.4,
    "legend.frameon": False,
}
_NO_STAMPS = {"svg": {"Creator": None, "Date": None}, "png": {"Software": None}}


class DisplayUnit(NamedTuple):
    factor: float  # from SI
    name: str


_DISPLAY_UNITS = {"N": DisplayUnit(1e-3, "kN"), "Nm": DisplayUnit(1e-3, "kN m"), "rad": DisplayUnit(180 / np.pi, "°")}


def rendered(ending: str, draw: Callable[..., Figure], *arguments: Any) -> bytes:
    """As `svg` or `png`."""
    buffer = BytesIO()
    with rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|constrained_layout not applied")
        figure = draw(*arguments)
        for text in figure.findobj(lambda artist: isinstance(artist, Text) and not _is_plain(artist.get_text())):
            assert isinstance(text, Text)
            text.set_text(visible(text.get_text()))
            if ending == "png":
                make_legible(text)
        figure.savefig(buffer, format=ending, dpi=130, metadata=_NO_STAMPS[ending])
    return buffer.getvalue()


def _is_plain(text: str) -> bool:
    return text.isascii() and text.isprintable()


def grid(count: int, columns: int = 3, height: float = 2.6, **axes: Any) -> tuple[Figure, list]:
    rows = ceil(count / columns)
    figure = Figure(figsize=(WIDTH, height * rows + 0.4), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, index + 1, **axes) for index in range(count)]


def shade(share: float) -> Any:
    """One of a family of curves, from 0 to 1."""
    return 0.85 * np.array(colormaps["turbo"](0.05 + 0.9 * share)[:3])


def cell_edges(middles: np.ndarray) -> np.ndarray:
    steps = np.diff(middles) if len(middles) > 1 else np.ones(1)
    first, last = middles[0] - steps[0] / 2, middles[-1] + steps[-1] / 2
    between = middles[:-1] + np.diff(middles) / 2
    return np.r_[first, between, last]


def short(name: object, length: int = 34) -> str:
    text = visible(str(name))
    return text if len(text) <= length else f"{text[: length - 1]}…"


def legend(figure: Figure, handles: Sequence[Any], labels: Sequence[object], columns: int = 4) -> None:
    """Each label once. The space before it keeps matplotlib from hiding one that starts with an underscore."""
    entries = dict(zip((f" {short(label, 60)}" for label in labels), handles, strict=True))
    figure.legend(entries.values(), entries, loc="outside lower center", ncols=columns)


def in_usual_unit(unit: str, largest: float) -> DisplayUnit:
    """The unit in which a plot shows values of up to `largest`, which is in SI."""
    usual = _DISPLAY_UNITS.get(unit, DisplayUnit(1.0, unit))
    if usual.name.startswith("k") and largest >= 2e6:
        return DisplayUnit(usual.factor / 1000, usual.name.replace("k", "M"))
    return usual


def polar_curve(axis: Any, headings: np.ndarray, values: np.ndarray, **style: Any) -> Any:
    """Bow up, each heading on the side that its waves come from. It is closed if the headings go all round."""
    order = np.argsort(headings % 360)
    angles, values = np.radians(headings[order] % 360), values[order]
    closed = np.r_[angles, angles[0] + 2 * np.pi] if len(angles) > 2 else None
    if closed is not None and np.diff(closed).max() < 0.51 * np.pi:
        angles, values = closed, np.r_[values, values[0]]
    return axis.plot(angles, values, marker="." if len(angles) < 14 else "", **style)[0]


def finish_polar(axis: Any, title: str, unit: str) -> None:
    """The rings' spacing is in the title, since numbers on them would lie among the curves."""
    highest = max(np.max(line.get_ydata(), initial=0) for line in axis.lines) or 1.0
    rings = MaxNLocator(4, steps=[1, 2, 5, 10]).tick_values(0, highest)
    axis.set(theta_zero_location="S", rlim=(0, rings[-1]), rticks=rings[1:], yticklabels=[])
    axis.set_title(f"{title}\nrings {rings[1]:,.6g}{'' if unit == '°' else ' '}{unit} apart", fontsize=8.5)
    axis.set_thetagrids(range(0, 360, 45))
    axis.tick_params(labelsize=7.5, pad=0)


def log_axes(axis: Any, powers: tuple[int, int], ranges: tuple[float, float]) -> None:
    """For the logarithms of cycles and stress ranges, which are drawn several times faster than log axes."""
    exponents, superscripts = range(powers[0], powers[1] + 1), str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
    axis.set_xticks(exponents, [f"10{str(power).translate(superscripts)}" for power in exponents])
    decades = 10.0 ** np.arange(np.floor(np.log10(ranges[0])), np.log10(ranges[1]) + 1)
    ticks = np.outer(decades, [1, 2, 5] if len(decades) < 7 else [1]).ravel()
    axis.set_yticks(np.log10(ticks), [f"{each:g}" for each in ticks])
    axis.set(xlim=powers, ylim=np.log10(ranges))
    axis.grid()


def mark_waterline(axis: Any, view: str) -> None:
    """In a `profile`, a `plan`, or a view from ahead; and in the first two, which way the bow lies."""
    if view != "plan":
        axis.axhline(0, color=WATER, linewidth=0.8)
    if view in ("profile", "plan"):
        axis.annotate("bow →", (1, 1), (0, 3), "axes fraction", "offset points", ha="right", fontsize=8, color=WATER)
