"""A state's workbook as a form: which cells may be filled, and how a value must arrive in each."""

import operator
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from typing import Any
from zipfile import BadZipFile

from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles.numbers import is_date_format
from openpyxl.utils.datetime import to_excel

from filing_gen.figures import Finding, Source, round_decimal
from filing_gen.figures.formats import serial_to_date
from filing_gen.formulas.answers import Amount, Value, as_text
from filing_gen.formulas.on_figures import is_same
from filing_gen.inputs import InputError
from filing_gen.inputs.errors import quoted
from filing_gen.inputs.files.workbook_cells import shown_as
from filing_gen.inputs.files.workbook_file import refuse_large_archive
from filing_gen.inputs.files.xlsx_parts import inspect_xlsx

from .blank import Place
from .workbook_cells import Address, FormCells, Held
from .workbook_results import NotCalculatedError, Results
from .workbook_xml import with_values

_AFFECTED = {
    "_xmlsignatures/": "its digital signature does not hold once it is filled",
    "xl/pivotTables/": "its pivot tables are not refreshed",
}
_BOUNDS: dict[str, Callable[..., bool]] = {
    "between": lambda value, low, high: low <= value <= high,
    "notBetween": lambda value, low, high: not low <= value <= high,
    "equal": operator.eq,
    "notEqual": operator.ne,
    "greaterThan": operator.gt,
    "greaterThanOrEqual": operator.ge,
    "lessThan": operator.lt,
    "lessThanOrEqual": operator.le,
}
_TEXT, _GENERAL = "@", "General"
# A factor may well be shown as a percentage, but no larger number is.
_LARGEST_RATIO = 10


class WorkbookForm:
    """An .xlsx or .xlsm file that is being filled."""

    def __init__(self, content: bytes, name: str, source: Source) -> None:
        self._content, self._name = content, name
        try:
            parts = refuse_large_archive(content, name)
            inspect_xlsx(content, name)
            self._cells = FormCells(content)
        except (BadZipFile, LookupError, OSError, SyntaxError, TypeError, ValueError):
            text = f"{name} is not readable as a workbook: save it again in Excel, without a password to open it"
            raise InputError(text, code="unreadable-file", source=source) from None
        self._dates: list[Address] = []
        self.warnings = [
            Finding.warning(
                f"{name} is filled, but {what}.", code="form-loses-part", source=source, values=[name, what]
            )
            for folder, what in _AFFECTED.items()
            if any(part.startswith(folder) for part in parts)
        ]

    def enter(self, place: Place, value: Value) -> None:
        """Put a value in a cell."""
        cells, at = self._cells, self._address(place)
        if at in cells.formulas:
            formula = cells.formulas[at][:60] or "an array formula"
            advice = "Have the rows run too far?" if place.down or place.across else "To test it, list it under agrees"
            raise place.refusal(f"{at} of {self._name} has a formula, {formula}. {advice}", "form-has-formula")
        if at in cells.entered:
            raise place.refusal(f"{at} of {self._name} is filled twice", "form-filled-twice")
        label = held.strip() if isinstance(held := cells.held(at), str) else ""
        if place.must_be_empty and label:
            text = f"the rows reach {at} of {self._name}, which has {quoted(label)}. Give the form's rows as room"
            raise place.refusal(text, "form-has-no-room")
        cells.entered[at] = None if value == "" else self._as_held(place, at, value)
        if label and not self._may_replace(at, label):
            text = f"{at} of {self._name} has the text {quoted(label)}, which is lost. Is it the cell that is meant?"
            self.warnings.append(place.warning(text, code="form-text-replaced", values=[label]))
        if not place.is_spare:
            self.warnings += self._rule_warnings(place, at)

    def _may_replace(self, at: Address, label: str) -> bool:
        """Whether a cell's text is what is entered or one of its choices, or its lock is queried instead."""
        choices = [choice for rule in self._cells.validations(at) for choice in self._choices(rule, at)]
        is_known = any(is_same(str(own), label) for own in (self._cells.entered[at], *choices) if own is not None)
        return is_known or self._cells.is_locked(at)

    def _address(self, place: Place) -> Address:
        try:
            found = [at for row in self._cells.find(place.name) for at in row]
        except LookupError as error:
            raise place.refusal(f"{self._name} {error}", "missing-cell") from None
        if len(found) > 1 and {self._cells.first_of_merged(at) for at in found} != {found[0]}:
            raise place.refusal(f"found {quoted(place.name)}, expected one cell of {self._name}", "missing-cell")
        at = Address(found[0].sheet, found[0].row + place.down, found[0].column + place.across)
        if (first := self._cells.first_of_merged(at)) != at:
            raise place.refusal(f"{at} of {self._name} is merged into {first.cell}, and shows nothing", "missing-cell")
        return at

    def _as_held(self, place: Place, at: Address, value: Value) -> Held:
        shown = self._cells.number_format(at)
        if isinstance(value, bool) and isinstance(self._cells.held(at), bool):
            return value  # The cell of a check box.
        if not isinstance(value, Amount) or shown == _TEXT:
            text = ILLEGAL_CHARACTERS_RE.sub(" ", as_text(value))
            choices = [choice for rule in self._cells.validations(at) for choice in self._choices(rule, at)]
            return next((choice for choice in choices if is_same(str(choice), text)), str(text))
        if doubt := _format_doubt(value, shown):
            text = f"{at} of {self._name} is given {value}, {doubt}."
            self.warnings.append(place.warning(text, code="form-format", values=[shown]))
        if value.printed_as.is_date and shown == _GENERAL:
            self._dates.append(at)
        return self._number(value, shown)

    def _number(self, amount: Amount, shown: str) -> Decimal:
        """The number that a cell of that format must hold to show the amount."""
        if amount.printed_as.is_date:
            return Decimal(to_excel(serial_to_date(amount.value), self._cells.book.epoch))
        scale, sign, _ = shown_as(shown)
        return amount.value * 100 if amount.printed_as.percent and sign and not scale else amount.value

    def _rule_warnings(self, place: Place, at: Address) -> Iterator[Finding]:
        """What Excel would say to someone who typed the value."""
        held = self._cells.entered[at]
        if self._cells.is_locked(at):
            yield place.warning(
                f"{at} of {self._name} is locked. Is it the cell that is meant?", code="form-cell-locked"
            )
        for rule in self._cells.validations(at):
            if held is not None and (allowed := self._not_allowed(rule, at, held)):
                given = quoted(held) if isinstance(held, str) else f"{held:.6g}"
                text = f"{at} of {self._name} is given {given}, but the form allows only {allowed}."
                yield place.warning(text, code="form-validation", values=[given])

    def _not_allowed(self, rule: Any, at: Address, held: Decimal | str | bool) -> str:
        """What a rule allows, if it does not allow the value. A rule that is a formula is not tested."""
        if choices := self._choices(rule, at):
            return "" if any(is_same(str(own), str(held)) for own in choices) else ", ".join(map(str, choices[:12]))
        if rule.type not in ("whole", "decimal", "date"):
            return ""
        if not isinstance(held, Decimal) or (rule.type == "whole" and held % 1):
            return {"whole": "a whole number", "decimal": "a number", "date": "a date"}[rule.type]
        with suppress(ArithmeticError, TypeError):
            name, bounds = rule.operator or "between", [Decimal(own) for own in (rule.formula1, rule.formula2) if own]
            if not _BOUNDS[name](held, *bounds):
                words = re.sub("([A-Z])", r" \1", name).lower()
                return f"a value {words} {' and '.join(map(str, bounds))}"
        return ""

    def _choices(self, rule: Any, at: Address) -> list[Held]:
        """The choices of a drop-down list."""
        if rule.type != "list" or not rule.formula1:
            return []
        if rule.formula1.startswith('"'):
            return [choice.strip() for choice in rule.formula1.strip('"').split(",")]
        with suppress(LookupError, NotCalculatedError):
            results, rows = Results(self._cells), self._cells.find(rule.formula1.removeprefix("="), at.sheet)
            return [held for row in rows for own in row if (held := results.of(own)) is not None]
        return []

    def compare(self, place: Place, ours: Value) -> None:
        """Warn unless a cell comes to our value, at the places to which we print it."""
        at = self._address(place)
        try:
            theirs = Results(self._cells).of(at)
        except NotCalculatedError as why:
            text = f"{at} of {self._name} cannot be calculated here, since {why}. "
            text += f"Open it, and see that it is {as_text(ours)}."
            self.warnings.append(place.warning(text, code="form-result-unchecked", values=[ours]))
            return
        if isinstance(ours, Amount) and isinstance(theirs, Decimal):
            shown = self._cells.number_format(at)
            if ours.printed_as.is_date:
                theirs += ours.value - self._number(ours, shown)
            elif self._number(replace(ours, value=Decimal(1)), shown) != 1:
                theirs /= 100
            places = ours.printed_as.decimals if ours.format else max(ours.printed_as.decimals, 3)
            agrees = round_decimal(theirs, places) == round_decimal(ours.value, places)
            found = str(replace(ours, value=theirs))
        else:
            found = as_text(theirs) if isinstance(theirs, bool) else str("" if theirs is None else theirs)
            agrees = is_same(found, as_text(ours))
        if not agrees:
            text = f"{at} of {self._name} comes to {found or 'nothing'}, but the filing has {as_text(ours)}."
            self.warnings.append(place.warning(text, code="form-disagrees", values=[found, ours]))

    def content(self) -> bytes:
        """The filled workbook. A formula has its new result or none, and never the one that it had."""
        results, stored = Results(self._cells), dict[Address, Held].fromkeys(self._cells.formulas)
        for at in stored:
            with suppress(NotCalculatedError):
                stored[at] = results.of(at)
        return with_values(self._content, self._cells.entered, stored, self._dates)


def _format_doubt(amount: Amount, shown: str) -> str:
    """Why a cell of that format may not show the amount as it is meant."""
    format, (scale, sign, _) = amount.printed_as, shown_as(shown)
    if format.is_date != is_date_format(shown) and shown != _GENERAL:
        return "but its format is not a date's" if format.is_date else "but its format is a date's"
    if format.percent and not sign:
        return (
            f"which it holds as {round_decimal(amount.value, format.decimals)}, since it is not formatted as a "
            "percentage. If the form wants points, multiply by 100; if it wants a decimal, add format: factor"
        )
    if scale and (amount.in_points or format.currency or abs(amount.value) > _LARGEST_RATIO):
        return f"which it shows as {amount.value:,.1%}, since it is formatted as a percentage"
    if sign and not (scale or format.percent or amount.in_points):
        return "and shows a percent sign after it. If it is a ratio, add format: percent"
    return ""
