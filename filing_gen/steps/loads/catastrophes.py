"""A provision for catastrophes, from their long history and from a model."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from filing_gen.document import Table
from filing_gen.document.columns import Columns
from filing_gen.document.worksheet import Worksheet
from filing_gen.figures import (
    DOLLARS,
    FACTOR,
    PERCENT,
    Figure,
    Format,
    Scope,
    exp,
    intercept,
    is_part,
    round_down,
    slug,
    years_between,
)
from filing_gen.figures.names import in_sentence
from filing_gen.inputs import AnyState, Count, DataTable, Measured, TableSpec, Yearly
from filing_gen.inputs.columns import LOSSES, VOLUME
from filing_gen.inputs.schema import AMOUNT, YEAR, optional
from filing_gen.inputs.settings.explanations import Explains
from filing_gen.inputs.settings.inheritance import Inherited
from filing_gen.inputs.tables.required import not_negative, positive
from filing_gen.inputs.values.measures import Measure
from filing_gen.methods.by_year import ByYear, name_years
from filing_gen.methods.trend import average_accident_date, exponential_fit

from ..expense.provision_exhibits import AVERAGE_WORDS
from ..expense.provisions import average_ratio
from ..rounding import MONEY
from .large_losses import LOAD

OTHER_LOSSES, PREMIUM, INSURANCE = _BASES = ("Other losses", "Premium", "Amount of insurance")
CATASTROPHES = TableSpec(
    "catastrophes",
    "Many years of the catastrophe losses that are not modeled, with one of three bases to measure them against",
    {
        "Year": YEAR,
        "Catastrophe losses": AMOUNT,
        OTHER_LOSSES: optional(LOSSES),
        **dict.fromkeys((PREMIUM, INSURANCE), optional(VOLUME)),
    },
    when="to calculate a provision for catastrophes",
    yearly=True,
)
_PER_UNIT, _INSURED = Format(3), Format(2)
_MODELED = Measure("rate", "a modeled loss ratio", "12%", (0, 5), (0, 0.7))
_EXPLAINED = Explains(always=("average",), if_given=("load", "modeled_loss_ratio", "modeled_pure_premium"))
_MODELS_RESULT = Explains(if_given=("modeled_loss_ratio", "modeled_pure_premium"))


class CatastropheSettings(Inherited):
    """How catastrophes are provided for. Modeled losses include their adjustment expense."""

    alternatives: ClassVar = ((("modeled_loss_ratio",), ("modeled_pure_premium",)),)

    load: Yearly[Annotated[Figure, Measured(LOAD)] | None] = Field(
        None, description="Catastrophes that are not modeled, as a ratio to other losses"
    )
    average: AnyState[Literal["simple", "volume"]] = Field(
        "simple", title="Average of the catastrophe history", description="How the history is averaged"
    )
    modeled_loss_ratio: Yearly[Annotated[Figure, Measured(_MODELED)] | None] = Field(
        None, description="Modeled catastrophe losses and expense, as a ratio to projected premium"
    )
    modeled_pure_premium: Yearly[Count | None] = Field(
        None,
        title="Modeled catastrophe losses and expense for each exposure",
        description="The same, for each exposure",
    )
    model: Annotated[str, _MODELS_RESULT] = Field(
        "", title="Catastrophe model", description="The model and its version, for the memorandum"
    )
    reason: Annotated[str, _EXPLAINED] = Field(
        "", title="Reason for the treatment of catastrophes", description="Why catastrophes are treated so"
    )


@dataclass(frozen=True)
class History:
    """Catastrophe `losses` as `ratios` to their `bases`, which are what `basis` names."""

    basis: str
    losses: Mapping[int, Figure]
    bases: Mapping[int, Figure]
    ratios: Mapping[int, Figure]
    average: Figure


@dataclass(frozen=True)
class Insured:
    """The amount of insurance for each exposure: `averages`, their fit, and its value at the prospective date.

    That is `projected`, which lies a `part` of the way from the fitted year `before` to the one `after`.
    """

    exposures: ByYear
    averages: ByYear
    fitted: ByYear
    before: Figure
    after: Figure
    part: Figure
    projected: Figure


@dataclass(frozen=True)
class Catastrophes:
    """The provision for catastrophes that are not modeled: a `factor` on other losses, or a cost of its own.

    A `loss_ratio` or `pure_premium` comes from the history's average, `loaded` for adjustment expense.
    """

    settings: CatastropheSettings
    history: History | None = None
    load: Figure | None = None
    factor: Figure | None = None
    expense_factor: Figure | None = None
    loaded: Figure | None = None
    insured: Insured | None = None
    loss_ratio: Figure | None = None
    pure_premium: Figure | None = None

    @property
    def is_provided(self) -> bool:
        """Whether there is any provision at all."""
        return bool(self.history or self.load or self.settings.modeled_loss_ratio or self.settings.modeled_pure_premium)


def catastrophe_provision(
    scope: Scope,
    settings: CatastropheSettings,
    *,
    table: DataTable | None,
    exposures: ByYear,
    accident_date: Figure,
    expense_factor: Figure | None,
) -> Catastrophes:
    """The provision that the settings and the history give. Amounts of insurance are projected to `accident_date`.

    Ids are ratio.<year>, average, and the result's name.
    """
    history = read_history(scope, table, settings.average) if table else None
    if settings.load and table and history and history.basis != OTHER_LOSSES:
        raise table.error(
            f"catastrophes.load is a ratio to other losses, but this table's is to {history.basis}",
            code="conflicting-settings",
        )
    if table is None or history is None or history.basis == OTHER_LOSSES:
        given = settings.load or (history.average if history else None)
        load = given and scope.put("load", given, "load on other losses", PERCENT)
        return Catastrophes(settings, history, load, load and scope.put("factor", 1 + load, "factor", FACTOR))
    loaded = history.average
    if expense_factor:
        format = history.average.format or PERCENT
        loaded = scope.rounded("loaded", loaded * expense_factor, "average ratio with adjustment expense", format)
    if history.basis == PREMIUM:
        return Catastrophes(settings, history, expense_factor=expense_factor, loaded=loaded, loss_ratio=loaded)
    exposures = _whole_years(exposures)
    if len(exposures) < 2 or any(year.year not in history.bases for year in exposures):
        raise table.error(
            "expected a row for each of two or more whole years of the experience, which must give Exposure",
            code="missing-year",
        )
    insured = _insured(scope("insured", "amount of insurance per exposure"), history, exposures, accident_date)
    amount = scope.rounded("pure_premium", loaded * insured.projected, "pure premium, not modeled", MONEY)
    return Catastrophes(
        settings, history, expense_factor=expense_factor, loaded=loaded, insured=insured, pure_premium=amount
    )


def _whole_years(exposures: ByYear) -> ByYear:
    return {year: count for year, count in exposures.items() if not is_part(year)}


def read_history(scope: Scope, table: DataTable, how: Literal["simple", "volume"]) -> History:
    """The table of catastrophes, with each year's ratio and their average."""
    given = [basis for basis in _BASES if any(row.has(basis) for row in table.rows)]
    if len(given) != 1:
        raise table.error(f"expected one of the columns {', '.join(_BASES)}, and only one", code="missing-column")
    basis, losses, bases, ratios = given[0], {}, {}, {}
    format = _PER_UNIT if basis == INSURANCE else PERCENT
    for y, row in sorted(table.keyed(lambda row: row.year("Year")).items()):
        losses[y] = scope.put(f"losses.{y}", not_negative(row, "Catastrophe losses"), f"losses, {y}", DOLLARS)
        unit = Format() if basis == INSURANCE else DOLLARS
        bases[y] = scope.put(f"{slug(basis)}.{y}", positive(row, basis), f"{in_sentence(basis)}, {y}", unit)
        ratios[y] = scope.rounded(f"ratio.{y}", losses[y] / bases[y], f"ratio to {in_sentence(basis)}, {y}", format)
    if absent := sorted(set(range(min(losses), max(losses))) - losses.keys()):
        scope.warn(
            f"{table.file} has no row for {absent[0]}. Give a year without catastrophes as 0, or it is not counted.",
            code="missing-year",
            about=table.source,
            values=[absent],
        )
    mean = scope.rounded(
        "average", average_ratio(losses, bases, ratios, how), f"average ratio to {in_sentence(basis)}", format
    )
    return History(basis, losses, bases, ratios, mean)


def _insured(scope: Scope, history: History, exposures: ByYear, accident_date: Figure) -> Insured:
    quotients = {year: history.bases[year.year] / count for year, count in exposures.items()}
    averages = name_years(scope, "average", quotients, "actual", _INSURED)
    fit, latest = exponential_fit(averages), max(exposures)
    place = len(averages) + years_between(average_accident_date(latest), accident_date)
    level = intercept(fit.logs, range(1, len(averages) + 1))
    ahead = range(1, int(place.value) - len(averages) + 2)
    future = {
        date(latest.year + n, latest.month, 28 if latest.month == 2 else latest.day): exp(
            level + fit.growth * (len(averages) + n)
        )
        for n in ahead
    }
    before = scope.rounded("before", exp(level + fit.growth * round_down(place)), "fitted, year before", _INSURED)
    after = scope.rounded("after", exp(level + fit.growth * (round_down(place) + 1)), "fitted, year after", _INSURED)
    part = scope.put("part", place - round_down(place), "part of the year between", FACTOR)
    return Insured(
        exposures=exposures,
        averages=averages,
        fitted=name_years(scope, "fitted", fit.fitted() | future, "fitted", _INSURED),
        before=before,
        after=after,
        part=part,
        projected=scope.rounded("projected", before + (after - before) * part, "projected", _INSURED),
    )


def catastrophe_tables(found: Catastrophes) -> list[Table]:
    """The history and the steps from it to the provision; nothing if there is no history."""
    if (history := found.history) is None:
        return []
    years = Columns(history.ratios, "Year")
    years.add("base", history.basis, history.bases)
    years.add("losses", "Catastrophe losses", history.losses)
    note = f"The average is {AVERAGE_WORDS[found.settings.average]}."
    years.add("ratio", "Ratio", history.ratios, formula=True, total=history.average, note=note)
    tables, sheet = [years.table("Catastrophes that are not modeled", total="Average")], Worksheet()
    sheet.add("average", f"Average ratio to {in_sentence(history.basis)}", [history.average])
    sheet.add("load", "Selected load", [found.load])
    sheet.add("factor", "Catastrophe factor", [found.factor], formula=True, total=True)
    if found.expense_factor:
        sheet.add("expense", "Adjustment expense factor", [found.expense_factor])
        sheet.add("loaded", "Ratio with adjustment expense", [found.loaded], formula=True)
    if insured := found.insured:
        fit = Columns(insured.fitted)
        fit.add("amount", INSURANCE, {year: history.bases[year.year] for year in insured.averages})
        fit.add("exposure", "Exposure", insured.exposures)
        fit.add("average", "Amount per exposure", insured.averages, formula=True)
        fit.add("fitted", "Exponential fit", insured.fitted)
        tables.append(fit.table("Amount of insurance per exposure"))
        sheet.add("before", "Fitted amount, year centered before the future date of accident", [insured.before])
        sheet.add("after", "Fitted amount, a year later", [insured.after])
        sheet.add("part", "Part of that year up to the future date", [insured.part])
        sheet.add("insured", "Projected amount of insurance per exposure", [insured.projected], formula=True)
        sheet.add("amount", "Catastrophe pure premium, not modeled", [found.pure_premium], formula=True, total=True)
    return [*tables, sheet.table("Provision")]
