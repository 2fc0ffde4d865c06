"""What a manual.yaml may hold, and the editions that it revises."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field, PlainValidator, ValidationError

from filing_gen.figures import Source, keyed
from filing_gen.inputs import InputError, Settings, size_limits
from filing_gen.inputs.errors import quoted
from filing_gen.inputs.files.yaml_text import located, read_yaml, source_of
from filing_gen.inputs.other_filings import MANUAL_FILE
from filing_gen.inputs.settings.common import Names
from filing_gen.inputs.settings.layers import file_name, merge_settings
from filing_gen.inputs.settings.problems import setting_problems

MANUAL_FORMAT = "1"


def _as_written(given: object) -> str:
    if isinstance(given, list) and len(given) == 1 and isinstance(given[0], str):
        # Without quotation marks, YAML takes [Exposure] for a list.
        return located(f"[{given[0]}]", source_of(given[0], MANUAL_FILE))
    if not isinstance(given, str) or not given.strip():
        raise ValueError("expected a single value. Put quotation marks around a formula")
    return given


Written = Annotated[str, PlainValidator(_as_written)]
"""Text that still knows its line."""
Places = Annotated[int, Field(ge=-10, le=10)]


class StepSettings(Settings):
    name: Written = Field(description="The step's name")
    start: Written | None = Field(None, description="What the premium starts at")
    times: Written | None = Field(None, description="What it is multiplied by")
    plus: Written | None = Field(None, description="What is added")
    minus: Written | None = Field(None, description="What is taken off")
    at_least: Written | None = Field(None, description="What it is raised to")
    at_most: Written | None = Field(None, description="What it is held to")
    round: Places | None = Field(None, description="Decimal places to round to, half up")
    round_down: Places | None = Field(None, description="Decimal places to round down to")
    round_up: Places | None = Field(None, description="Decimal places to round up to")
    only: Names = Field([], description="The coverages that it is for")
    when: Written | None = Field(None, description="The condition under which it applies")
    rule: str = Field("", description="The number of the rule that it follows")


class TableSettings(Settings):
    title: str = Field("", description="Its title on the pages")
    interpolate: str = Field("", description="The key between whose amounts values are interpolated")
    across: str = Field("", description="The key along the top of a grid")
    down: Names = Field([], description="The keys down the side of a grid, if it has more than its first column")
    value: str = Field("", description="The heading of its values, if that is not Value, Factor or Rate")
    codes: Names = Field([], description="Keys that hold codes which only look like bands")
    source: str = Field("", description="Where its values come from")


class RuleSettings(Settings):
    title: Written = Field(description="The rule's title")
    text: Names = Field([], description="Its words, or a list of its paragraphs")
    tables: Names = Field([], description="The tables that it governs")


class ManualSettings(Settings):
    format: Literal["1"] = Field(description="The version of this file's format")
    name: str = Field(min_length=1, description="The manual's name")
    edition: str = Field("", description="Its edition, as the foot of each page gives it")
    revises: str = Field("", description="The folder of the edition that this one revises")
    coverages: Names = Field([], description="The coverages or perils that are each rated by the steps")
    values: dict[str, Written] = Field({}, description="What is looked up or worked out for a risk, by heading")
    steps: list[StepSettings] = Field(min_length=1, description="The steps for each coverage of a row")
    risk: list[StepSettings] = Field([], description="The steps for the sum of a row's coverages")
    policy: list[StepSettings] = Field([], description="The steps for the sum of a policy's rows")
    tables: dict[str, TableSettings] = Field({}, description="How tables are read and printed, by name")
    rules: dict[str, RuleSettings] = Field({}, description="The rules, by number")


@dataclass(frozen=True)
class Edition:
    """A manual's folder, and what its own manual.yaml says."""

    folder: Path
    written: dict[str, Any]

    @property
    def file(self) -> str:
        return file_name(self.folder / MANUAL_FILE)


def read_editions(folder: Path) -> list[Edition]:
    """A manual's edition after those that it revises, earliest first. Its manual.yaml may be named for the folder."""
    folder = Path(os.path.realpath(folder.parent if folder.name == MANUAL_FILE else folder))
    if not os.path.lexists(folder / MANUAL_FILE):
        text = f"{folder} is not a rating manual: it has no {MANUAL_FILE}."
        raise InputError(text, code="missing-manual", about=Source(str(folder)))
    editions = [_edition_in(folder)]
    while name := editions[0].written.get("revises"):
        where = keyed(source_of(name, editions[0].file), "revises")
        earlier = Path(os.path.realpath(editions[0].folder / str(name).replace("\\", "/")))
        if not os.path.lexists(earlier / MANUAL_FILE):
            text = f"found {quoted(str(name))}, expected a folder that has a {MANUAL_FILE}"
            raise InputError(text, code="missing-manual", source=where)
        if earlier in [edition.folder for edition in editions]:
            circle = " revises ".join(path.name for path in (*(own.folder for own in reversed(editions)), earlier))
            raise InputError(f"the editions form a circle: {circle}", code="circular-manual", source=where)
        if len(editions) > size_limits.AMENDMENTS:
            text = f"expected at most {size_limits.AMENDMENTS} editions, one on another"
            raise InputError(text, code="too-large", source=where)
        editions.insert(0, _edition_in(earlier))
    return editions


def _edition_in(folder: Path) -> Edition:
    file = file_name(folder / MANUAL_FILE)
    written = read_yaml(folder / MANUAL_FILE, file)
    if (version := written.get("format")) != MANUAL_FORMAT:
        found = quoted(str(version)) if version else "nothing"
        text = f"found {found}, expected 'format: {MANUAL_FORMAT}'"
        raise InputError(text, code="unknown-format", source=source_of(version, file), key="format")
    if isinstance(rules := written.get("rules"), list):
        written["rules"] = _by_number(rules, file)
    return Edition(folder, written)


def _by_number(rules: list[Any], file: str) -> dict[str, Any]:
    """Rules that were written as a list, each with its `number`."""
    found: dict[str, Any] = {}
    for at, rule in enumerate(rules, 1):
        number = rule.get("number") if isinstance(rule, dict) else None
        if not isinstance(number, str) or number in found:
            text = "expected a rule with a number that no other has"
            raise InputError(text, code="invalid-setting", source=source_of(number, file), key=f"rules.{at}")
        found[number] = {key: value for key, value in rule.items() if key != "number"}
    return found


def merged_editions(editions: list[Edition]) -> dict[str, Any]:
    """The editions as one. A list of steps replaces the earlier list, and an edition's name is never passed on."""
    merged: dict[str, Any] = {}
    for edition in editions:
        merged = merge_settings(merged, {"edition": None, **edition.written})
    return merged


def validated(written: Mapping[str, Any], file: str) -> ManualSettings:
    try:
        return ManualSettings.model_validate(written)
    except ValidationError as error:
        raise InputError(*setting_problems(error, ManualSettings, written, file)) from None
