import pytest


@pytest.fixture(scope="session", autouse=True)
def _cache_of_our_own(tmp_path_factory):
    """No test, nor any command that one runs, touches the user's cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FILING_GEN_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield
