import pytest

from filing_gen.render.workbook.printing import page_breaks


@pytest.mark.parametrize(
    ("blocks", "breaks"),
    [
        ([range(4, 14), range(15, 30)], []),
        ([range(4, 30), range(31, 50), range(51, 60)], [31]),
        ([range(4, 60), range(61, 70)], [61]),
        ([range(4, 10), range(11, 70)], [11]),
    ],
)
def test_pages_break_between_blocks(blocks, breaks):
    assert page_breaks(blocks, lambda row: 15, width=500) == breaks
