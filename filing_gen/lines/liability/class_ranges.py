"""The changes that the manual gives each class and territory, to be measured against the caps and limits."""

from filing_gen.amendment.revision import FinerChanges, OwnLimit
from filing_gen.figures import Figure, Scope, constant, slug
from filing_gen.inputs import Limit

from .classes.analysis import Analysis, Pricing
from .classes.cells import TERRITORY
from .classes.pricing import PricedClass
from .classes.reading import ENTIRE_STATE
from .sublines import SUBLINES, Subline


def finer_changes(scope: Scope, pricing: Pricing) -> FinerChanges:
    """Each territory's average change, and each class's change in each territory."""
    territories: dict[str, Figure] = {}
    classes: dict[str, Figure] = {}
    for subline in SUBLINES:
        for code, territory in pricing[subline.key].territories.items():
            territories[_place(subline, code)] = territory.change
        classes |= _class_changes(scope, subline, pricing, with_excepted=True)
    return FinerChanges(
        {"territory": territories, "class": classes, "combined": classes}, territory_basis="on average over its classes"
    )


def class_caps(scope: Scope, analysis: Analysis, pricing: Pricing) -> list[OwnLimit]:
    """Each subline's caps, with the classes that come under them. Those of Products are on the multistate changes."""
    limits = []
    for subline in SUBLINES:
        if not analysis[subline.key].multistate_loss_costs:
            caps = analysis.data.settings.caps.of(subline.key)
            limit = Limit.model_construct(cap=caps.upper, floor=caps.lower)
            changes = _class_changes(scope, subline, pricing, with_excepted=False)
            limits.append(OwnLimit(f"{subline.key}.class_changes", f"class of {subline.name}", limit, changes))
    return limits


def _place(subline: Subline, territory: str) -> str:
    return subline.name if territory == ENTIRE_STATE else f"{subline.name}, territory {territory}"


def _class_changes(scope: Scope, subline: Subline, pricing: Pricing, *, with_excepted: bool) -> dict[str, Figure]:
    return {
        f"{_place(subline, territory)}, class {code}": _in_manual(scope, territory, priced)
        for territory in pricing[subline.key].territories
        for code, priced in pricing[subline.key].classes(territory).items()
        if with_excepted or not priced.rated.exception
    }


def _in_manual(scope: Scope, territory: str, priced: PricedClass) -> Figure:
    """A class's change on the manual page, whose entry can be selected apart from the loss cost."""
    manual = scope("manual")
    page = manual("products") if territory == ENTIRE_STATE else TERRITORY.scope(manual, territory)
    selection = scope.selections.get(f"{page.prefix}class_{slug(priced.rated.code)}")
    return constant(selection.value) / priced.rated.current - 1 if selection else priced.change
