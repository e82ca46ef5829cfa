"""Run seeded random ships of each type that `init` writes: `... [TYPE]... [--count N] [--first SEED]`.

Each has a length within its type's range. A trimaran's proportions are drawn too, within the ranges of docs/config.md.
It must meet its own sizing as it is written, and then pass a run's checks with coarse panels and stiffeners.
Twenty of each type take about half an hour. Exits with 1 if any is refused, or fails.
"""

import argparse
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import loky
import numpy as np

import hullfatigue
from hullfatigue.api.inspection import inspected
from hullfatigue.config.reader import load_config
from hullfatigue.config.schema import Config
from hullfatigue.engine.processes import ONE_THREAD
from hullfatigue.hydro.kernel import green_function
from hullfatigue.ships.ship_types import MERCHANT_SHIPS, TYPES, Dimensions
from hullfatigue.ships.starting_point import config_text

SPACINGS_ALONG, PANELS_ALONG = 70, 35
FASTEST = {"trimaran": 0.6, "catamaran": 0.6, "monohull": 0.35}  # Froude numbers
LONGEST_IN_ALUMINIUM = 110  # m


def random_trimaran(random: np.random.Generator, length: float) -> dict[str, Any]:
    between = random.uniform
    beam = length / between(9, 14)
    draught = beam / between(1.9, 2.6)
    freeboard, side_length = draught * between(1.0, 1.6), length * between(0.25, 0.5)
    side_beam, midship, side_midship = side_length / between(13, 22), between(0.7, 0.9), between(0.6, 0.8)
    flare = between(0, 5)
    gap = beam * between(0.25, 0.9) + freeboard * np.tan(np.radians(flare))
    return {
        "length": length,
        "beam": beam,
        "draught": draught,
        "depth": draught + freeboard,
        "midship_coefficient": midship,
        "block_coefficient": midship * between(0.63, 0.75),
        "transom": between(0, 0.7),
        "transom_draught": between(0.3, 1),
        "flare": flare,
        "stem_rake": between(0, 35),
        "bow_flare": between(0, 10),
        "side_hulls": {
            "length": side_length,
            "beam": side_beam,
            "draught": draught * between(0.35, 0.7),
            "midship_coefficient": side_midship,
            "block_coefficient": side_midship * between(0.58, 0.72),
            "clearance": (beam + side_beam) / 2 + gap,
            "stagger": (0.48 * length - side_length / 2) * between(-1, 0.5),
            "form": str(random.choice(["symmetric", "inboard", "outboard"])),
        },
        "cross_deck": {"wet_deck_height": freeboard * between(0.45, 0.7)},
    }


def random_ship(kind: str, random: np.random.Generator) -> str:
    """Its config."""
    length, is_merchant = round(random.uniform(*TYPES[kind].tried), 1), kind in MERCHANT_SHIPS
    froude = TYPES[kind].froude * random.uniform(0.5, 1.2) if is_merchant else random.uniform(0, FASTEST[kind])
    is_aluminium = not is_merchant and length < LONGEST_IN_ALUMINIUM and random.random() < 0.5
    material = "aluminium" if is_aluminium else "steel"
    given = Dimensions(type=kind, material=material, length=length, speed=froude * np.sqrt(9.81 * length))
    text = config_text(given, random_trimaran(random, length) if kind == "trimaran" else None)
    return text.replace("welds: all", "welds: none")


def worst_check(kind: str, seed: int) -> tuple[float, str]:
    """Over its limit, and what it is; infinite if the ship does not run, or its sizing or its flow is at fault."""
    with tempfile.TemporaryDirectory() as folder:
        try:
            (path := Path(folder, "ship.yaml")).write_text(random_ship(kind, np.random.default_rng(seed)), "utf-8")
            config, _ = load_config(path, {"waves.running_attitude": False})
            as_written = inspected(config, 1).summary
            summary = hullfatigue.run(
                path, out=folder, overrides=coarse(config), until="fatigue", workers=1, quiet=True
            ).summary
        except (hullfatigue.InputError, RuntimeError, FloatingPointError) as error:
            return np.inf, str(error)
    if not as_written["sizing"]["passes"]:
        return np.inf, "It does not meet its own sizing."
    warnings = [each for each in as_written["warnings"] if "To float" in each]
    warnings += [each for each in summary["warnings"] if "attitude was not found" in each or "damping of" in each]
    if warnings:
        return np.inf, warnings[0]
    share, what = max((each["value"] / each["limit"], each["description"]) for each in summary["checks"].values())
    return share, f"{config.hull.length:g} m. {what}"


def coarse(config: Config) -> dict[str, Any]:
    length, structure = config.hull.length, config.structure
    spacing = max(structure.stiffener_spacing, min(length / SPACINGS_ALONG, structure.frame_spacing / 2))
    return {
        "structure.stiffener_spacing": spacing,
        "hull.panel_size": length / PANELS_ALONG,
        "waves.frequencies": (np.sqrt(9.81 / length) * np.array([1.5, 2.3, 3.1, 3.9])).tolist(),
        "waves.headings": [30, 90, 150],
        "waves.surface_fineness": 0.5,
        "fatigue.spreading": "none",
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("types", nargs="*", default=list(TYPES))
    parser.add_argument("--count", type=int, default=20)
    parser.add_argument("--first", type=int, default=0)
    given = parser.parse_args()
    green_function()
    seeds, worst = range(given.first, given.first + given.count), 0.0
    with loky.ProcessPoolExecutor(loky.cpu_count(), env=ONE_THREAD) as pool:
        for kind in given.types:
            shares = []
            for seed, (share, what) in zip(seeds, pool.map(partial(worst_check, kind), seeds), strict=True):
                print(
                    f"{'ok    ' if share <= 1 else 'FAILED'} {kind} {seed}: {share:.2f} of the limit. {what}",
                    flush=True,
                )
                shares.append(share)
            passed = sum(share <= 1 for share in shares)
            print(f"{kind}: {passed} of {given.count} pass; the worst check is at {max(shares):.2f} of its limit")
            worst = max(worst, *shares)
    return int(worst > 1)


if __name__ == "__main__":
    sys.exit(main())
