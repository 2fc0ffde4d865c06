"""What the property tests share."""

import re
from decimal import ROUND_HALF_UP, Decimal

from filing_gen.render.html.pages import PageWriter
from filing_gen.render.prose.environment import Templates
from tests.support.filings import STATES, copy_states

NAME = "MT/CF-2020-RLA1"
MONTANA = STATES / NAME
COVERAGES = ("group_1", "group_2", "special")
D = Decimal


def rounded(value, places=3):
    return D(value).quantize(D(1).scaleb(-places), ROUND_HALF_UP)


def values(calculation):
    return {key: figure.value for key, figure in calculation.figures.items()}


def copy_filing(tmp_path):
    """The filing's folder and its multistate one."""
    states = copy_states(tmp_path)
    return states / NAME, states / "multistate/CF-2020"


def amend(folder, request):
    amendment = folder.with_name(f"{folder.name}-A1")
    amendment.mkdir(exist_ok=True)
    (amendment / "filing.yaml").write_text(f"format: 1\namends: ../{folder.name}\namendment: {request}\n")
    return amendment


def words(calculation, key):
    html = PageWriter(calculation.outline, calculation.outline.pages[key], Templates()).document()
    return " ".join(re.sub(r"<[^>]+>", " ", html).split())


def loss_cost_changes(figures, prefix):
    """Each manual loss cost's change, by the id that its current and revised values share."""
    stems = [key.removesuffix(".revised") for key in figures if key.startswith(prefix) and key.endswith(".revised")]
    assert stems
    return {stem: figures[f"{stem}.revised"] / figures[f"{stem}.current"] - 1 for stem in stems}
