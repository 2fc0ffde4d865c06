"""Cases and rankings as tables, a chart and a page."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from filing_gen.comparison import stated_inputs
from filing_gen.document import Block, Cell, Chart, Column, Page, Section, Table, tornado, total_row
from filing_gen.figures import CHANGE, Figure, Format, Scope, slug, solved
from filing_gen.figures.citations import cite
from filing_gen.filing.line import Circular
from filing_gen.inputs import Filing, FilingSettings, InputError
from filing_gen.inputs.settings.fields import fields_of, type_at
from filing_gen.inputs.values.codes import code_ids

from .assumptions import Assumption
from .cases import Case, Cases
from .ranking import Sensitivity, rank

KEY = "what_if"
_SIDES = ("lower", "unmoved", "higher")
RANKED = tuple(f"{KEY}.{side}." for side in _SIDES)
"""The starts of the ids of an assumption's values in the ranking. Its own id follows."""
_MOST_BARS = 12
_POINTS = Format(1)
_MARKS = {
    "Refused": "Refused: the filing cannot be calculated with those values.",
    "Stale": "Stale: part of the data was prepared under other assumptions, and cannot follow these.",
    "Queried": "Queried: the calculation draws a warning with those values.",
}


class Results:
    """Names the cases' changes in a scope. A workbook holds them as values, which go stale with `statewide`."""

    def __init__(self, cases: Cases, scope: Scope, statewide: Figure) -> None:
        self.cases, self._scope, self._statewide = cases, scope, statewide
        self._stated = stated_inputs(cases.filing).settings

    def named(self, key: str, figure: Figure | None, label: str) -> Figure | None:
        """The figure under `key`, which is named the first time that it is asked for."""
        if figure is None:
            return None
        result = solved(figure.value, [self._statewide], "The filing, calculated again under other assumptions")
        known = self._scope.ledger.figures.get(self._scope.prefix + key)
        return known or self._scope.put(key, result, label, figure.format or CHANGE)

    def label(self, key: str) -> str:
        """A setting or selection in words."""
        if figure := self.cases.figure(key):
            return self._label_of(figure)
        *groups, last = self.cases.setting_key(key).split(".")
        field = fields_of(type_at(type(self.cases.filing.settings), groups)).get(last)
        if field and field.description:
            return field.description
        return " ".join([*groups, last]).replace("_", " ").capitalize()

    def _label_of(self, figure: Figure) -> str:
        """A figure's label. That of a coverage's own setting has the coverage's name, and not its key."""
        stated = self._stated.get(figure.id)
        return stated.label if stated and stated.heir else figure.label

    def case_table(self, varied: Sequence[Case]) -> Table:
        """A row for each case, and one for the filing itself."""
        keys, base = list(varied[0].set), self.cases.base
        names = list(dict.fromkeys(name for case in (base, *varied) for name in case.coverages))
        names = names if names[1:] else []
        ids = code_ids(names)

        def changes(case: Case, at: str, title: str) -> list[Cell]:
            own = [self.named(f"{at}.{ids[name]}", case.coverages.get(name), f"{title}, {name}") for name in names]
            return [*own, self.named(f"{at}.change", case.change, f"{title}, statewide change")]

        rows: list[list[Cell]] = [
            [*self._cited(case), *changes(case, f"case_{number}", f"case {number}")]
            for number, case in enumerate(varied, 1)
        ]
        last = total_row("This filing", *[None] * (len(keys) - 1), *changes(base, "base", "this filing"))
        columns = [*(Column(self.label(key)) for key in keys), *(Column(n, ("Change",)) for n in (*names, "Statewide"))]
        _add_marks(columns, rows, [case.mark for case in varied])
        return Table(columns, [*rows, last], notes=[*_notes(varied), *self._unused_notes(varied)], stub=len(keys))

    def ranking_table(self, ranking: Sequence[Sensitivity]) -> Table:
        """A row for each assumption, the widest swing first."""
        rows: list[list[Cell]] = []
        for one in ranking:
            moved = one.assumption
            swing = Figure(one.swing.scaleb(2), format=_POINTS)
            rows.append(
                [
                    self._label_of(moved.figure),
                    *self._values(moved),
                    *self._ends(one),
                    self.named(f"{slug(moved.key)}.swing", swing, f"{moved.figure.label}, swing in points"),
                ]
            )
        columns: list[Column] = [
            Column("Assumption"),
            *(Column(label, ("Value",)) for label in ("Lower", "Filing", "Higher")),
            *(Column(label, ("Statewide change",)) for label in ("Lower", "Higher")),
            Column("Points", ("Swing",)),
        ]
        _add_marks(columns, rows, [", ".join(sorted({one.low.mark, one.high.mark} - {""})) for one in ranking])
        notes = [f"Each assumption is moved alone. With none moved, the statewide change is {self.cases.base.change}."]
        return Table(columns, rows, notes=[*notes, *_notes([case for one in ranking for case in (one.low, one.high)])])

    def chart(self, ranking: Sequence[Sensitivity]) -> list[Chart]:
        """A tornado of the assumptions that move the change most; none if nothing moves it."""
        base = self.named("base.change", self.cases.base.change, "this filing, statewide change")
        ends = {self._label_of(one.assumption.figure): self._ends(one) for one in ranking[:_MOST_BARS] if one.swing}
        if not (base and ends):
            return []
        ranges = {label: (low or base, high or base) for label, (low, high) in ends.items()}
        names = ("Lower value", "Higher value")
        return [tornado("The assumptions that matter most", ranges, base=base, names=names, y_title="Statewide change")]

    def page(self, varied: Sequence[Case], ranking: Sequence[Sensitivity]) -> Page:
        """The exhibit."""
        blocks: list[Block] = [self.case_table(varied)] if varied else []
        blocks += [*self.chart(ranking), self.ranking_table(ranking)] if ranking else []
        return Page(KEY, "Sensitivity of the change", blocks, "The filing under other assumptions")

    def _unused_notes(self, varied: Sequence[Case]) -> list[str]:
        keys = dict.fromkeys(key for case in varied if case.mark == "Unused" for key in case.unused)
        return [
            f"Unused: the changes are not calculated from “{self.label(key)}”, so these cases do not measure its "
            "effect. It is only shown, or another setting or selection takes its place."
            for key in keys
        ]

    def _cited(self, case: Case) -> list[str]:
        """A case's values, each of which cites what it varies."""
        return [cite(own, text) if (own := self.cases.figure(key)) else text for key, text in case.set.items()]

    def _values(self, moved: Assumption) -> list[Figure | None]:
        values = zip(_SIDES, (moved.stepped(-1), moved.figure.value, moved.stepped(1)), strict=True)
        id, label = moved.figure.id, moved.figure.label
        return [self.named(f"{side}.{id}", moved.shown(value), f"{label}, {side} value") for side, value in values]

    def _ends(self, one: Sensitivity) -> list[Figure | None]:
        at, label = slug(one.assumption.key), one.assumption.figure.label
        sides = {"lower": one.low, "higher": one.high}
        return [self.named(f"{at}.{side}", case.change, f"{label}, {side}") for side, case in sides.items()]


def _add_marks(columns: list[Column], rows: list[list[Cell]], marks: Sequence[str]) -> None:
    """Add a last column for the rows' marks, if any row has one."""
    if any(marks):
        columns.append(Column("Note"))
        for row, mark in zip(rows, marks, strict=True):
            row.append(mark)


def _notes(cases: Sequence[Case]) -> list[str]:
    return [note for mark, note in _MARKS.items() if any(case.mark == mark for case in cases)]


def what_if_table(filing: Filing[FilingSettings], vary: Mapping[str, Sequence[str]]) -> Table:
    """The changes for every combination of the values, as a table for a letter."""
    cases = Cases(filing)
    return Results(cases, Scope()(KEY), cases.figures["statewide.change"]).case_table(cases.combinations(vary))


def with_exhibit(filing: Filing[FilingSettings], circular: Circular, scope: Scope) -> Circular:
    """The circular with the exhibit that its `what_if` setting asks for, last in its section."""
    asked = filing.settings.what_if
    if asked is None or not (asked.vary or asked.rank):
        return circular
    sections: list[Section] = [section for section in circular.sections if section.pages]
    letters = [section.letter for section in sections]
    if asked.section and asked.section not in letters:
        raise InputError(
            f"found '{asked.section}', expected one of {', '.join(letters)}",
            code="unknown-section",
            key="what_if.section",
        )
    cases = Cases(filing)
    varied = cases.combinations(asked.vary)
    for case in varied:
        if case.refused:
            scope.warn(
                f"the case {', '.join(case.set.values())} is refused: {case.refused}",
                code="refused-case",
                key="what_if",
                values=[case.set],
            )
    results = Results(cases, scope(KEY, "What if"), circular.revision.final.statewide_change)
    page, at = results.page(varied, rank(cases) if asked.rank else []), letters.index(asked.section or letters[0])
    sections[at] = replace(sections[at], pages=[*sections[at].pages, page])
    return replace(circular, sections=sections)
