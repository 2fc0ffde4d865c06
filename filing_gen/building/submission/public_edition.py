"""A filing as the public may see it: an outline from which every secret has been taken.

The PDF, the workbook and the review page are drawn from that outline as from any other, so none of them needs to know
what is confidential.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from markupsafe import Markup

from filing_gen.calculation import Calculation
from filing_gen.document import Block, Cell, Chart, Kind, Marked, Outline, Page, Prose, Redline, RedlinedText, Table
from filing_gen.figures import Figure, solved
from filing_gen.figures.citations import MARK, Citations, unmarked
from filing_gen.figures.solving import in_order_of_calculation
from filing_gen.render.prose.citations import MarkedFiling, with_citations, with_marks
from filing_gen.render.prose.environment import Templates
from filing_gen.render.prose.pages import PreparedBlock, PreparedPage, prepare_page
from filing_gen.render.prose.passages import Passage, PlacedTable

from .secrets import WITHHELD, Secrets

_AS_A_VALUE = "Its workings are confidential."


def cited_pages(outline: Outline, marked: MarkedFiling, templates: Templates) -> list[PreparedPage]:
    """The outline's pages, with a mark after each figure that their words cite."""
    pages = outline.pages.values()
    return [with_citations(prepare_page(outline, page, templates), marked, templates) for page in pages]


def cited_on(pages: Iterable[PreparedPage], citations: Citations[Figure]) -> Iterator[tuple[Figure, str]]:
    """Each figure that the pages' words cite, with the words for it."""
    return (citations[mark] for page in pages for text in _words(page) for mark in MARK.findall(text))


def find_secrets(calculation: Calculation, pages: Sequence[PreparedPage], citations: Citations[Figure]) -> Secrets:
    """The secrets of a filing. The changes that it asks for and its dates are never among them."""
    published = [*calculation.headline.figures(), *filter(None, [calculation.figures.get("impact.change")])]
    published += (own for own in calculation.filing.setting_figures.values() if own.format and own.format.is_date)
    confidential, borrowed, quoted = list[Figure](), list[Figure](), list[Figure]()
    for prepared in pages:
        page = prepared.page
        cited = (figure for figure, _ in cited_on([prepared], citations))
        if page.confidential:
            confidential += cited
        elif page.kind is Kind.MANUAL:
            published += cited
        for shown in _tables_and_charts(prepared.blocks):
            figures = list(_figures(shown))
            calculated = [figure.calculated for figure in figures if figure.calculated]
            if page.kind is Kind.RECORD or (isinstance(shown, Table) and shown.only_quotes):
                (borrowed if page.confidential else quoted).extend(figures)
            elif page.confidential:
                confidential += [*figures, *calculated]
            else:
                published += figures
                quoted += calculated
    # A confidential page may quote a total that an exhibit prints as another figure, such as its one coverage's.
    values = {figure.value for figure in published}
    confidential += (figure for figure in borrowed if figure.value not in values)
    secrets = Secrets(confidential, published, quoted)
    secrets.add_bands(_band_names(pages))
    return secrets


def _band_names(pages: Iterable[PreparedPage]) -> Iterator[str]:
    for shown in (own for prepared in pages for own in _tables_and_charts(prepared.blocks)):
        if isinstance(shown, Chart) and shown.has_bands:
            yield from shown.x_labels


@dataclass(frozen=True)
class PublicOutline:
    """An outline without its secrets. `withheld_from` are the keys of the public pages that cited any."""

    outline: Outline
    withheld_from: Sequence[str] = ()


class Censor:
    """The maker of public copies: of figures, of tables and of whole outlines."""

    def __init__(self, secrets: Secrets, citations: Citations[Figure]) -> None:
        self._secrets, self._citations = secrets, citations
        self._copies: dict[Figure, Figure | None] = {}
        self._has_withheld = False
        # A public manual page is what policies are rated by, so none of its words is withheld.
        self._is_on_manual = False

    def outline(self, outline: Outline, pages: Sequence[PreparedPage], marked: MarkedFiling) -> PublicOutline:
        """The outline with a placeholder for each confidential page. `pages` are its `cited_pages`."""
        shown = (own for one in pages if not one.page.confidential for own in _tables_and_charts(one.blocks))
        self._copy([figure for own in shown for figure in _figures(own)])
        public, withheld_from = {}, []
        for prepared in pages:
            page, self._has_withheld = prepared.page, False
            self._is_on_manual = page.kind is Kind.MANUAL and not page.confidential
            subtitle = self._label(page.subtitle, marked.twin(page).subtitle)
            if page.confidential:
                public[page.key] = _placeholder(replace(page, subtitle=subtitle))
                continue
            blocks = [self._block(*pair) for pair in zip(page.blocks, prepared.blocks, strict=True)]
            public[page.key] = replace(page, subtitle=subtitle, blocks=blocks)
            if self._has_withheld:
                withheld_from.append(page.key)
        self._is_on_manual = False
        # With the other inputs known, trial and error would find a secret one from the fingerprint.
        identity = replace(outline.identity, fingerprint="")
        return PublicOutline(replace(outline.with_pages(public), identity=identity), withheld_from)

    def calculation(self, calculation: Calculation, outline: Outline) -> Calculation:
        """The calculation with its public `outline`, and only the figures, settings and checks that may be seen."""
        filing, checks = calculation.filing, calculation.checks
        self._copy(calculation.headline.figures())
        self._copy([*filing.setting_figures.values(), *(check.holds for check in checks)], are_printed=False)
        return replace(
            calculation,
            outline=outline,
            figures=self.kept(calculation.figures),
            headline=self._table(PlacedTable(calculation.headline)),
            checks=[
                replace(check, label=self._sentence(check.label), holds=holds)
                for check in checks
                if (holds := self._copies[check.holds]) is not None
            ],
        )

    def kept(self, figures: Mapping[str, Figure]) -> dict[str, Figure]:
        """The public copies of those of the figures that have one."""
        return {key: copy for key, figure in figures.items() if (copy := self._copies.get(figure)) is not None}

    def _copy(self, figures: Iterable[Figure], *, are_printed: bool = True) -> None:
        """Copies figures with their workings. One that is printed becomes a value if its workings are private."""
        wanted = dict.fromkeys(figures)
        for figure in in_order_of_calculation(wanted):
            is_needed = are_printed and figure in wanted
            if self._copies.get(figure) is not None or (figure in self._copies and not is_needed):
                continue
            operands = tuple(copy for own in figure.operands if (copy := self._copies[own]) is not None)
            label, note = self._label(figure.label), self._sentence(figure.note)
            if self._secrets.is_secret(figure) if is_needed else self._secrets.is_private(figure):
                self._copies[figure] = None
            elif len(operands) == len(figure.operands):
                is_same = (operands, label, note) == (figure.operands, figure.label, figure.note)
                self._copies[figure] = figure if is_same else replace(figure, operands=operands, label=label, note=note)
            elif is_needed and figure.calculated and not self._secrets.is_secret(figure.calculated):
                self._copies[figure] = replace(figure, operands=(_as_a_value(figure.calculated, label),), note=note)
            else:
                self._copies[figure] = _as_a_value(figure, label) if is_needed else None

    def _block(self, block: Block, prepared: PreparedBlock) -> Block:
        if isinstance(prepared, PlacedTable):
            return self._table(prepared)
        if isinstance(prepared, Chart):
            return self._chart(prepared)
        if isinstance(block, RedlinedText):
            return block
        tables = [self._table(placed) for placed in prepared.tables]
        html = self._sentence(unmarked(prepared.html), prepared.html)
        each = {f"table_{number}": table for number, table in enumerate(tables)}
        return Prose("submission/as_written.html", {"html": Markup(html), "tables": tables, **each})

    def _table(self, placed: PlacedTable) -> Table:
        table = placed.table
        twin = placed.cited if placed.cited and _shape(placed.cited) == _shape(table) else table
        columns = [
            replace(
                column,
                label=self._label(column.label, other.label),
                under=tuple(self._label(*pair) for pair in zip(column.under, other.under, strict=True)),
                formula=self._label(column.formula, other.formula),
            )
            for column, other in zip(table.columns, twin.columns, strict=True)
        ]
        rows = []
        for row, other in zip(table.rows, twin.rows, strict=True):
            pairs = enumerate(zip(row.cells, other.cells, strict=True))
            rows.append(replace(row, cells=[self._cell(*pair, is_label=at < table.stub) for at, pair in pairs]))
        notes = [self._sentence(*pair) for pair in zip(table.notes, twin.notes, strict=True)]
        title = self._label(table.title, twin.title)
        return replace(table, columns=tuple(columns), rows=tuple(rows), title=title, notes=tuple(notes), in_full=None)

    def _cell(self, cell: Cell, twin: Cell, *, is_label: bool) -> Cell:
        if isinstance(cell, str):
            return self._label(cell, twin) if is_label else self._sentence(cell, twin)
        if isinstance(cell, Redline):
            current = None if cell.current is None else self._entry(cell.current)
            return replace(cell, revised=self._entry(cell.revised), current=current)
        return None if cell is None else self._entry(cell)

    def _entry(self, entry: Figure | Marked | str) -> Figure | Marked | str:
        if isinstance(entry, str):
            return entry
        copy = self._copies[entry.figure if isinstance(entry, Marked) else entry]
        if copy is None:
            return self._noted(WITHHELD)
        return replace(entry, figure=copy) if isinstance(entry, Marked) else copy

    def _chart(self, chart: Chart) -> Block:
        copies = {figure: copy for figure in _figures(chart) if (copy := self._copies[figure]) is not None}
        if not copies.keys() >= set(_figures(chart)):
            return Prose("layout/own_text.html", {"paragraphs": [self._noted(f"Chart: {WITHHELD}")]})
        return replace(
            chart,
            title=self._label(chart.title),
            x_labels=[self._label(label) for label in chart.x_labels],
            series=[
                replace(own, label=self._label(own.label), points=[copies[point] for point in own.points])
                for own in chart.series
            ],
            base=copies[chart.base] if chart.base else None,
        )

    def _sentence(self, text: str, twin: object = None) -> str:
        if self._is_on_manual or not text:
            return text
        return self._noted(self._secrets.in_sentence(with_marks(text, twin), self._citations))

    def _label(self, text: str, twin: object = None) -> str:
        if self._is_on_manual or not text:
            return text
        return self._noted(self._secrets.in_label(with_marks(text, twin), self._citations))

    def _noted(self, text: str) -> str:
        self._has_withheld = self._has_withheld or WITHHELD in text
        return text


def _as_a_value(figure: Figure, label: str) -> Figure:
    return replace(solved(figure.value, [], _AS_A_VALUE), id=figure.id, label=label, format=figure.format)


def _placeholder(page: Page) -> Page:
    blocks = [Prose("submission/placeholder.html", {"kind": page.kind})]
    return replace(page, blocks=blocks, attachment=None, landscape=False, confidential=False)


def _placed(blocks: Sequence[PreparedBlock]) -> Iterator[PlacedTable | Chart]:
    for block in blocks:
        yield from block.tables if isinstance(block, Passage) else [block]


def _tables_and_charts(blocks: Sequence[PreparedBlock]) -> Iterator[Table | Chart]:
    return (own.table if isinstance(own, PlacedTable) else own for own in _placed(blocks))


def _figures(shown: Table | Chart) -> Iterator[Figure]:
    if isinstance(shown, Table):
        yield from shown.figures()
    else:
        yield from (point for series in shown.series for point in series.points)
        yield from filter(None, [shown.base])


def _words(prepared: PreparedPage) -> Iterator[str]:
    """A page's passages, and the words of its tables, with their marks."""
    yield from (block.html for block in prepared.blocks if isinstance(block, Passage))
    for placed in _placed(prepared.blocks):
        if isinstance(placed, PlacedTable) and (table := placed.cited):
            yield from (table.title, *table.notes)
            yield from (text for column in table.columns for text in (column.label, column.formula, *column.under))
            yield from (cell for row in table.rows for cell in row.cells if isinstance(cell, str))


def _shape(table: Table) -> tuple[object, ...]:
    return len(table.rows), len(table.notes), [len(column.under) for column in table.columns]
