"""Attributes that templates of 0.1 could read. The expected words are those that 0.1 gives for the same samples."""

import pytest

from filing_gen.document import Prose
from filing_gen.figures import FilingError
from filing_gen.render.prose.environment import Templates
from tests.support.filings import sample

AUTO = ("MT/CA-2018-BRLA1", "auto/indication.html")
PROPERTY = ("MT/CF-2020-RLA1", "property/summary.html")
LINKS = "review.experience.group_1.development.links"


def printed(folder, where, expression):
    name, template = where
    blocks = (block for page in sample(name).outline.pages.values() for block in page.blocks)
    prose = next(block for block in blocks if isinstance(block, Prose) and block.template == template)
    (folder / "own.html").write_text(f"{{{{ {expression} }}}}")
    return Templates([folder]).render("own.html", **prose.context)


@pytest.mark.parametrize(
    ("where", "expression", "expected"),
    [
        (
            AUTO,
            "review.expenses.values() | map(attribute='key') | join(' ')",
            "bodily_injury property_damage physical_damage",
        ),
        (AUTO, "basis.groups['trucks.physical_damage'].key", "trucks.physical_damage"),
        (AUTO, "basis.groups.statewide['key']", "statewide"),
        (AUTO, "basis.plan.pip_classes | length", "0"),
        (
            AUTO,
            "basis.plan.summarized | join(' ')",
            "liability medical_payments_500 pip specified_causes comprehensive collision",
        ),
        (PROPERTY, f"{LINKS}.average_name", "simple-5"),
        (PROPERTY, f"{LINKS}.trim_four", "False"),
        (PROPERTY, "review.classes.values() | map(attribute='plan.prefix') | join(' ')", "group category"),
    ],
)
def test_a_former_attribute_holds_what_it_held(tmp_path, where, expression, expected):
    assert printed(tmp_path, where, expression) == expected


def test_an_attribute_that_never_was_is_still_refused(tmp_path):
    with pytest.raises(FilingError, match="has no attribute 'pip_class'"):
        printed(tmp_path, AUTO, "basis.plan.pip_class")
