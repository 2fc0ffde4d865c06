"""The Finding, and that all our own warnings and refusals are coded."""

import ast
import pickle
import re
from datetime import date
from decimal import Decimal
from pathlib import Path

import filing_gen
from filing_gen.figures import Finding, Source
from filing_gen.inputs import InputError

PACKAGE = Path(filing_gen.__file__).parent
VERBS = {"warn", "warning", "problem", "error", "InputError", "CalculationError", "FilingError"}


def calls():
    for path in sorted(PACKAGE.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and node.args and ast.unparse(node.func).rpartition(".")[2] in VERBS:
                yield (
                    f"{path.relative_to(PACKAGE)}:{node.lineno}",
                    node,
                    {word.arg: word.value for word in node.keywords},
                )


def passes_findings_on(call):
    """Whether its arguments are findings that were made elsewhere. A name that holds text is never called so."""
    name, given = ast.unparse(call.func), call.args[-1]
    if name == "warnings.warn":
        return ast.unparse(given) == "finding.message"
    if name.endswith(".warn"):
        return ast.unparse(given).startswith(("warning", "Finding.warning("))
    is_made = isinstance(given, ast.Call) and ast.unparse(given.func).endswith(("_problem", "repeated"))
    return name.endswith("measure.problem") or is_made or isinstance(given, ast.Starred)


def test_nothing_of_ours_warns_or_refuses_with_bare_text():
    bare, codes = [], set()
    for place, call, words in calls():
        if "code" not in words:
            bare += [] if passes_findings_on(call) else [place]
        elif ast.unparse(call.func).endswith(".warn") and "values" not in words:
            bare.append(place)
        elif isinstance(words["code"], ast.Constant):
            codes.add(words["code"].value)
    assert bare == []
    assert len(codes) > 100
    assert [code for code in codes if not re.fullmatch(r"[a-z]+(-[a-z]+)*", code)] == []


def mark(*values):
    return Finding.warning("", code="odd", values=values).confirm


def test_a_confirmation_does_not_depend_on_how_values_are_written():
    assert mark(Decimal("0.50"), {"a": 1, "b": 2}) == mark(0.5, {"b": Decimal("2.0"), "a": 1})
    assert mark(Decimal("1.0000001")) != mark(1)
    assert mark(1, 23) != mark(12, 3)


def test_a_confirmation_that_a_user_has_stored_stays_the_same():
    assert mark(Decimal("1.25"), date(2020, 12, 31), ["a", 3]) == "odd-ebdfdfad9e"


def test_a_setting_given_with_set_is_named_once():
    assert str(InputError("is wrong", source=Source("--set a.b"), key="a.b")) == "--set a.b: is wrong"
    assert (
        str(InputError("is wrong", source=Source("filing.yaml", 3), key="a.b")) == "filing.yaml, line 3: a.b: is wrong"
    )


def test_an_error_keeps_its_findings_between_processes():
    error = InputError(*(f"fault {n}" for n in range(30)), code="odd", source=Source("mine/a.csv"))
    again = pickle.loads(pickle.dumps(error))
    assert (again.findings, again.problems) == (error.findings, error.problems)
    assert str(again).startswith("30 problems:")
