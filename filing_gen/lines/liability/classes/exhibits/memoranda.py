"""The memoranda on relativities, class groups and class loss costs."""

from decimal import Decimal
from itertools import pairwise

from filing_gen.document import Cell, Page, Table
from filing_gen.document.pages import memorandum
from filing_gen.figures import Origin
from filing_gen.steps.rating_variables import POLICY

from ..cells import GROUP, STATE, TERRITORY
from ..pricing import PricedSubline
from ..reading import ENTIRE_STATE, NAMES, PRODUCTS
from ..rounding import TIERS
from .selected import ClassResults


def _memorandum(key: str, title: str, template: str, **context: object) -> Page:
    return memorandum(f"liability/classes/{template}", title, context, key)


def class_memorandum(results: ClassResults) -> Page:
    """The memorandum on how a subline's change gives its class loss costs: formula, caps, build-back and rounding."""
    data, sublines = results.analysis.data, results.analysis.sublines
    rows: list[list[Cell]] = []
    for key, subline in sublines.items():
        caps, state = data.settings.caps.of(key), results.final[key]
        if multistate := subline.multistate_loss_costs:
            rows.append([f"{NAMES[key]}, multistate", caps.upper, caps.lower, multistate.build_back, multistate.level])
        if not multistate or state.level.value != 1:
            name = f"{NAMES[key]}, statewide" if multistate else NAMES[key]
            rows.append([name, caps.upper, caps.lower, state.build_back, state.level])
    amendment = data.filing.settings.amendment
    return _memorandum(
        "class_method",
        "How the class loss costs are calculated",
        "class_loss_costs",
        caps=Table(["Subline", "Upper cap", "Lower cap", "Build-back factor", "Level"], rows),
        exceptions=[
            {"subline": NAMES[key], "code": code, "rule": rule}
            for key in sublines
            for code, rule in data.settings.caps.of(key).exceptions.items()
        ],
        rounding=_rounding_table(),
        has_exposures=data.catalog.exposures is not None,
        has_estimates=any(
            block.mix for subline in sublines.values() for own in subline.territories.values() for block in own.blocks
        ),
        example=_class_example(results),
        products_departs=results.final["products"].territories[ENTIRE_STATE].level.value != 1,
        limits=amendment.limits if amendment else None,
    )


def _class_example(results: ClassResults) -> dict[str, object] | None:
    """The first Manufacturers and Contractors class of the first territory that has one."""
    for code, territory in results.final["mc"].territories.items():
        for group in (group for group in territory.blocks if group.classes):
            return {"territory": code, "level": territory.level, "group": group, "priced": group.classes[0]}
    return None


def _index_example(results: ClassResults) -> dict[str, object]:
    """The largest class of the first Products group, among those that have an index of their own."""
    group, indexed = next(iter(results.analysis["products"].indices.items()))
    own = {code: one for code, one in indexed.classes.items() if not one.rated_with}
    code = max(own, key=lambda code: own[code].experience.period.value)
    return {"group": group, "indexed": indexed, "code": code, "own": own[code]}


def _rounding_table() -> Table:
    spans = [f"Under ${TIERS[0]:.2f}", *(f"${low:.2f} to under ${high:.2f}" for low, high in pairwise(TIERS))]
    spans.append(f"${TIERS[-1]:.2f} and over")
    steps = [Decimal(1).scaleb(at - len(TIERS)) for at in range(len(spans))]
    rows = [
        [span, f"${step:.{max(2, len(TIERS) - at)}f}"] for at, (span, step) in enumerate(zip(spans, steps, strict=True))
    ]
    return Table(["Loss cost", "Rounded to the nearest"], rows)


def relativity_memorandum(results: ClassResults) -> Page:
    """Minimum bias, credibility and balance, with an example from Manufacturers and Contractors."""
    data = results.analysis.data
    standards = data.settings.full_credibility
    rows: list[list[Cell]] = []
    for key, subline in results.analysis.sublines.items():
        variables = ", ".join(variable.name for variable in subline.relativities if variable is not STATE)
        rows.append([NAMES[key], variables.capitalize(), standards.of(key)])
    rows.append([NAMES["local"], STATE.name, standards.state])
    return _memorandum(
        "relativity_method",
        "Relative change analysis",
        "relativities",
        standards=Table(["Subline", "Rating variables", "Occurrences for full credibility"], rows),
        years=data.settings.experience_years,
        example=results.analysis["mc"],
        monoline=results.analysis["mc"].relativities[POLICY][data.settings.monoline_policy],
        groups=results.analysis["mc"].relativities[GROUP],
        by_territory=TERRITORY in data.cells["olt"].variables,
        by_state=STATE in data.cells["local"].variables,
        local=results.analysis["local"].state_relativity,
        unapproved=data.settings.unapproved_local_change,
    )


def differentials_memorandum(results: ClassResults) -> Page:
    """A group none of whose classes has a loss cost is (a)-rated."""
    analysis, rows = results.analysis, []
    for key, groups in results.catalog.groups.items():
        rated = {block.group for territory in analysis[key].territories.values() for block in territory.blocks}
        rows.append([NAMES[key], ", ".join(sorted(rated)), ", ".join(group for group in groups if group not in rated)])
    return _memorandum(
        "class_group_method",
        "Class groups and differentials",
        "class_groups",
        groups=Table(["Subline", "Groups reviewed", "(a)-rated groups"], rows),
        has_exceptions=bool(analysis.differentials.exceptions),
    )


def class_credibility_memorandum(results: ClassResults) -> Page:
    """The columns of the class index exhibits, with an example from Products."""
    analysis = results.analysis
    variances = [group.variances for key in PRODUCTS for group in analysis[key].indices.values()]
    multistate, local = analysis["products"].multistate_loss_costs, results.final["local"]
    assert multistate is not None
    return _memorandum(
        "class_credibility_method",
        "Class credibility and indices",
        "class_credibility",
        years=analysis.data.settings.experience_years,
        example=_index_example(results),
        least_between=analysis.data.settings.least_between_variance,
        estimated=any(own.within and own.within.origin is Origin.COMPUTED for own in variances),
        supplied=any(own.within and own.within.origin is Origin.SUPPLIED for own in variances),
        reconstructed=any(own.within is None for own in variances),
        products=_level(multistate),
        local={**_level(local), "used": local.territories[ENTIRE_STATE].level},
    )


def _level(priced: PricedSubline) -> dict[str, object]:
    return {"change": priced.selected, "build_back": priced.build_back, "level": priced.level}
