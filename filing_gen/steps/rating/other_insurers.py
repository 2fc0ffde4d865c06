"""Our premiums beside other insurers', for the rating examples and for the book.

An insurer may decline a risk that we write, so one that its manual cannot rate is left out and warned of.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from filing_gen.document import Cell, Column, Page, Table
from filing_gen.figures import CHANGE, COUNT, DOLLARS, PERCENT, Figure, FilingError, Finding, Scope
from filing_gen.inputs import DataTable, Filing, FilingSettings
from filing_gen.inputs.errors import quoted
from filing_gen.inputs.values.codes import code_ids
from filing_gen.rating.in_filing import manual_folders, manual_in, named_manual
from filing_gen.rating.manual import Manual
from filing_gen.rating.worksheet import rate_policy
from filing_gen.steps.book import Premiums
from filing_gen.steps.book.premiums import figures_of

from .example_table import EXAMPLE
from .examples import Example

OTHERS = "rating.others"
_NOT_RATED = "Not rated"
_SIDES = ("Current", "Proposed")


@dataclass(frozen=True)
class Insurer:
    """Another insurer, with its part of an id and its manual."""

    name: str
    key: str
    manual: Manual


def other_manuals(filing: Filing[FilingSettings]) -> dict[str, Manual]:
    """The manuals under `rating.others`, by the insurer's name."""
    folders, prefix = manual_folders(filing.layers, filing.written), f"{OTHERS}."
    return {key.removeprefix(prefix): manual_in(filing, folders[key]) for key in folders if key.startswith(prefix)}


def read_insurers(filing: Filing[FilingSettings], scope: Scope) -> list[Insurer]:
    """The other insurers, with their manuals' numbers named below other_insurers.<insurer>.manual."""
    manuals = other_manuals(filing)
    return [
        Insurer(name, key, named_manual(manuals[name], scope(f"other_insurers.{key}.manual", f"{name}'s manual")))
        for name, key in code_ids(manuals).items()
    ]


def able_to_rate(scope: Scope, insurers: Sequence[Insurer], table: DataTable | None) -> list[Insurer]:
    """The insurers for whose manuals a table has every column. The rest are warned of."""
    if table is None:
        return []
    able = []
    for insurer in insurers:
        if lacking := [heading for heading in insurer.manual.columns if not table.has(heading)]:
            text = f"it is not rated by {insurer.name}'s manual, which needs {', '.join(map(quoted, lacking))}."
            values = [table.name, insurer.name, lacking]
            scope.warn(text, code="other-insurer-not-rated", source=table.source, values=values)
        else:
            able.append(insurer)
    return able


def examples_table(examples: Sequence[Example], insurers: Sequence[Insurer]) -> list[Table]:
    """Each example's premium under our manuals, which have rated it already, and under each insurer's."""
    if not (examples and insurers):
        return []
    rows: list[list[Cell]] = [
        [own.name, own.scope["current.premium"], own.scope["proposed.premium"], *(_premium(own, i) for i in insurers)]
        for own in examples
    ]
    columns = [
        *(Column(side, ("Our premium",)) for side in _SIDES),
        *(Column(i.name, ("Their premium",)) for i in insurers),
    ]
    return [Table([EXAMPLE, *columns], rows, "Rating examples")]


def _book_table(scope: Scope, premiums: Premiums, insurers: Sequence[Insurer]) -> list[Table]:
    """The book's premium under our manuals and each insurer's, on the policies that its manual can rate."""
    able = able_to_rate(scope, insurers, premiums.book.table)
    rows = [[own.name, *cells] for own in able if (cells := _compared(scope, premiums, own))]
    if not rows:
        return []
    columns: list[Column | str] = ["Insurer", "Policies compared", "Their premium"]
    for under in ("Our premium", "Ours against theirs", "Policies on which we are lower"):
        columns += [Column(side, (under,)) for side in _SIDES]
    note = "Each insurer is compared on the policies in our book that its manual can rate."
    return [Table(columns, rows, "The book", [note])]


def insurers_page(
    scope: Scope,
    insurers: Sequence[Insurer],
    of_examples: Sequence[Table],
    premiums: Premiums | None,
    notes: Sequence[str],
) -> list[Page]:
    """The exhibit: the examples' table, the book's, and the names of the manuals that were used."""
    tables = [*of_examples, *(_book_table(scope, premiums, insurers) if premiums else ())]
    if not tables:
        if insurers:
            text = "no risk is rated by the other insurers' manuals. Give rating_examples or a book with their columns."
            scope.warn(text, code="other-insurers-unused", key=OTHERS, values=[own.name for own in insurers])
        return []
    rows = [[own.name, own.manual.name, own.manual.edition or "Not stated"] for own in insurers]
    note = "These are the manuals as we entered them. Coverage, eligibility and judgment may differ among insurers."
    manuals = Table(["Insurer", "Manual", "Edition"], rows, "The manuals compared", [note, *notes])
    return [Page("other_insurers", "Comparison with other insurers", [*tables, manuals])]


def _premium(example: Example, insurer: Insurer) -> Cell:
    try:
        # A trial first, so that an example which fails part of the way leaves no figures behind.
        rate_policy(insurer.manual, example.risks)
    except FilingError as error:
        _warn(example.scope, insurer, f"example {example.name} is", error.findings[0], example.name)
        return _NOT_RATED
    return rate_policy(insurer.manual, example.risks, example.scope(f"others.{insurer.key}", insurer.name)).premium


def _compared(scope: Scope, premiums: Premiums, insurer: Insurer) -> list[Cell]:
    plan, at = premiums.plan, scope(f"other_insurers.{insurer.key}", insurer.name)
    found = premiums.book.engine.compared(plan.current, plan.proposed, insurer.manual)
    premiums.book.table.account.use(*insurer.manual.columns)
    if found.reason:
        what = f"{found.left_out:,} of the book's policies {'is' if found.left_out == 1 else 'are'}"
        _warn(scope, insurer, what, found.reason, found.left_out)
    if not found.theirs:
        return []
    theirs = premiums.summed(found.theirs, *figures_of(insurer.manual))
    theirs = at.put("premium", theirs, "premium under its manual", DOLLARS)
    policies = at.put("policies", premiums.summed(found.policies, theirs), "policies compared", COUNT)
    sides = [at(side.lower(), f"our {side.lower()} rates") for side in _SIDES]
    ours: list[Figure] = []
    ratios: list[Figure] = []
    shares: list[Figure] = []
    for own, premium, lower in zip(sides, found.ours, found.lower, strict=True):
        ours.append(own.put("premium", premiums.summed(premium), "premium", DOLLARS))
        ratios.append(own.put("difference", ours[-1] / theirs - 1, "difference from theirs", CHANGE))
        count = own.put("policies_lower", premiums.summed(lower, theirs), "policies on which we are lower", COUNT)
        shares.append(own.put("share_lower", count / policies, "share of policies on which we are lower", PERCENT))
    return [policies, theirs, *ours, *ratios, *shares]


def _warn(scope: Scope, insurer: Insurer, what: str, reason: Finding, behind: object) -> None:
    text = f"{what} left out of the comparison with {insurer.name}, whose manual has no rate here: {reason.text}."
    scope.warn(text, code="other-insurer-not-rated", source=reason.source, values=[insurer.name, behind])
