import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hullfatigue.config.reader import load_config, read_source
from hullfatigue.config.writer import as_yaml, moved
from hullfatigue.config.yaml_text import Document
from support.ships import ROOT, quick_data

SHIPS = [path for path in sorted((ROOT / "configs").glob("*.yaml")) if "base" not in read_source(path).data]


@pytest.mark.parametrize("path", SHIPS, ids=lambda path: path.stem)
def test_a_shipped_config_reads_back_the_same(path, tmp_path):
    config, source = load_config(path)
    (tmp_path / "copy.yaml").write_text(as_yaml(source.data), "utf-8")
    assert load_config(tmp_path / "copy.yaml")[0].model_dump(mode="json") == config.model_dump(mode="json")


@given(
    st.text(st.characters(categories=["L", "N", "P", "S", "Zs"], exclude_characters="\ufffd"))
    | st.sampled_from(["007", "1.50", "2.0", "null", "no", "1e3", "a: b", "#1"])
)
def test_any_name_stays_as_it_was(name):
    document = Document()
    document.read(as_yaml({"name": name, "items": [{"name": name}]}))
    assert document.data == {"name": name, "items": [{"name": name}]}


@pytest.mark.parametrize("scatter", ["Sea.csv", {"sea.csv": 0.5, "zone-11": 0.5}, "Sea.csv=0.5, zone-11=0.5"], ids=str)
def test_files_are_found_from_another_folder(scatter, tmp_path):
    old, new = tmp_path / "old", tmp_path / "out" / "new"
    old.mkdir()
    (old / "Sea.csv").write_text("hs,tz,count\n1.5,6.5,60\n1.5,7.5,20\n2.5,6.5,5\n2.5,7.5,15\n", "utf-8")
    new.mkdir(parents=True)
    data = quick_data() | {"fatigue": {"scatter": scatter}}
    (new / "design.yaml").write_text(as_yaml(moved(data, old, new)), "utf-8")
    both = shutil.move(tmp_path, tmp_path.with_name(f"{tmp_path.name} moved"))
    assert "Sea.csv" in load_config(both / "out" / "new" / "design.yaml")[0].fatigue.scatter.name
