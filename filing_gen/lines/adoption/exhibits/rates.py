"""The loss costs and the rate pages, each as grids by coverage, and the rates as a CSV file."""

import csv
import io
from collections.abc import Callable, Collection, Sequence

from filing_gen.document import Cell, Column, Kind, Page, Redline, Table
from filing_gen.document.csv_text import inert
from filing_gen.figures import Figure, round_decimal
from filing_gen.figures.names import in_sentence
from filing_gen.filing.loss_costs import COVERAGE, Key
from filing_gen.steps.book import ROUNDING_RULE, policy_rules, policy_values

from ..loss_costs import AdvisoryCosts
from ..review import Adoption
from ..terms import RateSegment

_SIDES = ("Current", "Proposed")
_MOST_ACROSS, _LONG, _NARROW = 5, 40, 14
_MARKS = {"(a)": "(a) No loss cost is published: refer to the company.", "–": "– There is no loss cost."}


def loss_cost_page(adoption: Adoption) -> Page:
    """The revised loss costs beside the current ones."""
    costs = adoption.manual.costs

    def cell(key: Key) -> Cell:
        return Redline(costs.entries[key].revised, costs.entries[key].current)

    return Page("loss_costs", "Advisory loss costs", _grids(costs, cell, "Loss cost"))


def rate_pages(adoption: Adoption) -> list[Page]:
    """For each company, the rules of rating and then the rates."""
    manual, pages = adoption.manual, []
    for company, name in manual.companies.items():
        key = f"manual.{manual.company_ids[company]}" if company else "manual"
        grids = _grids(manual.costs, _rate_cell(adoption, company), "Rate")
        pages.append(Page(key, "Rates", [_rules(adoption, company), *grids], name, Kind.MANUAL))
    return pages


def _rates(adoption: Adoption, company: str, key: Key) -> tuple[Figure | str, Figure | str]:
    cost = adoption.manual.costs.entries[key]
    current, proposed = adoption.basis.current[company], adoption.final.rates[company]
    if key in adoption.manual.costs.successors:
        return current.get(key, cost.current), f"See {adoption.manual.costs.successor_code(key)}"
    return current.get(key, cost.current), proposed.get(key, cost.revised)


def _rate_cell(adoption: Adoption, company: str) -> Callable[[Key], Cell]:
    def cell(key: Key) -> Cell:
        current, proposed = _rates(adoption, company, key)
        return Redline(proposed, current, _SIDES)

    return cell


def _rules(adoption: Adoption, company: str) -> Table:
    manual, settings = adoption.manual, adoption.manual.settings
    segments = [RateSegment(company, coverage) for coverage in manual.costs.places]
    rows: list[list[Cell]] = []
    pairs = {(manual.segments[s].current.value, adoption.final.multipliers[s].value) for s in segments}
    is_phased = bool(adoption.revision.amended and adoption.revision.amended.phases)
    listed = segments if len(pairs) > 1 or is_phased else segments[:1]
    for segment in listed:
        label = f"Loss cost multiplier{', ' + in_sentence(segment.coverage) if len(listed) > 1 else ''}"
        rows.append([label, Redline(adoption.final.multipliers[segment], manual.segments[segment].current, _SIDES)])
    for segment in segments[:1] if manual.is_per_policy else segments:
        was, now = manual.charges(segment)
        of = (
            "for each policy"
            if manual.is_per_policy
            else f"in each {in_sentence(segment.coverage)} rate".replace("  ", " ")
        )
        rows += [[f"Expense constant {of}", Redline(now or "None", was or "None", _SIDES)]] if was or now else []
    rows += policy_values(settings)
    has_constant = manual.is_per_policy and manual.charges(segments[0])[1]
    rules = policy_rules(settings, "expense constant" if has_constant else "")
    basis = "Units of exposure, limits and deductibles are those of the loss costs that are adopted."
    return Table(["Item", "Value"], rows, "Rating values", [ROUNDING_RULE, *rules, basis])


def _grids(costs: AdvisoryCosts, cell: Callable[[Key], Cell], noun: str) -> list[Table]:
    by_coverage: dict[str, list[Key]] = {}
    for key in costs.entries:
        by_coverage.setdefault(costs.coverage_of(key), []).append(key)
    unit = f" {costs.adopted.listing.unit}" if costs.adopted and costs.adopted.listing.unit else ""
    tables = []
    for coverage, keys in by_coverage.items():
        entries = [side for key in keys for side in (costs.entries[key].current, costs.entries[key].revised)]
        notes = [words for mark, words in _MARKS.items() if mark in [e for e in entries if isinstance(e, str)]]
        notes += [costs.adopted.listing.notes.get(coverage, "")] if costs.adopted else []
        title = f"{coverage}: {noun.lower()}s" if coverage else f"{noun}s"
        tables.append(_grid(costs, keys, cell, noun, f"{title} in dollars{unit}", notes))
    return tables


def _grid(
    costs: AdvisoryCosts, keys: Sequence[Key], cell: Callable[[Key], Cell], noun: str, title: str, notes: Sequence[str]
) -> Table:
    """One coverage's entries, a row for each, or with the values of the last key across the page."""
    used = [at for at, column in enumerate(costs.columns) if column != COVERAGE and any(key[at] for key in keys)]
    has_words = any(costs.entries[key].description for key in keys)
    across = [] if has_words else _values_across(keys, used)
    down = used[:-1] if across else used
    headings = [costs.columns[at] for at in down]
    if has_words:
        headings.append("Description")
    grid: dict[Key, dict[str, Cell]] = {}
    for key in keys:
        stub = _stub(costs, key, down, has_words=has_words)
        grid.setdefault(stub, {})[key[used[-1]] if across else ""] = cell(key)
    columns = [Column(value, (costs.columns[used[-1]],)) for value in across] or [Column(noun)]
    rows = [[*stub, *map(cells.get, across or [""])] for stub, cells in grid.items()]
    stubs = headings or ["Risks"]
    return Table([*stubs, *columns], rows, title, notes, len(stubs), _panels(grid) if len(columns) == 1 else 1)


def _stub(costs: AdvisoryCosts, key: Key, down: Sequence[int], *, has_words: bool) -> Key:
    """An entry's row labels: the keys that run down the page, and then any description."""
    stub = tuple(key[at] for at in down)
    return (*stub, costs.entries[key].description) if has_words else stub or ("All",)


def _values_across(keys: Sequence[Key], used: Sequence[int]) -> list[str]:
    """The values of the last of several keys, if they are few and most combinations have an entry. Otherwise none."""
    if len(used) < 2:
        return []
    values = list(dict.fromkeys(key[used[-1]] for key in keys))
    stubs = {tuple(key[at] for at in used[:-1]) for key in keys}
    is_mostly_filled = 2 * len(keys) > len(stubs) * len(values)
    return values if len(values) <= _MOST_ACROSS and all(values) and is_mostly_filled else []


def _panels(stubs: Collection[Key]) -> int:
    """How many panels a table with one column of values is set in: several, if it is long and narrow."""
    if len(stubs) <= _LONG or max(len("".join(stub)) for stub in stubs) > _NARROW:
        return 1
    return 3 if len(next(iter(stubs))) == 1 else 2


def rates_csv(adoption: Adoption) -> bytes:
    """The redline as a list: each key, with its current and proposed loss cost, multiplier and rate."""
    manual, text = adoption.manual, io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    values = ("loss cost", "multiplier", "rate")
    writer.writerow([*map(inert, manual.levels), *(f"{side} {value}" for value in values for side in _SIDES), "Change"])
    for company in manual.companies:
        for key, cost in manual.costs.entries.items():
            segment, rates = RateSegment(company, manual.costs.coverage_of(key)), _rates(adoption, company, key)
            multipliers = manual.segments[segment].current, adoption.final.multipliers[segment]
            cells = map(_plain, (cost.current, cost.revised, *multipliers, *rates))
            writer.writerow([*map(inert, manual.book_key(company, key)), *cells, _change(*rates)])
    return text.getvalue().encode("utf-8-sig")


def _plain(entry: Figure | str) -> str:
    if isinstance(entry, str):
        return entry
    return f"{round_decimal(entry.value, entry.format.decimals) if entry.format else entry.value:f}"


def _change(current: Figure | str, proposed: Figure | str) -> str:
    if isinstance(current, str) or isinstance(proposed, str) or not current.value:
        return ""
    return f"{round_decimal((proposed / current - 1).value, 4):f}"
