"""The formula multiplier: the modification over the expected loss ratio, and any expense constant beside it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from filing_gen.figures import DOLLARS, FACTOR, PERCENT, Figure, Scope, Source, keyed, slug, total
from filing_gen.figures.names import in_sentence
from filing_gen.inputs import InputError
from filing_gen.inputs.settings.layers import FILING_FILE
from filing_gen.inputs.values.codes import name_ids, spelt_out
from filing_gen.steps.expense.multiplier import formula_multiplier, provision_name
from filing_gen.steps.expense.profit import Profit, profit_provision
from filing_gen.steps.expense.provisions import EXPENSES, ExpenseStudy, permissible_loss_ratio, study_expenses
from filing_gen.steps.rounding import MONEY

from .settings import AdoptionFiling, MultiplierSettings
from .terms import MultiplierGroup

_USUAL = ("commission", "other_acquisition", "general", "taxes")


@dataclass(frozen=True)
class ExpenseSupport:
    """What the provisions are drawn from, where they are not simply given."""

    study: ExpenseStudy | None
    profit: Profit | None


@dataclass(frozen=True)
class VariablePart:
    """The provisions that vary with premium, where an expense constant takes the `fixed` ones, by name."""

    fixed: Mapping[str, Figure]
    fixed_total: Figure
    loss_ratio: Figure


@dataclass(frozen=True)
class Multiplier:
    """The working of one multiplier.

    `provisions` are by name, with profit last. With `variable`, the `formula` is the variable multiplier.
    """

    group: MultiplierGroup
    current: Figure
    modification: Figure
    support: str
    provisions: Mapping[str, Figure]
    provided: Figure
    loss_ratio: Figure
    variable: VariablePart | None
    expense_multiplier: Figure | None
    formula: Figure
    current_constant: Figure | None


def read_support(filing: AdoptionFiling, scope: Scope) -> ExpenseSupport:
    """Any study of expenses and of profit. The ids are below expense."""
    settings, table, at = filing.settings.multiplier, filing.optional_table(EXPENSES.names), scope("expense", "Expense")
    if table and (twice := [key for key in _USUAL if getattr(settings.expenses, key)]):
        raise table.error(
            f"multiplier.expenses.{twice[0]} is given too. Keep one, and select a category's ratio to depart from it",
            code="conflicting-settings",
        )
    study = study_expenses(at, table, average=settings.expense_average) if table else None
    if (support := settings.target_return or settings.investment) is None:
        return ExpenseSupport(study, None)
    if settings.investment and not settings.expenses.profit:
        text = "multiplier.expenses.profit is missing: multiplier.investment shows the return that it gives"
        raise InputError(text, code="missing-setting", source=Source(FILING_FILE))
    others = [figure for key, figure in settings.expenses.given.items() if key != "profit"]
    others += [category.ratio for category in study.categories.values()] if study else []
    # Where coverages or companies have expenses of their own, no one loss ratio is left.
    is_one_ratio = not any(terms.expenses.given != settings.expenses.given for terms in settings.heirs().values())
    expenses = total(others) if others and is_one_ratio else None
    return ExpenseSupport(study, profit_provision(at, settings.expenses.profit, support, expenses=expenses))


def work_out(scope: Scope, settings: MultiplierSettings, group: MultiplierGroup, support: ExpenseSupport) -> Multiplier:
    """A group's formula multiplier. The ids are below multiplier, and then any company and coverage of its own."""
    at = group.scope(scope)
    current = group.terms.current
    if current is None:
        raise InputError(
            f"{'.'.join(group.path)}.current is missing{group.for_whom}: give the multiplier now in force",
            code="missing-setting",
            source=Source(FILING_FILE),
        )
    modification = at.put("modification", group.terms.modification or 1, "loss cost modification", FACTOR)
    provisions = _provisions(at, group, support)
    provided = at.put("provisions", total(provisions.values()), "provisions for expense and profit", PERCENT)
    loss_ratio = permissible_loss_ratio(at, provided, key="expected_loss_ratio")
    variable = _variable(at, settings, provisions, loss_ratio, support) if settings.expense_constant else None
    expense_multiplier, formula = formula_multiplier(
        at,
        modification,
        variable.loss_ratio if variable else loss_ratio,
        rounds_first=settings.round_expense_multiplier,
    )
    constant = group.terms.current_constant
    money = DOLLARS if constant and constant.value > 1 and not constant.value % 1 else MONEY
    return Multiplier(
        group=group,
        current=at.put("current", current, "current loss cost multiplier", FACTOR),
        modification=modification,
        support=group.terms.support,
        provisions=provisions,
        provided=provided,
        loss_ratio=loss_ratio,
        variable=variable,
        expense_multiplier=expense_multiplier,
        formula=formula,
        current_constant=constant and at.put("constant.current", constant, "current expense constant", money),
    )


def _given_provisions(group: MultiplierGroup, support: ExpenseSupport, where: str) -> dict[str, Figure]:
    """The provisions in the settings, by key. Profit may come from a target return instead."""
    if support.profit and support.profit.target and group.layers[-1][0].expenses.profit:
        raise InputError(
            "multiplier.expenses.profit and multiplier.target_return are both given",
            code="conflicting-settings",
            source=Source(FILING_FILE),
        )
    given = group.terms.expenses.given
    if support.profit and given.get("profit") is group.layers[-1][0].expenses.profit:
        given["profit"] = support.profit.provision
    if "profit" not in given:
        raise InputError(
            f"{where}.profit is missing{group.for_whom}: give it, even if 0%, or multiplier.target_return",
            code="missing-setting",
            source=Source(FILING_FILE),
        )
    return given


def _provisions(scope: Scope, group: MultiplierGroup, support: ExpenseSupport) -> dict[str, Figure]:
    """The provisions by name: those from the table expenses, and then those in the settings."""
    where = f"{'.'.join(group.path)}.expenses"
    given = _given_provisions(group, support, where)
    studied = {name: category.ratio for name, category in support.study.categories.items()} if support.study else {}
    if studied and (own := [key for key in _USUAL if key in given]):
        raise InputError(
            f"{where}.{own[0]} cannot be given beside the table expenses, which it would be added to",
            code="conflicting-settings",
            source=Source(FILING_FILE),
        )
    if not studied and (missing := [key for key in _USUAL if key not in given]):
        scope.warn(
            f"{where} has no {' or '.join(missing)}, so the multiplier provides for none. Write 0% to say so.",
            code="no-expense-provision",
            source=Source(FILING_FILE),
            values=[where, missing],
        )
    provisions = {
        name: scope.put(f"expense.{key}", studied[name], in_sentence(name), PERCENT)
        for name, key in name_ids(studied).items()
    }
    for key, figure in given.items():
        name = provision_name(key)
        if key in map(slug, studied) or name in studied:
            raise InputError(
                f"{where}.{key} is also a category of the table expenses. Keep one",
                code="conflicting-settings",
                source=Source(FILING_FILE),
            )
        provisions[name] = scope.put(f"expense.{key}", figure, in_sentence(name), PERCENT)
    return provisions


def _variable(
    scope: Scope,
    settings: MultiplierSettings,
    provisions: Mapping[str, Figure],
    loss_ratio: Figure,
    support: ExpenseSupport,
) -> VariablePart:
    assert settings.expense_constant
    categories = support.study.categories if support.study else {}
    parts = {name: c.ratio - c.variable for name, c in categories.items() if c.fixed_share.value}
    names = {figure.id.rpartition(".")[2]: name for name, figure in provisions.items()}
    for key, part in settings.expense_constant.fixed.items():
        where = keyed(part.source, f"multiplier.expense_constant.fixed.{key}")
        if (name := names.get(spelt_out(key)) or names.get(slug(key))) is None:
            raise InputError(
                f"expected one of the provisions: {', '.join(names)}", code="unknown-provision", source=where
            )
        if part.value > (whole := provisions[name]).value:
            raise InputError(
                f"found {part}, expected at most the whole provision, {whole}", code="part-above-whole", source=where
            )
        parts[name] = part
    if not parts:
        raise InputError(
            "multiplier.expense_constant.fixed is missing: give the expense that it is for",
            code="missing-setting",
            source=Source(FILING_FILE),
        )
    fixed = {
        name: scope.put(f"fixed.{key}", parts[name], f"fixed part of {in_sentence(name)}", PERCENT)
        for key, name in names.items()
        if name in parts
    }
    fixed_total = scope.put("fixed_total", total(fixed.values()), "fixed expense", PERCENT)
    left = scope.put("variable_loss_ratio", loss_ratio + fixed_total, "variable expected loss ratio", PERCENT)
    return VariablePart(fixed, fixed_total, left)


def warn_of_no_support(filing: AdoptionFiling, scope: Scope, multipliers: Sequence[Multiplier]) -> None:
    """Warn of a modification that a filing past draft gives no reason for, since a reviewer will ask."""
    if filing.settings.status == "draft" or filing.optional_table("experience"):
        return
    for own in multipliers:
        if own.modification.value != 1 and not own.support:
            scope.warn(
                f"The modification of {own.modification} has no support. Give {'.'.join(own.group.path)}.support.",
                code="unsupported-modification",
                values=[own.modification],
            )
