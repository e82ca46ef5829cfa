"""Profiles by the names that a yard gives them, in mm: HP 200x10, L 150x90x10, T 400x12/150x20 and FB 120x10."""

import re

from hullfatigue.meshes.errors import ModelError
from hullfatigue.meshes.structure.profiles import Profile

MM = 1e-3
BULB_FLATS = {  # the webs that are rolled in each height
    60: (4, 5, 6), 80: (5, 6, 7), 100: (6, 7, 8), 120: (6, 7, 8), 140: (6.5, 7, 8, 9, 10), 160: (7, 8, 9, 11.5),
    180: (8, 9, 10, 11.5), 200: (8.5, 9, 10, 11, 11.5, 12), 220: (9, 10, 11, 11.5, 12), 240: (9.5, 10, 11, 12),
    260: (10, 11, 12), 280: (10.5, 11, 12, 13), 300: (11, 12, 13), 320: (11.5, 12, 13, 14), 340: (12, 13, 14, 15),
    370: (12.5, 13, 14, 15, 16), 400: (13, 14, 15, 16), 430: (14, 15, 17, 20),
}  # fmt: skip
FORMS = "HP 200x10, L 150x90x10, L 250x90x10x15, T 400x12/150x20 or FB 120x10"
SIZES = {"HP": (2,), "FB": (2,), "L": (3, 4), "T": (4,)}  # how many numbers a name has
_NUMBER = r"\d{1,4}(?:[.,]\d{1,2})?"
_NAME = re.compile(rf"(HP|FB|L|T)\s*({_NUMBER}(?:\s*[X×*/+]\s*{_NUMBER}){{1,3}})")


def named_profile(name: str) -> Profile:
    """An angle's legs are overall. A tee is welded, so its first size is the height of its web alone."""
    match = _NAME.fullmatch(name.strip().upper())
    sizes = [float(each.replace(",", ".")) for each in re.findall(_NUMBER, match[2])] if match else []
    if not match or len(sizes) not in SIZES[match[1]]:
        raise ModelError(f"'{name[:60]}' is not the name of a profile.", f"Write it as {FORMS}.")
    if match[1] == "HP":
        sizes = _equivalent_angle(*sizes)
    if match[1] == "L":
        height, width, web, flange = *sizes[:3], sizes[-1]
        sizes = [height - flange, web, width, flange]
    if not all(1 <= thickness < size for size, thickness in zip(sizes[::2], sizes[1::2], strict=True)):
        raise ModelError(f"The web or flange of '{name}' is no wider than it is thick.", f"Write it as {FORMS}.")
    height, web, width, flange = (MM * size for size in (*sizes, 0, 0)[:4])
    return Profile(height, web, width, flange, name.strip(), is_angle=match[1] in ("HP", "L"))


def _equivalent_angle(height: float, web: float) -> list[float]:
    """The web and flange that class rules put in a bulb flat's place."""
    if web not in BULB_FLATS.get(int(height) if height.is_integer() else 0, ()):
        nearest = min(BULB_FLATS, key=lambda each: abs(each - height))
        rolled = ", ".join(f"HP {nearest}x{each:g}" for each in BULB_FLATS[nearest])
        raise ModelError(f"HP {height:g}x{web:g} is not in the catalogue.", f"Use one such as {rolled}.")
    widening = 1.1 + (120 - height) ** 2 / 3000 if height <= 120 else 1.0
    flange = height / 9.2 - 2
    return [height - flange, web, widening * (web + height / 6.7 - 2), flange]


def stock_profiles() -> list[Profile]:
    """Bulb flats, and welded tees beyond them, from the lightest."""
    names = [f"HP {height}x{web:g}" for height, webs in BULB_FLATS.items() for web in webs]
    names += [
        f"T {height}x{height // 50 + 3}/150x{flange}" for height in range(400, 901, 50) for flange in (15, 20, 25)
    ]
    return sorted(map(named_profile, names), key=lambda each: each.area)
