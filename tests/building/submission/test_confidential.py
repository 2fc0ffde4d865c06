import json
import re

import openpyxl
import pytest

import filing_gen
from filing_gen.figures import round_decimal, walk
from tests.lines.adoption.common import adoption
from tests.support.filings import STATES
from tests.support.small_company import triangle, write_company
from tests.support.state_forms import workbook_form
from tests.support.submissions import amounts_in, everything_in, index, public_files, sheets

OWN = {
    "treaty": {
        "section": "B",
        "title": "Treaty",
        "confidential": True,
        "text": "The reinsurer is Synthetic Re.",
        "lines": {
            "rate": {"label": "Rate on line", "formula": "7.31%", "places": 2},
            "cost": {"label": "Cost", "formula": "rate * statewide.premium * 1.0437", "format": "dollars"},
        },
    },
    "margin": {
        "section": "B",
        "title": "Margin",
        "text": "Our treaty costs $68,665. That is 7.31 percent, or about $69 thousand.",
        "lines": {"net": {"label": "Net", "formula": "ROUND(own.treaty.cost / 7, -3) + 17", "format": "dollars"}},
    },
}
TESTED = [{"says": "The treaty is cheap", "holds": "own.treaty.rate < 10%"}]


@pytest.fixture(scope="module")
def cache(tmp_path_factory):
    return tmp_path_factory.mktemp("cache")


def only_confidential(calculation):
    """The amounts that confidential tables print, and no other exhibit does, as carried and as printed."""
    found = {True: set(), False: set()}
    for page in calculation.outline.pages.values():
        tables = [table for table in page.tables() if table.title != "Figures used above"]
        for figure in (figure for table in tables for figure in table.figures() if page.kind != "record"):
            shown = round_decimal(figure.value, figure.format.decimals) if figure.format else figure.value
            found[page.confidential] |= {abs(float(figure.value)), abs(float(shown))}
    found[False] |= {
        abs(float(own.value)) for own in walk(calculation.figures.values()) if own.is_constant and own.value < 2
    }
    # A small whole number is also a row's number, or a place in the review page's lists.
    return {amount for amount in found[True] - found[False] if amount % 1 or amount > 30_000}


def assert_kept(built, *earlier):
    secrets = set().union(*map(only_confidential, [built.calculation, *earlier]))
    folder = built.folder / "submission"
    assert secrets & set().union(*map(amounts_in, (folder / "confidential").iterdir()))
    assert {path.suffix for path in public_files(folder)} == {".pdf", ".csv", ".xlsx", ".html"}
    assert {path.name: found for path in public_files(folder) if (found := secrets & amounts_in(path))} == {}
    return folder


def test_no_public_file_has_a_figure_of_the_users_confidential_page(tmp_path, cache):
    folder = write_company(tmp_path / "f", pages=OWN, requirements=TESTED)
    built = filing_gen.build(folder, tmp_path / "out", formats=["submission", "pdf"], cache=cache)
    assert {0.0731, 68665} <= only_confidential(built.calculation)
    folder = assert_kept(built)
    for path in public_files(folder):
        assert not re.search(r"Synthetic Re|1\.0437|Rate on line</t", everything_in(path)), path.name
    exhibits = " ".join(sheets(folder / "CO-f-exhibits.pdf"))
    assert "Treaty This exhibit is confidential" in exhibits and "CONFIDENTIAL" not in exhibits
    assert "Our treaty costs [confidential]." in exhibits and "$10,017" in exhibits
    assert "That is [confidential], or about [confidential]." in exhibits
    assert "[confidential]" in sheets(folder / "CO-f-checklist.pdf")[0]

    assert ",900000," in everything_in(folder / "CO-f-rate-information.csv")

    treaty, *_, margin = sheets(folder / "confidential/CO-f-confidential-exhibits.pdf")
    assert "CONFIDENTIAL" in treaty and "7.31%" in treaty and "Our treaty costs $68,665" in margin
    assert [text for text in sheets(built.folder / "CO-f.pdf") if "CONFIDENTIAL" in text] == [treaty]
    assert {row["Access"] for row in index(folder) if row["File"].startswith("confidential/")} == {"Confidential"}


def test_the_public_workbook_is_live_where_it_may_be(tmp_path, cache):
    folder = write_company(tmp_path / "f", confidential="Loss development")
    folder = assert_kept(filing_gen.build(folder, tmp_path / "out", formats=["submission"], cache=cache))
    public = openpyxl.load_workbook(folder / "CO-f-workbook.xlsx")
    whole = openpyxl.load_workbook(folder / "confidential/CO-f-confidential-workbook.xlsx")
    (withheld,) = set(whole.sheetnames) - set(public.sheetnames)
    assert "development" in withheld.lower() and "Confidential" in whole[withheld]["A2"].value
    words = everything_in(folder / "CO-f-workbook.xlsx")
    assert "held as a value. Its workings are confidential" in words and "solved for" not in words
    indication = next(sheet for sheet in public if sheet.title.startswith("B1"))
    assert sum(str(cell).startswith("=") for row in indication.values for cell in row) > 10


def test_an_amendment_gives_away_neither_the_old_figure_nor_the_new(tmp_path, cache):
    first = write_company(tmp_path / "f", pages=OWN, confidential=["development"])
    amended = filing_gen.amend(
        first,
        tmp_path / "a",
        date="2024-07-01",
        objection="Support the treaty.",
        answer="Its rate is {own.treaty.rate}, and the change is {statewide.change}.",
        tables={"loss_triangle": triangle().replace("300000", "311777").encode()},
    )
    built = filing_gen.build(tmp_path / "a", tmp_path / "out", formats=["submission"], cache=cache)
    assert 311777 in only_confidential(amended) and 300000 in only_confidential(filing_gen.calculate(first))
    folder = assert_kept(built, filing_gen.calculate(first))
    change = amended.figures["statewide.change"]
    assert f"Its rate is [confidential], and the change is {change}." in sheets(folder / "CO-a-response.pdf")[0]
    assert "Its rate is 7.31%" in sheets(folder / "confidential/CO-a-confidential-response.pdf")[0]


def test_a_secret_is_withheld_at_every_stage_of_a_response(tmp_path, cache):
    write_company(tmp_path / "f", pages=OWN, development={"tail": "1.000", "links": {"12": "1.613"}})
    rate = "pages.treaty.lines.rate.formula"
    objections = [
        {
            "asks": "Support 1.613.",
            "answer": "We use 1.587. The cost goes from {before.own.treaty.cost} to {after.own.treaty.cost}.",
            "set": {"development.links": {"12": "1.587"}, rate: "6.83%", "amendment.limits.coverage.cap": "9%"},
        },
        {
            "asks": "Again.",
            "answer": "We also tried 1.529.",
            "set": {"development.links": {"12": "1.571"}, rate: "6.47%"},
            "what_if": {"development.links.12": ["1.529", "1.543"]},
        },
    ]
    settings = {"format": 1, "amends": "../f", "date": "2024-07-01", "confidential": ["development"]}
    (tmp_path / "a").mkdir()
    (tmp_path / "a/filing.yaml").write_text(json.dumps(settings | {"objections": objections}))
    folder = assert_kept(filing_gen.build(tmp_path / "a", tmp_path / "out", formats=["submission"], cache=cache))
    between = round(0.0683 * 900_000 * 1.0437)
    stages = {1.613, 1.587, 1.571, 1.529, 1.543, 68665, between}
    assert stages <= amounts_in(folder / "confidential/CO-a-confidential-response.pdf")
    assert not (stages | {0.0731, 0.0683}) & set().union(*map(amounts_in, folder.glob("*.pdf")))


def test_a_what_if_exhibit_withholds_the_values_that_it_tries_for_a_secret(tmp_path, cache):
    folder = write_company(
        tmp_path / "f",
        development={"tail": "1.000", "links": {"12": "1.613"}},
        what_if={"vary": {"development.links.12": ["1.529", "1.543"]}, "rank": True},
        confidential=["development"],
    )
    folder = assert_kept(filing_gen.build(folder, tmp_path / "out", formats=["submission"], cache=cache))
    tried = {1.529, 1.543, 1.603, 1.613, 1.623}
    assert tried <= amounts_in(folder / "confidential/CO-f-confidential-exhibits.pdf")
    assert {path.name: found for path in public_files(folder) if (found := tried & amounts_in(path))} == {}


def test_a_bureaus_exhibits_and_manual_pages_can_be_confidential(tmp_path, cache):
    filing = STATES / "SC/CA-2021-RZRLC"
    pages = filing_gen.calculate(filing).outline.pages
    named = [key for key, page in pages.items() if re.search("development|expense|memorandum|liability", key)]
    named += [key for key, page in pages.items() if page.kind == "manual"][:1]
    built = filing_gen.build(filing, tmp_path, {"confidential": named}, formats=["submission"], cache=cache)
    folder = assert_kept(built)
    manual = sheets(folder / "SC-CA-2021-RZRLC-manual-redline.pdf")
    assert "This page is confidential" in manual[0] and "[confidential]" not in " ".join(manual)
    assert "CONFIDENTIAL" in sheets(folder / "confidential/SC-CA-2021-RZRLC-confidential-manual-redline.pdf")[0]


def test_the_rate_information_keeps_what_only_a_confidential_summary_prints(tmp_path, cache):
    filing = STATES / "MT/SYNTHETIC-ADOPTION"
    named = [key for key in filing_gen.calculate(filing).outline.pages if key.startswith(("summary", "impact"))]
    built = filing_gen.build(filing, tmp_path, {"confidential": named}, formats=["submission"], cache=cache)
    public, whole = sorted(assert_kept(built).rglob("*rate-information.csv"), key=lambda path: len(path.parts))
    assert "[confidential]" in everything_in(public) and "[confidential]" not in everything_in(whole)


def test_a_form_that_holds_a_confidential_figure_is_confidential(tmp_path, cache):
    forms = {
        "costs": {"file": "costs.xlsx", "cells": {"Form!B14": "own.treaty.cost * 2"}},
        "change": {"file": "change.xlsx", "cells": {"Form!B9": "statewide.change"}},
    }
    folder = write_company(tmp_path / "f", pages=OWN, forms=forms)
    for form in forms.values():
        (folder / form["file"]).write_bytes(workbook_form())
    folder = assert_kept(filing_gen.build(folder, tmp_path / "out", formats=["submission"], cache=cache))
    listed = [row["File"] for row in index(folder) if row["Part"] == "State form"]
    assert listed == ["change.xlsx", "confidential/costs.xlsx"] and not (folder / "costs.xlsx").exists()


def test_a_secret_typed_on_a_form_is_kept_and_the_histograms_bands_are_whole(tmp_path, cache):
    entries = {
        "setting": "investment_income",
        "text": {"text": "Commission is 15 percent."},
        "joined": '"The ratio is 68.0%, and the change " & statewide.change',
        "number": "0.950",
        "public": '"Filed in 2019 at " & statewide.change',
    }
    forms = {key: {"file": f"{key}.xlsx", "cells": {"Form!B4": entry}} for key, entry in entries.items()}
    more = f"confidential: [multiplier]\ninvestment_income: It is in the ratio of 68.0%.\nforms: {json.dumps(forms)}\n"
    folder = adoption(tmp_path / "f", more)
    for form in forms.values():
        (folder / form["file"]).write_bytes(workbook_form())
    folder = filing_gen.build(folder, tmp_path / "out", formats=["submission"], cache=cache).folder / "submission"
    assert {key for key in forms if (folder / f"{key}.xlsx").exists()} == {"public"}
    assert {key for key in forms if not (folder / f"confidential/{key}.xlsx").exists()} == {"public"}
    # The profit provision is 5%.
    (bands,) = (text for text in sheets(folder / "MT-f-exhibits.pdf") if "nearer to zero" in text)
    assert "0% to +5%" in bands and "[confidential]" not in bands
    assert "to [confidential]" not in everything_in(folder / "MT-f-workbook.xlsx")


def test_a_name_that_finds_no_page_is_refused(tmp_path):
    with pytest.raises(filing_gen.FilingError, match=r"found 'developmnt'.*Did you mean development"):
        filing_gen.calculate(write_company(tmp_path / "f", confidential=["developmnt"]))
    with pytest.raises(filing_gen.FilingError, match=r"The pages' titles are: Cover letter; .*Loss development"):
        filing_gen.calculate(write_company(tmp_path / "g", confidential=["Zzz"]))


def test_a_sections_title_names_its_pages(tmp_path):
    section = filing_gen.calculate(write_company(tmp_path / "f")).outline.sections[-1]
    pages = filing_gen.calculate(write_company(tmp_path / "g", confidential=[section.title])).outline.pages
    assert [key for key, page in pages.items() if page.confidential] == [page.key for page in section.pages]
