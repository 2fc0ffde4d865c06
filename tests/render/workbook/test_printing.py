import pytest

from filing_gen.render.workbook.printing import page_breaks
from filing_gen.render.workbook.sheets import lines_needed


@pytest.mark.parametrize(
    ("blocks", "breaks"),
    [
        ([range(4, 14), range(15, 30)], []),
        ([range(4, 30), range(31, 50)], []),  # It shrinks to one page.
        ([range(4, 30), range(31, 50), range(51, 60)], [31]),
        ([range(4, 60), range(61, 70)], [61]),
        ([range(4, 10), range(11, 70)], [11]),
    ],
)
def test_pages_break_between_blocks(blocks, breaks):
    assert page_breaks(blocks, lambda row: 15, width=500) == breaks


@pytest.mark.parametrize(
    ("text", "width", "lines"),
    [
        ("Liability, Private passenger types, territory 107", 48, 1),
        ("Aggregate development adjustment", 16, 3),
        ("(1)\nEarned premium", 11, 3),
        ("0" * 25, 11, 3),
    ],
)
def test_a_row_is_as_high_as_its_words_need(text, width, lines):
    assert lines_needed(text, width) == lines
