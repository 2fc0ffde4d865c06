"""The exhibits of exposure and indemnity development."""

from collections.abc import Iterator

from filing_gen.document import Page, Table
from filing_gen.methods.development import LinkRatios
from filing_gen.steps.development import weighing_table
from filing_gen.steps.development.bondy import DevelopedYears
from filing_gen.steps.development.exhibits import amounts_table, averages_table, factors_table, link_ratio_table

from ..losses import SegmentDevelopment
from ..review import SublineReview
from ..settings import LiabilitySettings
from ..sublines import BASES, FULL
from .experience import titled


def exposure_development_exhibits(settings: LiabilitySettings, review: SublineReview) -> Iterator[Page]:
    """The factors that are used, then the multistate triangle if it has a page of its own."""
    subline, key, development = review.subline, review.subline.key, review.exposure_development
    factors = factors_table(development.factors, notes=_precision_notes(settings))
    multistate = _premium_tables(development.multistate, "Multistate")
    title, wider = "Exposure development factors", titled(settings, subline.name, multistate=True)
    if development.weighing is None or development.state is None:
        yield Page(f"{key}.exposure_development", title, [*multistate, factors], wider)
        return
    source = f"[[{key}.premium]]. Exposures are taken as final at {settings.exposure_mature_age} months."
    weighing = weighing_table(
        development.weighing,
        state_name=settings.state_name,
        volume="premium",
        title="Weighted ratios",
        sources={"multistate": source},
    )
    blocks = [*_premium_tables(development.state, settings.state_name), weighing, factors]
    yield Page(f"{key}.exposure_development", title, blocks, titled(settings, subline.name, multistate=False))
    yield Page(f"{key}.premium", "Premium development", multistate, wider)


def _precision_notes(settings: LiabilitySettings) -> list[str]:
    if settings.development.precision == "full":
        return ["Link ratios and their averages are carried unrounded, so the printed ones may not multiply out."]
    return []


def _premium_tables(links: LinkRatios, source: str) -> list[Table]:
    return [
        amounts_table(links.triangle, f"{source} total limits premium, full and deductible coverage, in dollars"),
        averages_table(links),
    ]


def weighted_development_exhibits(settings: LiabilitySettings, of: SegmentDevelopment) -> Iterator[Page]:
    """A page for each kind of loss that has state data."""
    segment = of.segment
    for kind, state in of.indemnity.state.items():
        key, pattern = f"{segment.key}.development", state.factors.pattern
        sources = {
            "multistate": f"[[{key}.multistate.{kind.key}.{FULL}]], which also gives the factor beyond "
            f"{pattern.last_age} months.",
            "state": f"[[{key}.state.{kind.key}]].",
        }
        title = "Link ratios of full coverage indemnity"
        blocks = [
            weighing_table(
                state.weighing, state_name=settings.state_name, volume="losses", title=title, sources=sources
            ),
            factors_table(state.factors, notes=_precision_notes(settings)),
        ]
        subtitle = f"{segment.name}, {kind.name.lower()}"
        yield Page(f"{key}.weighted.{kind.key}", "Weighted loss development factors", blocks, subtitle, landscape=True)


def indemnity_exhibit(
    settings: LiabilitySettings, key: str, developed: DevelopedYears, subtitle: str, basis: str
) -> Page:
    """One triangle, with its factors first."""
    title = f"Dollars of incurred indemnity at the ${settings.basic_limit} limit, {BASES[basis].lower()}, without ALAE"
    blocks = [
        factors_table(
            developed.factors, "Development to ultimate, from the link ratios that follow", _precision_notes(settings)
        ),
        amounts_table(developed.links.triangle, title),
        link_ratio_table(developed.links, means=developed.means),
    ]
    return Page(key, "Loss development", blocks, subtitle, landscape=True)
