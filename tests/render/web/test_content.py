"""What the review page holds, read without a browser."""

import io
import re
import subprocess
import sys
from decimal import Decimal
from html import unescape
from pathlib import Path

import pikepdf
import pytest
from PIL import Image

import filing_gen
from filing_gen.building.products import USUAL_FORMATS
from filing_gen.figures import CHANGE, Figure, Scope, constant
from filing_gen.figures.citations import MARK, Citations
from filing_gen.render.prose.citations import with_marks
from filing_gen.render.web.paths import without_paths
from filing_gen.render.web.sentences import link_figures
from filing_gen.render.wording import read_page
from filing_gen.tools.explain import Explanation
from tests.support.filings import ROOT, SAMPLES, STATES, calculate, read_rows
from tests.support.manual import follow
from tests.support.review_page import Written, written

ZONE_RATED = "SC/CA-2021-RZRLC"


def letters(markup):
    return re.sub(r"[\W_]", "", unescape(re.sub(r"<[^>]*>", "", markup)))


def add_settings(folder, text):
    with (folder / "filing.yaml").open("a", encoding="utf-8") as file:
        file.write(f"\n{text}\n")


@pytest.mark.parametrize("name", SAMPLES)
def test_it_is_the_whole_document_and_each_cell_leads_to_its_own_figure(name):
    page = written(name)
    outline, change = page.calculation.outline, page.calculation.figures["statewide.change"]
    assert page.named(re.search('class="headline">.*', page.html)[0]) == [(str(change), change.id)]
    for key, own in outline.pages.items():
        paragraphs, tables = read_page(outline, own, page.calculation.templates)
        said = letters(page.pages[key])
        notes = [outline.resolve(note) for table in tables for note in table.all_notes]
        # A side heading is read as part of its first paragraph, although a table may stand between them.
        paragraphs = [part for paragraph in paragraphs for part in paragraph.split(": ", 1)]
        assert [text for text in (*paragraphs, *notes) if letters(text.replace("<", "")) not in said] == []
        linked = set(page.named(page.pages[key]))
        named = (f for table in tables for f in table.figures() if page.calculation.figures.get(f.id) is f)
        assert {(str(figure), figure.id) for figure in named} <= linked


@pytest.mark.parametrize("name", SAMPLES)
def test_each_formula_is_the_one_that_explain_prints(name):
    page = written(name)
    data, figures = page.data, page.calculation.figures
    plain = [own or printed for own, printed in zip(data["plain"], data["printed"], strict=True)]
    plain = [f"({text})" if text.startswith("-") else text for text in plain]
    for number, id in list(enumerate(page.ids))[:: 1 + len(page.ids) // 3000]:
        if id:
            pieces = re.split(r"§(\d+)", data["formulas"][data["formula"][number]])
            pieces[1::2] = [plain[data["operands"][number][int(at)]] for at in pieces[1::2]]
            assert "".join(pieces).replace(" ", "") == Explanation(figures[id]).formula.replace(" ", ""), id


@pytest.mark.parametrize("name", SAMPLES)
def test_it_names_no_folder_of_this_machine_and_leaves_no_mark(name):
    html = written(name).html
    assert [str(folder) for folder in (ROOT, Path.home()) if f"{folder}/" in html] == []
    assert not MARK.search(html)


def test_an_adoption_holds_no_policy_number_nor_the_path_that_it_adopts():
    folder = STATES / "MT/SYNTHETIC-ADOPTION"
    html = Written(calculate(folder, adopts=str(STATES / "MT/CA-2018-BRLA1"))).html
    policies = {row["Policy"] for row in read_rows(folder / "book.csv")}
    assert len(policies) > 100
    assert [secret for secret in (*policies, str(STATES)) if secret in html] == []


def test_figures_in_the_letter_and_in_notes_are_linked():
    page = written("MT/GL-2020-BGL1")
    letter = page.named(page.pages["cover_letter"].partition("<table")[0])
    assert {("1.2%", "statewide.change"), ("January 21, 2020", "settings.date")} <= set(letter)
    notes = "".join(re.findall(r'<p class="note">.*?</p>', page.pages["olt.indication"]))
    assert {("0.0%", "olt.selected"), ("+3.5%", "olt.selected.calculated")} <= set(page.named(notes))
    # The effective date is the same day.
    assert ("07/01/2020", "settings.trend_date") in page.named(notes)


def test_figures_that_print_alike_are_told_apart_and_typed_numbers_stay_plain():
    scope, citations = Scope(), Citations()
    up, down = (scope.put(key, constant(value), key, CHANGE) for key, value in (("up", "0.05"), ("down", "-0.05")))
    twin = scope.put("twin", constant("0.05"), "twin", CHANGE)
    with citations.marking():
        note = (
            f"<i title='{up}'>{up}, +5.0%, {twin}, −{str(twin).lstrip('+')}, {down}, 2<sup>+5.0%</sup>{str(up)[-1]}</i>"
        )
        assert str(up) == str(twin)
    linked = link_figures(note, citations, lambda figure, words: f"[{figure.id} {words}]")
    words = "[up +5.0%], +5.0%, [twin +5.0%], −[twin 5.0%], [down −5.0%], 2<sup>[up +5.0%]</sup>"
    assert linked == f"<i title='+5.0%'>{words}</i>"


def test_marked_words_are_used_only_where_they_read_as_the_real_ones():
    with Citations().marking():
        marked = f"up {Figure(Decimal(2))}"
    assert (with_marks("up 2", marked), with_marks("up 3", marked)) == (marked, "up 3")
    assert not MARK.search(with_marks(marked, marked))


def test_writing_it_leaves_the_other_outputs_as_they_were(mine):
    folder = mine.with_name("CA-2021-RZRLC-A1")
    first = filing_gen.calculate(folder)
    Written(first)
    assert first.figures_json() == filing_gen.calculate(folder).figures_json()


def test_an_earlier_setting_does_not_lead_to_todays(mine):
    amendment = mine.with_name("A2")
    amendment.mkdir()
    add_settings(amendment, "format: 1\namends: ../CA-2021-RZRLC\namendment: {}\ntrend_date: 2022-10-01")
    page = Written(filing_gen.calculate(amendment))
    links = page.links(page.pages["cover_letter"])
    (was,) = {number for words, number in links if words == "April 1, 2022"}
    assert (page.ids[was], page.data["files"][page.data["file"][was]]) == ("", "CA-2021-RZRLC/filing.yaml")
    assert ("October 1, 2022", "settings.trend_date") in page.named(page.pages["cover_letter"])
    # What moved is measured from what was filed, and not from the filing as recalculated on the new date.
    assert page.data["was"][str(page.ids.index("statewide.change"))] == "+39.9%"
    assert page.data["was"][str(page.ids.index("settings.trend_date"))] == "04/01/2022"


def test_a_second_amendment_is_compared_with_the_first(mine):
    second = mine.with_name("A2")
    second.mkdir()
    add_settings(second, "format: 1\namends: ../SYNTHETIC-RZRLC-A1\namendment: {cap: 5%}")
    page = Written(filing_gen.calculate(second))
    first = filing_gen.calculate(mine.with_name("SYNTHETIC-RZRLC-A1")).figures["statewide.change"]
    assert "What moved since amendment 1" in page.pages["review:moved"]
    assert page.data["was"][str(page.ids.index("statewide.change"))] == str(first)


def test_an_amendment_in_the_filings_own_folder_is_compared_with_its_filed_figures(mine):
    page = Written(calculate(mine, **{"amendment.cap": "12%"}))
    assert page.data["was"][str(page.ids.index("statewide.change"))] == "+39.9%"


def test_a_users_pages_bring_their_pictures_and_no_comments(mine):
    (mine / "templates").mkdir()
    Image.new("RGB", (4, 4)).save(mine / "templates/map.png")
    (mine / "templates/storms.html").write_text('<!-- ask Ann --><p><img alt="Map" src="map.png"></p>')
    with pikepdf.new() as pdf:
        pdf.add_blank_page()
        pdf.save(made := io.BytesIO())
    (mine / "study.pdf").write_bytes(made.getvalue())
    add_settings(mine, "pages:\n  storms: {section: B, title: Storms, memorandum: storms.html}")
    add_settings(mine, "  study: {section: B, title: Study, pdf: study.pdf}")
    page = Written(filing_gen.calculate(mine))
    assert all('src="data:image/png;base64,' in page.pages[key] for key in ("own.storms", "own.study"))
    assert "ask Ann" not in page.html


def test_a_message_loses_the_folders_above_the_filing():
    folder = Path("/Users/Ann Lee/filings/mine").absolute()
    said = without_paths(f"{folder / 'a.csv'} and {folder.parents[1] / 'b.csv'}, 1/2", [folder])
    assert said == f"{Path('mine/a.csv')} and b.csv, 1/2"


def test_it_is_written_only_when_asked_for_and_without_the_pdf_engine(mine, tmp_path):
    program = "import filing_gen, sys; filing_gen.build(*sys.argv[1:], formats='html'); print(*sys.modules)"
    ran = subprocess.run([sys.executable, "-c", program, mine, tmp_path / "out"], capture_output=True, text=True)
    assert "filing_gen.render.web" in ran.stdout.split(), ran.stderr
    assert "weasyprint" not in ran.stdout.split()
    (path,) = (tmp_path / "out").glob("*/*/[!.]*")
    assert (path.name, path.read_text("utf-8")) == ("SC-CA-2021-RZRLC.html", written(ZONE_RATED).html)
    assert "html" not in USUAL_FORMATS


def test_the_manuals_commands(mine, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    follow("docs/review-page.md")
