"""The `hull` section, for a hull from a mesh, a CAD surface or a table of offsets."""

from pathlib import Path
from typing import Annotated, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    PlainSerializer,
    ValidationInfo,
    model_validator,
)

from hullfatigue.config.base import Section
from hullfatigue.config.cross_deck import CrossDeck
from hullfatigue.config.values import (
    Distance,
    Size,
    choice,
)
from hullfatigue.errors import InputError
from hullfatigue.readers.units import LENGTH_UNITS

AXES = {"x": [1, 0, 0], "y": [0, 1, 0], "z": [0, 0, 1], "-x": [-1, 0, 0], "-y": [0, -1, 0], "-z": [0, 0, -1]}


def _beside_config(path: Path, info: ValidationInfo) -> Path:
    return ((info.context or {}).get("folder", Path()) / path).absolute()


File = Annotated[Path, AfterValidator(_beside_config), PlainSerializer(lambda path: path.name, when_used="json")]
Axis = Annotated[str, choice(AXES), BeforeValidator(lambda value: str(value).strip().removeprefix("+"))]


def require_two_axes(forward: str, up: str) -> None:
    if forward[-1] == up[-1]:
        raise InputError("Forward and up are along one axis.", "Correct one.", ("up",))


class HullFile(Section):
    file: File
    """A mesh, a CAD surface or a table of offsets, relative to the config."""
    units: Annotated[str, choice(LENGTH_UNITS)] | None = None
    """`m`, `dm`, `cm`, `mm`, `ft` or `in`. By default the file's own, or m. CAD files and titles overrule it."""
    forward: Axis = "x"
    """The file's axis that points forward: `x`, `-x`, `y`, `-y`, `z` or `-z`. With `-x`, the bow is at its least x."""
    up: Axis = "z"
    """The file's axis that points up."""
    draught: Size | None = None
    """m, from the hull's lowest point. By default, the waterline is the file's z = 0, or its ZFSURFACE."""
    demihull_offset: Distance = 0.0
    """m. If given, the file holds one symmetric hull of a catamaran, to be placed this far to each side."""
    panel_size: Size | None = None
    """m. As for a parametric hull; but a mesh that is kept has its longer faces split, by default above length / 25."""
    repanel: bool | None = None
    """Whether to lay new panels over a mesh. By default, only over CAD surfaces and meshes that are too fine."""
    depth: Size | None = None
    """m, from the lowest point to the main deck of a `structure`. By default, the top of the file."""
    cross_deck: CrossDeck | None = None
    """Needed for a `structure` in a catamaran or a trimaran. The file's hulls are used up to its wet deck."""

    @model_validator(mode="after")
    def _two_axes(self) -> Self:
        require_two_axes(self.forward, self.up)
        return self
