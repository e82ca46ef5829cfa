"""The S-N curve that a run gives each metal, and a limit on the seas."""

import pytest

import hullfatigue
from support.ships import QUICK

COARSE = {
    "hull.panel_size": 3,
    "structure.stiffener_spacing": 0.9,
    "waves": {"frequencies": {"from": 0.4, "to": 2, "step": 0.4}, "headings": [90, 150]},
    "loading_conditions.0.items.0.payload": True,
    "structure.plating": [{"zone": "wet_deck", "material": "5083-H116"}],
}


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    """A steel ship with an aluminium wet deck."""
    folder = tmp_path_factory.mktemp("mixed")

    def run(until="fatigue", **fatigue):
        return hullfatigue.run(
            QUICK, out=folder, overrides=COARSE | {"fatigue": fatigue}, until=until, workers=1, quiet=True
        )

    return run


def damages(results):
    return {name: spot["damage"] for name, spot in results.summary["hot_spots"].items()}


def test_each_hot_spot_has_the_curve_of_its_own_metal(mixed):
    by_default = mixed()
    assert not any("S-N curve '" in each for each in by_default.summary["warnings"])
    found, steel, aluminium = (
        damages(by_default),
        *(damages(mixed(curve=each)) for each in ("dnv-D", "iiw-aluminium-36")),
    )
    assert found == pytest.approx({"front": steel["front"], "wet deck": aluminium["wet deck"]}, rel=1e-12)
    assert aluminium["wet deck"] > (90 / 36) ** 3 * steel["wet deck"]


@pytest.mark.parametrize("curve", ["dnv-D", "fat-90", {"log_a": 12}])
def test_a_steel_curve_on_aluminium_warns(mixed, curve):
    (warning,) = mixed(curve=curve).summary["verdict"]["faults"]
    assert "is for steel, but the plating at 'wet deck' is aluminium, so those lives are far too long" in warning


def test_the_verdict_names_a_wrong_metal_and_a_limit_on_the_seas(mixed):
    page = (mixed("report", curve="iiw-aluminium-40", hs_limit=3).folder / "report.html").read_text("utf-8")
    verdict = page[page.index('<p class="verdict') :].partition("</p>")[0]
    assert "An S-N curve is for another metal" in verdict
    assert "Seas over Hs 3 m are not assessed" in verdict


def test_seas_over_the_limit_do_no_damage_and_the_rest_do_as_before(mixed):
    by_sea = mixed().summary["hot_spots"]["front"]["by_hs"]
    below = sum(damage for hs, damage in by_sea.items() if float(hs) < 4)
    assert damages(mixed(hs_limit=4))["front"] == pytest.approx(below)
    assert damages(mixed(hs_limit=4.25))["front"] == pytest.approx(below + by_sea["4.5"] / 4)
    with pytest.raises(hullfatigue.InputError, match=r"hs_limit: No sea is so low"):
        mixed(hs_limit=0)


def test_a_deck_keeps_the_metals_of_the_ship_that_it_was_written_from(mixed, tmp_path):
    ours = mixed()
    hullfatigue.export(QUICK, out=ours.folder, overrides=COARSE | {"fatigue": {}}, to=tmp_path, workers=1, quiet=True)
    theirs = hullfatigue.run(tmp_path / "ship.yaml", out=tmp_path / "run", until="fatigue", workers=1, quiet=True)
    assert theirs.summary["verdict"]["metals"] == {"front": "steel", "wet deck": "aluminium"}
    assert damages(theirs) == pytest.approx(damages(ours), rel=0.02)
