"""Folders stored with a release open unchanged, and give what they gave."""

from decimal import Decimal

import pytest

import filing_gen
from tests.released.stored import SAMPLES, corrections, results, unpack


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    return unpack(tmp_path_factory.mktemp("release"))


@pytest.fixture(scope="module", params=SAMPLES)
def name(request):
    return request.param


@pytest.fixture(scope="module")
def calculation(release, name):
    return filing_gen.calculate(release / "states" / name)


def test_every_figure_keeps_its_id_and_value(name, calculation):
    released, corrected = results()[name]["figures"], corrections(name)
    assert [id for id, value in corrected.items() if Decimal(value) == Decimal(released[id])] == []
    now = {id: figure.value for id, figure in calculation.figures.items()}
    moved = {id: (then, now.get(id)) for id, then in (released | corrected).items() if now.get(id) != Decimal(then)}
    assert dict(list(moved.items())[:20]) == {}


def test_every_page_keeps_its_key_and_exhibit_number(name, calculation):
    outline = calculation.outline
    now = {key: outline.numbers.get(key, "") for key in outline.pages}
    assert {key: (then, now.get(key)) for key, then in results()[name]["pages"].items() if now.get(key) != then} == {}


def test_the_releases_templates_still_render_as_a_users_own(name, tmp_path):
    folder = unpack(tmp_path) / "states" / name
    own = (tmp_path / "templates").rename(folder / "templates")
    (own / "shared" / "summary" / "purpose.html").write_text("<p>Our own words.</p>")
    assert b"Our own words." in filing_gen.calculate(folder).figures_json()
