"""A state's fillable PDF as a form: its text fields, check boxes, option buttons and lists."""

import io
from dataclasses import replace
from typing import Any

import pikepdf
from pikepdf import FormFieldFlag, Name

from filing_gen.figures import Finding, Source
from filing_gen.figures.formats import MINUS
from filing_gen.formulas.answers import Amount, Value, as_text
from filing_gen.formulas.on_figures import is_same, says_yes
from filing_gen.inputs import InputError
from filing_gen.inputs.errors import nearest, quoted

from .blank import Place
from .pdf_appearance import ENCODING, draw_check_box, draw_text

_MOST_LISTED = 40


class PdfForm:
    """A PDF that is being filled. Its fields stay open to change."""

    def __init__(self, content: bytes, name: str, source: Source) -> None:
        self._name, self._source = name, source
        self.warnings: list[Finding] = []
        self._pdf = _opened(content, name, source)
        self._form = self._pdf.acroform
        self._fields: dict[str, list[Any]] = {}
        self._filled: set[str] = set()
        for field in self._form.fields:
            self._fields.setdefault(field.fully_qualified_name, []).append(field)
        is_xfa = "/XFA" in self._pdf.Root.get("/AcroForm", {})
        if not self._fields or self._pdf.Root.get("/NeedsRendering"):
            what = "is an XFA form, which only Adobe's programs can fill" if is_xfa else "has no fields to fill"
            raise InputError(f"{name} {what}", code="form-not-fillable", source=source)
        if is_xfa:
            del self._pdf.Root.AcroForm.XFA
            self._loses("its XFA copy of the form is removed, with any scripts, since it would hide the entries")
        signatures = [field for field in self._form.fields if field.field_type == "/Sig" and "/V" in field.obj]
        if "/Perms" in self._pdf.Root or signatures:
            self._pdf.Root.Perms = pikepdf.Dictionary()
            self._loses("its digital signature, or the rights that Adobe Reader gives it, do not hold")
        if calculated := [own for own, fields in self._fields.items() if _script(fields[0], "/C")]:
            for field in (field for own in calculated for field in self._fields[own] if field.is_text):
                self._write(field, "", "")
            self._loses(f"the fields that its scripts calculate are left empty: {', '.join(calculated)}")

    def _loses(self, what: str) -> None:
        text = f"{self._name} is filled, but {what}."
        self.warnings.append(Finding.warning(text, code="form-loses-part", source=self._source, values=[what]))

    def enter(self, place: Place, value: Value) -> None:
        """Put a value in a field."""
        name = self._named(place)
        if name in self._filled:
            raise place.refusal(f"the field {name} of {self._name} is filled twice", "form-filled-twice")
        self._filled.add(name)
        fields, about = self._fields[name], f"the field {name} of {self._name}"
        if _script(fields[0], "/C"):
            raise place.refusal(f"{about} is calculated by the form", "form-has-formula")
        if fields[0].is_checkbox or fields[0].is_radio_button:
            self._press(place, about, fields, value)
            return
        if fields[0].is_choice:
            stored, shown = _chosen(place, about, fields[0], as_text(value))
        elif fields[0].is_text:
            stored, shown = self._typed(place, about, fields[0], value)
        else:
            raise place.refusal(f"{about} is a button or a signature, which takes no value", "missing-field")
        if lacking := [letter for letter in shown if not letter.encode(ENCODING, "ignore")]:
            raise place.refusal(f"{about} cannot show the character {lacking[0]}", "form-cannot-hold")
        fits = [self._write(field, stored, shown) for field in fields]
        if not all(fits):
            raise place.refusal(f"{about} is too small to show {quoted(shown)}", "form-cannot-hold")

    def _named(self, place: Place) -> str:
        """A field's full name. The last part of one will do, if no other field has it."""
        if place.name in self._fields:
            return place.name
        ends = [own for own in self._fields if own.rpartition(".")[2].removesuffix("[0]") == place.name]
        if len(ends) == 1:
            return ends[0]
        near = nearest(place.name, self._fields)
        advice = (
            f"Is it {near}?" if near else f"Its fields are {', '.join((ends or list(self._fields))[:_MOST_LISTED])}"
        )
        raise place.refusal(f"{self._name} has no field {quoted(place.name)}. {advice}", "missing-field")

    def _typed(self, place: Place, about: str, field: Any, value: Value) -> tuple[str, str]:
        """What a text field stores, and what it shows. One that formats a number by a script must store it bare."""
        stored = shown = as_text(value).replace(MINUS, "-")
        script = _script(field, "/F")
        is_percent = "AFPercent_Format" in script
        if isinstance(value, Amount) and (is_percent or "AFNumber_Format" in script):
            stored, format = f"{float(value.value):.15g}", value.printed_as
            places = max(format.decimals - 2, 0) if is_percent else format.decimals
            shown = str(replace(value, format=replace(format, percent=is_percent, places=places)))
            if value.in_points if is_percent else format.percent:
                text = f"{about} is given {value}, which its own format shows as {shown}."
                self.warnings.append(place.warning(text, code="form-format"))
        if 0 < (most := _most_letters(field)) < len(stored):
            raise place.refusal(f"{about} holds {most} characters, too few for {quoted(stored)}", "form-cannot-hold")
        return stored, shown

    def _write(self, field: Any, stored: str, shown: str) -> bool:
        """Store a field's text and draw it, and say whether it fits."""
        _holder(field).V = pikepdf.String(stored)
        for outdated in ("/RV", "/I"):
            if outdated in field.obj:
                del field.obj[outdated]
        fits = [
            draw_text(
                self._pdf,
                widget.obj,
                shown,
                style=bytes(field.default_appearance).decode("latin-1"),
                align=field.quadding,
                wraps=field.is_text and bool(field.flags & FormFieldFlag.tx_multiline),
                boxes=_most_letters(field) if field.flags & FormFieldFlag.tx_comb else 0,
            )
            for widget in self._form.get_annotations_for_field(field)
        ]
        return all(fits)

    def _press(self, place: Place, about: str, fields: list[Any], value: Value) -> None:
        """Tick or clear a check box, or choose among option buttons."""
        widgets = [widget.obj for field in fields for widget in self._form.get_annotations_for_field(field)]
        states = self._states(fields[0], widgets)
        text = as_text(value)
        chosen = next((state for word, state in states.items() if is_same(word, text)), None)
        if len(states) == 1 and (says_yes(text) or text.upper() == "X"):
            (chosen,) = states.values()
        if chosen is None and text and not (len(states) == 1 and says_yes(text) is False):
            choices = "a test, Yes or No" if len(states) == 1 else " or ".join(states)
            raise place.refusal(f"{about} is given {quoted(text)}, expected {choices}", "form-cannot-hold")
        for field in fields:
            _holder(field).V = Name(chosen or "/Off")
        for widget in widgets:
            widget.AS = Name(chosen if chosen and chosen in widget.AP.N else "/Off")

    def _states(self, field: Any, widgets: list[Any]) -> dict[str, str]:
        """The state of each button when it is on, by the word for it."""
        for widget in widgets:
            if not isinstance(widget.get("/AP", {}).get("/N"), pikepdf.Dictionary):
                draw_check_box(self._pdf, widget)
        states = {state[1:]: state for widget in widgets for state in sorted(widget.AP.N.keys()) if state != "/Off"}
        # A form may number its buttons, and give their words apart.
        words = _holder(field).get("/Opt", ())
        return dict(zip(map(str, words), states.values(), strict=True)) if len(words) == len(states) else states

    def compare(self, place: Place, ours: Value) -> None:
        """A PDF's results come from its scripts, which are not run."""
        text = (
            f"the scripts of {self._name} are not run. Open it, and see that {self._named(place)} is {as_text(ours)}."
        )
        self.warnings.append(place.warning(text, code="form-result-unchecked", values=[ours]))

    def content(self) -> bytes:
        """The filled PDF, with any restrictions that it had."""
        content, is_encrypted = io.BytesIO(), self._pdf.is_encrypted
        self._pdf.save(content, encryption=is_encrypted or None, deterministic_id=not is_encrypted)
        return content.getvalue()


def _opened(content: bytes, name: str, source: Source) -> pikepdf.Pdf:
    protected = InputError(f"{name} is protected against being filled", code="protected-file", source=source)
    try:
        pdf = pikepdf.open(io.BytesIO(content))
    except pikepdf.PasswordError:
        raise protected from None
    except pikepdf.PdfError:
        raise InputError(f"{name} is not readable as a PDF", code="unreadable-file", source=source) from None
    if not (pdf.allow.modify_form or pdf.allow.modify_annotation):
        raise protected
    return pdf


def _holder(field: Any) -> Any:
    """The object that has a field's name and value. Each place in which the field is shown may be a child of it."""
    return field.obj if "/T" in field.obj or "/Parent" not in field.obj else field.obj.Parent


def _script(field: Any, event: str) -> str:
    script = _holder(field).get("/AA", {}).get(event, {}).get("/JS", "")
    return script.read_bytes().decode("latin-1") if isinstance(script, pikepdf.Stream) else str(script)


def _most_letters(field: Any) -> int:
    return int(field.get_inheritable_field_value("/MaxLen") or 0)


def _chosen(place: Place, about: str, field: Any, text: str) -> tuple[str, str]:
    """What a list stores for a choice, and what it shows."""
    listed = field.get_inheritable_field_value("/Opt") or ()
    options = [(str(own[0]), str(own[1])) if isinstance(own, pikepdf.Array) else (str(own), str(own)) for own in listed]
    for stored, shown in options:
        if is_same(stored, text) or is_same(shown, text):
            return stored, shown
    if text and not field.flags & FormFieldFlag.ch_edit:
        choices = ", ".join(shown for _, shown in options[:_MOST_LISTED])
        raise place.refusal(f"{about} is given {quoted(text)}, expected one of {choices}", "form-cannot-hold")
    return text, text
