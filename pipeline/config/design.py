"""The `design` section."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from hullfatigue.config.base import Section
from hullfatigue.config.scantlings import AnyProfile, Flange
from hullfatigue.config.values import LISTED, NONE, Name, Range, Thickness, choice, quantity
from hullfatigue.config.welds import Connection
from hullfatigue.errors import InputError

SHAPES = ("brackets", "bulkhead_webs", "radii", "haunches", "soft_ends", "solid_frames")
SIZES = ("thickness", "stiffener", "frame_flange", "centre_girder", "bulkhead_webs")
THICKNESSES = (
    3, 3.5, 4, 4.5, 5, 5.5, 6, 6.5, 7, 7.5, 8, 9, 10, 11, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50, 60,
)  # fmt: skip
STOCK = Field(min_length=1, max_length=100)


def _in_order(ends: tuple[float, float]) -> tuple[float, float]:
    if ends[0] > ends[1]:
        raise InputError("This range falls.", "Write [least, greatest].")
    return ends


class Choice(Section):
    """It takes the parts that meet all of its conditions. A later one goes over an earlier one."""

    zone: Annotated[tuple[Name, ...], LISTED] = ()
    """One or more [zones](structure.md#zones), or names of parts. By default, all."""
    x: Range | None = None
    """m, from and to. The plating is divided there, so put both ends on frames."""
    y: Range | None = None
    """m from the centre plane, on both sides."""
    z: Range | None = None
    """m."""
    cards: Annotated[tuple[int, ...], LISTED] = ()
    """In your own model, the ids of PSHELL cards, in place of all the above."""
    fixed: Annotated[tuple[Annotated[str, choice(("all", *SIZES))], ...], LISTED] = ()
    """`all`, or any of `thickness`, `stiffener`, `frame_flange`, `centre_girder` and `bulkhead_webs`: they stay."""
    thickness: Annotated[tuple[Thickness, Thickness], AfterValidator(_in_order)] | None = None
    """mm: the least and the greatest, for inserts too."""
    profiles: Annotated[tuple[AnyProfile, ...], STOCK, LISTED] | None = None
    """Those that its stiffeners may have."""
    together: bool = False
    """Whether they all get one thickness, one stiffener and one frame flange."""

    @model_validator(mode="after")
    def _changes_something(self) -> Self:
        if not (self.fixed or self.thickness or self.profiles or self.together):
            raise InputError("It changes nothing.", "Give fixed, thickness, profiles or together.")
        return self


class Design(Section):
    thicknesses: Annotated[tuple[Thickness, ...], STOCK] = THICKNESSES
    """mm, net: the plates in stock."""
    most_thicknesses: Annotated[int, Field(ge=1, le=100)] = 12
    """How many of those the ship may use."""
    largest_step: Annotated[float, quantity(NONE, 1, 100)] = 1.6
    """The ratio of thicknesses across a butt, but round an insert."""
    largest_insert: Annotated[float, quantity(NONE, 1, 100)] = 3.0
    """The ratio of an insert's thickness to that of its plate. 1 allows no inserts."""
    block_length: Annotated[float, quantity({"m": 1.0}, 1, 600)] | None = None
    """m: about how long a plate keeps its thickness and stiffener. By default, a tenth of the ship."""
    profiles: Annotated[tuple[AnyProfile, ...], STOCK] | None = None
    """The stiffeners in stock. By default, the lightest bulb flat of each height, and tees beyond them."""
    frame_flanges: Annotated[tuple[Flange, ...], STOCK] | None = None
    """Likewise. By default, from 50 × 6 to 500 × 50 mm."""
    connections: Annotated[tuple[Connection, ...], Field(max_length=32), LISTED] = (5, 31)
    """Those to use where `welds.connection` will not do, from the cheapest. By default, `soft-toe` and `collar`."""
    shapes: Annotated[tuple[Annotated[str, choice(SHAPES)], ...], LISTED] = SHAPES
    """What it may add to a parametric ship: any of [these shapes](design.md#what-a-design-chooses)."""
    permitted_stress: Annotated[float, quantity(NONE, 0.1, 1.5)] = 0.9
    """Of the yield strength, under the still-water and the long-term wave loads together."""
    probability: Annotated[float, quantity(NONE, 1e-12, 0.1)] = 1e-8
    """With which a wave's load exceeds that long-term one."""
    parts: Annotated[tuple[Choice, ...], Field(max_length=200)] = ()
    """Parts to fix, to bound or to group."""
