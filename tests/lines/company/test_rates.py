"""Base rates and limits are solved on what policyholders pay. Each change is worked out again from the manual CSV."""

import random
from decimal import ROUND_HALF_UP
from decimal import Decimal as D

import pytest

import filing_gen
from filing_gen.steps.book import RatePlan, TrialPremiums, paid_together
from tests.lines.company.priced import CLASS, TERRITORY, Priced, coverage, seeded_book, words
from tests.support.filings import STATES
from tests.support.workbook import LiveWorkbook

BOTH = {"Territory": TERRITORY, "Class": CLASS}
HALF_A_PLACE = D("0.0005")


def codes(calculation):
    """The warnings, apart from those that the synthetic experience draws."""
    return [
        f.code
        for f in calculation.findings
        if f.code not in ("copied-triangle", "far-selection", "book-far-from-premium")
    ]


def four_coverages():
    return {
        "injury": coverage("12%", 200, BOTH),
        "damage": coverage("6%", 150, BOTH, fees=(10, 15)),
        "collision": coverage("2%", 300, {"Class": CLASS}),
        "towing": coverage("14%", 20, {}),
    }


def test_a_territory_cap_holds_with_a_fee_that_rises(tmp_path):
    filing = Priced(tmp_path / "f", {"auto": coverage("15%", fees=(30, 60))})
    amended = filing.calculate(**{"limits.territory.cap": "10%"})
    changes = filing.by_level(amended, "Territory")
    assert D("0.09") < changes["auto", "South"] <= D("0.10")
    assert round(amended.figures["amendment.territory.largest"].value, 9) == max(changes.values()) <= D("0.10")
    assert "held to 10.0% or less, with the fee included" in words(amended)["cover_letter"]
    assert codes(amended) == []


def test_a_combined_cap_holds_for_the_low_rates_that_a_fee_moves_most(tmp_path):
    filing = Priced(tmp_path / "f", {"auto": coverage("15%", 100, BOTH, fees=(10, 40))})
    amended = filing.calculate(**{"limits.combined.cap": "20%"})
    largest = max(filing.by_combination(amended))
    assert D("0.19") < largest == round(amended.figures["amendment.combined.largest"].value, 9) <= D("0.20")


@pytest.mark.parametrize("cap", ["14%", "20%"])
def test_a_total_cap_holds_on_the_book_and_the_change_is_still_made(tmp_path, cap):
    coverages = {"auto": coverage("12%", variables=BOTH, caps={"Territory": cap})}
    filing = Priced(tmp_path / "f", coverages, seeded_book(coverages))
    filed, limit = filing.calculate(), D(cap[:-1]) / 100
    south = filing.by_level(filed, "Territory")["auto", "South"]
    assert limit - D("0.012") < south <= max(filing.by_level(filed, "Territory").values()) <= limit
    assert round(filed.figures["auto.base_rate.held.territory.final.south.change"].value, 9) == south
    assert abs(filing.by_coverage(filed)["auto"] - D("0.12")) < HALF_A_PLACE
    assert filed.figures["auto.base_rate.held.territory.final.north.relativity"].value == 1
    assert f"The change for each level of Territory is held to {cap[:-1]}.0% or less" in words(filed)["auto.memorandum"]
    assert codes(filed) == []


def test_a_total_cap_on_the_base_level_holds_the_base_rate(tmp_path):
    falling = {"Territory": {"North": ("1.00", "1.00"), "South": ("1.20", "0.90"), "West": ("0.80", "0.70")}}
    filing = Priced(
        tmp_path / "f", {"auto": coverage("10%", variables=falling, caps={"Territory": "15%"}, fees=(0, 40))}
    )
    filed = filing.calculate()
    assert D("0.14") < filing.by_level(filed, "Territory")["auto", "North"] <= D("0.15")
    assert filed.figures["auto.base_rate.held.territory.final.north.relativity"].value == 1
    assert str(filed.figures["statewide.change"]) == "+10.0%"


def test_a_total_cap_that_the_book_does_not_reach_leaves_the_selection(tmp_path):
    coverages = {"auto": coverage("12%", variables=BOTH, caps={"Territory": "25%"})}
    book = [(1, "auto", {"Territory": "South", "Class": "Youth"}, 500, 1, 1)]
    book.append((2, "auto", {"Territory": "North", "Class": "Senior"}, 1000, 1, 1))
    filed = Priced(tmp_path / "f", coverages, book).calculate()
    assert filed.figures["auto.base_rate.held.territory.final.south.relativity"].value == D("1.50")


def test_the_base_rate_allows_for_a_higher_minimum_premium(tmp_path):
    book = [(number, "auto", {}, (45, 15)[number % 2], 1, 1) for number in range(74)]
    filed = Priced(tmp_path / "f", {"auto": coverage("15%", 500, {})}, book, (9000, 15000)).calculate()
    # Two policies paid 22,500 and 9,000. With 15% more in all and the second at 15,000, the first pays 21,225.
    assert abs(filed.figures["auto.base_rate.proposed"].value - D(21225) / 45) < D("0.02")
    assert str(filed.figures["statewide.change"]) == "+15.0%"
    assert LiveWorkbook(filed, tmp_path).differences() == []


def test_every_coverage_makes_its_change_with_its_share_of_the_minimum(tmp_path):
    coverages = four_coverages()
    filing = Priced(tmp_path / "f", coverages, seeded_book(coverages), (9000, 13000))
    filed = filing.calculate()
    for key, change in filing.by_coverage(filed).items():
        assert abs(change - filed.figures[f"{key}.filed_change"].value) <= HALF_A_PLACE
        assert str(filed.figures[f"{key}.rate_change"]) == str(filed.figures[f"{key}.filed_change"])
    dollars = sum(filed.figures[f"{key}.premium_change"].value for key in coverages)
    assert abs(dollars - filed.figures["statewide.premium_change"].value) <= 2


def test_a_minimum_premium_that_no_base_rate_can_offset_is_said(tmp_path):
    book = [(number, "auto", {}, 20, 1, 1) for number in range(100)]
    filed = Priced(tmp_path / "f", {"auto": coverage("5%", 500, {})}, book, (9000, 15000)).calculate()
    assert codes(filed) == ["change-out-of-reach"]
    assert "We select an increase of 5.0%" in words(filed)["auto.memorandum"]
    assert "The rates give +50.0%, which is the proposed change." in words(filed)["auto.memorandum"]


def test_a_limit_that_a_minimum_premium_breaks_is_said_and_drags_no_rate_down(tmp_path):
    coverages = {"auto": coverage("12%")}
    book = [(n, "auto", {"Territory": "North"}, 100, 1, 1) for n in range(20)]
    book += [(n, "auto", {"Territory": "West"}, 1, 1, 1) for n in range(20, 30)]
    amended = Priced(tmp_path / "f", coverages, book, (1000, 2000)).calculate(**{"limits.territory.cap": "15%"})
    assert codes(amended) == ["limit-does-not-hold"]
    assert "the furthest at +100.0% (Auto, Territory West)" in words(amended)["cover_letter"]
    assert amended.figures["auto.base_rate.limited.territory.west.relativity"].value == D("0.78")


def test_a_coverage_with_no_relativities_is_held_as_one_class(tmp_path):
    filing = Priced(tmp_path / "f", four_coverages())
    amended = filing.calculate(**{"limits.territory.cap": "1%"})
    changes = filing.by_coverage(amended)
    assert D("0.009") < changes["towing"] <= D("0.01")
    assert D("0.009") < changes["collision"] <= D("0.01")
    assert "limit-does-not-hold" not in codes(amended)


def test_a_proposed_relativity_is_the_one_filed_and_an_amended_change_the_one_given(tmp_path):
    filing = Priced(tmp_path / "f", four_coverages())
    amended = filing.calculate(**{"cap": "3%", "limits.combined.cap": "10%"})
    assert max(filing.by_combination(amended)) <= D("0.10")
    proposed = amended.dataframe("injury.relativity.territory").filter(like="Proposed relativity").iloc[:3, 0]
    assert proposed.tolist() == amended.dataframe("injury.manual", "Territory").iloc[:, -1].tolist()
    given = amended.figures["injury.rate_change"]
    assert given.value < D("0.06")
    assert f"The rates give {given}, which is the amended change." in words(amended)["injury.memorandum"]


def test_making_up_restores_the_change_within_the_limits(tmp_path):
    filing = Priced(tmp_path / "f", {"auto": coverage("8%", variables=BOTH, fees=(20, 25))})
    held = filing_gen.amend(filing.folder, tmp_path / "a", caps={"territory": "12%"})
    made_up = filing_gen.amend(tmp_path / "a", tmp_path / "b", make_up=True)
    assert held.figures["statewide.change"].value < D("0.06")
    assert str(made_up.figures["statewide.change"]) == "+8.0%"
    assert max(filing.by_level(made_up, "Territory").values()) <= D("0.12")
    assert "is made up on others" in words(made_up)["amendment"]
    assert LiveWorkbook(made_up, tmp_path).differences() == []
    assert str(filing_gen.amend(tmp_path / "b", tmp_path / "c", cap="7%").figures["statewide.change"]) == "+7.0%"
    lifted = filing_gen.amend(tmp_path / "b", tmp_path / "d", make_up=False)
    assert lifted.figures["statewide.change"].value == held.figures["statewide.change"].value


def test_making_up_more_than_the_limit_allows_stops_at_it(tmp_path):
    filing = Priced(tmp_path / "f", {"auto": coverage("15%")})
    amended = filing.calculate(**{"limits.territory.cap": "10%", "limits.make_up": "true"})
    assert all(D("0.085") < change <= D("0.10") for change in filing.by_level(amended, "Territory").values())
    assert amended.figures["auto.base_rate.limited.territory.north.relativity"].value == 1


def test_making_up_turns_to_the_variable_that_has_room(tmp_path):
    filing = Priced(tmp_path / "f", {"auto": coverage("8%", variables=BOTH)})
    amended = filing.calculate(**{"limits.combined.cap": "10%", "limits.make_up": "true"})
    assert D("0.075") < filing.by_coverage(amended)["auto"] <= D("0.08")
    assert max(filing.by_combination(amended)) <= D("0.10")


def test_without_a_book_what_the_change_cannot_allow_for_is_warned_of(tmp_path):
    filing = Priced(
        tmp_path / "f", {"auto": coverage(base=150, fees=(10, 50))}, (), (200, 250), "renewal_limit: {cap: 9%}"
    )
    assert codes(filing.calculate()) == ["average-far-from-rates", "minimum-not-measured"]


def test_only_an_insurer_makes_up_and_only_under_a_limit(tmp_path):
    with pytest.raises(filing_gen.FilingError, match="only an insurer's filing"):
        filing_gen.amend(STATES / "SC/CA-2021-RZRLC", tmp_path / "a", caps={"class": "20%"}, make_up=True)
    idle = Priced(tmp_path / "f", {"auto": coverage()}).calculate(**{"cap": "5%", "limits.make_up": "true"})
    assert "no territory or class is limited" in " ".join(idle.warnings)


def test_the_relativities_have_one_effect_where_the_books_factors_change_too(tmp_path):
    coverages = {"auto": coverage(variables=BOTH)}
    filed = Priced(tmp_path / "f", coverages, seeded_book(coverages, has_new_factors=True)).calculate()
    effect = filed.figures["auto.base_rate.relativity_effect"].value
    assert round(effect - 1, 3) == filed.figures["impact.cause.relativities.change"].value
    assert filed.figures["auto.base_rate.factor_effect"].value < D("0.95")


def test_the_change_is_made_where_the_books_factors_move_the_fee(tmp_path):
    coverages = {"auto": coverage(fees=(100, 120))}
    filing = Priced(tmp_path / "f", coverages, seeded_book(coverages, has_new_factors=True))
    assert abs(filing.by_coverage(filing.calculate())["auto"] - D("0.12")) < D("0.0001")


@pytest.mark.parametrize(("coverages", "page"), [({"auto": coverage()}, "auto.manual"), (four_coverages(), "manual")])
def test_the_rate_pages_state_the_minimum_the_limit_at_renewal_and_the_rounding(tmp_path, coverages, page):
    more = "renewal_limit: {cap: 15%, floor: -10%}"
    filed = Priced(tmp_path / "f", coverages, seeded_book(coverages), (250, 300), more).calculate()
    *_, rules = filed.outline.pages[page].tables()
    assert [str(figure) for figure in rules.figures()] == ["300", "250", "15.0%", "−10.0%"]
    assert "prevails over the minimum premium" in rules.notes[-1]
    assert "rounded to the dollar" in next(filed.outline.pages[f"{next(iter(coverages))}.manual"].tables()).notes[-1]


def test_a_trial_rounds_each_row_as_the_filing_does(tmp_path):
    coverages = four_coverages()
    priced = Priced(tmp_path / "f", coverages, seeded_book(coverages, has_new_factors=True), (9000, 13000))
    premiums, draw = priced.calculate().revision.final.detail.premiums, random.Random(1)
    book, trials = (
        premiums.book,
        TrialPremiums(
            premiums.book, RatePlan.of_rates(premiums.book, premiums.plan.rates, minimum=premiums.plan.minimum)
        ),
    )
    for _ in range(3):
        # With these exposures, a rate in eighths of a dollar puts many rows on half a dollar.
        rate, policies = D(draw.randint(0, 2400)) / 8, {}
        for policy, *_, exposure, _, factor in priced.book:
            policies[policy] = policies.get(policy, 0) + (rate * exposure * D(factor)).quantize(1, ROUND_HALF_UP)
        paid = paid_together(trials.paid(dict.fromkeys(book.keys, rate)).values())
        assert paid.proposed == sum(policies.values())
        assert abs(paid.added_then - sum(max(13000 - own, 0) for own in policies.values())) < D("0.001")


def seeded_filing(folder, seed):
    draw, coverages = random.Random(seed), {}
    for key in ["injury", "damage"][: draw.randint(1, 2)]:
        variables = draw.choice([BOTH, BOTH, {"Territory": TERRITORY}])
        coverages[key] = coverage(f"{draw.randint(-3, 14)}%", draw.randint(150, 500), variables)
        if draw.random() < 0.5:
            coverages[key]["fees"] = draw.randint(0, 30), draw.randint(20, 50)
        if draw.random() < 0.4:
            coverages[key]["caps"] = {"Territory": f"{draw.randint(16, 24)}%"}
    book = seeded_book(coverages, seed, has_new_factors=draw.random() < 0.3) if draw.random() < 0.7 else ()
    minimum = (5000, draw.choice([5000, 5400])) if book and draw.random() < 0.6 else None
    terms = {"limits.make_up": draw.choice(["true", "false"])}
    for level in draw.sample(["territory", "combined"], draw.randint(1, 2)):
        terms[f"limits.{level}.cap"] = f"{draw.randint(9, 22)}%"
        if draw.random() < 0.3:
            terms[f"limits.{level}.floor"] = f"{draw.randint(-15, -5)}%"
    return Priced(folder, coverages, book, minimum), terms


def check_seed(folder, seed):
    filing, terms = seeded_filing(folder, seed)
    filed, amended = filing.calculate(), filing.calculate(**terms)
    for key, own in filing.coverages.items():
        assert str(filed.figures[f"{key}.rate_change"]) == str(filed.figures[f"{key}.filed_change"])
        for calculation in (filed, amended) if own.get("caps") else ():
            changes = [c for (of, _), c in filing.by_level(calculation, "Territory").items() if of == key]
            assert max(changes) <= D(own["caps"]["Territory"][:-1]) / 100 or "limit-does-not-hold" in codes(calculation)
    found = {"territory": filing.by_level(amended, "Territory").values(), "combined": filing.by_combination(amended)}
    for level, changes in found.items():
        cap, floor = (terms.get(f"limits.{level}.{bound}") for bound in ("cap", "floor"))
        assert not cap or max(changes) <= D(cap[:-1]) / 100
        assert not floor or min(changes) >= D(floor[:-1]) / 100 or "limit-does-not-hold" in codes(amended)
    return terms, codes(filed), codes(amended)


@pytest.mark.parametrize("seed", range(4))
def test_seeded_limits_hold_on_what_is_paid(tmp_path, seed):
    check_seed(tmp_path / "f", seed)


def test_a_book_is_rated_without_listing_every_combination_of_levels(tmp_path):
    levels = {f"L{n}": (f"1.0{n}", f"1.0{n}") for n in range(10)}
    variables = {f"Variable {letter}": levels for letter in "ABCDEFGHI"}
    coverages = {"injury": coverage("12%", 200, variables), "damage": coverage("6%", 150, variables)}
    book = [(f"P{n}", key, dict.fromkeys(variables, f"L{n}"), 100, 1, 1) for n in range(10) for key in coverages]
    filed = Priced(tmp_path / "f", coverages, book).calculate()
    expected = sum(round(100 * base * D(f"1.0{n}") ** 9) for n in range(10) for base in (200, 150))
    assert filed.figures["impact.written_premium"].value == expected
