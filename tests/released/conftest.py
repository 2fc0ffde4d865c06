"""Each sample of each release, calculated once by today's code."""

import shutil

import pytest

import filing_gen
from tests.released.stored import RELEASES, every_sample, unpack
from tests.released.template_contexts import watching_templates


@pytest.fixture(scope="session")
def unpacked(tmp_path_factory):
    return {release: unpack(release, tmp_path_factory.mktemp("release")) for release in RELEASES}


@pytest.fixture(scope="session", params=every_sample(), ids="-".join)
def stored(request):
    return request.param


@pytest.fixture(scope="session")
def release(stored):
    return stored[0]


@pytest.fixture(scope="session")
def sample(stored):
    return stored[1]


@pytest.fixture(scope="session")
def calculation(unpacked, release, sample):
    """The stored folder, with a copy of all the release's templates as its own, one of them reworded."""
    folder = unpacked[release] / "states" / sample
    own = shutil.copytree(unpacked[release] / "templates", folder / "templates", dirs_exist_ok=True)
    for letter in [own / "shared" / "cover_letter.html", *own.glob("company/letter.html")]:
        letter.write_text(letter.read_text(encoding="utf-8") + "<p>Our own words.</p>", encoding="utf-8")
    return filing_gen.calculate(folder)


@pytest.fixture(scope="session")
def described(calculation):
    return Described(calculation)


class Described:
    """The content of figures.json, and the templates rendered for it.

    It is no dataclass, since pytest would take gigabytes to print one.
    """

    def __init__(self, calculation):
        with watching_templates() as self.renderings:
            self.content = calculation.figures_json()
