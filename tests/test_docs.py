import re

import pytest

from hullfatigue.config.reader import load_config
from hullfatigue.config.reference import reference
from hullfatigue.meshes.joints import JOINTS
from support.ships import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_table_of_keys_is_current_and_explains_every_key():
    assert (ROOT / "docs" / "keys.md").read_text("utf-8") == reference()
    assert not re.search(r"\|  \|$", reference(), re.MULTILINE)


def test_every_joint_is_documented():
    text = (ROOT / "docs" / "config.md").read_text("utf-8")
    assert [joint for joint in JOINTS if f"`{joint}`" not in text] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_config_with_no_structure_is_valid(tmp_path):
    text = re.search(r"```yaml\n(name: Tank.*?)```", (ROOT / "docs" / "config.md").read_text("utf-8"), re.DOTALL)[1]
    (tmp_path / "tank.yaml").write_text(text, "utf-8")
    config, _ = load_config(tmp_path / "tank.yaml")
    assert config.hull.file == tmp_path / "model.gdf"


@pytest.mark.parametrize("path", sorted((ROOT / "configs").glob("*.yaml")), ids=lambda path: path.name)
def test_shipped_configs_are_valid_and_named_after_their_files(path):
    assert load_config(path)[0].name == path.stem
