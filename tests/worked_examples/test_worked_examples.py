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

    YAML().dump(YAML().load(path)["filing"], tmp_path / "filing.yaml")
    for table, content in (example.get("tables", {}) | case.get("tables", {})).items():
        (tmp_path / f"{table}.csv").write_text(content, encoding="utf-8")
    calculation = filing_gen.calculate(filing_gen.load(tmp_path, case.get("settings")))

    figures = calculation.figures
    assert {id: figures[id].value for id in exact} == exact
    assert {id: figures[id].value.quantize(value, ROUND_HALF_UP) for id, value in printed.items()} == printed
    if "warnings" in case:
        assert sorted(finding.code for finding in calculation.findings) == sorted(case["warnings"])


def as_numbers(expected):
    return {id: Decimal(value) for id, value in expected.items()}
