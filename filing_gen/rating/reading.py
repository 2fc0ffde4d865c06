"""A manual from its folder. Whatever can be found wrong without a book is found here."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP
from os import PathLike
from pathlib import Path

from filing_gen.figures import Figure, FilingError, Finding, Origin, Source, keyed, slug
from filing_gen.figures.garbage_collection import collector_paused
from filing_gen.formulas import Formula, Reference, parse, parse_test
from filing_gen.inputs import DataTable, InputError
from filing_gen.inputs.errors import Problems, nearest, quoted
from filing_gen.inputs.files.yaml_text import source_of
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.values.numbers import POINT, is_number, parse_number, plain

from .folder import ManualFolders
from .manual import Action, Manual, Rule, Step, rule_order
from .settings import StepSettings, TableSettings, merged_editions, read_editions, validated
from .step_checks import step_problems, unused_value_warnings
from .table_checks import table_problems, table_warnings
from .table_reading import TableReader, format_as_written, open_table
from .tables import RatingTable

_ACTIONS: tuple[Action, ...] = ("start", "times", "plus", "minus", "at_least", "at_most")
_ROUNDINGS = {"round": ROUND_HALF_UP, "round_down": ROUND_DOWN, "round_up": ROUND_UP}
# A table's name as its file or sheet has it, which may be no name that a formula can hold: "Base rates".
_TABLE_NAME = re.compile(r"(\w+(?:[ -]\w+)*)(?:\.(?:csv|xlsx))?")
_NOT_TABLES = ("notes", "readme")


def read_manual(folder: str | PathLike[str]) -> Manual:
    """The manual in a folder, with those that it revises beneath it. Its doubts are in `warnings`."""
    return ManualReader(Path(folder)).read()


class ManualReader:
    """The reader of a manual's folder. `opened` has the file of each table that it has read."""

    def __init__(self, folder: Path) -> None:
        self.editions = read_editions(folder)
        self.written = merged_editions(self.editions)
        self._file = self.editions[-1].file
        self._settings = validated(self.written, self._file)
        self._problems = Problems()
        self.opened: dict[str, DataTable] = {}
        steps = (*self._settings.steps, *self._settings.risk, *self._settings.policy)
        texts = [getattr(step, part) or "" for step in steps for part in (*_ACTIONS, "when")]
        texts += [*self._settings.values.values(), *self._settings.tables]
        words = {slug(word) for text in texts for word in (_table_in(text), *re.findall(r"\w+", text))}
        self._folders = ManualFolders([edition.folder for edition in self.editions], words)

    @collector_paused()
    def read(self) -> Manual:
        settings = self._settings
        manual = Manual(
            settings.name,
            self._steps("steps", settings.steps),
            tuple(settings.coverages),
            self._steps("risk", settings.risk),
            self._steps("policy", settings.policy),
            rules=self._rules(),
            edition=settings.edition,
        )
        formulas = dict(self._value_formulas())
        self._problems.raise_any()
        tables = self._tables(manual, formulas)
        self._problems.raise_any()
        values = {heading: _value(heading, formula, tables) for heading, formula in formulas.items()}
        manual = replace(manual, tables=tables, values=values)
        self._problems.add(*step_problems(manual, self._folders.places, Source(self._file)))
        self._problems.raise_any()
        return replace(manual, warnings=tuple(self._warnings(manual)))

    def _steps(self, group: str, given: list[StepSettings]) -> tuple[Step, ...]:
        steps = []
        for number, settings in enumerate(given, 1):
            try:
                steps.append(self._step(settings, f"{group}.{number}"))
            except FilingError as error:
                self._problems.add(*error.findings)
        return tuple(steps)

    def _step(self, given: StepSettings, key: str) -> Step:
        where = keyed(source_of(given.name, self._file), key)
        actions = [action for action in _ACTIONS if getattr(given, action) is not None]
        roundings = [rounding for rounding in _ROUNDINGS if getattr(given, rounding) is not None]
        for chosen in (actions, roundings):
            if len(chosen) > 1:
                text = f"found both '{chosen[0]}' and '{chosen[1]}'. Give each a step of its own, in order"
                raise InputError(text, code="invalid-setting", source=where)
        step = Step(str(given.name), only=self._coverages(given.only, key, where), rule=given.rule, source=where)
        if actions:
            step = replace(
                step, action=actions[0], value=self._amount(getattr(given, actions[0]), f"{key}.{actions[0]}")
            )
        if roundings:
            step = replace(step, places=getattr(given, roundings[0]), direction=_ROUNDINGS[roundings[0]])
        if given.when:
            step = replace(step, when=parse_test(given.when, keyed(source_of(given.when, self._file), f"{key}.when")))
        return step

    def _coverages(self, names: list[str], key: str, where: Source) -> tuple[str, ...]:
        known = {heading_key(coverage): coverage for coverage in self._settings.coverages}
        if names and not key.startswith("steps."):
            text = "'only' belongs under 'steps': here the coverages have been added together"
            raise InputError(text, code="misplaced-setting", source=where)
        for name in names:
            if heading_key(name) not in known:
                listed = ", ".join(known.values()) or "it lists none"
                text = f"found {quoted(name)} under 'only', expected one of the manual's coverages: {listed}"
                raise InputError(text, code="unknown-coverage", source=where)
        return tuple(known[heading_key(name)] for name in names)

    def _amount(self, text: str, key: str) -> Figure | Formula:
        """A step's value. A bare number is an input like a table's cell."""
        if not is_number(text, POINT) or "(" in text:
            return self._formula(text, key)
        try:
            value = parse_number(text)
        except ValueError as error:
            raise InputError(str(error), code="invalid-setting", source=source_of(text, self._file), key=key) from None
        digits = f"{value.scaleb(2):f}%" if "%" in text else f"{value:f}"
        format = format_as_written(digits, currency="$" in text)
        return Figure(plain(value), origin=Origin.INPUT, source=source_of(text, self._file), format=format)

    def _formula(self, text: str, key: str) -> Formula:
        where = keyed(source_of(text, self._file), key)
        if (name := slug(_table_in(text))) in self._folders.places:
            return Formula(name, Reference(name), (Reference(name),), where)
        return parse(text, where)

    def _value_formulas(self) -> Iterator[tuple[str, Formula]]:
        for heading, text in self._settings.values.items():
            try:
                yield heading.strip("[]"), self._formula(text, f"values.{heading}")
            except FilingError as error:
                self._problems.add(*error.findings)

    def _rules(self) -> tuple[Rule, ...]:
        rules = [
            Rule(number, str(rule.title), tuple(rule.text), _names(rule.tables), source_of(rule.title, self._file))
            for number, rule in self._settings.rules.items()
        ]
        if len(self.editions) > 1:
            # A new rule goes where its number puts it.
            rules.sort(key=lambda rule: rule_order(rule.number))
        return tuple(rules)

    def _tables(self, manual: Manual, values: Mapping[str, Formula]) -> dict[str, RatingTable]:
        """The tables that the manual names, in the order in which it does."""
        formulas = [*values.values(), *(formula for step in manual.all_steps for formula in step.formulas)]
        names = [slug(name) for formula in formulas for name in formula.names]
        settings = {slug(_table_in(name)): own for name, own in self._settings.tables.items()}
        self._problems.add(*self._missing_table_problems())
        tables = {}
        for name in dict.fromkeys([*names, *(name for rule in manual.rules for name in rule.tables)]):
            if name in self._folders.places:
                own = settings.get(name) or TableSettings.model_validate({})
                own = own.model_copy(update={"title": own.title or self._folders.title(name)})
                gives = [heading for heading, formula in values.items() if formula.text == name]
                with self._problems.gathered():
                    self.opened[name] = open_table(self._folders.grid(name), name, own, manual.coverages, gives)
                    tables[name] = TableReader(self.opened[name], own, manual.coverages, gives).read()
                    self._problems.add(*table_problems(tables[name]))
        return tables

    def _missing_table_problems(self) -> Iterator[Finding]:
        named = {f"tables.{name}": [name] for name in self.written.get("tables", {})}
        for number, rule in self.written.get("rules", {}).items():
            given = rule.get("tables", [])
            named[f"rules.{number}.tables"] = [given] if isinstance(given, str) else given
        for key, names in named.items():
            for name in names:
                if slug(_table_in(name)) not in self._folders.places:
                    near = nearest(name, self._folders.places)
                    text = f"the manual has no table {quoted(name)}" + (f". Is it {near}?" if near else "")
                    yield Finding.problem(text, code="missing-table", source=source_of(name, self._file), key=key)

    def _warnings(self, manual: Manual) -> Iterator[Finding]:
        used = {table.name for table in manual.tables_for(manual.all_steps)}
        for name, (place, *_) in self._folders.places.items():
            # A table that an edition no longer uses stays in the folder of the one that it revises.
            is_own = place.path.parent == self.editions[-1].folder or name in manual.tables
            if is_own and name not in used and name not in _NOT_TABLES and place.path.suffix.lower() != ".txt":
                text = f"{place} is not used by any step of the manual."
                yield Finding.warning(text, code="unused-table", about=place.source, values=[name])
        yield from unused_value_warnings(manual, Source(self._file))
        for name, table in manual.tables.items():
            yield from self.opened[name].warnings
            yield from table_warnings(table, is_factor=any(_multiplies_by(step, name) for step in manual.all_steps))


def _multiplies_by(step: Step, table: str) -> bool:
    return step.action == "times" and step.table_name == table


def _table_in(text: str) -> str:
    """The name in text that is only a table's, or else nothing."""
    match = _TABLE_NAME.fullmatch(text.strip())
    return match[1] if match else ""


def _names(tables: list[str]) -> tuple[str, ...]:
    return tuple(slug(_table_in(name)) for name in tables)


def _value(heading: str, formula: Formula, tables: Mapping[str, RatingTable]) -> RatingTable | Formula:
    """The table that gives a value as a code, or else the formula for it."""
    table = tables.get(formula.text)
    return table if table and heading in table.rows[0].words else formula
