import re

import pytest

from hullfatigue.config.faults import validated
from hullfatigue.config.reader import load_config, read_source
from hullfatigue.config.reference import reference
from hullfatigue.config.study import Study
from hullfatigue.config.yaml_text import Document
from hullfatigue.meshes.details.joints import JOINTS
from hullfatigue.studies.variants import variants_of
from support.pages import blocks
from support.ships import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md")), ROOT / "results" / "README.md"]


def test_the_table_of_keys_is_current_and_explains_every_key():
    assert (ROOT / "docs" / "keys.md").read_text("utf-8") == reference()
    assert not re.search(r"\|  \|$", reference(), re.MULTILINE)


def test_the_readme_and_the_site_list_every_page_in_the_same_order():
    in_readme = re.findall(r"^\| \[.*?\]\((\S+\.md)\) \|", (ROOT / "README.md").read_text("utf-8"), re.MULTILINE)
    assert in_readme == re.findall(r"- (\S+\.md)$", (ROOT / "mkdocs.yml").read_text("utf-8"), re.MULTILINE)
    assert {ROOT / each for each in in_readme} == {*(ROOT / "docs").rglob("*.md"), ROOT / "CONTRIBUTING.md"}


def test_every_joint_is_documented():
    text = (ROOT / "docs" / "config.md").read_text("utf-8")
    assert [joint for joint in JOINTS if f"`{joint}`" not in text] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists()
        titles = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE) if anchor else ()
        assert not anchor or anchor in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]


@pytest.mark.parametrize("text", [text for page in PAGES for kind, text in blocks(page) if kind == "yaml"])
def test_each_yaml_example_is_valid_as_a_study_a_config_or_a_part_of_one(text):
    document = Document()
    document.read(text)
    data = document.data
    if "base" in data and (ROOT / "configs" / data["base"]).exists():
        study = validated(Study, data, ROOT / "configs")
        assert {each.fault for each in variants_of(study, read_source(study.base, study.set), ())} == {""}
    elif "base" in data:
        assert validated(Study, data).variations()
    else:
        ship = read_source(ROOT / "configs" / ("container_15000teu.yaml" if "springing" in data else "quick.yaml")).data
        assert load_config(data if "hull" in data else ship | data)[0].model_fields_set >= set(data)


@pytest.mark.parametrize("path", sorted((ROOT / "configs").glob("*.yaml")), ids=lambda path: path.name)
def test_shipped_configs_are_valid_and_named_after_their_files(path):
    assert read_source(path).data["name"] == path.stem
    assert "base" in read_source(path).data or load_config(path)
