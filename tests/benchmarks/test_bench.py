"""The benchmark's own workings. Nothing here is timed."""

from .bench import all_rows, results, seconds, table_line, within
from .measuring import run


def test_every_module_of_rows_loads():
    assert all(measure.__name__ == name for name, measure in all_rows().items())


def test_a_row_that_fails_keeps_its_earlier_results_and_says_so():
    def measure(bench):
        yield within("Quick", 1, seconds, most=2)
        yield within("Slow", 3, seconds, most=2)
        run("no_such_module")

    assert list(map(table_line, results("sample", measure, None))) == [
        "| Quick | 1.00 s |  |  | at most 2.00 s |",
        "| Slow | 3.00 s |  |  | at most 2.00 s (missed) |",
        "| `sample` | failed: exit status 1 |  |  | (missed) |",
    ]
