import html
import io
import re
import zipfile

import pytest

from filing_gen.render.workbook import write_workbook
from tests.support.filings import SAMPLES, sample


@pytest.mark.parametrize("name", SAMPLES)
def test_formulas_are_short_enough_to_audit(name):
    calculation = sample(name)
    content = write_workbook(calculation.outline, calculation.filing.setting_figures, calculation.checks)
    with zipfile.ZipFile(io.BytesIO(content)) as book:
        sheets = [book.read(part).decode() for part in book.namelist() if part.startswith("xl/worksheets/sheet")]
    formulas = [html.unescape(formula) for sheet in sheets for formula in re.findall("<f>(.*?)</f>", sheet)]
    assert len(formulas) > 500
    assert [formula for formula in formulas if len(formula) > 250] == []
