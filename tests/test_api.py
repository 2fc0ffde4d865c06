"""The public Python API, and what it leaves unimported."""

import subprocess
import sys
from decimal import Decimal

import pytest

import filing_gen
from tests.support.filings import ROOT, SAMPLES, STATES, sample

SC = "SC/CA-2021-RZRLC"


def imported_after(code):
    script = f"import sys\n{code}\nprint(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True)
    return set(done.stdout.splitlines()[-1].split())


def test_every_public_name_is_there_and_no_other():
    assert all(getattr(filing_gen, name).__name__ == name for name in filing_gen.__all__)
    assert not hasattr(filing_gen, "revise")


def test_importing_the_package_imports_none_of_its_parts():
    assert {name for name in imported_after("import filing_gen") if name.startswith("filing_gen.")} == set()


def test_only_a_redline_needs_the_pdf_engine(tmp_path):
    (source := tmp_path / "circular.txt").write_text("Liability $278,559 48.9%")
    filed, amended = str(STATES / SC), str(STATES / f"{SC}-A1")
    commands = [
        ["amend", filed, "--cap", "12%", "--to", str(tmp_path / "a")],
        ["diff", filed, amended],
        ["explain", filed, "statewide.change"],
        ["verify", filed, str(source)],
    ]
    modules = imported_after(f"from filing_gen.cli import main\nfor c in {commands!r}: main(c, standalone_mode=False)")
    assert "filing_gen.tools.verify" in modules
    assert modules.isdisjoint(["weasyprint", "pikepdf", "filing_gen.render.pdf", "pandas", "xlsxwriter"])


@pytest.mark.parametrize("name", SAMPLES)
def test_every_exhibit_is_a_dataframe_with_all_its_rows(name):
    calculation = sample(name)
    for key in calculation.exhibits:
        for table, frame in zip(calculation.outline.pages[key].tables(), calculation.dataframes(key), strict=True):
            assert len(frame) == sum(row.style != "heading" for row in table.rows)
            assert frame.columns.is_unique


def test_a_dataframe_is_found_by_number_and_holds_numbers():
    manual = sample(SC).dataframe("manual.zone_47").set_index("Zone")
    assert manual.loc["01", "Liability, $100,000: Revised"] == 2097
    assert manual["Liability, $100,000: Current"].dtype == float
    assert sample(SC).dataframe("a1", exact=True)["Off-balance factor"][0] == Decimal("0.944")
    with pytest.raises(filing_gen.FilingError, match=r"Did you mean manual\.zone_47"):
        sample(SC).dataframe("manual.zone_74")
    with pytest.raises(filing_gen.FilingError, match="has no table 9"):
        sample(SC).dataframe("A1", 9)
