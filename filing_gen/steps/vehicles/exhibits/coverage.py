"""The indications' exhibits, and those of the losses and loss costs that go into them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from filing_gen.document import Block, Cell, Column, Page, Table, day_label, total_row
from filing_gen.figures import Figure
from filing_gen.steps.trend.series import YEAR_ENDING

from ..coverage import CoverageReview
from ..settings import NAMES, VehicleSettings
from .indication import experience_table, result_table
from .projection import loss_costs_table, losses_table, periods_table

_EXTENDED = "(1) is each year's exposures extended at the loss costs now in force"


@dataclass(frozen=True)
class Reviewed:
    """A class of vehicles. `prefix` starts the keys of its pages, and the rest is by coverage.

    `amended` is empty unless the filing is. `experience_notes` and `loss_notes` are added to those tables' own.
    """

    subtitle: str
    reviews: Mapping[str, CoverageReview]
    amended: Mapping[str, Figure]
    prefix: str = ""
    experience_notes: Mapping[str, str] = field(default_factory=dict)
    loss_notes: Mapping[str, str] = field(default_factory=dict)

    def link(self, key: str) -> str:
        return f"[[{self.prefix}{key}]]"

    def page(self, key: str, title: str, blocks: list[Block]) -> Page:
        return Page(self.prefix + key, title, blocks, self.subtitle)

    def results(self, keys: list[str], note: str) -> Table:
        indications = {NAMES[key]: self.reviews[key].indication for key in keys}
        return result_table(indications, [self.amended[key] for key in keys if self.amended], [note])


def coverage_exhibits(settings: VehicleSettings, reviewed: Reviewed) -> list[Page]:
    physical_damage = [key for key in reviewed.reviews if key != "liability"]
    return [
        *(_liability(settings, reviewed) if "liability" in reviewed.reviews else []),
        *(_physical_damage(settings, reviewed, physical_damage) if physical_damage else []),
    ]


def _projected(settings: VehicleSettings) -> str:
    return f"Losses are projected to one year after the assumed effective date, {settings.trend_date}."


def _liability(settings: VehicleSettings, reviewed: Reviewed) -> list[Page]:
    review, derivation = reviewed.reviews["liability"], reviewed.link("liability.losses")
    notes = [
        reviewed.experience_notes.get("liability", ""),
        f"{_EXTENDED}.",
        f"(2) is limited to ${settings.basic_limit} an occurrence, developed and trended in {derivation}.",
        "(6) counts incurred bodily injury and property damage claims.",
    ]
    indication: list[Block] = [
        experience_table(review.indication, "", notes),
        reviewed.results(["liability"], f"(8) is 1 + the combined trend in {derivation}."),
    ]
    development = reviewed.link("development.liability")
    sources = f"(2) is from {development}, (3) from [[expense]] and (5) from [[trend.claim_cost]]."
    parts = [part.projection for part in review.losses.values()]
    periods = parts[0].periods
    rows: list[list[Cell]] = [
        [day_label(y), periods.starts[y], periods.end, periods.years[y], *(p.trended[y] for p in parts), combined]
        for y, combined in review.indication.experience.losses.items()
    ]
    columns = [
        Column(YEAR_ENDING),
        *(Column(label, ("Projection",)) for label in ("Average date of accident", "Projected to", "Years")),
        *(Column(label, ("Trended losses",)) for label in (*(NAMES[key] for key in review.losses), "Combined")),
    ]
    combined = Table(
        columns,
        [*rows, total_row("Annual trend", None, None, None, *(part.trend for part in parts), review.loss_trend)],
        "Both together",
        [_projected(settings), "The combined trend weights the two by the latest year's developed losses."],
    )
    losses = [
        losses_table(NAMES[k], part, "Incurred, with allocated expense", [sources]) for k, part in review.losses.items()
    ]
    return [
        reviewed.page("liability.indication", "Liability indication", indication),
        reviewed.page("liability.losses", "Liability losses", [*losses, combined]),
    ]


def _physical_damage(settings: VehicleSettings, reviewed: Reviewed, keys: list[str]) -> list[Page]:
    notes = [
        f"{_EXTENDED}, and trended in {reviewed.link('physical_damage.loss_costs')}.",
        f"(2) is developed and trended in {reviewed.link('physical_damage.losses')}.",
        "(6) counts paid claims.",
    ]
    indication: list[Block] = []
    losses: list[Block] = []
    loss_costs: list[Block] = []
    development = reviewed.link("development.physical_damage")
    for key in keys:
        review, name = reviewed.reviews[key], NAMES[key]
        assert review.loss_costs is not None
        own = [reviewed.experience_notes.get(key, ""), *notes * (key == keys[-1])]
        indication.append(experience_table(review.indication, name, own))
        sources = f"(2) is from {development}, (3) from [[expense]] and (5) from {reviewed.link(f'trend.{key}')}."
        losses.append(
            losses_table(name, review.losses[key], "Paid losses", [reviewed.loss_notes.get(key, ""), sources])
        )
        loss_costs.append(loss_costs_table(name, review.loss_costs, [f"(2) is from {reviewed.link('trend.ocn')}."]))
    indication.append(reviewed.results(keys, "(8) is (1 + loss trend) ÷ (1 + OCN trend)."))
    longest = max((reviewed.reviews[key] for key in keys), key=lambda review: len(review.indication.ratios))
    assert longest.loss_costs is not None
    note = f"Loss costs are projected to six months after the assumed effective date, {settings.trend_date}."
    losses.append(periods_table(next(iter(longest.losses.values())).projection, "accident", [_projected(settings)]))
    loss_costs.append(periods_table(longest.loss_costs, "writing", [note]))
    return [
        reviewed.page("physical_damage.indication", "Physical damage indications", indication),
        reviewed.page("physical_damage.losses", "Physical damage losses", losses),
        reviewed.page("physical_damage.loss_costs", "Physical damage aggregate loss costs", loss_costs),
    ]
