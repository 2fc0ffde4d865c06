"""The Finding: a problem that stops a filing, or a warning that the actuary may confirm."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, replace
from decimal import Context, Decimal
from enum import StrEnum
from hashlib import blake2b
from typing import Protocol, runtime_checkable

from .source import Source, keyed

UNCODED = "other"
"""The code of a finding that another package's line gives as bare text."""
MARK_LENGTH = 10
# Fitted values may differ from one machine to another beyond this.
_DIGITS = Context(prec=13)


class Severity(StrEnum):
    """An error stops the filing. A warning does so only under --strict."""

    ERROR = "error"
    WARNING = "warning"


@dataclass(frozen=True)
class Finding:
    """Something wrong or doubtful in a filing. Make one with `Finding.problem` or `Finding.warning`.

    Both take the same words as `Scope.warn` and `InputError`:

    - `code` names the kind of finding, such as "outlying-link-ratio".
    - `source` is where it is, and `key` the setting there. They are printed before the text.
    - `about` is the source of a finding whose text names the place in its own words, or not at all.

    >>> steep = Finding.warning("it is steep.", code="steep-trend", key="trend", values=[Decimal("0.31")])
    >>> steep.message
    'trend: it is steep.'
    """

    code: str
    severity: Severity
    source: Source | None
    text: str
    leads_with_source: bool = True
    mark: str = ""
    """What a warning's values come to, in a few characters."""
    confirm_all: str | None = None
    """The one text that confirms every warning of this kind, where a filing has a flood of them."""

    @classmethod
    def problem(
        cls, text: str, *, code: str, source: Source | None = None, key: str = "", about: Source | None = None
    ) -> Finding:
        """A reason to refuse the filing. Raise it in an InputError."""
        if key:
            source = keyed(source, key)
        return cls(code, Severity.ERROR, source or about, text, leads_with_source=source is not None)

    @classmethod
    def warning(
        cls,
        text: str,
        *,
        code: str,
        values: Iterable[object],
        source: Source | None = None,
        key: str = "",
        about: Source | None = None,
    ) -> Finding:
        """A doubt. Give it to `Scope.warn`.

        `values` say which thing is doubted and why: figures, numbers, dates, names, or lists of them. A confirmation
        holds while they do, so they include no file name, line number or wording. Where there is no other source, it is
        that of the first figure among them.
        """
        values = list(values)
        found = cls.problem(text, code=code, source=source, key=key, about=about or _first_source(values))
        return replace(found, severity=Severity.WARNING, mark=_mark([key, values]))

    @property
    def message(self) -> str:
        """The finding as the user reads it."""
        return f"{self.source}: {self.text}" if self.leads_with_source else self.text

    @property
    def confirm(self) -> str | None:
        """What to list under `confirmed` in filing.yaml to stop a warning. An error cannot be confirmed."""
        return f"{self.code}-{self.mark}" if self.severity is Severity.WARNING else None

    def told_apart_by(self, value: object) -> Finding:
        """The same warning, with one more value behind its confirmation."""
        return replace(self, mark=_mark([self.mark, value]))

    def __str__(self) -> str:
        return self.message


def add_warning(warnings: dict[str, Finding], new: Finding) -> None:
    """Add a warning to those that are kept by their `confirm`, unless one of them says the same."""
    if any(new.text == old.text and new.message == old.message for old in warnings.values()):
        return
    # Two rows may hold the very same values. Each still needs a confirmation of its own.
    while new.confirm in warnings:
        new = new.told_apart_by("again")
    warnings[str(new.confirm)] = new


@runtime_checkable
class _Figure(Protocol):
    """What is read here of a Figure, whose module needs this one to raise its errors."""

    id: str
    value: Decimal
    source: Source | None

    @property
    def unrounded(self) -> Decimal: ...


def _first_source(values: Iterable[object]) -> Source | None:
    for value in values:
        if isinstance(value, _Figure) and (value.source or value.id):
            return value.source or Source(key=value.id)
    return None


def _mark(values: object) -> str:
    # Stored in filing.yaml, so this must give the same from release to release.
    return blake2b(_spelt(values).encode(), digest_size=MARK_LENGTH // 2).hexdigest()


def _spelt(value: object) -> str:
    """A value as text that does not depend on how it was written: 0.50 is 0.5, and a set or a mapping has no order."""
    if isinstance(value, Decimal | float | int):
        return f"{_DIGITS.normalize(_DIGITS.plus(Decimal(value))):f}"
    if isinstance(value, str):
        return value
    if isinstance(value, Mapping):
        return _spelt({_spelt(item) for item in value.items()})
    if isinstance(value, Set):
        return _spelt(sorted(map(_spelt, value)))
    if isinstance(value, Iterable):
        return f"[{'|'.join(map(_spelt, value))}]"
    if isinstance(value, _Figure):
        # A change in an amount may be too small to show in the rounded ratio.
        return _spelt([value.id, value.unrounded])
    return str(value)
