"""A filing: its validated settings, and its tables on request."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Generic, TypeVar

from pydantic import BaseModel, ValidationError

from filing_gen.figures import Figure, Finding, Selection, Source

from .errors import InputError, Problems
from .filed_coverages import of_filed_coverages
from .logo import logo_url
from .schema import TableSpec
from .settings.common import FilingSettings
from .settings.fields import meaning_at
from .settings.lapsed import Lapsed, lapsed_explanations, without_explanation
from .settings.layers import FILING_FILE, Layer, apply_overrides, merge_layers, read_layers
from .settings.problems import setting_problems
from .settings.requirements import REQUIREMENTS
from .states_table import with_state_name, with_states_settings
from .tables.problems import table_problems
from .tables.table import DataTable
from .tables.table_files import TableFiles
from .values.measures import Measure

S = TypeVar("S", bound=FilingSettings)
S_co = TypeVar("S_co", bound=FilingSettings, covariant=True)


@dataclass(frozen=True)
class Filing(Generic[S_co]):
    """A filing's validated settings, and its tables.

    `written` is the settings as text, merged and overridden. Neither has the explanations that have `lapsed`.
    """

    folder: Path
    settings: S_co
    layers: tuple[Layer, ...]
    selections: Mapping[str, Selection]
    setting_figures: Mapping[str, Figure]
    written: dict[str, Any]
    files: TableFiles
    lapsed: tuple[Lapsed, ...] = ()

    @property
    def source(self) -> Source:
        """Its filing.yaml, as the source of a finding."""
        return Source(f"{self.folder.name}/{FILING_FILE}")

    @property
    def is_amended(self) -> bool:
        return self.settings.amendment is not None

    @property
    def tables_read(self) -> dict[str, DataTable]:
        """The tables that the calculation has used so far."""
        return {name: table for name, table in self.files.read.items() if name in self.files.asked}

    def measure_of(self, key: str) -> Measure | None:
        """The kind and range of a setting, by its dotted key or figure id. None for a date, a word or a group."""
        return meaning_at(type(self.settings), key.removeprefix("settings.").split(".")).measure

    def optional_table(self, name: str) -> DataTable | None:
        """The table from the topmost folder that has it: an amendment, the filing, then shared data."""
        self.files.asked.add(name)
        return self.files.find(name)

    def table(self, name: str) -> DataTable:
        table = self.optional_table(name)
        if table is None:
            raise self.files.missing(name)
        return table

    def template_folders(self, extra: Sequence[Path] = ()) -> tuple[Path, ...]:
        """The user's, in the order of search: `extra`, then an amendment's, the filing's and the shared data's."""
        return (*map(Path, extra), *(folder for layer in reversed(self.layers) for folder in layer.template_folders))

    @cached_property
    def logo(self) -> str:
        """The filer's logo as a data: URL, or empty."""
        return logo_url(self.written["filer"]["logo"], self.files.folders) if self.settings.filer.logo else ""


@dataclass(frozen=True)
class FilingFolder:
    """A filing's settings as written, before its line says what they must be. `problems` are those found so far."""

    folder: Path
    layers: tuple[Layer, ...]
    written: dict[str, Any]
    problems: tuple[Finding, ...] = ()

    @property
    def line(self) -> str:
        line = self.written.get("line", "")
        return line if isinstance(line, str) else ""

    def validate(self, model: type[S], tables: Sequence[TableSpec] = ()) -> Filing[S]:
        """The filing, if its settings are valid. If not, the tables' problems are reported with theirs."""
        written, files = of_filed_coverages(
            self.layers, with_state_name(self.written), lambda given: [*model.table_specs(given, tables), REQUIREMENTS]
        )
        problems = [*self.problems]
        try:
            settings = model.model_validate(written)
        except ValidationError as error:
            problems += setting_problems(error, model, written, f"{self.folder.name}/{FILING_FILE}")
        if problems:
            raise InputError(*problems, *table_problems(files))
        lapsed = tuple(lapsed_explanations(settings, self.layers, written))
        if lapsed:
            for explanation in lapsed:
                written = without_explanation(written, explanation.path, explanation.stand_in)
            settings = model.model_validate(written)
        figures = {figure.id: figure for figure in _name_figures(settings, "settings", "")}
        return Filing(self.folder, settings, self.layers, self._selections(settings), figures, written, files, lapsed)

    def _selections(self, settings: FilingSettings) -> dict[str, Selection]:
        amended = {key for layer in self.layers if layer.is_amendment for key in layer.group("selections")}
        return {
            str(key): Selection(
                chosen.value.value,
                chosen.reason,
                chosen.value.source,
                amended=chosen.amended or key in amended,
                written_as_percent="%" in self.written["selections"][key]["value"],
            )
            for key, chosen in settings.selections.items()
        }


def read_folder(folder: Path, overrides: Mapping[str, object] | None = None) -> FilingFolder:
    problems = Problems()
    layers = with_states_settings(read_layers(folder, problems), overrides or {}, problems)
    written = apply_overrides(merge_layers(layers), overrides or {})
    return FilingFolder(layers[-1].folder, tuple(layers), written, tuple(problems.found.values()))


def _name_figures(value: object, key: str, label: str, within: str = "", path: str = "") -> Iterator[Figure]:
    """Every number among the settings is a figure, with the id settings.<its key>.

    Its label ends with the groups that it is `within`, each called by its field's `title` or else by its key. An empty
    title leaves the group out. `path` has the same words down to `value` itself.
    """
    if isinstance(value, Figure):
        value.id, value.label = key, f"{label} ({within})" if within else label
        yield value
    elif isinstance(value, BaseModel):
        for name, info in type(value).model_fields.items():
            if name != "selections":
                part = info.alias or name
                below = _with_words(path, part if info.title is None else info.title)
                yield from _name_figures(getattr(value, name), f"{key}.{part}", info.description or name, path, below)
    elif isinstance(value, dict | list | tuple):
        for at, item in value.items() if isinstance(value, dict) else enumerate(value, 1):
            yield from _name_figures(item, f"{key}.{at}", label, _with_words(within, at), _with_words(path, at))


def _with_words(words: str, part: object) -> str:
    return f"{words}, {part}".strip(", ").replace("_", " ")
