import shutil

import pytest

from tests.support.chromium import Reader, chromium
from tests.support.filings import STATES


@pytest.fixture(scope="module")
def browser():
    with chromium() as opened:
        yield opened


@pytest.fixture
def read(browser):
    """Opens a file, and closes it after the test."""
    yield lambda *arguments, **options: Reader(browser, *arguments, **options)
    for context in browser.contexts:
        context.close()


@pytest.fixture
def mine(tmp_path):
    """A copy of the zone-rated sample."""
    for name in ("SC", "multistate/CA-2021-zone-rated"):
        shutil.copytree(STATES / name, tmp_path / "states" / name)
    return tmp_path / "states/SC/CA-2021-RZRLC"
