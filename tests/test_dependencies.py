"""pyproject.toml names every package that we import, with a lowest version for .ci/install-test to install."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions

from tests.support.filings import ROOT

REQUIREMENTS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]


def normalized(name):
    return re.sub(r"[-_.]+", "-", name).lower()


def imported_packages():
    names = set()
    for path in (ROOT / "filing_gen").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                names.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                names.add(node.module)
    return {name.partition(".")[0] for name in names} - sys.stdlib_module_names - {"filing_gen"}


def test_the_packages_that_are_imported_are_those_that_are_declared():
    provided_by = packages_distributions()
    imported = {normalized(provided_by.get(package, [package])[0]) for package in imported_packages()}
    assert imported == {normalized(requirement.partition(">=")[0]) for requirement in REQUIREMENTS}


def test_every_requirement_starts_with_its_lowest_version():
    assert [text for text in REQUIREMENTS if not re.match(r"[\w.-]+>=\d", text)] == []
