import pytest
from click.testing import CliRunner

import filing_gen
from filing_gen.cli import main


@pytest.fixture(scope="session", autouse=True)
def _cache_of_our_own(tmp_path_factory):
    """No test, nor any command that one runs, touches the user's cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FILING_GEN_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture
def run(tmp_path, monkeypatch):
    """The command line, in an empty folder. A traceback fails the test."""
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def mine(tmp_path):
    """A copy of the smallest sample, with its tables under multistate/."""
    return filing_gen.init(tmp_path / "mine", "SC/CA-2021-RZRLC").folder


@pytest.fixture
def edit():
    def replace(path, old, new):
        text = path.read_text(encoding="utf-8")
        assert old in text
        path.write_text(text.replace(old, new, 1), encoding="utf-8")

    return replace
