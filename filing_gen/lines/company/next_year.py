"""A company's filing rolled forward: the rates that it proposed become current."""

from collections.abc import Mapping

from filing_gen.figures import CHANGE, FACTOR, Figure, add_months, constant, slug, weighted_average
from filing_gen.inputs import Draft, Filing
from filing_gen.inputs.draft import copy_table
from filing_gen.steps.relativities.review import level_key

from .last_filing import assumptions
from .settings import CompanySettings, CoverageSettings
from .table_specs import LAST_FILING


def roll_forward(filing: Filing[CompanySettings], figures: Mapping[str, Figure], draft: Draft) -> None:
    """Record this change wherever next year's premium is brought to current rates, and keep this year's assumptions."""
    settings = filing.settings
    draft.set("last_review_date", settings.trend_date)
    draft.set("shortfall", None)
    draft.set("prior_filing", None)
    if (least := settings.minimum_premium) and least.proposed:
        draft.set("minimum_premium", {"current": least.proposed, "proposed": None})
    rows = [[*key, value] for key, value in assumptions(filing, figures).items()]
    draft.put_table(LAST_FILING.names, list(LAST_FILING.columns), rows)
    for key, own in settings.of_coverages().items():
        prefix = f"{key}." if settings.coverages else ""
        mine = {id.removeprefix(prefix): figure for id, figure in figures.items() if id.startswith(prefix)}
        group, tables = "coverages." * bool(prefix) + prefix, prefix.replace(".", "_")
        change = mine["rate_change"].round(CHANGE.decimals + 1)
        _record_change(filing, draft, tables, _as_rate(change))
        for name in ("premium", "average"):
            if amount := getattr(own.in_force, name):
                draft.carry(amount, (amount * (1 + change)).round(2 * (name == "average")))
        given = own.credibility
        if "credibility.weight" in mine and not (given.change or given.loss_ratio or given.pure_premium):
            draft.set(f"{group}credibility.last_indicated", _as_rate(mine["indication.change"]))
            draft.set(f"{group}credibility.last_taken", _as_rate(change))
        _revise_rates(filing, draft, own, mine, group=group, tables=tables)
    if settings.coverages:
        draft.remove_table("rate_history")
    start = settings.effective_date or settings.trend_date
    draft.to_do(
        f"The proposed change is taken to have been made in full on {start}. If it was not, correct the rate history, "
        "or the premium at current rates."
    )
    if settings.amendment and settings.amendment.phase_in > 1:
        draft.to_do("That change was phased in: replace it in the rate history with the steps taken so far.")
    draft.to_do(f"Set evaluation_date, as to {add_months(settings.evaluation_date, 12)}, and review each selection.")


def _as_rate(change: Figure) -> str:
    return f"{change.round(CHANGE.decimals + 1).value:.2%}"


def _record_change(filing: Filing[CompanySettings], draft: Draft, prefix: str, change: str) -> None:
    settings, experience = filing.settings, filing.table(f"{prefix}experience")
    factor = 1 + constant(change.removesuffix("%")) / 100
    trend = f"{prefix}premium_trend"
    draft.bring_to_level(trend, ["Premium at current rates"], factor)
    for row in filing.table(trend).rows if trend in draft.tables else ():
        if row.has("Average premium"):
            draft.set_cell(row, "Average premium", (row.number("Average premium") * factor).round(2))

    def has(column: str) -> bool:
        return any(row.has(column) for row in experience.rows)

    if has("Premium at current rates"):
        draft.bring_to_level(f"{prefix}experience", ["Premium at current rates"], factor)
    elif has("On-level factor"):
        for row in experience.rows:
            draft.set_cell(row, "On-level factor", (row.number("On-level factor") * factor).round(FACTOR.places + 1))
    elif has("Earned premium"):
        name = f"{prefix}rate_history"
        if name not in draft.tables:
            shared = filing.optional_table("rate_history")
            if shared:
                draft.tables[name] = copy_table(shared)
            else:
                draft.put_table(name, ["Effective date", "Change"], [])
        draft.add_row(name, {"Effective date": settings.effective_date or settings.trend_date, "Change": change})


def _revise_rates(
    filing: Filing[CompanySettings],
    draft: Draft,
    settings: CoverageSettings,
    figures: Mapping[str, Figure],
    *,
    group: str,
    tables: str,
) -> None:
    if settings.rates.base:
        draft.set(f"{group}rates.base", figures["base_rate.proposed"])
    if fee := settings.rates.proposed_fee:
        draft.set(f"{group}rates.fee", fee)
        draft.carry(fee, None)
    table = filing.optional_table(f"{tables}relativities")
    moves: dict[str, dict[int, Figure]] = {}
    for row in table.rows if table else ():
        variable, level = slug(row.code("Variable")), level_key(row.code("Level"))
        own, held = f"relativity.{variable}.{level}", f"base_rate.held.{variable}.final.{level}"
        stages = (f"base_rate.limited.{variable}.{level}.relativity", f"{held}.relativity", f"{own}.selected")
        proposed = next(figures[id] for id in stages if id in figures)
        draft.set_cell(row, "Current", proposed)
        if row.has("Selected"):
            draft.set_cell(row, "Selected", None)
        moves.setdefault(variable, {})[row.line] = proposed / row.number("Current")
    for by_line in moves.values():
        rows = [row for row in (table.rows if table else ()) if row.line in by_line and row.has("Premium")]
        if rows:
            # Each level's premium moves with its relativity, and all of them together by the coverage's change.
            mean = weighted_average([by_line[row.line] for row in rows], [row.number("Premium") for row in rows])
            for row in rows:
                factor = by_line[row.line] / mean * (1 + figures["rate_change"])
                draft.set_cell(row, "Premium", (row.number("Premium") * factor).round(0))
