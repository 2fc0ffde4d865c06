"""Each option of development on each line, against plain arithmetic, and in the exhibit, memorandum and workbook."""

from dataclasses import dataclass
from decimal import Decimal as D
from math import exp, log, prod
from statistics import linear_regression

import pytest

from filing_gen import FilingError, extend
from filing_gen.inputs import read_triangle
from filing_gen.steps.development.exhibits import development_tables
from tests.support.filings import STATES, calculate, sample
from tests.support.reading import rounded, words
from tests.support.workbook import LiveWorkbook


@dataclass(frozen=True)
class Case:
    """A sample, one of its triangles, the start of that triangle's ids, its page, and the memorandum's page."""

    name: str
    table: str
    ids: str
    page: str
    memorandum: str
    places: int = 3

    def calculate(self, **options):
        return calculate(STATES / self.name, **{f"development.{key}": value for key, value in options.items()})

    def pairs(self, age):
        rows = read_triangle(sample(self.name).filing.table(self.table)).values()
        return [(row[age].value, row[age + 12].value) for row in rows if age + 12 in row]

    def ratios(self, age):
        return [rounded(end / start, self.places) for start, end in self.pairs(age)]

    def value(self, calculation, key):
        return calculation.figures[f"{self.ids}.{key}"].value


ZONE = Case(
    "SC/CA-2021-RZRLC",
    "bodily_injury_triangle",
    "bodily_injury.development",
    "development.liability",
    "memorandum.development",
)
AUTO = Case(
    "MT/CA-2018-BRLA1",
    "trucks_bi_tort_triangle",
    "trucks.bodily_injury.development.multistate",
    "trucks.development.multistate",
    "memorandum.development",
)
PROPERTY = Case(
    "MT/CF-2020-RLA1", "group_1_triangle", "group_1.development", "group_1.development", "memorandum.losses"
)
LIABILITY = Case(
    "MT/GL-2020-BGL1",
    "mc_bi_full",
    "mc.development.multistate.bodily_injury.full",
    "mc.development.multistate.bodily_injury.full",
    "memorandum.development",
)
COMPANY = Case("XX/AUTO-2017", "loss_triangle", "development", "development", "memorandum", places=4)
CHAIN_LADDERS = [ZONE, AUTO, PROPERTY, COMPANY]
LINES = [*CHAIN_LADDERS, LIABILITY]


def on(cases):
    return pytest.mark.parametrize("case", cases, ids=lambda case: case.name)


def mean(values):
    return sum(values) / len(values)


def by_volume(pairs):
    return sum(end for _, end in pairs) / sum(start for start, _ in pairs)


def rows(calculation, page):
    """The rows of the page's first table of link ratios, by their labels, as they are printed."""
    tables = calculation.outline.pages[page].tables()
    table = next(table for table in tables if table.title.lower().endswith("link ratios"))
    return {
        row.cells[0]: [str(getattr(cell, "figure", cell)) for cell in row.cells[1:] if cell is not None]
        for row in table.rows
    }


@on(LINES)
def test_a_geometric_average_with_selected_links_and_a_tail_from_an_early_age(case, tmp_path):
    options = {"average": "geometric-3", "links": {"27": "1.04"}, "through": "39", "tail": "1.03", "precision": "links"}
    found = case.calculate(**options, beside=["volume"])
    first = rounded(prod(case.ratios(15)[-3:]) ** (D(1) / 3), case.places)
    assert case.value(found, "average.15") == first
    assert case.value(found, "volume.15") == rounded(by_volume(case.pairs(15)), case.places)
    factor = first * D("1.04") * D("1.03")
    if case is LIABILITY:
        assert case.value(found, "factor.2018") == rounded(factor, 3)
        assert case.value(found, "factor.2014") == D("1.03")
    else:
        assert case.value(found, "to_ultimate.15") == factor

    shown = rows(found, case.page)
    assert list(map(D, shown["Selected, then the tail"])) == [first, D("1.04"), D("1.03")]
    assert D(shown["Geometric, latest 3"][0]) == first
    assert D(shown["Volume-weighted, all years"][0]) == case.value(found, "volume.15")
    notes = words(found, case.page)
    assert "geometric average of the latest 3 years, except for the judgment made at 27 months" in notes
    assert "The selection at 39 months is the tail" in notes
    memorandum = words(found, case.memorandum)
    assert "the geometric average of the latest 3 years" in memorandum
    assert ("our own selection at 27 months" if case is COMPANY else "1.04 from 27 months") in memorandum
    assert "39 months" in memorandum
    assert "last age" not in memorandum

    book = LiveWorkbook(found, tmp_path)
    assert book.differences() == []
    if case is not LIABILITY:
        book.edit("settings.development.links.27", 1.06)
        assert book.differences(case.calculate(**options | {"links": {"27": "1.06"}}, beside=["volume"])) == []


@on(LINES)
def test_extremes_are_dropped_only_from_enough_ratios(case):
    count = len(case.ratios(15))
    found = case.calculate(average="ex-high-low", drop_from=str(count), precision="links")
    assert case.value(found, "average.15") == rounded(mean(sorted(case.ratios(15))[1:-1]), case.places)
    assert len(case.ratios(27)) < count
    assert case.value(found, "average.27") == rounded(mean(case.ratios(27)), case.places)
    assert f"Where there are fewer than {count} ratios, none is dropped." in words(found, case.page)
    assert f"Where there are fewer than {count} ratios, none is dropped." in words(found, case.memorandum)


@on(CHAIN_LADDERS)
def test_best_three_of_five(case):
    found = case.calculate(average="best-3-of-5", precision="printed")
    assert case.value(found, "average.15") == rounded(mean(sorted(case.ratios(15)[-5:])[1:4]), case.places)


@on(LINES)
def test_a_volume_average_without_the_highest_at_full_precision(case):
    found = case.calculate(average="volume", years="4", drop_high="1", precision="full")
    kept = sorted(case.pairs(15)[-4:], key=lambda pair: pair[1] / pair[0])[:-1]
    assert case.value(found, "average.15") == by_volume(kept)
    assert "carried unrounded, so the printed ones may not multiply out" in words(found, case.page)
    assert ("Nothing is rounded" if case in (ZONE, AUTO) else "carried unrounded") in words(found, case.memorandum)


@on(CHAIN_LADDERS)
def test_cumulative_precision_rounds_only_the_running_product(case):
    found = case.calculate(average="volume", through="39", precision="cumulative")
    later = rounded(by_volume(case.pairs(27)), case.places)
    assert case.value(found, "to_ultimate.15") == rounded(by_volume(case.pairs(15)) * later, case.places)


@on(LINES)
def test_a_bondy_tail(case, tmp_path):
    found = case.calculate(links={"15": "1.21", "27": "1.05"}, through="39", tail_fit="bondy", precision="links")
    tail = rounded(1.05 ** (log(1.05) / (log(1.21) - log(1.05))), case.places)
    assert case.value(found, "tail") == tail
    assert D(rows(found, case.page)["Selected, then the tail"][-1]) == tail
    assert "modified Bondy method" in words(found, case.page)
    assert "modified Bondy method" in words(found, case.memorandum)
    if case is not LIABILITY:
        assert case.value(found, "to_ultimate.15") == D("1.21") * D("1.05") * tail
        assert "settings.development.tail" not in found.figures
        assert LiveWorkbook(found, tmp_path).differences() == []


@on(LINES)
def test_an_exponential_tail(case):
    links = {"15": "1.3", "27": "1.1", "39": "1.04"}
    found = case.calculate(links=links, through="51", tail_fit="exponential", tail_years="4", precision="full")
    slope, intercept = linear_regression([1, 2, 3], [log(0.3), log(0.1), log(0.04)])
    tail = prod(1 + exp(intercept + slope * place) for place in range(4, 8))
    assert float(case.value(found, "tail")) == pytest.approx(tail, rel=1e-12)
    for page in (case.page, case.memorandum):
        assert "an exponential curve fitted to the selected ratios less 1, and extended for 4 periods" in words(
            found, page
        )


@on(CHAIN_LADDERS)
def test_a_tail_that_repeats_the_last_ratio(case):
    found = case.calculate(links={"27": "1.02"}, through="39", tail_fit="last-ratio")
    assert case.value(found, "to_ultimate.39") == D("1.02")
    assert "repeats the last link ratio" in words(found, case.memorandum)


def test_a_states_own_ratio_is_weighed_against_the_selected_one():
    found = AUTO.calculate(links={"15": "1.5", "27": "1.1"}, through="39", tail_fit="last-ratio")
    own = {id.removeprefix("trucks.bodily_injury.development."): f.value for id, f in found.figures.items()}
    z = own["credibility.15"]
    assert 0 < z < 1
    assert own["weighted.15"] == rounded(z * own["state.average.15"] + (1 - z) * D("1.5"), 3)
    assert own["to_ultimate.15"] == rounded(own["weighted.15"] * rounded(own["weighted.27"] * D("1.1"), 3), 3)
    assert "and the multistate 1.500 then combine" in words(found, AUTO.memorandum)


@on(LINES)
def test_a_tail_from_the_first_age_is_the_whole_factor(case):
    found = case.calculate(through="15", tail="1.2")
    assert case.value(found, "factor.2018" if case is LIABILITY else "to_ultimate.15") == D("1.2")
    assert "15 months" in words(found, case.memorandum)
    if case is LIABILITY:
        allocated = [id for id in found.figures if id.startswith("mc.alae.")]
        assert allocated
        assert all(found.figures[id].value == sample(case.name).figures[id].value for id in allocated)


def test_a_line_in_another_package_takes_the_same_options():
    settings = extend.Development.model_validate({"average": "geometric", "links": {"15": "1.3"}, "through": "27"})
    developed = extend.develop(extend.Scope(), sample(ZONE.name).filing.table(ZONE.table), settings)
    years = list(developed.links.triangle)[-3:]
    assert [factor.value for factor in developed.factors(years).values()] == [1, 1, D("1.3")]
    assert "selected by judgment" in development_tables(developed, name="Losses", basis="paid")[1].notes[0]


@pytest.mark.parametrize(
    ("case", "options", "message"),
    [
        (ZONE, {"links": {"18": "1.1"}}, r"found 18, expected one of 15, 27, .* \(bodily_injury.development\)"),
        (PROPERTY, {"through": "75"}, "found 75, expected one of the ages 15, 27, 39, 51, 63"),
        (ZONE, {"tail": "1.02", "tail_fit": "last-ratio"}, "found both tail and tail_fit"),
        (ZONE, {"average": "geometric", "drop_high": "1"}, "need average: simple or average: volume"),
        (ZONE, {"tail_fit": "exponential", "through": "27"}, "too few link ratios are above 1"),
        (PROPERTY, {"tail_fit": "bondy", "through": "27"}, "a Bondy tail needs two link ratios"),
        (ZONE, {"method": "cape-cod"}, "there is no such setting"),
        (LIABILITY, {"precision": "cumulative"}, "no running product to round"),
    ],
)
def test_an_option_that_cannot_be_followed_is_refused(case, options, message):
    with pytest.raises(FilingError, match=message):
        case.calculate(**options)


def test_a_precision_that_contradicts_the_rounding_is_refused():
    with pytest.raises(FilingError, match=r"rounds the link_products that rounding\.unrounded lists"):
        calculate(STATES / "XX/WC-2017", **{"development.precision": "printed"})


@pytest.mark.parametrize(
    ("case", "options", "message"),
    [
        (COMPANY, {"average": "simple", "drop_from": "4"}, "drop_from has no effect on the simple average"),
        (LIABILITY, {"drop_from": "4"}, "drop_from has no effect: the Bondy method always fills out"),
        (ZONE, {"tail_years": "10"}, "tail_years has no effect"),
    ],
)
def test_an_option_that_does_nothing_is_named(case, options, message):
    assert [warning for warning in case.calculate(**options).warnings if message in warning]
