"""A manual as one of a filing's inputs."""

from filing_gen.figures import Origin, Scope
from filing_gen.rating.in_filing import named_manual
from tests.support.manuals import manual_of

STEPS = "coverages: [fire, wind]\nsteps: [{name: Base, start: base}, {name: Age, times: ages}, {name: Fee, plus: 5}]"


def test_cells_are_named_inputs_and_a_shared_one_is_one_input(tmp_path):
    scope = Scope()
    current = manual_of(tmp_path / "current", STEPS, base="fire,wind|100,50", ages="Age,Factor|<25,1.5|25+,1")
    proposed = manual_of(tmp_path / "proposed", "revises: ../current", base="fire,wind|110,50")
    named_manual(proposed, scope("proposed"), named_manual(current, scope("current")))
    young = scope["current.ages.under_25"]
    assert (young.origin, str(young.source)) == (Origin.INPUT, "current/ages.csv, line 2, Factor")
    assert scope["proposed.ages.under_25"].operands == (young,)
    assert scope["proposed.step.fee"].operands == (scope["current.step.fee"],)
    assert scope["proposed.base.wind"].operands == ()
