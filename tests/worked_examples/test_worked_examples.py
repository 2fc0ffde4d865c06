"""Every worked example, through a real filing. README.md gives the format."""

from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

import pytest
from ruamel.yaml import YAML

import filing_gen

EXAMPLES = {path: YAML(typ="base").load(path) for path in sorted(Path(__file__).parent.glob("*.yaml"))}
CASES = [
    pytest.param(path, name, id=f"{path.stem}: {name}") for path, given in EXAMPLES.items() for name in given["cases"]
]


@pytest.mark.parametrize(("path", "name"), CASES)
def test_a_worked_example_gives_its_published_figures(path, name, tmp_path):
    example, case = EXAMPLES[path], EXAMPLES[path]["cases"][name]
    assert example["source"]
    assert set(case) <= {"settings", "tables", "expected", "expected_as_printed", "warnings"}
    exact, printed = (as_numbers(case.get(key, {})) for key in ("expected", "expected_as_printed"))
    assert exact or printed

    calculation = calculate_case(path, name, tmp_path)

    figures = calculation.figures
    assert {id: figures[id].value for id in exact} == exact
    assert {id: figures[id].value.quantize(value, ROUND_HALF_UP) for id, value in printed.items()} == printed
    if "warnings" in case:
        assert sorted(finding.code for finding in calculation.findings) == sorted(case["warnings"])


def test_the_premium_at_the_seed_base_rate_is_the_textbooks_to_the_cent(tmp_path):
    # The textbook prints the book's total, and a filing names only its average.
    path = Path(__file__).with_name("base_rate.yaml")
    figures = calculate_case(path, "the proposed relativities at the seed base rate", tmp_path).figures
    assert abs(figures["base_rate.average"].value * 869_500 - Decimal("214616746.63")) <= Decimal("0.01")


def test_frequency_and_severity_miss_two_of_the_textbooks_figures_by_a_thousand_or_two(tmp_path):
    # The likely cause is that the textbook works from losses in dollars, and prints them in thousands.
    path = Path(__file__).with_name("frequency_severity.yaml")
    figures = calculate_case(path, "ultimate claims, severities and losses by half-year", tmp_path).figures
    printed = {"ultimate.frequency_severity.losses.2008_06": 14_216, "losses.total": 128_413}
    assert [amount - figures[id].value for id, amount in printed.items()] == [1, 2]


def calculate_case(path, name, folder):
    example, case = EXAMPLES[path], EXAMPLES[path]["cases"][name]
    YAML().dump(YAML().load(path)["filing"], folder / "filing.yaml")
    for table, content in (example.get("tables", {}) | case.get("tables", {})).items():
        (folder / f"{table}.csv").write_text(content, encoding="utf-8")
    return filing_gen.calculate(filing_gen.load(folder, case.get("settings")))


def as_numbers(expected):
    return {id: Decimal(value) for id, value in expected.items()}
