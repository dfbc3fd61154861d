import re

import pytest

from coilplan.gui._manual import CONTENTS, MANUAL, anchor_of


def links(page):
    return [link for link in re.findall(r"\]\(([^)\s]+)\)", page.read_text(encoding="utf-8")) if "://" not in link]


@pytest.mark.parametrize("folder", [MANUAL, MANUAL / "zh"], ids=["en", "zh"])
def test_the_contents_list_every_page(folder):
    assert {page.name for page in folder.glob("*.md")} - {CONTENTS} <= set(links(folder / CONTENTS))


@pytest.mark.parametrize("page", sorted(MANUAL.rglob("*.md")), ids=lambda page: page.relative_to(MANUAL).as_posix())
def test_links_and_pictures_lead_somewhere_within_the_manual(page):
    for link in links(page):
        name, _, anchor = link.partition("#")
        target = (page.parent / (name or page.name)).resolve()
        assert target.is_file() and target.is_relative_to(MANUAL.resolve()), link
        if anchor:
            headings = re.findall(r"^#+ (.+)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in map(anchor_of, headings), link


def test_the_files_that_the_architecture_names_exist():
    named = re.findall(r"`([\w./]+(?:/|\.py|\.json))`", (MANUAL / "architecture.md").read_text(encoding="utf-8"))
    assert named and [name for name in named if not (MANUAL.parent / name).exists()] == []
