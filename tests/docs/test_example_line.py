"""A line from another package is installed, built, amended and compared."""

import ast
import json
import os
import shutil
import subprocess
import sys
import zipfile

import pytest

import filing_gen
from filing_gen import extend
from tests.support.filings import ROOT

PACKAGE = ROOT / "docs" / "example-line"
SOURCE = (PACKAGE / "inland_marine" / "__init__.py").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """Its wheel, unpacked where only the test's own processes look."""
    folder = tmp_path_factory.mktemp("site")
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder], cwd=PACKAGE, check=True)
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        wheel.extractall(folder)
    return folder


def python(site, folder, *arguments):
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(site), str(ROOT)])}
    done = subprocess.run([sys.executable, *arguments], cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_manuals_page(site, tmp_path):
    python(site, tmp_path, "-c", "from tests.support.manual import follow; follow('docs/adding-a-line.md')")
    assert (tmp_path / "output/WY/cargo/WY-cargo.pdf").is_file()
    python(site, tmp_path, "-m", "filing_gen", "build", "cargo-A1", "--format", "json")
    filed, amended = (
        json.loads((tmp_path / "output/WY" / name / "figures.json").read_bytes())["figures"]
        for name in ("cargo", "cargo-A1")
    )
    links = [4150 / 3240, 2850 / 2690, 1390 / 1370 * 1.01]
    ultimates = [1480 * links[2], 1460 * links[1] * links[2], 1230 * links[0] * links[1] * links[2]]
    trended = sum(amount * 1.04**years for amount, years in zip(ultimates, (4.5, 3.5, 2.5), strict=True))
    assert float(filed["statewide.change"]["value"]) == pytest.approx(trended / 4700 - 1, abs=0.002)
    assert 0.048 <= float(amended["statewide.change"]["value"]) <= 0.05


def test_an_edit_to_its_source_is_not_served_from_the_cache(site, tmp_path):
    own = shutil.copytree(site, tmp_path / "site")
    build = ("-m", "filing_gen", "build", own / "inland_marine/states/WY/IM-1", "--format", "json")
    python(own, tmp_path, *build)
    (own / "inland_marine/__init__.py").write_text(SOURCE.replace("Motor truck cargo", "Transit"), encoding="utf-8")
    python(own, tmp_path, *build)
    assert "Transit" in json.loads((tmp_path / "output/WY/IM-1/figures.json").read_bytes())["headline"]


def test_it_is_short_and_imports_only_the_public_names():
    imports = [node for node in ast.walk(ast.parse(SOURCE)) if isinstance(node, ast.Import | ast.ImportFrom)]
    assert [line for line in map(ast.unparse, imports) if "filing_gen" in line] == ["import filing_gen.extend as fg"]
    assert len(SOURCE.splitlines()) < 150


def test_every_public_function_and_class_has_a_docstring():
    named = [(name, getattr(module, name)) for module in (extend, filing_gen) for name in module.__all__]
    own = [(name, value) for name, value in named if getattr(value, "__name__", "") == name]
    assert [name for name, value in own if not value.__doc__ or value.__doc__.startswith(f"{name}(")] == []
