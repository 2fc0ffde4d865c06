"""The expense constant: the fixed expense on a risk that has the average loss cost."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from filing_gen.figures import COUNT, DOLLARS, Figure, Scope, Source, sum_product, total
from filing_gen.filing.loss_costs import Key
from filing_gen.inputs import InputError
from filing_gen.inputs.settings.layers import FILING_FILE
from filing_gen.inputs.tables.outliers import are_far_apart
from filing_gen.steps.book import PolicyBook
from filing_gen.steps.rounding import MONEY

from .loss_costs import AdvisoryCosts
from .multiplier import Multiplier
from .settings import MultiplierSettings
from .terms import RateSegment, company_names


@dataclass(frozen=True)
class Constant:
    """An expense constant and its working.

    An `average` that comes from the book is its modified `loss_costs` over its policies or exposures, `units`.
    """

    loss_costs: Figure | None
    units: Figure | None
    average: Figure
    formula: Figure
    selected: Figure


def formula_constant(loss_ratio: Figure, variable_loss_ratio: Figure, average_loss_cost: Figure) -> Figure:
    """The constant that, with the variable multiplier, charges the average risk what the full multiplier would."""
    return (1 / loss_ratio - 1 / variable_loss_ratio) * average_loss_cost


def work_out_constants(
    scope: Scope,
    settings: MultiplierSettings,
    multipliers: Sequence[Multiplier],
    costs: AdvisoryCosts,
    book: PolicyBook | None,
) -> Mapping[RateSegment, Constant]:
    """Each multiplier's constant, by segment. The ids are constant.formula and constant.selected, below its own."""
    terms, constants = settings.expense_constant, {}
    per_policy = is_per_policy(settings)
    has_any = terms or any(own.current_constant for own in multipliers)
    if has_any and per_policy and len(multipliers) > len(company_names(settings)):
        raise InputError(
            "an expense constant for each policy needs one multiplier for all of a "
            "company's coverages. Set expense_constant.per to exposure, or give the coverages no settings of their own",
            code="conflicting-settings",
            source=Source(FILING_FILE),
            key="multiplier.coverages",
        )
    if terms is None:
        return {}
    for own in multipliers:
        assert own.variable
        at, loss_costs, units = own.group.scope(scope)("constant"), None, None
        money = replace(MONEY, places=max(2, *(costs.places[coverage] for coverage in own.group.coverages)))
        if terms.average_loss_cost is None:
            loss_costs, units = _from_book(at, settings, own, costs, book)
            average = at.rounded("average_loss_cost", loss_costs / units, "average loss cost", money)
        else:
            average = at.put("average_loss_cost", terms.average_loss_cost, "average loss cost", money)
        formula = formula_constant(own.loss_ratio, own.variable.loss_ratio, average)
        format = DOLLARS if per_policy else money
        formula = at.rounded("formula", formula, "formula expense constant", format)
        selected = at.put("selected", formula, "selected expense constant", format)
        if (
            own.current_constant
            and own.current_constant.value
            and are_far_apart(selected.value, own.current_constant.value)
        ):
            scope.warn(
                f"{selected.id} is {selected}, far from the current expense constant, {own.current_constant}.",
                code="far-expense-constant",
                values=[selected, own.current_constant],
            )
        constants[own.group.segment] = Constant(loss_costs, units, average, formula, selected)
    return constants


def is_per_policy(settings: MultiplierSettings) -> bool:
    """Whether a constant, current or proposed, is charged on each policy and not added to each rate."""
    return settings.expense_constant is None or settings.expense_constant.per == "policy"


def _from_book(
    scope: Scope, settings: MultiplierSettings, own: Multiplier, costs: AdvisoryCosts, book: PolicyBook | None
) -> tuple[Figure, Figure]:
    company = company_names(settings)[own.group.segment.company]
    exposures = _exposures(book, company, own, costs) if book else {}
    if not (book and any(exposure.value for exposure in exposures.values())):
        lacking = f"the book has no exposure for {own.group.name or 'it'}" if book else "there is no book by loss cost"
        raise InputError(
            f"multiplier.expense_constant.average_loss_cost is missing, and {lacking}",
            code="missing-setting",
            source=Source(FILING_FILE),
        )
    modified = sum_product([costs.rated[key][1] for key in exposures], exposures.values()) * own.modification
    loss_costs = scope.put("loss_costs", modified, "the book's loss costs, revised and modified", DOLLARS)
    if is_per_policy(settings):
        return loss_costs, scope.put("policies", book.policies(company), "policies", COUNT)
    return loss_costs, scope.put("exposures", total(exposures.values()), "exposures", COUNT)


def _exposures(book: PolicyBook, company: str, own: Multiplier, costs: AdvisoryCosts) -> dict[Key, Figure]:
    """The exposures at proposed factors that a multiplier applies to, by the key of their loss cost."""
    by_key = {key: proposed for key, (_, proposed) in book.exposures.items()}
    if company:
        # In a group, the book's keys start with the company.
        by_key = {key[1:]: exposure for key, exposure in by_key.items() if key[0] == company}
    return {key: exposure for key, exposure in by_key.items() if costs.coverage_of(key) in own.group.coverages}
