"""General liability under each average of link ratios."""

import pytest

from filing_gen.figures import round_decimal
from filing_gen.inputs import read_triangle
from tests.support.filings import STATES, calculate
from tests.support.workbook import LiveWorkbook


@pytest.mark.parametrize("name", ["volume-3", "simple"])
def test_a_filing_chooses_its_average(name, tmp_path):
    calculation = calculate(STATES / "MT/GL-2020-BGL1", development_average=name)
    rows = read_triangle(calculation.filing.table("mc_bi_full")).values()
    pairs = [(row[15].value, row[27].value) for row in rows if 27 in row]
    if name == "simple":
        expected = sum(round_decimal(end / start, 3) for start, end in pairs) / len(pairs)
    else:
        expected = sum(end for _, end in pairs[-3:]) / sum(start for start, _ in pairs[-3:])
    chosen = calculation.figures["mc.development.multistate.bodily_injury.full.average.15"]
    assert chosen.value == round_decimal(expected, 3)
    assert LiveWorkbook(calculation, tmp_path).differences() == []
