"""A study's file: a base config, and how to vary it."""

from collections.abc import Mapping
from itertools import product
from math import prod
from typing import Annotated, Any, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from hullfatigue.config.base import Section
from hullfatigue.config.hull_file import File
from hullfatigue.config.values import LISTED, Coordinate, Name, is_range, steps
from hullfatigue.errors import InputError

MOST_VARIANTS = 10_000


def _dotted(value: Any) -> Any:
    """Nested sections as dotted keys. A range stays whole."""
    if not isinstance(value, Mapping):
        return value
    flat: dict[str, Any] = {}
    for key, item in value.items():
        inner = _dotted(item) if isinstance(item, Mapping) and item and not is_range(item) else {"": item}
        flat |= {f"{str(key).strip()}.{name}".removesuffix("."): each for name, each in inner.items()}
    return flat


def _values(value: Any) -> Any:
    if isinstance(value, Mapping):
        return steps(value, {"": 1.0})
    return value if isinstance(value, list | tuple) else [value]


DOTTED = BeforeValidator(_dotted)
Values = Annotated[tuple[Any, ...], Field(min_length=1), BeforeValidator(_values)]


class Hypercube(Section):
    ranges: Annotated[dict[str, tuple[Coordinate, Coordinate]], Field(min_length=1), DOTTED]
    """For each dotted key, its least and greatest value, in the key's default unit."""
    samples: Annotated[int, Field(ge=1, le=MOST_VARIANTS)]
    """In each round. Another number gives other points."""
    rounds: Annotated[int, Field(ge=1, le=MOST_VARIANTS)] = 1
    """Each is a hypercube of its own. Raise it to extend a study."""
    seed: Annotated[int, Field(ge=0)] = 0
    """Of the random numbers."""

    @model_validator(mode="after")
    def _rising(self) -> Self:
        for key, (low, high) in self.ranges.items():
            if low >= high:
                raise InputError("This range does not rise.", "Write [least, greatest].", ("ranges", key))
        return self

    def points(self) -> list[dict[str, Any]]:
        from scipy.stats import qmc  # slow to import

        low, high = np.transpose(list(self.ranges.values()))
        cubes = (
            qmc.LatinHypercube(len(low), seed=np.random.default_rng([self.seed, each])) for each in range(self.rounds)
        )
        rows = qmc.scale(np.concatenate([cube.random(self.samples) for cube in cubes]), low, high)
        return [{key: float(f"{value:.6g}") for key, value in zip(self.ranges, row, strict=True)} for row in rows]


class Objectives(Section):
    minimise: Annotated[tuple[str, ...], LISTED] = ()
    """Columns of study.csv."""
    maximise: Annotated[tuple[str, ...], LISTED] = ()
    """Likewise."""


Changes = dict[str, Any]
ChangeList = list[Changes]


class Study(Section):
    name: Name = "Study"
    """The title of the report."""
    base: File
    """The config that is varied, relative to this file."""
    set: Changes = {}  # noqa: RUF012
    """Dotted keys with the values that every variant has."""
    grid: Annotated[dict[str, Values], DOTTED] = {}  # noqa: RUF012
    """Dotted keys, each with a list or `{from, to, step}`. Every combination is run."""
    list: tuple[Changes, ...] = ()
    """Variants, each with its own dotted keys and values."""
    latin_hypercube: Hypercube | None = None
    """Points spread over ranges. Any two or three of `grid`, `list` and this are combined in every way."""
    same_as: Annotated[dict[str, str], DOTTED] = {}  # noqa: RUF012
    """Dotted keys that take the value of a varied key, such as a cut that moves with the side hulls."""
    hold_displacement: bool = True
    """Whether a variant with another hull gets the draught at which it displaces as much as the base."""
    design: bool = False
    """Whether each variant is [designed](design.md#comparing-layouts) to pass, and so compared by its weight."""
    objectives: Objectives | None = None
    """Of the Pareto front. By default, the longest least life and the lowest steelweight; with `design`, that alone."""

    @model_validator(mode="after")
    def _varies(self) -> Self:
        cube = self.latin_hypercube
        if not (self.grid or self.list or cube):
            raise InputError("Nothing is varied.", "Give a grid, a list or a latin_hypercube.")
        grid_points = prod(map(len, self.grid.values()))
        samples = cube.samples * cube.rounds if cube else 1
        count = grid_points * (len(self.list) or 1) * samples
        if count > MOST_VARIANTS:
            raise InputError(f"There are {count:,} variants.", f"Give at most {MOST_VARIANTS:,}.")
        sections = [self.grid, {key for each in self.list for key in each}, cube.ranges if cube else ()]
        keys = [key for section in sections for key in section]
        for key in (*keys, *self.same_as):
            if [*keys, *self.same_as].count(key) > 1:
                raise InputError(f"The key {key} is varied in two ways.", "Remove one.")
        for key, leader in self.same_as.items():
            if leader.strip().lower() not in map(str.lower, keys):
                raise InputError(
                    f"The key {leader} is not varied.", f"Use one of: {', '.join(keys)}.", ("same_as", key)
                )
        return self

    def variations(self) -> ChangeList:
        """Each variant's own values, without those that follow them."""
        factors: Any = [[{key: value} for value in values] for key, values in self.grid.items()]
        factors += [self.list or [{}], self.latin_hypercube.points() if self.latin_hypercube else [{}]]
        return [{key: value for part in parts for key, value in part.items()} for parts in product(*factors)]

    def followers(self, variation: Changes) -> Changes:
        values = {key.lower(): value for key, value in variation.items()}
        return {key: values[name] for key, leader in self.same_as.items() if (name := leader.strip().lower()) in values}
