"""Adopting a filing of ours, following its amendment, and keeping policy numbers out of what is filed."""

import io
import zipfile
from decimal import Decimal

import pdfplumber
import pytest

import filing_gen
from filing_gen import FilingError
from filing_gen.building.products import FORMATS
from filing_gen.building.watch import saves
from filing_gen.response import response_outline
from tests.lines.adoption.common import BOOK, adoption, rounded
from tests.support.books import SAMPLE, sample_book
from tests.support.filings import STATES, calculate, copy_states, read_rows, sample
from tests.support.manual import follow

AUTO, ZONE = "MT/CA-2018-BRLA1", "SC/CA-2021-RZRLC"


def adopting(folder, name, **tables):
    adoption(folder, f"adopts: {name}\n", **{"loss_costs": None, "book": None} | tables)
    return calculate(folder, rate_places=None, state=name[:2], effective_date="2023-01-01")


@pytest.mark.parametrize(
    ("name", "book", "theirs"),
    [
        (AUTO, "Coverage,Class,Territory\nCollision,passenger,105", "manual.territory_105.passenger.collision"),
        ("MT/GL-2020-BGL1", "Coverage,Class,Territory\nproducts,99969,001", "manual.products.class_99969"),
        (
            "MT/CF-2020-RLA1",
            "Coverage,Territory,Class,Part,Construction\nBasic Group I,1,74,Building,1",
            "manual.group_1.class_0074.building.frame.revised",
        ),
        (f"{ZONE}-A1", "Coverage,Garaging zone,Zone\nLiability,47,1", "manual.zone_01.liability"),
    ],
)
def test_a_filing_of_each_line_can_be_adopted(tmp_path, name, book, theirs):
    headings, key = book.splitlines()
    filing, circular = adopting(tmp_path / "a", name, book=f"Policy,{headings},Exposure\nP,{key},1000\n"), sample(name)
    (rate,) = [
        filing.figures["manual" + id[4:-9]] for id in filing.figures if id.startswith("book.") and id != "book.rows"
    ]
    assert rate.value == rounded(circular.figures[theirs].value * Decimal("1.397"), rate.format.places)
    assert filing.figures["impact.proposed_premium"].value == rate.value * 1000
    assert any("Proposed factor" in warning for warning in filing.warnings) == name.startswith(ZONE)

    weighted = adopting(tmp_path / "b", name).figures["statewide.change"].value
    expected = (1 + circular.figures["statewide.change"].value) * Decimal("1.397") / Decimal("1.4") - 1
    assert abs(weighted - expected) <= Decimal("0.001")


def test_a_circular_that_is_phased_in_is_adopted_a_step_at_a_time(tmp_path):
    name, id = "SC/SYNTHETIC-RZRLC-A1", "manual.zone_01.liability"
    first, theirs = adopting(tmp_path, name), sample(name).figures
    second = calculate(tmp_path, state="SC", step=2)
    found = [
        filing.figures[f"loss_cost.liability.47.01.{side}"].value
        for filing in (first, second)
        for side in ("current", "revised")
    ]
    assert found[1:] == [theirs[f"phase.1.{id}"].value, theirs[f"phase.1.{id}"].value, theirs[id].value]
    assert any("phased in over 2 steps" in warning for warning in first.warnings)


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({"adopts": "nowhere"}, "expected a folder that has a filing.yaml"),
        ({"adopts": SAMPLE}, "it has no loss costs"),
        ({"adopts": ZONE, "status": "filed"}, "is a filing for South Carolina"),
        ({"adopts": ZONE, "step": 2}, "expected at most 1"),
    ],
)
def test_what_cannot_be_adopted_is_refused(tmp_path, settings, said):
    with pytest.raises(FilingError, match=said):
        calculate(adoption(tmp_path, loss_costs=None, book=None), **settings)


def test_one_rebuild_follows_the_circular_and_diff_says_why(tmp_path):
    states = copy_states(tmp_path)
    filing_gen.init(mine := tmp_path / "mine", states / SAMPLE)

    def built():
        return filing_gen.build(mine, tmp_path / "out", formats=["json"], cache=tmp_path / "cache").report

    watch = saves([mine], seconds=0.01)
    next(watch)
    before, old = built(), calculate(mine)
    settings = states / AUTO / "filing.yaml"
    settings.write_text(settings.read_text().replace("trend_date: 2018-07-01", "trend_date: 2019-07-01"))
    assert next(watch) == [settings.resolve()]
    after = built()
    assert after.change.value > before.change.value
    (step,) = filing_gen.diff(old, mine).attribution
    assert (step.inputs, step.after.value) == (["the adopted loss costs"], after.change.value)

    circular = filing_gen.amend(states / AUTO, states / f"{AUTO}-A1", cap="1%")
    again = filing_gen.amend(
        mine, tmp_path / "mine-A1", overrides={"adopts": f"../states/{AUTO}-A1", "multiplier.current": "1.35"}
    )
    revised = again.figures["loss_cost.liability.trucks_tractors_and_trailers.101.revised"]
    assert revised.value == circular.figures["manual.territory_101.trucks.liability"].value
    steps = filing_gen.diff(mine, again).attribution
    assert steps[0].inputs == ["the adopted loss costs, from CA-2018-BRLA1 to CA-2018-BRLA1-A1"]
    assert steps[0].points < 0 < steps[1].points
    assert any("is amended by CA-2018-BRLA1-A1" in warning for warning in built().warnings)


def test_an_answer_may_adopt_another_folder_of_the_same_name(tmp_path):
    first = adopting(tmp_path / "mine", ZONE).figures["statewide.change"]
    filing_gen.amend(STATES / ZONE, tmp_path / "later" / ZONE[3:], cap="10%")
    settings = {"adopts": f"../later/{ZONE[3:]}"}
    answered = filing_gen.amend(tmp_path / "mine", tmp_path / "A1", objection="Why?", answer="So.", overrides=settings)
    assert answered.figures["original.statewide.change"].value == first.value
    assert answered.figures["statewide.change"].value < Decimal("0.1")
    assert response_outline(answered)


def test_a_large_book_is_copied_and_compared_whole(tmp_path):
    old = adoption(tmp_path / "old", book=BOOK + "POLICY-0001,1,A,1,1\n" * 11_000)
    filing_gen.init(new := tmp_path / "new", old, workbook=True)
    assert calculate(new).figures["book.rows"].value == 11_004
    with (new / "book.csv").open("a") as book:
        book.write("POLICY-0002,2,A,3000,1\n")
    assert [step.inputs for step in filing_gen.diff(old, new).attribution] == [["table book"]]


def test_policy_numbers_are_only_in_their_own_file(tmp_path):
    folder = adoption(tmp_path / "f", book=BOOK.replace("P-", "ZQX-"))
    files = filing_gen.build(folder, tmp_path / "out", formats=FORMATS, cache=False).files

    def text(path):
        if path.suffix == ".pdf":
            with pdfplumber.open(path) as pdf:
                return " ".join(page.extract_text() for page in pdf.pages).encode()
        if zipfile.is_zipfile(path):
            with zipfile.ZipFile(io.BytesIO(path.read_bytes())) as parts:
                return b"".join(map(parts.read, parts.namelist()))
        return path.read_bytes()

    assert [path.name for path in files if b"ZQX-" in text(path)] == ["MT-f-policies.csv"]
    redline = (tmp_path / "out/MT/f/manual/MT-f-manual-redline.csv").read_text(encoding="utf-8-sig")
    assert "01,A,100,110,1.400,1.397,140,154,0.1000" in redline.splitlines()


def test_the_samples_book_is_the_synthetic_one():
    assert read_rows(STATES / SAMPLE / "book.csv") == [{k: str(v) for k, v in row.items()} for row in sample_book()]


def test_the_walk_through(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    follow("docs/lines/adoption.md")
