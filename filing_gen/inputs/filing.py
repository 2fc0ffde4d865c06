"""A filing: its validated settings, and its tables on request."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Generic, TypeVar

from pydantic import BaseModel, ValidationError

from filing_gen.figures import Figure, Selection

from .errors import InputError
from .layers import Layer, apply_overrides, file_name, merge_layers, read_layers
from .settings import FilingSettings
from .tables import DataTable, read_table

S = TypeVar("S", bound=FilingSettings)
S_co = TypeVar("S_co", bound=FilingSettings, covariant=True)


@dataclass(frozen=True)
class Filing(Generic[S_co]):
    folder: Path
    settings: S_co
    layers: tuple[Layer, ...]
    selections: Mapping[str, Selection]
    setting_figures: Mapping[str, Figure]
    tables_read: dict[str, DataTable] = field(default_factory=dict)

    @property
    def is_amended(self) -> bool:
        return self.settings.amendment is not None

    def optional_table(self, name: str) -> DataTable | None:
        """The table from the topmost folder that has it: an amendment, the filing, then shared data."""
        if name not in self.tables_read:
            paths = (layer.folder / f"{name}.csv" for layer in reversed(self.layers))
            path = next((path for path in paths if path.is_file()), None)
            if path is None:
                return None
            self.tables_read[name] = read_table(path, file_name(path))
        return self.tables_read[name]

    def table(self, name: str) -> DataTable:
        table = self.optional_table(name)
        if table is None:
            raise InputError(f"{self.folder.name}: the table '{name}' is missing: expected {name}.csv")
        return table


@dataclass(frozen=True)
class FilingFolder:
    """A filing's settings as written, before its line says what they must be."""

    folder: Path
    layers: tuple[Layer, ...]
    written: dict[str, Any]

    @property
    def line(self) -> str:
        return str(self.written.get("line", ""))

    def validate(self, model: type[S]) -> Filing[S]:
        try:
            settings = model.model_validate(self.written)
        except ValidationError as error:
            raise InputError(*(self._problem(e["loc"], e["msg"]) for e in error.errors())) from None
        figures = {figure.id: figure for figure in _name_figures(settings, "settings", "")}
        return Filing(self.folder, settings, self.layers, self._selections(settings), figures)

    def _selections(self, settings: FilingSettings) -> dict[str, Selection]:
        amended = {key for layer in self.layers if layer.is_amendment for key in layer.settings.get("selections") or {}}
        return {
            str(key): Selection(
                chosen.value.value,
                chosen.reason,
                chosen.value.source,
                amended=key in amended,
                written_as_percent="%" in self.written["selections"][key]["value"],
            )
            for key, chosen in settings.selections.items()
        }

    def _problem(self, path: tuple[int | str, ...], message: str) -> str:
        value: Any = self.written
        for part in path:
            value = value.get(part) if isinstance(value, dict) else None
        where = getattr(value, "source", f"{self.folder.name}/filing.yaml")
        return f"{where}: {'.'.join(map(str, path))}: {message.removeprefix('Value error, ')}"


def read_folder(folder: Path, overrides: Mapping[str, object] | None = None) -> FilingFolder:
    layers = read_layers(folder)
    return FilingFolder(layers[-1].folder, tuple(layers), apply_overrides(merge_layers(layers), overrides or {}))


def _name_figures(value: object, key: str, label: str, within: str = "") -> Iterator[Figure]:
    """Every number among the settings is a figure, with the id settings.<its key>."""
    if isinstance(value, Figure):
        value.id, value.label = key, f"{label} ({within})" if within else label
        yield value
    elif isinstance(value, BaseModel):
        inside = key.removeprefix("settings").strip(".").replace(".", ", ").replace("_", " ")
        for name, info in type(value).model_fields.items():
            if name != "selections":
                yield from _name_figures(
                    getattr(value, name), f"{key}.{info.alias or name}", info.description or name, inside
                )
    elif isinstance(value, dict | list | tuple):
        for part, item in value.items() if isinstance(value, dict) else enumerate(value, 1):
            yield from _name_figures(item, f"{key}.{part}", label, f"{within}, {part}".strip(", ").replace("_", " "))
