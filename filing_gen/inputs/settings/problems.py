"""What is wrong with a filing's settings, in the actuary's terms and not the validator's."""

from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import BaseModel, ValidationError

from filing_gen.figures import Finding, Source
from filing_gen.inputs.errors import nearest, quoted

from .fields import fields_of, type_at

Path = Sequence[int | str]

_EXPECTED = {
    "model_type": "a group of settings, indented below it",
    "dict_type": "a group of settings, indented below it",
    "list_type": "a list, such as [a, b]",
    "tuple_type": "a list, such as [a, b]",
    "string_type": "a single value",
    "string_too_short": "some text",
    "int_parsing": "a whole number",
    "int_type": "a whole number",
    "bool_parsing": "true or false",
    "bool_type": "true or false",
    "literal_error": "{expected}",
    "too_short": "at least {min_length} in the list",
    "too_long": "at most {max_length} in the list",
    "greater_than": "more than {gt}",
    "greater_than_equal": "at least {ge}",
    "less_than": "less than {lt}",
    "less_than_equal": "at most {le}",
}
_CODES = {"extra_forbidden": "unknown-setting", "missing": "missing-setting"}
_PATTERNS = {
    "state": "a postal code of two letters",
}


def setting_problems(
    error: ValidationError, model: type[BaseModel], written: Mapping[str, Any], file: str
) -> list[Finding]:
    """A problem for each of the validator's errors. `file` is blamed where no line can be."""
    errors = error.errors(include_url=False)
    meant = {e["loc"]: _meant(model, e["loc"]) for e in errors if e["type"] == "extra_forbidden"}
    misspelt = {(*path[:-1], key) for path, key in meant.items()}
    problems = []
    for e in errors:
        path, kind = e["loc"], e["type"]
        if kind == "missing" and path in misspelt:
            continue
        if kind == "extra_forbidden":
            known = ", ".join(fields_of(type_at(model, path[:-1])))
            problem = "there is no such setting. " + (
                f"Did you mean {meant[path]}?" if meant[path] else f"Expected one of {known}"
            )
        elif kind == "missing":
            field = fields_of(type_at(model, path[:-1])).get(str(path[-1]))
            problem = "this setting is missing" + (f" ({field.description})" if field else "")
        elif expected := _PATTERNS.get(str(path[-1])) if kind == "string_pattern_mismatch" else _EXPECTED.get(kind):
            problem = f"found {_found(e['input'])}, expected {expected.format_map(e.get('ctx', {}))}"
        else:
            problem = e["msg"].removeprefix("Value error, ")
        key = ".".join(str(part + 1) if isinstance(part, int) else part for part in path if part != "[key]")
        code = _CODES.get(kind, "invalid-setting")
        problems.append(Finding.problem(problem, code=code, source=_where(written, path, file), key=key))
    return problems


def _meant(model: type[BaseModel], path: Path) -> str | None:
    return nearest(str(path[-1]), fields_of(type_at(model, path[:-1])), cutoff=0.7)


def _found(value: object) -> str:
    if isinstance(value, dict):
        return "a group of settings"
    if isinstance(value, list):
        return f"a list of {len(value)}"
    return quoted(str(value)) if value else "nothing"


def _where(written: Any, path: Path, file: str) -> Source:
    """The line of the value, or else of the nearest key above it."""
    source = Source(file)
    for part in path:
        if isinstance(written, dict) and part in written:
            source, written = getattr(next(key for key in written if key == part), "source", source), written[part]
        elif isinstance(written, list) and isinstance(part, int) and part < len(written):
            written = written[part]
        else:
            break
        source = getattr(written, "source", source)
    return source
