import shutil

import pytest

import filing_gen
from filing_gen.render.pdf import part_maker
from tests.support.filings import STATES


@pytest.fixture(scope="session")
def first_build(tmp_path_factory):
    """The zone-rated sample, built in this process with an empty cache: the build, and the cache that it left."""
    folder = tmp_path_factory.mktemp("first")
    return filing_gen.build(STATES / "SC/CA-2021-RZRLC", folder / "output", cache=folder / "cache"), folder / "cache"


@pytest.fixture
def warm(first_build, tmp_path, monkeypatch):
    """Makes a copy of that cache the user's."""
    cache = shutil.copytree(first_build[1], tmp_path / "cache")
    monkeypatch.setenv("FILING_GEN_CACHE", str(cache))
    return cache


@pytest.fixture
def states(tmp_path):
    for name in ("SC/CA-2021-RZRLC", "SC/CA-2021-RZRLC-A1", "multistate/CA-2021-zone-rated"):
        shutil.copytree(STATES / name, tmp_path / "states" / name)
    return tmp_path / "states"


@pytest.fixture
def rendered(monkeypatch):
    """The HTML of each part that goes through the PDF engine in this process."""
    parts, render = [], part_maker.render_part

    def spy(html, *arguments):
        parts.append(html)
        return render(html, *arguments)

    monkeypatch.setattr(part_maker, "render_part", spy)
    return parts
