"""Section B: the indications, and the losses and loss costs that go into them."""

from collections.abc import Mapping

from filing_gen.document import Block, Cell, Page, Table, day_label, total_row
from filing_gen.figures import Figure

from ..revision import Revision
from ..vehicles.indication_tables import experience_table, result_table
from ..vehicles.projection_tables import loss_costs_table, losses_table, periods_table
from ..vehicles.series import YEAR_ENDING
from ..vehicles.settings import NAMES, PHYSICAL_DAMAGE
from .rating import Revised
from .review import CoverageReview
from .settings import ZoneRatedSettings

_SUBTITLE = "Multistate zone-rated risks"
_EXTENDED = "(1) is each year's exposures extended at the loss costs now in force"


def indication_exhibits(
    settings: ZoneRatedSettings, reviews: Mapping[str, CoverageReview], revision: Revision[Revised]
) -> list[Page]:
    def amended(*keys: str) -> list[Figure]:
        return [revision.changes[key] for key in keys] if revision.is_amended else []

    physical_damage = {key: reviews[key] for key in PHYSICAL_DAMAGE}
    return [
        *_liability(settings, reviews["liability"], amended("liability")),
        *_physical_damage(settings, physical_damage, amended(*PHYSICAL_DAMAGE)),
    ]


def _loss_periods(settings: ZoneRatedSettings, review: CoverageReview) -> Table:
    note = f"Losses are projected to one year after the assumed implementation date, {settings.trend_date}."
    return periods_table(next(iter(review.losses.values())).projection, "accident", [note])


def _liability(settings: ZoneRatedSettings, review: CoverageReview, amended: list[Figure]) -> list[Page]:
    notes = [
        f"{_EXTENDED}.",
        f"(2) is limited to ${settings.basic_limit} an occurrence, developed and trended in [[liability.losses]].",
    ]
    indication: list[Block] = [
        experience_table(
            review.indication, "", [*notes, "(6) counts incurred bodily injury and property damage claims."]
        ),
        result_table(
            {"Liability": review.indication}, amended, ["(8) is 1 + the combined trend in [[liability.losses]]."]
        ),
    ]
    sources = "(2) is from [[development.liability]], (3) from [[expense]] and (5) from [[trend.claim_cost]]."
    parts = [part.projection for part in review.losses.values()]
    rows: list[list[Cell]] = [
        [day_label(year), *(part.trended[year] for part in parts), combined]
        for year, combined in review.indication.experience.losses.items()
    ]
    combined = Table(
        [YEAR_ENDING, *(NAMES[key] for key in review.losses), "Combined"],
        [*rows, total_row("Annual trend", *(part.trend for part in parts), review.loss_trend)],
        "Trended losses with all adjustment expense",
        ["The combined trend weights the two by the latest year's trended losses."],
    )
    losses = [
        losses_table(NAMES[k], part, "Incurred, with allocated expense", [sources]) for k, part in review.losses.items()
    ]
    return [
        Page("liability.indication", "Liability indication", indication, _SUBTITLE),
        Page("liability.losses", "Liability losses", [*losses, combined, _loss_periods(settings, review)], _SUBTITLE),
    ]


def _physical_damage(
    settings: ZoneRatedSettings, reviews: Mapping[str, CoverageReview], amended: list[Figure]
) -> list[Page]:
    notes = [
        f"{_EXTENDED}, and trended in [[physical_damage.loss_costs]].",
        "(2) is developed and trended in [[physical_damage.losses]]. (6) counts paid claims.",
    ]
    indication: list[Block] = [
        experience_table(review.indication, NAMES[key], notes) for key, review in reviews.items()
    ]
    results = {NAMES[key]: review.indication for key, review in reviews.items()}
    indication.append(result_table(results, amended, ["(8) is (1 + loss trend) ÷ (1 + OCN trend)."]))
    losses: list[Block] = []
    loss_costs: list[Block] = []
    for key, review in reviews.items():
        assert review.loss_costs is not None
        sources = f"(2) is from [[development.physical_damage]], (3) from [[expense]] and (5) from [[trend.{key}]]."
        losses.append(losses_table(NAMES[key], review.losses[key], "Paid losses", [sources]))
        loss_costs.append(loss_costs_table(NAMES[key], review.loss_costs, ["(2) is from [[trend.ocn]]."]))
    longest = max(reviews.values(), key=lambda review: len(review.indication.ratios))
    assert longest.loss_costs is not None
    note = f"Loss costs are projected to six months after the assumed implementation date, {settings.trend_date}."
    losses.append(_loss_periods(settings, longest))
    loss_costs.append(periods_table(longest.loss_costs, "writing", [note]))
    return [
        Page("physical_damage.indication", "Physical damage indications", indication, _SUBTITLE),
        Page("physical_damage.losses", "Physical damage losses", losses, _SUBTITLE),
        Page("physical_damage.loss_costs", "Physical damage aggregate loss costs", loss_costs, _SUBTITLE),
    ]
