"""The tables of a loss development exhibit."""

from collections.abc import Mapping, Sequence
from datetime import date
from itertools import pairwise

from filing_gen.document import Cell, Column, Marked, Page, Row, Table, day_label, heading_row, total_row
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import sentences
from filing_gen.document.pages import memorandum
from filing_gen.figures import Figure
from filing_gen.methods.averages import Average
from filing_gen.methods.development import PERIOD_NAMES, LinkRatios, Triangle, period_months, triangle_ages

from .bondy import YearFactors
from .chain_ladder import Developed
from .state import VOLUME_YEARS, Weighing

_UNDEFINED = "n/a"
_BONDY_MARK = "*"
_IN_MONTHS = ("Age in months",)


def amounts_table(triangle: Triangle, title: str) -> Table:
    """A triangle's amounts, by year and age."""
    ages = triangle_ages(triangle)
    columns = [
        Column(f"{PERIOD_NAMES[period_months(triangle)].capitalize()} ending"),
        *(Column(str(age), under=_IN_MONTHS) for age in ages),
    ]
    return Table(columns, year_rows(triangle, ages), title)


def year_rows(cells: Mapping[date, Mapping[int, Cell]], ages: Sequence[int]) -> list[Row]:
    """A row for each year that has any cell."""
    return [Row([day_label(year), *(row.get(age) for age in ages)]) for year, row in cells.items() if row]


def step_label(age: int) -> str:
    """The heading of the year's step from an age."""
    return f"{age + 12}:{age}"


def averages_table(links: LinkRatios, title: str = "Link ratios", *, for_insurer: bool = False) -> Table:
    """Link ratios and their averages, for a triangle that is not itself taken to ultimate."""
    rows = [*_ratio_rows(links), total_row("Average", *links.averages.values())]
    headings = _insurer_headings(links.ages) if for_insurer else _bureau_headings(links.ages)
    columns = [Column("Year ending"), *headings[:-1]]
    return Table(columns, rows, title, [_average_note(links.applied), _undefined_note(links)])


def link_ratio_table(
    developed: Developed,
    title: str = "Link ratios",
    notes: Sequence[str] = (),
    *,
    means: Mapping[int, Figure] | None = None,
    for_insurer: bool = False,
) -> Table:
    """The ratios, their averages, the selection and the factors to ultimate. `means` are those of three years.

    A bureau's table has one row for the average and the selection, for as long as they are the same. An insurer's
    always has both, and its columns are headed 12–24 and not 24:12.
    """
    links, ages = developed.links, developed.ages
    ends_early = developed.last_age < ages[-1]
    shown = ages[:-1] if ends_early else ages
    headings = (_insurer_headings(ages) if for_insurer else _bureau_headings(ages))[: len(shown)]
    rows = _ratio_rows(links)
    if means:
        rows.append(total_row("3-year mean", *map(means.get, shown)))
    if for_insurer or developed.given or len(developed.averages) > 1 or ends_early:
        rows += _selection_rows(developed, shown)
        own_notes = _selection_notes(developed)
    else:
        rows.append(_average_row(developed))
        own_notes = _average_notes(developed)
    if links.by_bondy:
        own_notes += _bondy_notes(developed, has_means=bool(means))
    else:
        rows.append(total_row("To ultimate", *map(developed.to_ultimate.get, shown)))
    columns: list[Column | str] = [f"{links.average.period.capitalize()} ending" if links.ratios else "", *headings]
    return Table(columns, rows, title, [*own_notes, _tail_note(developed), _undefined_note(links), *notes])


def _bureau_headings(ages: Sequence[int]) -> list[Column]:
    return [*(Column(f"{later}:{age}") for age, later in pairwise(ages)), Column(f"Ult:{ages[-1]}")]


def _insurer_headings(ages: Sequence[int]) -> list[Column]:
    labels = [*(f"{age}–{later}" for age, later in pairwise(ages)), f"{ages[-1]}–Ult."]
    return [Column(label, _IN_MONTHS) for label in labels]


def _marked(figure: Figure, is_estimate: bool) -> Cell:
    return Marked(figure, _BONDY_MARK) if is_estimate else figure


def _ratio_rows(links: LinkRatios) -> list[Row]:
    cells = {
        year: {
            age: _marked(ratio, (year, age) in links.estimated) if ratio else _UNDEFINED for age, ratio in row.items()
        }
        for year, row in links.ratios.items()
    }
    return year_rows(cells, links.ages[:-1])


def _steps(developed: Developed) -> dict[int, Cell]:
    """The selected ratios and the tail, with a mark on those that rest on a Bondy estimate."""
    estimated = {age for _, age in developed.estimated} - developed.given.keys()
    cells = {age: _marked(ratio, age in estimated) for age, ratio in developed.selected.items()}
    return cells | {developed.last_age: _marked(developed.tail, developed.links.by_bondy and developed.has_bondy_tail)}


def _average_row(developed: Developed) -> Row:
    if not developed.links.by_bondy:
        return total_row("Average", *developed.selected.values())
    # No row of factors to ultimate follows, so the tail stands here.
    label = "Best 3 of 5" if developed.average.is_best_three_of_five else "Average"
    return total_row(label, *_steps(developed).values())


def _selection_rows(developed: Developed, ages: Sequence[int]) -> list[Row]:
    rows = [heading_row("Averages")] if developed.averages else []
    estimated = {age for _, age in developed.estimated}
    for average, means in developed.averages.items():
        is_used = average == developed.average
        if not is_used and average.label == developed.average.label and not estimated:
            continue  # The one in use dropped nothing, so this would repeat it.
        cells = {age: _marked(mean.calculated or mean, is_used and age in estimated) for age, mean in means.items()}
        rows.append(Row([average.label, *map(cells.get, ages)]))
    # A tail that takes over early has no column of its own, and must not pass for that age's link ratio.
    is_early = developed.last_age < developed.ages[-1]
    label = "Selected, then the tail" if is_early else "Selected"
    return [*rows, total_row(label, *map(_steps(developed).get, ages))]


def _average_note(average: Average) -> str:
    return f"Each average is {average.in_words}. {average.with_few_ratios}".strip()


def _average_notes(developed: Developed) -> list[str]:
    if developed.links.by_bondy:
        return [] if developed.average.is_best_three_of_five else [_average_note(developed.average)]
    product = "The factor to ultimate, from a column's earlier age, is its average times all later ones."
    if developed.settings.tail_method or developed.tail.value != 1:
        tail = (
            "estimated tail" if developed.settings.tail_method and not developed.has_selected_tail else "selected tail"
        )
        product += f" It includes the {tail}, {developed.tail}, for development beyond {developed.last_age} months."
    return [_average_note(developed.average), product]


def _selection_notes(developed: Developed) -> list[str]:
    average, given = developed.average, ", ".join(map(str, developed.given))
    selection = "The link ratios are selected by judgment."
    if len(developed.given) < len(developed.selected):
        exception = f", except for the judgment made at {given} months" if given else ""
        # The Bondy method fills out best 3 of 5, so that it never has too few ratios.
        is_filled = developed.links.by_bondy and average.is_best_three_of_five
        with_few = "" if is_filled else average.with_few_ratios
        selection = f"The selected ratio is {average.in_words}{exception}. {with_few}".strip()
    tail = (
        f"The selection at {developed.last_age} months is the tail, for all later development. A factor to ultimate is "
        "the product of the selections from its age on."
    )
    has_short = developed.settings.short_averages and any(each.years for each in developed.averages)
    return [selection, "Where an average has fewer years than it names, it takes them all." if has_short else "", tail]


def _bondy_notes(developed: Developed, *, has_means: bool) -> list[str]:
    sentences = [f"{_BONDY_MARK} Estimated by the modified Bondy method, or an average that includes such an estimate."]
    if len(developed.averages) > 1:
        sentences.append("Only the first row under Averages takes in the estimates.")
    elif has_means:
        sentences.append("The 3-year mean leaves the estimates out.")
    rows = developed.triangle.values()
    if any(not row[age].value for row in rows for age in developed.ages[:-1] if age in row):
        sentences.append("A year with nothing at the earlier age has no ratio.")
    given = "" if developed.settings.tail_method else f"The factor beyond {developed.last_age} months is selected."
    return [" ".join(sentences), given]


def _tail_note(developed: Developed) -> str:
    is_marked = developed.links.by_bondy and developed.has_bondy_tail
    if is_marked or not developed.settings.tail_method:
        return ""
    return f"The estimate of the tail {developed.settings.tail_in_words}."


def _undefined_note(links: LinkRatios) -> str:
    if any(ratio is None for ratios in links.ratios.values() for ratio in ratios.values()):
        return f"{_UNDEFINED}: the earlier amount is zero, so the ratio is undefined."
    return ""


def precision_note(developed: Developed) -> str:
    """The note on what `precision` leaves unrounded; empty if that is nothing."""
    if developed.precision == "links":
        return "The products are carried unrounded."
    if developed.precision in ("cumulative", "full"):
        return "Ratios and averages are carried unrounded, so the printed ones may not multiply out."
    return ""


def factors_table(factors: YearFactors, title: str = "Development to ultimate", notes: Sequence[str] = ()) -> Table:
    """Each year's remaining steps, and their product."""
    pattern = factors.pattern
    rows = [
        [day_label(year), *map(pattern.steps_from(factors.ages[year]).get, pattern.steps), factor]
        for year, factor in factors.by_year.items()
    ]
    return Table(["Year ending", *_bureau_headings(list(pattern.steps)), "Factor"], rows, title, notes)


def development_tables(developed: Developed, *, name: str, basis: str, note: str = "") -> list[Table]:
    """A bureau's triangle and its link ratios. `basis` says what the amounts are, such as "paid losses"."""
    return [
        amounts_table(developed.triangle, f"{name}: {basis}, in dollars"),
        link_ratio_table(developed, f"{name}: link ratios", [precision_note(developed), note]),
    ]


def development_page(developed: Developed, *, key: str = "development", name: str = "Losses", basis: str) -> Page:
    """The exhibit of one triangle."""
    return Page(key, "Loss development", development_tables(developed, name=name, basis=basis))


def development_memorandum(developed: Developed, *, exhibit: str = "development") -> Page:
    """How the losses were developed, for a line with no wording of its own. `exhibit` is that page's key."""
    return memorandum("steps/development", "Loss development", {"developed": developed, "exhibit": exhibit})


def weighing_table(
    weighing: Weighing,
    *,
    state_name: str,
    volume: str,
    title: str,
    sources: Mapping[str, str],
    to_ultimate: Mapping[int, Figure] | None = None,
) -> Table:
    """State and multistate ratios, weighted. `volume` is the word for the amounts that earn credibility.

    `sources` are notes on where the columns multistate and state come from. With `to_ultimate`, the table gives those
    factors too, and ends with the first age that the state has no ratio for.
    """
    ages = list(weighing.weighted)
    months = ages[1] - ages[0] if len(ages) > 1 else 12
    if to_ultimate:
        ages = ages[: len(weighing.state) + 1]
    rows: list[list[Cell]] = []
    for age in ages:
        z = weighing.credibility.get(age)
        state = [weighing.state.get(age), z.volume, z.constant, z.weight] if z else [None, None, None, None]
        rows.append([f"{age} to {age + months}", weighing.multistate[age], *state, weighing.weighted[age]])
        if to_ultimate:
            rows[-1].append(to_ultimate[age])
    table = Columns.from_rows(["Months"], rows)
    table.head_each({"multistate": "Multistate ratio", "state": f"{state_name} ratio"})
    table.head_each({"volume": f"{state_name} {volume}", "constant": "Credibility constant"})
    table.head("credibility", "Credibility", formula=True)
    table.head("weighted", "Weighted ratio")
    at = table.numbers
    notes = [
        sentences(*(f"{at[key]} {source}" for key, source in sources.items())),
        f"{at['volume']} The {volume} at the earlier age, of the latest {VOLUME_YEARS} years that have reached the "
        "later one.",
        _rounding_note(at["credibility"], weighing),
        table.equation("weighted"),
    ]
    if to_ultimate:
        table.head("factor", "Factor to ultimate")
        notes.append(f"{at['factor']} From the earlier age: {at['weighted']} times the factor from the later age.")
    return table.table(title, notes)


def _rounding_note(number: str, weighing: Weighing) -> str:
    """The note on a credibility that is rounded to fewer places than it is printed with; empty if it is not."""
    for z in weighing.credibility.values():
        if z.weight.format and z.places < z.weight.format.decimals:
            return f"{number} Rounded to {z.places} decimal places."
    return ""
