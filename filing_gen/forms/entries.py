"""What goes where on a form: each entry worked out, and the repeated rows spelt out."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal

from filing_gen.figures import Figure, Format, Source, keyed, round_decimal, slug
from filing_gen.filing.formula_values import FORMATS, FormulaValues
from filing_gen.formulas import Formula, Reference, parse_answer
from filing_gen.formulas.answers import Amount, Value
from filing_gen.inputs import InputError
from filing_gen.inputs.files.yaml_text import source_of
from filing_gen.inputs.settings.forms import Entry, Rows

from .blank import Place

_YEAR = r"(\d{4}(?:_\d\d){0,2})"
_ID_OF_A_YEAR = re.compile(r"[\w.]*\{year\}[\w.]*")
_YEAR_FORMAT = Format(grouped=False)


@dataclass(frozen=True)
class Item:
    """The year, coverage or company of a row. In a formula, {kind} is its `key` in ids, and kind alone is its name.

    A coverage's `weight` is coverage.weight.
    """

    kind: str
    key: str
    name: str
    is_only: bool = False
    weight: Figure | None = None

    def put_in(self, text: str, word: str) -> str:
        """The text, with a word in the place of {kind}."""
        return text.replace(f"{{{self.kind}}}", word)


@dataclass
class Entries:
    """The entries of one form, which is at the `source`. `figures` grows with those that they name.

    `texts` grows with what they come to where that may hold a typed number.

    `names` has the name of each coverage and of each company, by its key. `weights` are the coverages'.
    """

    values: FormulaValues
    names: Mapping[str, Mapping[str, str]]
    weights: Mapping[str, Figure]
    source: Source
    figures: list[Figure] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)

    def place(self, name: str, written: Mapping[str, object]) -> Place:
        """A cell or field among those that are `written` under one setting."""
        key = next((own for own in written if own == name), name)
        return Place(name, keyed(source_of(key) or self.source, self.source.key))

    def value(self, entry: Entry, source: Source, item: Item | None = None) -> Value:
        """What an entry comes to."""
        named = len(self.figures)
        value = self._work_out(entry, source, item)
        if isinstance(value, str) or len(self.figures) == named:
            self.texts.append(str(value))
        return value

    def _work_out(self, entry: Entry, source: Source, item: Item | None) -> Value:
        if entry.text:
            return item.put_in(entry.text, item.name) if item else entry.text
        answer = parse_answer(item.put_in(entry.formula, item.key) if item else entry.formula, source)
        found: dict[Reference, Figure | str] = {}
        for reference in answer.formula.references:
            known = self._find(reference, item)
            # A figure that differs by coverage is not one that the filing lacks.
            is_lacking = known is None and reference.name not in self.values.scope.ledger.by_coverage
            if is_lacking and entry.otherwise is not None:
                return entry.otherwise
            found[reference] = self.values.value_of(answer.formula, reference) if known is None else known
            self.values.query(answer.formula, reference.name)
        self.figures += [figure for figure in found.values() if isinstance(figure, Figure) and figure.id]
        return _as_asked(answer.work_out(found.__getitem__), entry, answer.formula)

    def _find(self, reference: Reference, item: Item | None) -> Figure | str | None:
        name = reference.name
        if item and name == item.kind:
            is_year = item.kind == "year" and item.name.isdecimal()
            return Figure(Decimal(item.name), format=_YEAR_FORMAT) if is_year else item.name
        found = item.weight if item and name == f"{item.kind}.weight" else self.values.find(name)
        if found is None and item and item.kind == "company":
            # An adoption's multipliers go by a company's key, and its impact by the company's name.
            found = self.values.find(name.replace(f"company.{item.key}.", f"company.{slug(item.name)}."))
        if found is None and item and item.is_only:
            # The figures of a filing's only coverage or company do not have its key in their ids.
            found = self.values.find(name.replace(f"company.{item.key}.", "").replace(f"{item.key}.", ""))
        return found

    def items(self, rows: Rows) -> list[Item]:
        """What there is a row for, in order."""
        if rows.for_each == "year":
            years = self._years(rows)[-rows.latest if rows.latest else 0 :]
            items = [Item("year", year, year.replace("_", "-")) for year in years]
        else:
            names = self.names[rows.for_each]
            weights = self.weights if rows.for_each == "coverage" else {}
            items = [Item(rows.for_each, key, name, len(names) == 1, weights.get(key)) for key, name in names.items()]
        if rows.room and len(items) > rows.room:
            advice = f". To enter only the latest, add latest: {rows.room}" if rows.for_each == "year" else ""
            text = f"the form has room for {rows.room}, and the filing has {len(items)} rows, one a {rows.for_each}"
            raise InputError(text + advice, code="form-has-no-room", source=self.source)
        return items[::-1] if rows.latest_first else items

    def _years(self, rows: Rows) -> list[str]:
        """The years that have every figure that the row needs."""
        entries = [entry for entry in (rows.cells | rows.fields).values() if "{year}" in entry.formula]
        needed = [entry for entry in entries if entry.otherwise is None] or entries
        each = []
        for id in (id for entry in needed for id in _ID_OF_A_YEAR.findall(entry.formula)):
            pattern = re.compile(_YEAR.join(map(re.escape, id.split("{year}"))))
            each.append({found[1] for own in self.values.figures if (found := pattern.fullmatch(own))})
            if not each[-1]:
                text = f"no year has a figure {id}. The command explain finds a figure's id"
                raise InputError(text, code="unknown-figure", source=self.source)
        if not (each and (years := set.intersection(*each))):
            text = "expected rows with figures of the same years, each with {year} in its id"
            raise InputError(text, code="unknown-figure", source=self.source)
        return sorted(years)


def repeated(rows: Rows, first: Place, items: list[Item], *, is_field: bool) -> Iterator[tuple[Place, Item | None]]:
    """An entry's place in each of the form's rows, with its item. A row that is left over has none."""
    for at in range(rows.room or len(items)):
        item = items[at] if at < len(items) else None
        if is_field:
            if "{row}" not in first.name:
                raise first.refusal(f"found {first.name}, expected {{row}} in a repeated field's name", "missing-field")
            place = replace(first, name=first.name.replace("{row}", str(at + 1)))
        else:
            place = replace(first, across=at) if rows.across else replace(first, down=at)
        yield replace(place, must_be_empty=at > 0 and not rows.room, is_spare=item is None), item


def _as_asked(value: Value, entry: Entry, formula: Formula) -> Value:
    if entry.format is None and entry.places is None:
        return value
    if not isinstance(value, Amount):
        raise formula.refusal("gives no number, so it can have no format or places")
    format = FORMATS[entry.format] if entry.format else value.printed_as
    if entry.places is None:
        return replace(value, format=format)
    format = replace(format, places=entry.places)
    return replace(value, value=round_decimal(value.value, format.decimals), format=format)
