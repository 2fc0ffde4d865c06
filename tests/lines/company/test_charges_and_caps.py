"""No rate is driven far down for a cap that a fee or a minimum premium alone breaks."""

from decimal import Decimal as D

import filing_gen
from tests.lines.company.priced import Priced, coverage

FLAT = {"Territory": {"North": ("1.00", "1.00"), "West": ("0.70", "0.70")}}
# The small policy pays the minimum, so only a deep cut for the large one would bring West within a cap.
BOOK = [
    (policy, "liability", {"Territory": territory}, exposure, "1", "1")
    for policy, territory, exposure in (("P1", "North", 200), ("P2", "West", 1), ("P3", "West", 4))
]


def warnings(calculation, code="limit-does-not-hold"):
    return [finding.message for finding in calculation.findings if finding.code == code]


def test_a_higher_minimum_leaves_the_rate_at_its_own_cap(tmp_path):
    priced = Priced(tmp_path / "f", {"liability": coverage("4%", 400, FLAT)}, BOOK, (400, 800))
    calculation = priced.calculate(**{"limits.territory.cap": "5%"})
    was, now = priced.rates(calculation, "liability", {"Territory": "West"})
    assert was < now <= was * D("1.05")
    assert "West" in warnings(calculation)[0]


def test_a_higher_fee_leaves_the_rate_held_but_not_cut(tmp_path):
    rising = {"Territory": {"North": ("1.00", "1.00"), "West": ("0.70", "1.00")}}
    priced = Priced(tmp_path / "f", {"liability": coverage("40%", 400, rising, fees=(10, 100))})
    calculation = priced.calculate(**{"limits.territory.cap": "5%"})
    _, now = priced.rates(calculation, "liability", {"Territory": "West"})
    assert 280 + 100 <= now <= (280 + 100) * D("1.05")
    assert warnings(calculation)


def test_an_earlier_step_keeps_its_relativity_under_a_higher_minimum(tmp_path):
    priced = Priced(tmp_path / "f", {"liability": coverage("12%", 400, FLAT)}, BOOK, (400, 900))
    calculation = priced.calculate(**{"limits.combined.cap": "15%", "phase_in": "2"})
    assert calculation.figures["phase.1.liability.base_rate.limited.territory.west.relativity"].value == D("0.70")
    assert any("in step 1" in message for message in warnings(calculation))
    assert warnings(calculation, "step-out-of-range") == []


def test_a_step_far_outside_the_current_and_final_rates_is_warned_of(tmp_path):
    falling = {"Territory": {"North": ("1.00", "1.00"), "West": ("1.00", "0.60")}}
    calculation = Priced(tmp_path / "f", {"liability": coverage("33%", 400, falling)}).calculate(phase_in="2")
    [message] = warnings(calculation, "step-out-of-range")
    assert message.startswith("Step 1 of the phase-in takes Liability, Territory West to ")


def test_rolling_forward_names_a_base_level_that_a_limit_moved(tmp_path):
    priced = Priced(tmp_path / "f", {"liability": coverage()})
    filing_gen.amend(priced.folder, tmp_path / "a", floors={"territory": "8%"})
    folder = filing_gen.init(tmp_path / "next", tmp_path / "a", roll_forward=True).folder
    figures = filing_gen.calculate(folder).figures
    assert figures["liability.relativity.territory.north.current"].value > 1
    assert filing_gen.load(folder).settings.coverages["liability"].relativities["territory"].base == "North"
