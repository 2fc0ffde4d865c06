"""A row of the Checks sheet."""

from typing import NamedTuple


class CheckRow(NamedTuple):
    """A live measure of some `cells`, beside what it was when built. `test` compares {now} with {built}."""

    cells: str
    formula: str
    as_built: float | str
    test: str = "{now}={built}"
