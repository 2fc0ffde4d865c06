"""A company's filing rolled forward: the rates that it proposed become current."""

from collections.abc import Mapping, Sequence

from filing_gen.comparison.stored import as_rows
from filing_gen.figures import CHANGE, FACTOR, Figure, add_months, constant, slug, weighted_average
from filing_gen.filing.roll_forward import (
    Roll,
    by_rules,
    clear,
    last_review_is_trend_date,
    proposed_becomes_current,
)
from filing_gen.inputs import DataRow, Draft
from filing_gen.inputs.draft import copy_table
from filing_gen.inputs.values.codes import level_ids, spelt_out
from filing_gen.steps.development.last_review import LAST_ULTIMATES
from filing_gen.steps.rating.past_table import PAST_POLICIES
from filing_gen.steps.relativities.review import rows_by_level

from .last_filing import assumptions, inputs_of
from .last_ultimates import ultimates_kept
from .settings import CompanySettings, CoverageSettings
from .table_specs import LAST_FILING, LAST_INPUTS


def _keep_assumptions(roll: Roll[CompanySettings]) -> None:
    """Write this year's assumptions, inputs and ultimates as the tables that next year's are compared with."""
    rows = [[*key, value] for key, value in assumptions(roll.filing, roll.as_calculated).items()]
    roll.draft.put_table(LAST_FILING.names, list(LAST_FILING.columns), rows)
    inputs = list(as_rows(inputs_of(roll.filing, roll.as_calculated)))
    roll.draft.put_table(LAST_INPUTS.names, list(LAST_INPUTS.columns), inputs)
    for name, ultimates in ultimates_kept(roll.filing, roll.as_calculated).items():
        roll.draft.put_table(name, list(LAST_ULTIMATES.columns), ultimates)


def _revise_coverages(roll: Roll[CompanySettings]) -> None:
    """Each coverage's premium and rates take its change. Each then has a rate history of its own."""
    for key, own in roll.settings.of_coverages().items():
        ids, group, tables = (f"{key}.", f"coverages.{key}.", f"{key}_") if roll.settings.coverages else ("", "", "")
        mine = {id.removeprefix(ids): figure for id, figure in roll.figures.items() if id.startswith(ids)}
        change = mine["rate_change"].round(CHANGE.decimals + 1)
        # Experience at the level of loss costs moves with them, and not with the multiplier.
        taken = mine["indication.change"] if own.multiplier.is_of_loss_costs else change
        _record_change(roll, own, tables, _as_rate(taken))
        if own.multiplier.current:
            roll.draft.set(f"{group}multiplier.current", mine["multiplier.selected"])
        for amount, places in ((own.in_force.premium, 0), (own.in_force.average, 2)):
            if amount:
                roll.draft.carry(amount, (amount * (1 + taken)).round(places))
        given = own.credibility
        if "credibility.weight" in mine and not (
            given.is_countrywide or given.change or given.loss_ratio or given.pure_premium
        ):
            roll.draft.set(f"{group}credibility.last_indicated", _as_rate(mine["indication.change"]))
            roll.draft.set(f"{group}credibility.last_taken", _as_rate(taken))
        _revise_base_rate(roll.draft, own, mine, group)
        if table := roll.filing.optional_table(f"{tables}relativities"):
            proposed = _revise_relativities(roll, table.rows, mine)
            _name_base_levels(roll.draft, own, table.rows, proposed, group)
    if roll.settings.coverages:
        roll.draft.remove_table("rate_history")


def _remind_of_dates(roll: Roll[CompanySettings]) -> None:
    settings, draft = roll.settings, roll.draft
    change = "first step" if roll.steps > 1 else "proposed change"
    draft.to_do(
        f"The {change} is taken to have been made in full on {roll.start}. If it was not, correct the rate "
        "history, or the premium at current rates."
    )
    draft.to_do(f"Set evaluation_date, as to {add_months(settings.evaluation_date, 12)}, and review each selection.")


def _as_rate(change: Figure) -> str:
    return f"{change.round(CHANGE.decimals + 1).value:.2%}"


def _record_change(roll: Roll[CompanySettings], settings: CoverageSettings, prefix: str, change: str) -> None:
    """Record the change wherever next year's premium is brought to current rates."""
    draft, experience = roll.draft, roll.filing.table(f"{prefix}experience")
    factor = 1 + constant(change.removesuffix("%")) / 100
    draft.bring_to_level(f"{prefix}premium_trend", ["Premium at current rates"], factor)
    roll.scale(roll.rows(f"{prefix}premium_trend"), "Average premium", factor, places=2)

    def has(column: str) -> bool:
        return any(row.has(column) for row in experience.rows)

    if PAST_POLICIES.names in draft.tables:
        return  # They will be re-rated under the manual that is then current.
    if has("Premium at current rates"):
        draft.bring_to_level(f"{prefix}experience", ["Premium at current rates"], factor)
    elif has("On-level factor"):
        roll.scale(experience.rows, "On-level factor", factor, places=FACTOR.places + 1)
    elif price := settings.premium.current_price:
        draft.carry(price, (price * factor).round(4))
    elif has("Earned premium"):
        name = f"{prefix}rate_history"
        if name not in draft.tables:
            if shared := roll.filing.optional_table("rate_history"):
                draft.tables[name] = copy_table(shared)
            else:
                draft.put_table(name, ["Effective date", "Change"], [])
        draft.add_row(name, {"Effective date": roll.start, "Change": change})


def _revise_base_rate(draft: Draft, settings: CoverageSettings, figures: Mapping[str, Figure], group: str) -> None:
    if settings.rates.base:
        draft.set(f"{group}rates.base", figures["base_rate.proposed"])
    if fee := settings.rates.proposed_fee:
        draft.set(f"{group}rates.fee", fee)
        draft.carry(fee, None)


def _name_base_levels(
    draft: Draft, settings: CoverageSettings, rows: Sequence[DataRow], proposed: Mapping[int, Figure], group: str
) -> None:
    """Name each base level that is no longer the first with a relativity of 1, as when a limit has moved it."""
    for variable, levels in rows_by_level(rows).items():
        name = spelt_out(next(iter(levels.values())).code("Variable"))
        written = next((key for key in settings.relativities if spelt_out(key) == name or slug(key) == variable), None)
        if written and settings.relativities[written].base:
            continue
        base = next(level for level, row in levels.items() if row.number("Current").value == 1)
        if base != next((level for level, row in levels.items() if proposed[row.line].value == 1), None):
            draft.set(f"{group}relativities.{written or name}.base", base)


def _revise_relativities(
    roll: Roll[CompanySettings], rows: Sequence[DataRow], figures: Mapping[str, Figure]
) -> dict[int, Figure]:
    """Make the proposed relativities current, and return them by their rows' lines."""
    revised = {}
    moves: dict[str, list[tuple[DataRow, Figure]]] = {}
    named = [
        (variable, name, levels[level])
        for variable, levels in rows_by_level(rows).items()
        for level, name in level_ids(levels).items()
    ]
    for variable, level, row in named:
        own, held = f"relativity.{variable}.{level}", f"base_rate.held.{variable}.final.{level}"
        stages = (f"base_rate.limited.{variable}.{level}.relativity", f"{held}.relativity", f"{own}.selected")
        proposed = revised[row.line] = next(figures[id] for id in stages if id in figures)
        roll.draft.set_cell(row, "Current", proposed)
        if row.has("Selected"):
            roll.draft.set_cell(row, "Selected", None)
        if row.has("Premium"):
            moves.setdefault(variable, []).append((row, proposed / row.number("Current")))
    # Each level's premium moves with its relativity, and all of them together by the coverage's change.
    for levels in moves.values():
        mean = weighted_average([move for _, move in levels], [row.number("Premium") for row, _ in levels])
        for row, move in levels:
            roll.scale([row], "Premium", move / mean * (1 + figures["rate_change"]), places=0)
    return revised


roll_forward = by_rules(
    last_review_is_trend_date,
    clear("shortfall", "prior_filing"),
    proposed_becomes_current("minimum_premium"),
    _keep_assumptions,
    _revise_coverages,
    _remind_of_dates,
)
