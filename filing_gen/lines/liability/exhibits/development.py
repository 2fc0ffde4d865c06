"""The exhibits of exposure and indemnity development."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from filing_gen.document import Cell, Column, Marked, Page, Table, day_label, total_row
from filing_gen.document.numbering import Rows, numbered
from filing_gen.figures import Figure
from filing_gen.methods.bondy import BondyDevelopment, Pattern
from filing_gen.methods.development import LinkRatios
from filing_gen.steps.development.exhibits import amounts_table, link_ratio_table, triangle_table

from ..development import Developed, Factors, Weighing
from ..losses import SegmentDevelopment
from ..review import Review
from ..settings import LiabilitySettings
from ..sublines import BASES, FULL
from .experience import titled

BONDY_MARK = "*"
BONDY_NOTE = f"{BONDY_MARK} Estimated by the modified Bondy method, or an average that includes such an estimate."


def step_label(age: int) -> str:
    return f"{age + 12}:{age}"


def step_labels(pattern: Pattern) -> list[str]:
    return [*map(step_label, pattern.links), f"Ult:{pattern.last_age}"]


def year_rows(cells: Mapping[date, Mapping[int, Cell]], ages: Sequence[int]) -> Rows:
    return [[day_label(year), *(row.get(age) for age in ages)] for year, row in cells.items() if row]


def bondy_table(links: BondyDevelopment, means: Mapping[int, Figure], title: str, notes: Sequence[str] = ()) -> Table:
    pattern, ages, is_best = links.pattern, list(links.pattern.links), links.average.is_best_three_of_five
    estimated_ages = {age for _, age in links.estimated}

    def marked(figure: Figure, is_estimate: bool) -> Cell:
        return Marked(figure, BONDY_MARK) if is_estimate else figure

    cells = {
        year: {age: marked(ratio, (year, age) in links.estimated) for age, ratio in ratios.items()}
        for year, ratios in links.ratios.items()
    }
    rows = year_rows(cells, ages)
    if means:
        rows.append(total_row("3-year mean", *(means.get(age) for age in ages)))
    best = [marked(ratio, age in estimated_ages) for age, ratio in pattern.links.items()]
    rows.append(total_row("Best 3 of 5" if is_best else "Average", *best, Marked(pattern.tail, BONDY_MARK)))
    bondy = BONDY_NOTE + (" The 3-year mean leaves the estimates out." if means else "")
    if any(not amounts[age].value for amounts in links.triangle.values() for age in ages if age in amounts):
        bondy += " A year with nothing at the earlier age has no ratio."
    average = "" if is_best else f"Each average is {links.average.in_words}."
    return Table(["Year ending", *step_labels(pattern)], rows, title, [average, bondy, *notes])


def factors_table(factors: Factors, title: str = "Development to ultimate") -> Table:
    """Each year's remaining steps, and their product."""
    steps = factors.pattern.steps
    rows = [
        [day_label(year), *(step if age >= factors.ages[year] else None for age, step in steps.items()), factor]
        for year, factor in factors.by_year.items()
    ]
    return Table(["Year ending", *step_labels(factors.pattern), "Factor"], rows, title)


def weighing_table(weighing: Weighing, state_name: str, volume: str, title: str, notes: Sequence[str]) -> Table:
    columns = [
        Column("Months"),
        *numbered(
            "Multistate ratio",
            f"{state_name} ratio",
            f"{state_name} {volume}",
            "Credibility constant",
            ("Credibility", "(3) ÷ [(3) + (4)]"),
            "Weighted ratio",
        ),
    ]
    rows: list[list[Cell]] = []
    for age, weighted in weighing.weighted.items():
        z = weighing.credibility.get(age)
        state = [weighing.state.get(age), z.volume, z.constant, z.weight] if z else [None] * 4
        rows.append([f"{age} to {age + 12}", weighing.multistate[age], *state, weighted])
    volume_note = f"(3) The {volume} at the earlier age, of the latest three years that have reached the later one."
    return Table(columns, rows, title, [*notes, volume_note, "(6) = (2) × (5) + (1) × [1 − (5)]."])


def exposure_development_exhibits(settings: LiabilitySettings, review: Review) -> Iterator[Page]:
    subline, key, development = review.subline, review.subline.key, review.exposure_development
    factors, multistate = factors_table(development.factors), _premium_tables(development.multistate, "Multistate")
    title, wider = "Exposure development factors", titled(settings, subline.name, multistate=True)
    if development.weighing is None or development.state is None:
        yield Page(f"{key}.exposure_development", title, [*multistate, factors], wider)
        return
    notes = [f"(1) [[{key}.premium]]. Exposures are taken as final at {settings.exposure_mature_age} months."]
    weighing = weighing_table(development.weighing, settings.state_name, "premium", "Weighted ratios", notes)
    blocks = [*_premium_tables(development.state, settings.state_name), weighing, factors]
    yield Page(f"{key}.exposure_development", title, blocks, titled(settings, subline.name, multistate=False))
    yield Page(f"{key}.premium", "Premium development", multistate, wider)


def _premium_tables(links: LinkRatios, source: str) -> list[Table]:
    return [
        triangle_table(links, f"{source} total limits premium, full and deductible coverage"),
        link_ratio_table(links),
    ]


def weighted_development_exhibits(settings: LiabilitySettings, of: SegmentDevelopment) -> Iterator[Page]:
    segment = of.segment
    for kind, state in of.indemnity.state.items():
        key, pattern = f"{segment.key}.development", state.factors.pattern
        notes = [
            f"(1) [[{key}.multistate.{kind.key}.{FULL}]], which also gives the factor beyond {pattern.last_age} "
            f"months. (2) [[{key}.state.{kind.key}]]."
        ]
        title = "Link ratios of full coverage indemnity"
        blocks = [
            weighing_table(state.weighing, settings.state_name, "losses", title, notes),
            factors_table(state.factors),
        ]
        subtitle = f"{segment.name}, {kind.name.lower()}"
        yield Page(f"{key}.weighted.{kind.key}", "Weighted loss development factors", blocks, subtitle, landscape=True)


def indemnity_exhibit(settings: LiabilitySettings, key: str, developed: Developed, subtitle: str, basis: str) -> Page:
    title = f"Incurred indemnity at the ${settings.basic_limit} basic limit, {BASES[basis].lower()}, without ALAE"
    blocks = [
        factors_table(developed.factors, "Development to ultimate, from the link ratios that follow"),
        amounts_table(developed.links.triangle, title),
        bondy_table(developed.links, developed.means, "Link ratios"),
    ]
    return Page(key, "Loss development", blocks, subtitle, landscape=True)
