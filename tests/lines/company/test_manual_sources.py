"""What a filing says of its manual's tables, where limits or losses set them. The data is synthetic."""

from decimal import Decimal as D
from itertools import cycle

import pytest

from .priced import words
from .test_manuals import ONLY_ZIPS, REVIEWED
from .with_manuals import STEPS, TABLES, WithManuals, is_near, seeded_rows, values

TWO = "coverages: {wind: {}, other: {rates: {coverages: [fire, theft]}}}"


def test_a_table_that_a_limit_moves_says_so_and_the_limit_is_on_each_coverage(tmp_path):
    filing = WithManuals(tmp_path / "f", {"wind": "8%", "other": "2%"}, TWO, proposed=ONLY_ZIPS)
    filing.table("wind_relativities", REVIEWED)
    assert "limits" not in filing.calculate().final_manual.tables["territories"].source
    found = filing.calculate(limits__territory__cap="12%")
    assert found.final_manual.tables["territories"].source == (
        "For wind, the relativities that this filing selects, as moved to meet the amendment's limits; "
        "otherwise, as written in the proposed manual"
    )
    text = " ".join(words(found).values())
    assert "takes these relativities only as far as the amendment's limits allow" in text
    assert "Each coverage's change in each territory is held to 12.0% or less" in text
    assert "change for each territory" not in text
    assert words(found)["summary"].count("The rate pages give relativities for") == 1


def test_one_coverage_has_a_change_for_each_territory_and_no_review_is_claimed(tmp_path):
    found = WithManuals(tmp_path / "f").calculate(limits__territory__cap="12%")
    source = found.final_manual.tables["territories"].source
    assert source == "The proposed manual's values, as moved to meet the amendment's limits"
    assert "The change for each territory is held" in words(found)["summary"]
    assert "give relativities for" not in words(found)["summary"]


def test_a_table_that_a_total_cap_moves_says_so(tmp_path):
    filing = WithManuals(tmp_path / "f", more="relativities: {territory: {total_cap: 15%}}", proposed=ONLY_ZIPS)
    found = filing.table("relativities", REVIEWED).calculate()
    assert "as moved to meet its cap" in found.final_manual.tables["territories"].source


@pytest.mark.parametrize("limits", [("100000", "250000"), ("$100K", "$250K"), ('"$100,000"', '"$250,000"')])
def test_increased_limits_that_are_priced_from_losses_feed_their_table(tmp_path, limits):
    steps = STEPS.replace("policy:", "  - {name: Limit, times: ilf, only: [theft]}\npolicy:")
    tables = {**TABLES, "ilf": "Limit,Factor|{},1.00|{},1.20|1000000,2.00".format(*limits)}
    chosen = cycle(limit.strip('"') for limit in limits)
    rows = [{**row, "Limit": next(chosen)} for row in seeded_rows()]
    more = "relativities: {limit: {method: increased-limits}}"
    filing = WithManuals(tmp_path / "f", more=more, steps=steps, tables=tables, rows=rows)
    filing.table("relativities", "Variable,Level,Current,Exposure|Limit,100000,1.00,10|Limit,250000,1.20,10")
    found = filing.table("claim_sizes", "Claim,Ground-up amount|1,50000|2,50000|3,130000|4,400000").calculate()
    # 480,000 within the higher limit, over 300,000 within the lower.
    assert list(values(filing.final(found), "ilf").values()) == [1, D("1.6"), 2]
    assert is_near(filing.changes(found)["all"], 8)
    assert "the losses in each layer" in found.final_manual.tables["ilf"].source
