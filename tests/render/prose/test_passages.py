"""The one pass over a page's templates, and the editions that draw its result."""

import pytest

from filing_gen.document import Outline, Page, Prose, Section, Table
from filing_gen.figures import FilingError
from filing_gen.figures.citations import Citations, unmarked
from filing_gen.render.html.pages import PageWriter
from filing_gen.render.prose.citations import MarkedFiling, with_citations
from filing_gen.render.prose.environment import Templates
from filing_gen.render.prose.pages import prepare_page
from filing_gen.render.prose.passages import PlacedTable, Topic
from filing_gen.render.web.graph import Graph
from filing_gen.render.web.pages import PageBodies
from filing_gen.render.word.writer import write_word
from filing_gen.render.wording import read_page
from tests.render.pdf.test_parts import IDENTITY, figure
from tests.support.word import part, text_of

RATIO = figure("1.25")
FIRST, SECOND = (Table(["Row", "Factor"], [[name, RATIO]]) for name in ("Alpha", "Beta"))


@pytest.fixture
def written(tmp_path):
    """Makes the outline, page and templates of a synthetic page with one template."""

    def write(text, **context):
        (tmp_path / "own.html").write_text(text, encoding="utf-8")
        page = Page("own", "Synthetic", [Prose("own.html", {"first": FIRST, "second": SECOND, **context})])
        return Outline(IDENTITY, (), [Section("A", "Tests", [page])]), page, Templates([tmp_path])

    return write


def editions(outline, page, templates):
    """What the PDF, Word, the review page and figures.json each hold of the page."""
    marked = MarkedFiling(outline, {}, Citations())
    paragraphs, tables = read_page(outline, page, templates)
    return [
        PageWriter(outline, page, templates).document(),
        text_of(part(write_word(outline, templates, contents=False))),
        str(PageBodies(outline, marked, templates, Graph(lambda figure: figure)).body(page)),
        " ".join([*paragraphs, *(table.rows[0].cells[0] for table in tables)]),
    ]


def test_a_passage_keeps_the_places_of_its_topics_and_tables(written):
    text = '<div>{% call topic("A & B") %}<p>See [[own]].</p>{{ table(first) }}{% endcall %}{{ table(second) }}</div>'
    (passage,) = prepare_page(*written(text)).blocks
    topic = Topic("A &amp; B", ["<p>See [[own]].</p>", PlacedTable(FIRST), ""])
    assert passage.parts() == ["<div>", topic, "", PlacedTable(SECOND), "</div>"]


def test_a_template_runs_once_for_every_edition_and_once_more_to_cite_its_figures(written):
    runs = []

    def count():
        runs.append(str(RATIO))
        return "Counted"

    assert all("Counted" in edition for edition in editions(*written("<p>{{ count() }}</p>", count=count)))
    assert [len(run) > len(unmarked(run)) for run in runs] == [False, True]


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("<blockquote>{{ table(first) }}</blockquote>", 1),
        ("{% macro boxed(t) %}<div>{{ table(t) }}</div>{% endmacro %}{{ boxed(first) }}", 1),
        ("{% set kept = table(first) %}<p>Not printed.</p>", 0),
        ("{% set kept = table(first) %}{{ kept }}{{ kept }}", 2),
        ("{% filter upper %}{% call topic('Loud') %}{{ table(first) }}{% endcall %}{% endfilter %}", 1),
        ("{% filter replace('--', '–') | replace(':', ';') %}{{ table(first) }}{% endfilter %}", 1),
        ("{% filter replace('Alpha', 'Omega') %}{{ table(first) }}{% endfilter %}", 1),
        ("{% call topic('Outer') %}{% call topic('Inner') %}{% endcall %}{{ table(first) }}{% endcall %}", 1),
    ],
)
def test_every_edition_has_a_table_as_often_as_the_template_prints_it(written, text, count):
    assert [edition.count("Alpha") for edition in editions(*written(text))] == [count] * 4


@pytest.mark.parametrize("half", [0, 1])
def test_a_template_may_cut_a_topic_in_two(written, half):
    whole = "{% set whole %}{% call topic('Heading') %}<p>Kept</p><hr><p>Kept</p>{% endcall %}{% endset %}"
    for edition in editions(*written(whole + "{{ whole.split('<hr>' | safe)[half] }}", half=half)):
        assert edition.count("Kept") == 1
        assert not set("\x01\x02\x03") & set(edition)


def test_printed_text_cannot_pass_for_a_tables_place(written):
    (passage,) = prepare_page(*written("{{ table(first) }}{{ typed }}", typed="<\x040>")).blocks
    assert sum(isinstance(part, PlacedTable) for part in passage.parts()) == 1


@pytest.mark.parametrize(
    ("given", "message"), [("nothing", "'nothing' is undefined"), ("'first'", "'first', which is not a table")]
)
def test_a_table_that_is_not_one_is_refused_at_its_line(written, given, message):
    with pytest.raises(FilingError, match=f"Template own.html, line 2: .*{message}"):
        prepare_page(*written("\n{{ table(" + given + ") }}"))


@pytest.mark.parametrize(
    ("text", "cited"), [("{{ ratio }}", [RATIO]), ("{{ ratio }} {{ ratio | string | length }}", [])]
)
def test_figures_are_cited_only_where_their_marks_leave_the_words_alone(written, text, cited):
    outline, page, templates = written(text, ratio=RATIO)
    prepared, marked = prepare_page(outline, page, templates), MarkedFiling(outline, {}, Citations())
    (plain,), (passage,) = prepared.blocks, with_citations(prepared, marked, templates).blocks
    assert unmarked(passage.html) == plain.html
    assert [marked.citations[mark][0] for mark in passage.html if not unmarked(mark)] == cited
