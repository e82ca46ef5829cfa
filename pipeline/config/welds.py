"""The `welds` section."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from hullfatigue.config.base import Section
from hullfatigue.config.faults import validated
from hullfatigue.config.sn_settings import AnyCurve
from hullfatigue.config.values import LISTED, MILLIMETRES, NONE, Range, choice, or_short, quantity
from hullfatigue.errors import InputError, suggestion
from hullfatigue.fatigue.connections import CONNECTIONS, NAMED_CONNECTIONS
from hullfatigue.meshes.structure.zones import Zone
from hullfatigue.meshes.welds.finding import Kind


def _connection(value: object) -> int:
    text = "-".join(str(value).lower().replace("_", " ").split())
    if text in NAMED_CONNECTIONS:
        return NAMED_CONNECTIONS[text]
    if text in map(str, range(1, CONNECTIONS + 1)):
        return int(text)
    remedy = f"{suggestion(text, NAMED_CONNECTIONS)} Or give its number in the rules, from 1 to {CONNECTIONS}."
    raise InputError(f"{text[:60]!r} is not a connection.", remedy)


Connection = Annotated[int, BeforeValidator(_connection, int | str)]
Attachment = Annotated[float, quantity(MILLIMETRES, 10, 5000)]


class WeldZone(Section):
    """It takes the welds that meet all of its conditions. A later one goes over an earlier one."""

    kind: Annotated[tuple[Annotated[str, choice(map(str, Kind))], ...], LISTED] = ()
    """One or more [kinds of weld](welds.md#what-is-assessed). By default, all."""
    zone: Annotated[tuple[Annotated[str, choice(each.name.lower() for each in Zone)], ...], LISTED] = ()
    """One or more [zones](structure.md#zones), as in welds.csv. By default, all."""
    x: Range | None = None
    """m, from and to, in the ship's axes."""
    y: Range | None = None
    """m from the centre plane, on both sides."""
    z: Range | None = None
    """m."""
    connection: Connection | None = None
    """Of its stiffener ends."""
    attachment_length: Attachment | None = None
    """mm, likewise."""
    curve: AnyCurve | None = None
    """Its S-N curve."""
    scf: Annotated[float, quantity(NONE, 0.01, 100)] | None = None
    """A further factor on its stresses, in place of `fatigue.scf`."""

    @model_validator(mode="after")
    def _changes_something(self) -> Self:
        if not (self.connection or self.attachment_length or self.curve or self.scf):
            raise InputError("It changes nothing.", "Give a connection, an attachment length, a curve or an scf.")
        return self


class Welds(Section):
    connection: Connection = 1
    """Of stiffeners to frames: [a name or the rules' number](welds.md#stiffener-ends). 1 is `flat-bar`."""
    attachment_length: Attachment = 150.0
    """mm, along the stiffener's flange. The connections 1, 2 and 25 depend on it."""
    splash_zone: bool = True
    """Whether the side shell is [wet for only part of each wave](welds.md#the-splash-zone)."""
    cruciform: Annotated[str, choice(("larger", "rule"))] = "larger"
    """At a web-stiffened cruciform joint: the `rule`'s stress alone, or the `larger` of that and 0.5t/1.5t."""
    edge_curve: AnyCurve | None = None
    """For free edges with no weld. By default, `fatigue.curve` if that is given, and otherwise `dnv-C` for steel."""
    zones: Annotated[tuple[WeldZone, ...], Field(max_length=1000)] = ()
    """Welds with their own connection, curve or factor."""


def _welds(value: Any) -> Any:
    if isinstance(value, Mapping | Welds):
        return value
    text = str(value).strip().lower()
    if text not in ("all", "true", "none", "false"):
        raise InputError(f"{text[:60]!r} is not known.", "Give `all`, `none`, or the keys of this section.")
    return validated(Welds, {}) if text in ("all", "true") else None


AllWelds = Annotated[Welds | None, BeforeValidator(_welds), or_short({"enum": ["all", "none"]})]
