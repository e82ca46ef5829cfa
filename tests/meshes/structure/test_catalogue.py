import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hullfatigue.meshes.errors import ModelError
from hullfatigue.meshes.structure.catalogue import named_profile
from hullfatigue.meshes.structure.profiles import Profile


@pytest.mark.parametrize(
    ("name", "width", "bulb"), [("HP 160x8", 30, 15.46), ("HP 200x10", 38, 20.21), ("HP 400x14", 72, 43.94)]
)
def test_a_bulb_flat_has_the_area_that_another_program_gives_it(name, width, bulb):
    """ANYstructure's table gives each as an angle of the rolled bulb's own width, in mm."""
    height, web = map(float, name[3:].split("x"))
    assert 1e6 * named_profile(name).area == pytest.approx((height - bulb) * web + width * bulb, rel=0.02)


@pytest.mark.parametrize(
    ("names", "sizes"),
    [
        (["L 150x90x10", "l150×90×10", " L 150 * 90 * 10 * 10"], (140, 10, 90, 10)),
        (["T 400x11,5/150x20", "t400X11.5+150x20"], (400, 11.5, 150, 20)),
        (["FB 120x10", "fb120x10"], (120, 10)),
    ],
)
def test_a_name_may_be_typed_in_any_usual_way(names, sizes):
    expected = Profile(*(1e-3 * size for size in sizes), is_angle=names[0].startswith("L"))
    assert {named_profile(name) for name in names} == {expected}


@given(st.text("HPLTFB 0129x/.,", max_size=14) | st.from_regex(r"(HP|L|T|FB) \d{1,3}(x\d{1,2}){1,3}", fullmatch=True))
def test_any_text_is_a_sound_profile_or_is_refused(name):
    try:
        profile = named_profile(name)
    except ModelError:
        return
    assert (profile.properties(0.01) > 0).all()


def test_a_flat_bar_on_a_strip_of_its_own_thickness_bends_as_one_deeper_bar():
    found = Profile(0.09, 0.01).with_plate(np.array(0.01), 0.01)
    assert found == pytest.approx((0.01 * 0.1**2 / 6, 0.1 / np.sqrt(12)))
