"""Limits and deductibles on synthetic claims, against the same sums made a claim at a time."""

import random
from decimal import Decimal
from itertools import pairwise

import pytest

import filing_gen
from filing_gen import FilingError
from tests.support.small_company import plain_tables, write_company

LIMITS = {"25K": 25_000, "$50,000": 50_000, "100000": 100_000}
DEDUCTIBLES = {"250": 250, "500": 500, "1000": 1000}


def relativities(name, levels, current, selected=("", "", "")):
    rows = [f'{name},"{level}",{now},100,{own}' for level, now, own in zip(levels, current, selected, strict=True)]
    return "\n".join(["Variable,Level,Current,Exposure,Selected", *rows])


OF_LIMITS = relativities("Limit", LIMITS, (1, 1.2, 1.35))
OF_DEDUCTIBLES = relativities("Deductible", DEDUCTIBLES, (1.05, 1, 0.9))


def claims(seed=1):
    """Each one's payment, limit, deductible and factor."""
    draw = random.Random(seed)
    rows = []
    for _ in range(600):
        limit, deductible = draw.choice([25_000, 50_000, 75_000, 300_000]), draw.choice([100, 250, 500, 750, 2500])
        if (paid := min(round(draw.lognormvariate(9, 1.6)) - deductible, limit)) > 0:
            rows.append((paid, limit, deductible, draw.choice([Decimal(1), Decimal("1.08")])))
    return rows


def as_table(rows):
    lines = [f"C{number},{','.join(map(str, row))}" for number, row in enumerate(rows)]
    return "\n".join(["Claim,Amount,Policy limit,Deductible,Factor", *lines])


def calculate(folder, variable="limit", method="increased-limits", own=None, **tables):
    tables = {"relativities": OF_LIMITS if variable == "limit" else OF_DEDUCTIBLES, **tables}
    settings = {variable: {"method": method, **(own or {})}}
    return filing_gen.calculate(write_company(folder / "f", plain_tables() | tables, relativities=settings))


def codes(calculation):
    return {finding.code for finding in calculation.findings}


def test_each_layer_is_measured_on_the_policies_that_cover_it(tmp_path):
    rows, severity = claims(), 0
    found = calculate(tmp_path, claim_sizes=as_table(rows))
    for key, (low, high) in zip(("25k", "50_000", "100000"), pairwise([0, *LIMITS.values()]), strict=True):
        known = [paid * factor for paid, limit, _, factor in rows if limit * factor >= high]
        severity += sum(min(size, high) - min(size, low) for size in known) / len(known)
        assert found.figures[f"relativity.limit.{key}.limited_severity"].value == pytest.approx(severity)
    described = found.figures_json().decode()
    assert "C17" not in described
    assert "each layer is measured only on the policies that cover it" in described


def test_each_step_of_deductible_is_measured_on_the_policies_that_have_at_most_the_lower(tmp_path):
    rows = claims()
    found = calculate(tmp_path, "deductible", "deductibles", claim_sizes=as_table(rows))
    left = [1]
    for low, high in pairwise(DEDUCTIBLES.values()):
        known = [(paid + own) * factor for paid, _, own, factor in rows if own * factor <= low]
        left.append(left[-1] * sum(max(size - high, 0) for size in known) / sum(max(size - low, 0) for size in known))
    for level, share in zip(DEDUCTIBLES, left, strict=True):
        assert found.figures[f"relativity.deductible.{level}.at_base"].value == pytest.approx(share / left[1])


def test_net_and_ground_up_bands_give_one_answer(tmp_path):
    net = "Deductible,From,To,Claims,Losses\n250,1,250,10,1000\n250,251,750,10,5000\n250,751,,10,40000"
    ground_up = "Deductible,From,Claims,Ground-up losses\n250,251,10,3500\n250,501,10,7500\n250,1001,10,42500"
    for name, table in (("net", net), ("ground_up", ground_up)):
        figures = calculate(tmp_path / name, "deductible", "deductibles", loss_sizes=table).figures
        assert figures["relativity.deductible.500.eliminated"].value == 1000 + 20 * 250
        assert figures["relativity.deductible.1000.eliminated"].value == 2500 + 10 * 500


def test_a_limit_that_no_policy_has_keeps_its_current_step(tmp_path):
    table = "Policy limit,From,Claims,Losses\n50000,0,90,900000\n50000,25000,10,400000"
    found = calculate(tmp_path, own={"standard": 1000}, loss_sizes=table)
    relative = [found.figures[f"relativity.limit.{key}.relative"].value for key in ("50_000", "100000")]
    assert relative == pytest.approx([Decimal(13000) / 11500, Decimal(13000) / 11500 * Decimal("1.125")])
    assert found.figures["relativity.limit.50_000.credibility"].value == Decimal("0.1")
    assert "No claims tell of $100,000" in found.figures_json().decode()


@pytest.mark.parametrize(
    ("variable", "selected", "expected"),
    [
        ("limit", (1, 1.2, 1.35), set()),
        ("limit", (1, 1.3, 1.25), {"more-cover-costs-less"}),
        ("limit", (1, 1.1, 1.5), {"layer-costs-more"}),
        ("deductible", (1.05, 1, 0.92), set()),
        ("deductible", (0.98, 1, 0.99), {"more-cover-costs-less"}),
        ("deductible", (1.02, 1, 0.8), {"layer-costs-more"}),
    ],
)
def test_relativities_out_of_order_are_warned_of(tmp_path, variable, selected, expected):
    levels, method = (LIMITS, "increased-limits") if variable == "limit" else (DEDUCTIBLES, "deductibles")
    table = relativities(variable.title(), levels, (1, 1.2, 1.35) if variable == "limit" else (1.05, 1, 0.9), selected)
    found = calculate(tmp_path, variable, method, relativities=table, claim_sizes=as_table(claims()))
    assert codes(found) == expected


def test_claims_that_stop_at_a_limit_are_queried_if_the_limits_are_missing(tmp_path):
    table = "\n".join(["Claim,Amount", *(f"C{number},{row[0]}" for number, row in enumerate(claims()))])
    assert "censored-claims" in codes(calculate(tmp_path, claim_sizes=table))


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        ({}, "needs the table loss_sizes or claim_sizes"),
        ({"loss_sizes": "From,Claims,Losses\n0,10,90000\n30000,5,900000"}, "both sides of the level 25,000"),
        ({"loss_sizes": "From,To,Claims,Losses\n0,25000,10,90\n25000,50000,5,200"}, "the average claim is 40"),
        ({"loss_sizes": "From,To,Claims,Losses\n0,25000,10,9000\n20000,25000,5,110000"}, "overlaps"),
        ({"claim_sizes": "Claim,Amount\nA,100\nB,200\nA,300"}, "line 4.*given again"),
        ({"claim_sizes": "Claim,Amount,Policy limit\nA,100,25000\nB,30000,25000"}, "more than the policy limit"),
        ({"claim_sizes": "Claim,Amount,Policy limit\nA,100,10000\nB,300,10000"}, "base level has no losses"),
    ],
)
def test_sizes_that_cannot_be_right_are_refused(tmp_path, tables, said):
    with pytest.raises(FilingError, match=said):
        calculate(tmp_path, **tables)


def test_sizes_stay_in_dollars_in_a_filing_in_thousands(tmp_path):
    tables = plain_tables() | {"relativities": OF_LIMITS, "claim_sizes": as_table(claims())}
    settings = {"amounts": "thousands", "relativities": {"limit": {"method": "increased-limits"}}}
    pages = filing_gen.calculate(write_company(tmp_path / "f", tables, **settings)).outline.pages
    assert "thousands" in str([table.notes for table in pages["indication"].tables()])
    assert "thousands" not in str([table.notes for table in pages["relativity.limit"].tables()])


def test_an_open_ground_up_band_counts_up_to_its_policys_limit(tmp_path):
    rows = ["25000,0,25000,90,900000", "25000,25000,,10,800000"]
    rows += ["100000,0,25000,80,800000", "100000,25000,50000,10,400000", "100000,50000,100000,10,700000"]
    found = calculate(tmp_path, loss_sizes="\n".join(["Policy limit,From,To,Claims,Ground-up losses", *rows]))
    severities = [figure.value for id, figure in found.figures.items() if id.endswith(".limited_severity")]
    # 2,450,000 over all 200 claims, and then 400,000 and 200,000 over the 100 with the higher limit.
    assert severities == [12_250, 16_250, 18_250]
