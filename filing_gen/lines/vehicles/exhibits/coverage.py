"""The indications' exhibits, and those of the losses and loss costs that go into them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from filing_gen.document import Block, Cell, Column, Page, Table, day_label, total_row
from filing_gen.figures import Figure
from filing_gen.lines.vehicles.coverage import CoverageReview
from filing_gen.lines.vehicles.indication import VehicleIndication
from filing_gen.lines.vehicles.settings import NAMES, VehicleSettings
from filing_gen.steps.indication import experience_table, indication_worksheet
from filing_gen.steps.trend import losses_table, periods_note, periods_table, trended_table
from filing_gen.steps.yearly import YEAR_ENDING

_EXTENDED = "Each year's exposures extended at the loss costs now in force"


@dataclass(frozen=True)
class Reviewed:
    """A class of vehicles. `prefix` starts the keys of its pages, and the rest is by coverage.

    `applied` are the changes that an amendment applies. `filed` and `amended` are those that the loss costs give, where
    the indications are the state's own. `experience_notes` are added to those tables' own, and `loss_notes` follow the
    number of the column of reported losses.
    """

    subtitle: str
    reviews: Mapping[str, CoverageReview]
    applied: Mapping[str, Figure]
    filed_heading: str = "Filed"
    filed: Mapping[str, Figure] = field(default_factory=dict)
    amended: Mapping[str, Figure] = field(default_factory=dict)
    prefix: str = ""
    experience_notes: Mapping[str, str] = field(default_factory=dict)
    loss_notes: Mapping[str, str] = field(default_factory=dict)

    def link(self, key: str) -> str:
        """A reference to one of the class's pages."""
        return f"[[{self.prefix}{key}]]"

    def page(self, key: str, title: str, blocks: list[Block]) -> Page:
        """One of the class's pages."""
        return Page(self.prefix + key, title, blocks, self.subtitle)

    def experience(self, key: str, title: str, notes: Mapping[str, str]) -> Table:
        """A coverage's years, with `notes` by column."""
        found = self.reviews[key].indication
        own = {"data": self.experience_notes.get(key, ""), "weights": _why_these_years(found), **notes}
        return experience_table(found.experience, title=title, notes=own)

    def results(self, keys: list[str], net_trend: str) -> Table:
        """The lines that end in the coverages' changes. `net_trend` is the note on that line."""
        each = {NAMES[key]: self.reviews[key].indication for key in keys}
        counts = [
            ("Claims in the years used", [found.weights.claims_used for found in each.values()]),
            ("Claims for full credibility", [found.rules.standard.full for found in each.values()]),
        ]
        sheet = indication_worksheet(each, counts=counts)
        chosen, label = {key: self.reviews[key].indication.filed_change for key in keys}, f"{self.filed_heading} change"
        if any(self.filed[key].value != chosen[key].value for key in keys if key in self.filed):
            sheet.add("filed", "Change before selected loss costs", list(chosen.values()))
            sheet.add("priced", label, [self.filed[key] for key in keys], total=True)
        else:
            sheet.add("filed", label, list(chosen.values()), total=True)
        sheet.add("applied", "Change applied", [self.applied.get(key) for key in keys], total=not self.amended)
        sheet.add("amended", "Amended change", [self.amended.get(key) for key in keys], total=True)
        first = self.reviews[keys[0]]
        years, periods = first.indication.expectation.years, next(iter(first.losses.values())).projection.periods
        span = (
            "The latest year's projection period." if years.value == periods.latest.value else "Since the last review."
        )
        notes = {
            "net_trend": net_trend,
            "years": "" if years.calculated else span,
            "credibility": "From [[credibility.experience]].",
            "applied": "From [[amendment]].",
            "amended": "What the proposed loss costs give, after any limits and rounding.",
        }
        return sheet.table(notes=notes)


def latest_year(reviews: Mapping[str, CoverageReview]) -> str:
    """The end of the latest year of experience, as it is printed."""
    return day_label(max(year for review in reviews.values() for year in review.data.loss_costs))


def _why_these_years(indication: VehicleIndication) -> str:
    weights, standard = indication.weights, indication.rules.standard
    if weights.years_used.calculated:
        return f"Years used: {weights.years_counted}, by selection."
    if not weights.averages:
        return f"Years used: {weights.years_counted}, with weights that we select."
    tests = []
    for (years, claims), threshold in zip(
        weights.averages.items(), (standard.full, standard.intermediate), strict=False
    ):
        passed = claims.value > threshold.value
        mark = " (selected)" if claims.calculated else ""
        left = weights.years_averaged[years]
        span = f"the latest {years} years" if left == years else f"the {left} that we count of the latest {years} years"
        if left or claims.calculated:
            tests.append(f"{claims}{mark} in {span}, {'above' if passed else 'not above'} {threshold}")
        else:
            tests.append(f"none of the latest {years} years is counted")
        if passed:
            break
    return f"Years used: {weights.years_counted}. Average claims a year: {'; '.join(tests)}."


def coverage_exhibits(settings: VehicleSettings, reviewed: Reviewed) -> list[Page]:
    """Each indication, then the losses and loss costs behind it."""
    physical_damage = [key for key in reviewed.reviews if key != "liability"]
    return [
        *(_liability(settings, reviewed) if "liability" in reviewed.reviews else []),
        *(_physical_damage(reviewed, physical_damage) if physical_damage else []),
    ]


def _liability(settings: VehicleSettings, reviewed: Reviewed) -> list[Page]:
    review, derivation = reviewed.reviews["liability"], reviewed.link("liability.losses")
    notes = {
        "base": f"{_EXTENDED}.",
        "losses": f"Limited to ${settings.basic_limit} an occurrence, and developed and trended in {derivation}.",
        "claims": "Incurred bodily injury and property damage claims.",
    }
    indication: list[Block] = [
        reviewed.experience("liability", "", notes),
        reviewed.results(["liability"], f"1 + the combined trend in {derivation}."),
    ]
    development = reviewed.link("development.liability")
    sources = {"development": development, "expense": "[[expense]]", "trend": "[[trend.claim_cost]]"}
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
        [periods_note(periods), "The combined trend weights the two by the latest year's developed losses."],
    )
    losses = [
        losses_table(part, title=NAMES[k], reported_as="Incurred, with allocated expense", sources=sources)
        for k, part in review.losses.items()
    ]
    return [
        reviewed.page("liability.indication", "Liability indication", indication),
        reviewed.page("liability.losses", "Liability losses", [*losses, combined]),
    ]


def _physical_damage(reviewed: Reviewed, keys: list[str]) -> list[Page]:
    notes = {
        "base": f"{_EXTENDED}, and trended in {reviewed.link('physical_damage.loss_costs')}.",
        "losses": f"Developed and trended in {reviewed.link('physical_damage.losses')}.",
        "claims": "Paid claims.",
    }
    indication: list[Block] = []
    losses: list[Block] = []
    loss_costs: list[Block] = []
    development = reviewed.link("development.physical_damage")
    for key in keys:
        review, name = reviewed.reviews[key], NAMES[key]
        assert review.loss_costs is not None
        indication.append(reviewed.experience(key, name, notes if key == keys[-1] else {}))
        sources = {"development": development, "expense": "[[expense]]", "trend": reviewed.link(f"trend.{key}")}
        note = reviewed.loss_notes.get(key, "")
        losses.append(
            losses_table(review.losses[key], title=name, reported_as="Paid losses", reported_note=note, sources=sources)
        )
        source, amount = reviewed.link("trend.ocn"), "Aggregate loss cost at current level"
        loss_costs.append(
            trended_table(review.loss_costs, title=name, amount=amount, trend="Annual OCN trend", source=source)
        )
    indication.append(reviewed.results(keys, "(1 + loss trend) ÷ (1 + OCN trend)."))
    longest = max((reviewed.reviews[key] for key in keys), key=lambda review: len(review.indication.ratios))
    assert longest.loss_costs is not None
    losses.append(periods_table(next(iter(longest.losses.values())).projection.periods))
    loss_costs.append(periods_table(longest.loss_costs.periods))
    return [
        reviewed.page("physical_damage.indication", "Physical damage indications", indication),
        reviewed.page("physical_damage.losses", "Physical damage losses", losses),
        reviewed.page("physical_damage.loss_costs", "Physical damage aggregate loss costs", loss_costs),
    ]
