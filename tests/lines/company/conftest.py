"""A filing in its smallest form, with synthetic data, for tests to add to."""

import pytest

import filing_gen

# These scripts need chainladder, whose answers they record.
collect_ignore_glob = ["record_*.py"]
SETTINGS = """\
format: 1
line: company
program: Homeowners
state: TX
state_name: Texas
filing_id: HO-1
filer: {name: Example Mutual}
date: 2019-06-01
evaluation_date: 2018-12-31
trend_date: 2020-01-01
policy_term: 12
development: {average: volume, tail: 1.020}
trend: {loss: 5%, premium: 2%}
expense: {unallocated: 8%, fixed: 10%, variable: 25%, profit: 5%}
"""


class Folder:
    def __init__(self, path):
        self.path = path
        path.mkdir()
        (path / "filing.yaml").write_text(SETTINGS)
        self.table("experience", "Year ending,Earned premium", "2016,1000000", "2017,1100000", "2018,1200000")
        self.table(
            "loss_triangle", "Year ending,12,24,36", "2016,400000,520000,560000", "2017,450000,570000", "2018,500000"
        )

    def table(self, name, *lines):
        (self.path / f"{name}.csv").write_text("\n".join(lines) + "\n")
        return self

    def calculate(self, overrides=None):
        return filing_gen.calculate(filing_gen.load(self.path, overrides))

    def values(self, overrides=None):
        return {key: float(figure.value) for key, figure in self.calculate(overrides).figures.items()}


@pytest.fixture
def small(tmp_path):
    return Folder(tmp_path / "small")


def memorandum_of(calculation):
    """The memorandum's words, as one text."""
    return " ".join(calculation.describe()["pages"]["memorandum"]["wording"]).replace("\xa0", " ")
