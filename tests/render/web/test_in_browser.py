"""The review page in Chromium."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import filing_gen
from filing_gen.tools.explain import explain
from tests.support.chromium import NARROW, WIDE, needs_chromium
from tests.support.filings import STATES, calculate, sample
from tests.support.review_page import Written, written

pytestmark = needs_chromium
FILED, AMENDED, AUTO = "SC/CA-2021-RZRLC", "SC/CA-2021-RZRLC-A1", "MT/CA-2018-BRLA1"
HOSTILE = "</script><b>x"


@pytest.fixture
def filed(tmp_path):
    return written(FILED).save(tmp_path)


@pytest.fixture
def amended(tmp_path):
    return written(AMENDED).save(tmp_path)


def test_clicks_lead_from_the_headline_to_a_triangles_cell_and_back(read, filed):
    reader = read(filed)
    steps = [step.figure for step in explain(sample(FILED), "statewide.change", down_to="triangle").walk()]
    reader.shown.locator("p", has_text="amount to an increase").get_by_role("link", name="39.9%").click()
    assert reader.figure_id == "statewide.change"
    for step in steps[1:]:
        reader.panel.locator(f".links a[href$='figure={step.id}']").first.click()
        expect(reader.panel.locator("h2")).to_have_text(f"{step.label} {step}")
    cell = steps[-1]
    assert len(steps) > 5
    expect(reader.part("Source")).to_contain_text(str(cell.source))
    expect(reader.part("Used by")).to_contain_text(steps[-2].label)
    file, line = STATES / "multistate" / cell.source.file, cell.source.line
    assert f"{cell.value}" in file.read_text().splitlines()[line - 1].split(",")

    reader.part("Printed in").get_by_role("link").first.click()
    expect(reader.shown.locator("a.current")).to_have_text(str(cell))
    expect(reader.shown.locator("a.current")).to_be_in_viewport()
    reader.page.go_back()
    expect(reader.shown).to_have_id("cover_letter")
    reader.panel.get_by_role("button", name="Back").click()
    expect(reader.part("Id")).to_contain_text(steps[-2].id)
    assert [url for url in reader.requests if not url.startswith("data:")] == [filed.as_uri()]
    assert reader.errors == []


def test_the_formula_has_the_values_in_it_and_each_leads_on(read, filed):
    explanation = explain(sample(FILED), "statewide.change")
    reader = read(filed, "#?figure=statewide.change")
    expect(reader.part("Formula").locator("p")).to_have_text(f"= {explanation.formula}")
    reader.part("Formula").get_by_role("link").first.click()
    assert reader.figure_id == explanation.steps[0].figure.id


def test_a_selection_shows_its_reason_and_what_it_replaced(read, amended):
    selected = sample(AMENDED).figures["collision.amended_change"]
    reader = read(amended)
    reader.page.get_by_role("link", name="Selections 3").click()
    reader.shown.get_by_role("link", name=str(selected), exact=True).click()
    expect(reader.part("Reason")).to_contain_text(selected.note)
    expect(reader.part("In place of")).to_contain_text(str(selected.calculated))


def test_a_link_can_be_sent_or_pasted_and_a_wrong_one_says_so(read, filed):
    reader = read(filed, permissions=["clipboard-read", "clipboard-write"])
    reader.shown.get_by_role("link", name="+25.9%").click()
    id = reader.figure_id
    reader.panel.get_by_role("button", name="Copy link").click()
    expect(reader.panel.get_by_role("button", name="Copied")).to_be_visible()
    link = reader.page.evaluate("navigator.clipboard.readText()")
    assert read(filed, link.removeprefix(filed.as_uri())).figure_id == id
    other = read(filed, "#summary?figure=no.such")
    expect(other.panel).to_contain_text("This filing has no figure “no.such”")
    other.search(f"file:///C:/elsewhere/review.html#{link.partition('#')[2]}")
    assert other.figure_id == id


def test_search_by_words_value_and_code(read, filed):
    reader = read(filed)
    results = reader.shown.locator(".links a")
    for typed in ("statewide.change", "+39.9%", "39.9", "Statewide  CHANGE"):
        reader.search(typed)
        expect(results.first).to_contain_text(re.compile(r"Statewide change.*\+39.9%"))
    for typed in ("278,559", "$278559"):
        reader.search(typed)
        expect(results.first).to_contain_text("$278,559")
    for typed in ("-39.9%", "78,559", "no such words here"):
        reader.search(typed)
        expect(reader.shown).to_contain_text("0 figures and 0 passages")
    reader.search("47 Southeast")
    results.filter(has=reader.page.locator("mark")).first.click()
    expect(reader.shown.locator(".found")).to_contain_text("Southeast")
    expect(reader.shown.locator(".found")).to_be_in_viewport()
    reader.page.go_back()
    expect(reader.shown).to_contain_text("Search for “47 Southeast”")


def test_a_users_text_stays_text(read, tmp_path):
    reason = f"{HOSTILE} <!-- <img src=x onerror=alert(1)> \U000f0000"
    overrides = {"classes.trucks.name": HOSTILE, "filer.name": HOSTILE}
    overrides["selections"] = {"trucks.liability.filed_change": {"value": "1%", "reason": reason}}
    path = Written(calculate(STATES / AUTO, **overrides)).save(tmp_path)
    reader = read(path, "#?figure=trucks.liability.filed_change")
    expect(reader.panel.locator("h2")).to_contain_text(HOSTILE)
    expect(reader.part("Reason")).to_contain_text("<img src=x")
    expect(reader.page.locator(".contents")).to_contain_text(HOSTILE)
    reader.search(HOSTILE)
    expect(reader.shown.locator(".links a").first).to_contain_text(HOSTILE)
    assert reader.page.locator("b:text-matches('^x'), img").count() == 0
    assert reader.errors == []
    assert [url for url in reader.requests if not url.startswith("data:")] == [path.as_uri()]


def test_the_keyboard_is_enough(read, filed):
    reader = read(filed)
    keyboard, focused = reader.page.keyboard, reader.page.locator(":focus")
    for key in ("Tab", "Enter", "Tab", "Tab"):
        keyboard.press(key)
    expect(focused).to_have_text("+48.9%")
    keyboard.press("ArrowDown")
    keyboard.press("Enter")
    expect(focused).to_have_text(re.compile(r"Other than collision.*\+25.9%"))
    keyboard.press("Escape")
    expect(reader.panel).to_be_hidden()
    expect(focused).to_have_text("+25.9%")
    keyboard.press("Tab")
    assert not focused.evaluate("element => element.closest('table')")
    keyboard.press("/")
    expect(reader.page.get_by_role("searchbox")).to_be_focused()


def test_without_scripts_it_is_the_whole_document(read, filed):
    page = read(filed, java_script_enabled=False).page
    assert page.locator("article:visible").count() == len(sample(FILED).outline.pages) + 3
    expect(page.get_by_role("searchbox")).to_be_hidden()
    page.locator(".contents").get_by_role("link", name="Appendix").click()
    expect(page.locator("#record h1")).to_be_in_viewport()


def test_an_amendment_marks_what_moved(read, amended):
    reader = read(amended, "#review:moved")
    expect(reader.shown.get_by_role("row", name="Statewide +39.9% +11.9%")).to_be_visible()
    reader.shown.get_by_role("link", name="Cover letter").click()
    reader.shown.get_by_role("link", name="+14.3% (was +48.9%)").click()
    expect(reader.panel).to_contain_text("Before this amendment: +48.9%")
    expect(reader.shown.get_by_role("link", name="+48.9%", exact=True)).to_be_visible()


def test_warnings_are_listed(read, mine, tmp_path):
    calculation = filing_gen.calculate(filing_gen.load(mine, {"trend_date": "2031-04-01"}))
    reader = read(Written(calculation).save(tmp_path), "#review:warnings")
    assert calculation.warnings
    expect(reader.shown.get_by_role("listitem")).to_have_text(list(calculation.warnings))


@pytest.mark.parametrize("viewport", [WIDE, NARROW], ids=["wide", "narrow"])
def test_an_accessibility_checker_finds_nothing_serious(read, amended, viewport):
    pages = written(AMENDED).pages
    kinds = [next(key for key, body in pages.items() if part in body) for part in ("<svg", "<del>", "class=spanner")]
    reader, found = read(amended, viewport=viewport), {}
    for address in ("cover_letter?figure=statewide.change", *kinds, "review:moved", "review:search?words=collision"):
        reader.turn_to(f"#{address}")
        for violation in Axe().run(reader.page).response["violations"]:
            if violation["impact"] in ("serious", "critical"):
                found[address, violation["id"]] = violation["nodes"][0]["html"]
        assert reader.page.evaluate("document.documentElement.scrollWidth") <= viewport["width"]
    assert found == {}
