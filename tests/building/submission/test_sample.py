"""The many-state sample's submissions, read back from their files."""

import csv
import io
import shutil

import openpyxl
import pikepdf
import pytest

import filing_gen
from tests.support.auto_program import SAMPLE
from tests.support.submissions import amounts_in, everything_in, index, public_files

KEYS = ("statewide.change", "statewide.indicated", "bodily_injury.rate_change", "own.operating_ratio.total")


@pytest.fixture(scope="module")
def review(tmp_path_factory):
    return shutil.copytree(SAMPLE, tmp_path_factory.mktemp("sample") / "review")


def submit(review, folder):
    return filing_gen.build(folder, review.parent / "out", formats=["submission"], cache=review.parent / "cache")


def assert_every_file_agrees(built):
    """Gives the statewide change, the indication, bodily injury's change and the operating ratio, as printed."""
    folder, figures = built.folder / "submission", built.calculation.figures
    change, indicated, injury, ratio = (str(figures[key]) for key in KEYS)

    def words(ending):
        (path,) = folder.glob(f"*{ending}")
        return everything_in(path)

    assert change.lstrip("+−") in words("-letter.pdf") and injury in words("-letter.pdf")
    assert all(figure in words("-memorandum.pdf") for figure in (change, indicated, injury))
    assert all(figure in words("-exhibits.pdf") for figure in (change, indicated, ratio))
    assert ratio in words("-checklist.pdf") and change in words("-checklist.pdf")
    assert change in words("-review.html") and ratio in words("-review.html")
    assert any(
        abs(own - abs(float(figures[KEYS[0]].value))) < 1e-9 for own in amounts_in(*folder.glob("*-workbook.xlsx"))
    )

    (row,) = csv.DictReader(io.StringIO(words("-rate-information.csv")))
    assert row["Overall rate impact"] == change.replace("−", "-").lstrip("+")
    form = openpyxl.load_workbook(folder / "rate-summary.xlsx")["Form"]
    assert form["B9"].value == pytest.approx(float(figures[KEYS[0]].value), abs=0.0005)
    assert form["C14"].value == pytest.approx(float(figures[KEYS[2]].value), abs=0.0005)
    with pikepdf.open(folder / "transmittal.pdf") as pdf:
        fields = {str(field.T): str(field.get("/V", "")) for field in pdf.Root.AcroForm.Fields}
    assert [fields[name].replace("-", "−") for name in ("change", "change1")] == [change, injury]

    commissions = figures["own.commissions.amount"]
    assert str(commissions) in everything_in(*folder.glob("confidential/*.pdf"))
    secrets = {0.0935, float(commissions.value), float(round(commissions.value))}
    assert [path.name for path in public_files(folder) if secrets & amounts_in(path)] == []
    return change, indicated, injury, ratio


def test_each_state_has_a_submission_with_both_forms(review):
    batch = filing_gen.build_all(review, review.parent / "out", formats=["submission"], cache=review.parent / "cache")
    assert [(own.report.state, own.report.warnings) for own in batch.outcomes] == [
        (state, []) for state in ("IN", "KY", "OH", "VT")
    ]
    for outcome in batch.outcomes:
        listed = [row["File"] for row in index(outcome.folder / "submission")]
        assert {"rate-summary.xlsx", "transmittal.pdf"} < set(listed)
        assert all((outcome.folder / "submission" / name).is_file() for name in listed)


def test_an_amendment_moves_every_part_and_form_together(review):
    before = assert_every_file_agrees(submit(review, review / "OH"))
    filing_gen.amend(
        review / "OH",
        review.parent / "OH-A1",
        trends={"bodily injury severity": "3%"},
        pins={"collision": "-12%"},
        date="2026-06-15",
        objection="Support the trend.",
        answer="We have lowered it.",
    )
    built = submit(review, review.parent / "OH-A1")
    after = assert_every_file_agrees(built)
    assert all(was != now for was, now in zip(before, after, strict=True))
    response = everything_in(built.folder / "submission/OH-OH-A1-response.pdf")
    assert after[0] in response and "Other changes" not in response
    replaced = {row["File"]: row["Replaces"] for row in index(built.folder / "submission")}
    assert replaced["OH-OH-A1-exhibits.pdf"] == "OH-OH-exhibits.pdf"
    assert replaced["transmittal.pdf"] == "transmittal.pdf"
