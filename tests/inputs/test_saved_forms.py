"""Every table of every sample, saved in each way, gives the same filing."""

import pytest

import filing_gen
from filing_gen.document import cell_text
from tests.support.filings import LONE_SAMPLES, copy_states, sample
from tests.support.saving import Way, save_again

WAYS = {
    "Excel's CSV": Way(encoding="cp1252", newline="\r\n", accounting=True, dates="%m/%d/%Y", bare_codes=True),
    "a report": Way(encoding="utf-8-sig", title=True, empty_rows=True, totals=True, dates="%B %d, %Y"),
    "Unicode text": Way(encoding="utf-16", delimiter="\t", newline="\r\n", accounting=True, dates="%d-%b-%Y"),
    "semicolons": Way(delimiter=";", newline="\r", title=True, dates="%Y/%m/%d", ages="{} Months"),
    "decimal commas": Way(delimiter=";", decimal_comma=True, encoding="cp1252", dates="serial"),
    "quoted decimal commas": Way(decimal_comma=True, dates="%Y%m%d"),
    "a database's export": Way(
        headings=lambda text: text.upper().replace(" ", "_"), long=True, bare_rates=True, dates="%Y-%m-%d 00:00:00"
    ),
    "columns in any order": Way(shuffled=True, headings=lambda text: f" {text.lower()}  ", totals=True),
    "triangles by year": Way(by_year=True, ages="{} mos", dates="%m/%d/%y"),
    "a workbook a table": Way(file="xlsx", bare_codes=True, title=True, totals=True),
    "one workbook": Way(file="book", bare_codes=True, empty_rows=True, long=True, by_year=True),
}


def content(calculation):
    figures = {key: (str(f.value), str(f), f.label, f.origin, f.note) for key, f in calculation.figures.items()}
    pages = {
        key: [
            (table.title, table.columns, [[cell_text(cell) for cell in row.cells] for row in table.rows], table.notes)
            for table in page.tables()
        ]
        for key, page in calculation.outline.pages.items()
    }
    return figures, pages, calculation.outline.identity.fingerprint


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("name", [name for name in LONE_SAMPLES if not name.endswith("-A1")])
def test_the_figures_and_pages_do_not_depend_on_how_the_tables_were_saved(name, way, tmp_path):
    folder = copy_states(tmp_path) / name
    save_again(folder, WAYS[way])
    saved = filing_gen.calculate(folder)
    for ours, theirs in zip(content(saved), content(sample(name)), strict=True):
        if isinstance(ours, dict):
            assert ours.keys() == theirs.keys()
            assert [(key, ours[key], theirs[key]) for key in ours if ours[key] != theirs[key]][:1] == []
        else:
            assert ours == theirs
    assert len(saved.warnings) == len(sample(name).warnings), saved.warnings
    assert not [figure for figure in saved.figures.values() if str(tmp_path) in str(figure.source)]
