import csv
import io
import random
import re

import pikepdf
import pytest

import filing_gen
from tests.support.filings import STATES
from tests.support.small_company import write_company
from tests.support.submissions import bookmarks, index, sheets

NOTICE = [{"says": "The filing gives 30 days of notice", "holds": "effective_date - date >= 30"}]


@pytest.fixture(scope="module")
def cache(tmp_path_factory):
    return tmp_path_factory.mktemp("cache")


def submit(folder, cache, *formats, **overrides):
    built = filing_gen.build(folder, folder.parent / "out", overrides, formats=["submission", *formats], cache=cache)
    return built.folder / "submission"


def scan(path, count, size):
    """A PDF whose sheets each hold a picture of `size` bytes that cannot be compressed."""
    with pikepdf.new() as pdf:
        for number in range(count):
            page = pdf.add_blank_page()
            picture = pdf.make_stream(random.Random(number).randbytes(size), Width=1000, Height=size // 1000)
            picture.Subtype, picture.ColorSpace = pikepdf.Name.Image, pikepdf.Name.DeviceGray
            picture.BitsPerComponent = 8
            page.Resources = pikepdf.Dictionary(XObject={"/Scan": picture})
            page.Contents = pdf.make_stream(b"500 0 0 500 50 50 cm /Scan Do")
        pdf.save(path)


def with_scan(tmp_path, count, size, **settings):
    folder = write_company(tmp_path / "f", pages={"s": {"section": "B", "title": "Scan", "pdf": "s.pdf"}}, **settings)
    scan(folder / "s.pdf", count, size)
    return folder


def test_each_page_is_in_one_part_and_bears_its_number_in_the_whole(tmp_path, cache):
    folder = submit(write_company(tmp_path / "f", requirements=NOTICE), cache, "pdf")
    names = ["letter.pdf", "memorandum.pdf", "exhibits.pdf", "checklist.pdf", "rate-information.csv"]
    assert [row["File"] for row in index(folder)] == [f"CO-f-{n}" for n in (*names, "workbook.xlsx", "review.html")]
    assert {path.name for path in folder.iterdir()} == {"index.csv", "index.pdf", *(r["File"] for r in index(folder))}
    whole = sheets(folder.parent / "CO-f.pdf")
    parts = [text for name in names[:4] for text in sheets(folder / f"CO-f-{name}")]
    assert parts == whole
    assert bookmarks(folder / "CO-f-letter.pdf") == ["Cover letter"]
    assert "Exhibit B1. Indicated rate change" in bookmarks(folder / "CO-f-exhibits.pdf")
    assert index(folder)[3]["Pages"] == str(len(whole))
    assert "Warnings</h1>" not in (folder / "CO-f-review.html").read_text()


def test_the_rate_information_is_as_printed(tmp_path, cache):
    folder = write_company(tmp_path / "f", selections={"filed_change": {"value": "-2%", "reason": "Synthetic."}})
    text = (submit(folder, cache, renewal_date="2025-02-01") / "CO-f-rate-information.csv").read_text("utf-8-sig")
    (row,) = csv.DictReader(io.StringIO(text))
    assert (row["Company"], row["Overall rate impact"]) == ("Example Mutual", "-2.0%")
    assert (row["Premium at current rates"], row["Premium change"]) == ("900000", "-18000")
    assert (row["Effective date for new business"], row["Effective date for renewals"]) == ("01/01/2025", "02/01/2025")


def test_the_manual_comes_in_three_editions(tmp_path, cache):
    built = filing_gen.build(STATES / "SC/CA-2021-RZRLC", tmp_path, formats=["submission"], cache=cache)
    folder, stem = built.folder / "submission", "SC-CA-2021-RZRLC"
    clean, struck, paired = (
        " ".join(sheets(folder / f"{stem}-manual{ending}.pdf")) for ending in ("", "-redline", "-side-by-side")
    )
    assert len(clean) < len(struck) and "Differs from the current manual" in paired
    assert "Edition" not in " ".join(sheets(folder / f"{stem}-exhibits.pdf"))


def test_a_large_part_is_split_to_fit(tmp_path, cache):
    folder = submit(with_scan(tmp_path, 7, 90_000, submission={"size_limit": "0.3 MB"}), cache, "pdf")
    pieces = sorted(folder.glob("*-exhibits-*"))
    assert len(pieces) > 2 and all(path.stat().st_size <= 300_000 for path in folder.glob("*.pdf"))
    assert all(any("Scan" in title for title in bookmarks(path)) for path in pieces[1:])
    split = [text for path in pieces for text in sheets(path)]
    assert split == sheets(folder.parent / "CO-f.pdf")[-len(split) :]

    (folder / "mine.txt").write_text("Mine.")
    submit(tmp_path / "f", cache, **{"submission.size_limit": "5"})
    assert [path.name for path in folder.glob("*-exhibits*")] == ["CO-f-exhibits.pdf"]
    assert (folder / "mine.txt").exists()


def test_a_pdf_above_the_limit_is_warned_of_in_a_plain_build_and_from_the_cache(tmp_path, cache):
    folder = with_scan(tmp_path, 1, 5_100_000)
    for _ in range(2):
        report = filing_gen.build(folder, tmp_path / "out", formats=["pdf"], cache=cache).report
        (found,) = [own for own in report.findings if own.code == "file-too-large"]
        assert re.match(r"CO-f.pdf is 5\.\d\d MB, above the limit of 5 MB", found.message)
    report = filing_gen.build(folder, tmp_path / "out", formats=["submission"], cache=cache).report
    assert [text for text in report.warnings if "exhibits-2-of-2.pdf" in text and "cannot be split" in text]


@pytest.mark.parametrize("limit", ["5000000", "0", "five", "5 GB"])
def test_a_limit_must_be_a_size(tmp_path, limit):
    with pytest.raises(filing_gen.FilingError, match="such as 5 MB"):
        filing_gen.calculate(write_company(tmp_path / "f", submission={"size_limit": limit}))


def test_an_amendment_says_which_parts_replace_which(tmp_path, cache):
    first = write_company(tmp_path / "f", requirements=NOTICE)
    filing_gen.amend(first, tmp_path / "a", trends={"loss": "3%"}, date="2024-07-01", objection="Why?", answer="So.")
    rows = {row["File"]: row for row in index(submit(tmp_path / "a", cache))}
    assert rows["CO-a-letter.pdf"]["Replaces"] == "CO-f-letter.pdf"
    assert rows["CO-a-workbook.xlsx"]["Replaces"] == "CO-f-workbook.xlsx"
    assert rows["CO-a-response.pdf"]["Replaces"] == "Nothing: it is new"
    differs = rows["CO-a-exhibits.pdf"]["What differs"]
    development = filing_gen.calculate(first).outline.numbers["development"]
    assert differs.startswith("Revised: Exhibit B1") and development not in differs


def test_an_amendment_in_the_filings_own_folder_replaces_its_parts(tmp_path, cache):
    folder = submit(write_company(tmp_path / "f", amendment={"cap": "1%"}, trend={"loss": "12%"}), cache)
    assert index(folder)[0]["Replaces"] == "CO-f-letter.pdf"
    assert index(folder)[0]["What differs"] == "Revised: Cover letter"


def test_a_later_response_replaces_none_and_a_phase_in_gives_its_steps(tmp_path, cache):
    first = write_company(tmp_path / "f", trend={"loss": "12%"})
    filing_gen.amend(first, tmp_path / "a", date="2024-07-01", objection="Why?", answer="So.")
    found = filing_gen.amend(
        tmp_path / "a", tmp_path / "b", date="2024-08-01", objection="How?", answer="Thus.", phase_in=2
    )
    folder = submit(tmp_path / "b", cache)
    (row,) = [row for row in index(folder) if row["Part"] == "Response to objections"]
    assert (row["Replaces"], row["What differs"]) == ("Nothing: it is new", "The earlier response stands")
    (row,) = csv.DictReader(io.StringIO((folder / "CO-b-rate-information.csv").read_text("utf-8-sig")))
    assert (row["Step 1 effective date"], row["Step 2 effective date"]) == ("01/01/2025", "01/01/2026")
    steps = [str(phase.change).lstrip("+") for phase in found.revision.amended.phases]
    assert [row["Step 1 change"], row["Step 2 change"]] == steps


def test_each_file_of_a_split_part_lists_only_its_own_differences(tmp_path, cache):
    first = with_scan(tmp_path, 4, 90_000, submission={"size_limit": "0.3 MB"})
    filing_gen.amend(first, tmp_path / "a", trends={"loss": "3%"}, date="2024-07-01")
    rows = [row["What differs"] for row in index(submit(tmp_path / "a", cache)) if row["Part"].startswith("Exhibits")]
    assert "Exhibit B1" in rows[0] and rows[-1] == "No figure or wording"
