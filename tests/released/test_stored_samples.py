"""Folders stored with a release open unchanged, with its templates as a user's own, and give what they gave."""

import re
from decimal import Decimal

import jinja2
import pytest

import filing_gen
from tests.released.stored import HERE, RELEASES, corrections, interface, results, unpack
from tests.released.template_contexts import make_every_edition, summary, take_step, watching_templates

# 0.2 gave these names of 0.1 to something of another shape. A name cannot hold both, so docs/upgrading.md lists them.
RESHAPED = {"0.1": ["review.histories[*].detail", "review.trends.study.totals[*]", "unallocated.years"]}


def test_every_figure_keeps_its_id_and_value(release, sample, calculation):
    released, corrected = results(release, sample)["figures"], corrections(release, sample)
    assert [id for id, value in corrected.items() if Decimal(value) == Decimal(released[id])] == []
    now = {id: figure.value for id, figure in calculation.figures.items()}
    moved = {id: (then, now.get(id)) for id, then in (released | corrected).items() if now.get(id) != Decimal(then)}
    assert dict(list(moved.items())[:20]) == {}


def test_every_page_keeps_its_key_and_exhibit_number(release, sample, calculation):
    outline, released = calculation.outline, results(release, sample)["pages"]
    now = {key: outline.numbers.get(key, "") for key in outline.pages}
    assert {key: (then, now.get(key)) for key, then in released.items() if now.get(key) != then} == {}


def test_the_releases_templates_still_render_as_a_users_own(described):
    is_reworded = b"Our own words." in described.content
    assert is_reworded


def test_a_template_can_read_all_that_it_could(release, sample, described):
    entries = [entry for entry in results(release, sample)["readable"] if not is_reshaped(release, entry[2])]
    lost = unreadable(entries, described.renderings, corrections(release, sample))
    assert not lost, "\n".join(lost)


def is_reshaped(release, path):
    """Whether the path leads into one of the RESHAPED."""
    general = re.sub(r"\[.*?\]", "[*]", written(path))
    return general.startswith(tuple(f"{name}[" for name in RESHAPED.get(release, ())))


def test_the_guide_lists_what_templates_must_read_in_another_way():
    guide = (HERE.parents[1] / "docs" / "upgrading.md").read_text(encoding="utf-8")
    assert [name for names in RESHAPED.values() for name in names if f"`{name}`" not in guide] == []


@pytest.mark.parametrize("version", RELEASES)
def test_the_releases_layout_still_makes_every_edition(version, tmp_path):
    editions, states = interface(version)["editions"], unpack(version, tmp_path) / "states"
    amendment, original = states / editions["amendment"], states / editions["original"]
    with watching_templates() as renderings:
        make_every_edition(amendment, original, tmp_path / "output", editions["formats"], [tmp_path / "templates"])
    lost = unreadable(editions["readable"], renderings, corrections(version, editions["amendment"]))
    assert not lost, "\n".join(lost)


def unreadable(entries, renderings, corrected):
    """A line for each path that is gone or has another value. What lies beyond such a path is not listed too."""
    lost = {}
    for template, time, path, then in entries:
        if time >= len(renderings[template]):
            lost[template,] = f"{template} is no longer used, or is used less often"
            continue
        environment, context = renderings[template][time]
        value = context
        for length, step in enumerate([f"[{path[0]}]", *path[1:]], 1):
            try:
                value = take_step(environment, value, step)
            except (LookupError, TypeError):
                value = jinja2.Undefined()
            if isinstance(value, jinja2.Undefined):
                lost[template, *path[:length]] = f"{template}: {written(path[:length])} is gone"
                break
        else:
            is_corrected = isinstance(value, filing_gen.Figure) and value.id in corrected
            if summary(value) != then and not is_corrected:
                lost[template, *path] = f"{template}: {written(path)} was {then}, and is {summary(value)}"
    return list(lost.values())


def written(path):
    return "".join(f"[{step}]" if isinstance(step, int) else step for step in path)
