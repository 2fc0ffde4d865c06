"""YAML read as text that knows its line, so that `010` and `NO` stay what they were typed as."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import MarkedYAMLError, YAMLError

from filing_gen.figures import Finding, Source
from filing_gen.inputs import size_limits
from filing_gen.inputs.errors import InputError, Problems

from .text import decode, tidy

_NULLS = ("", "~", "null", "Null", "NULL")
_NEEDS_NO_QUOTES = re.compile(r"([\w$(.+/]|-\S)([\w$%()+,./;&' -]*[\w%).'])?")
# Other programs would read these as a yes, a no or a number without its zeros.
_LOOKS_TYPED = re.compile(r"y|n|yes|no|on|off|null|0[0-9]+", re.IGNORECASE)


class Located(str):
    """Text with the place where it was written."""

    source: Source


def located(text: str, source: Source) -> Located:
    value = Located(text)
    value.source = source
    return value


def source_of(text: object, otherwise: str = "filing.yaml") -> Source:
    """Where a setting's key or value was written. `otherwise` is the file to name if that is not known."""
    return text.source if isinstance(text, Located) else Source(otherwise)


def yaml_scalar(text: str) -> str:
    """Any text as one YAML value."""
    is_plain = _NEEDS_NO_QUOTES.fullmatch(text) and not _LOOKS_TYPED.fullmatch(text)
    return str(text) if is_plain else json.dumps(tidy(text), ensure_ascii=False)


def read_yaml(path: Path, name: str, problems: Problems | None = None) -> dict[str, Any]:
    """The file's settings; `name` is how messages and figures refer to it.

    Problems that leave the rest readable go to `problems`, if it is given.
    """
    text = decode(size_limits.read_bytes(path, name, size_limits.SETTINGS_BYTES), name).replace("\xa0", " ")
    own = Problems()
    try:
        settings = _Reader(YAML(typ="safe", pure=True).parse(text), name, problems or own).document()
    except MarkedYAMLError as error:
        raise InputError(_syntax_problem(error, text, name)) from None
    except (YAMLError, ValueError, AssertionError) as error:
        raise InputError(
            f"not readable as YAML: {str(error).splitlines()[0]}", code="unreadable-yaml", source=Source(name)
        ) from None
    own.raise_any()
    if not isinstance(settings, dict | None):
        raise InputError("expected settings, one 'name: value' a line", code="unreadable-yaml", source=Source(name))
    return settings or {}


def _syntax_problem(error: MarkedYAMLError, text: str, name: str) -> Finding:
    at = error.problem_mark.line if error.problem_mark else 0
    advice = "Check the indentation, and put quotation marks around text that has a colon in it"
    if "\t" in "".join(text.split("\n")[at : at + 1]):
        advice = "Use spaces, not tabs"
    return Finding.problem(
        f"not readable as YAML: {error.problem}. {advice}", code="unreadable-yaml", source=Source(name, at + 1)
    )


class _Reader:
    """A builder of settings from the parser's events, so that a limit stops the parsing too. Tags do nothing."""

    def __init__(self, stream: Iterator[Any], name: str, problems: Problems) -> None:
        self._stream, self._name, self._problems = stream, name, problems
        self._anchors: dict[str, tuple[Any, int, int]] = {}
        self._aliases = self._values = self._deepest = 0

    def document(self) -> Any:
        starts = (event for event in self._stream if isinstance(event, events.NodeEvent))
        values = [self._value(event, 1) for event in starts]
        if len(values := [value for value in values if value is not None]) > 1:
            raise InputError(
                "found a second document after '---', expected one", code="unreadable-yaml", source=Source(self._name)
            )
        return values[0] if values else None

    def _value(self, event: Any, depth: int) -> Any:
        source = Source(self._name, event.start_mark.line + 1)
        if isinstance(event, events.AliasEvent):
            return self._alias(event.anchor, source, depth)
        if event.tag and not str(event.tag).endswith(":str"):
            self._problems.add(
                Finding.problem(
                    f"found the tag {event.tag}, expected a plain value", code="unreadable-yaml", source=source
                )
            )
        values_before, deepest_before, self._deepest = self._values, self._deepest, 0
        self._count(1, depth, source)
        value: Any
        if isinstance(event, events.ScalarEvent):
            value = None if event.style is None and event.value in _NULLS else located(tidy(event.value), source)
        elif isinstance(event, events.SequenceStartEvent):
            value = [self._value(item, depth + 1) for item in self._until(events.SequenceEndEvent)]
        else:
            value = self._mapping(depth)
        if event.anchor:
            self._anchors[event.anchor] = (value, self._values - values_before, self._deepest - depth)
        self._deepest = max(self._deepest, deepest_before)
        return value

    def _mapping(self, depth: int) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        inherited: dict[str, Any] = {}
        keys: dict[str, Located] = {}
        for event in self._until(events.MappingEndEvent):
            key, value = self._value(event, depth + 1), self._value(next(self._stream), depth + 1)
            if not isinstance(key, Located):
                self._problems.add(
                    Finding.problem(
                        "expected a name before the colon",
                        code="unreadable-yaml",
                        source=Source(self._name, event.start_mark.line + 1),
                    )
                )
            elif key == "<<" and isinstance(value, dict):
                inherited |= value
            elif (first := keys.setdefault(key, key)) is not key:
                self._problems.add(
                    Finding.problem(
                        f"'{key}' is given twice: it is also on line {first.source.line}",
                        code="repeated-setting",
                        source=key.source,
                    )
                )
            else:
                mapping[key] = value
        return inherited | mapping

    def _until(self, end: type) -> Iterator[Any]:
        while not isinstance(event := next(self._stream), end):
            yield event

    def _alias(self, anchor: str, source: Source, depth: int) -> Any:
        self._aliases += 1
        if self._aliases > size_limits.ALIASES:
            raise InputError(f"expected at most {size_limits.ALIASES} aliases", code="too-large", source=source)
        if anchor not in self._anchors:
            raise InputError(
                f"found the alias *{anchor}, expected &{anchor} on a value above it",
                code="unreadable-yaml",
                source=source,
            )
        value, size, height = self._anchors[anchor]
        self._count(size, depth + height, source)
        return value

    def _count(self, values: int, depth: int, source: Source) -> None:
        self._values += values
        self._deepest = max(self._deepest, depth)
        if depth > size_limits.NESTING:
            raise InputError(
                f"expected settings nested at most {size_limits.NESTING} deep", code="too-large", source=source
            )
        if self._values > size_limits.SETTINGS_VALUES:
            raise InputError(
                f"expected at most {size_limits.SETTINGS_VALUES:,} values, with aliases expanded",
                code="too-large",
                source=source,
            )
