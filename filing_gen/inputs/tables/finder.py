"""Finding a table by name among a filing's folders: as a file, a sheet, some rows of either, or a sum."""

from abc import ABC, abstractmethod
from collections.abc import Container, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

from filing_gen.figures import Finding, Source, slug
from filing_gen.inputs import size_limits
from filing_gen.inputs.errors import InputError, nearest
from filing_gen.inputs.files.other_workbooks import ValuesWorkbook
from filing_gen.inputs.files.sheets import XLSX_SUFFIXES
from filing_gen.inputs.files.workbook_file import Workbook, open_workbook
from filing_gen.inputs.schema import TableSpec
from filing_gen.inputs.settings.extracts import extracts_in
from filing_gen.inputs.settings.layers import FILING_FILE, file_name
from filing_gen.inputs.settings.triangle_source import triangle_request

from .account.profile import some_of
from .holdings import Holdings
from .places import TablePlace
from .table import DataTable

if TYPE_CHECKING:
    from .extracts.tables import ExtractTables

WORKBOOK = "tables.xlsx"
STATES = "states"
_WORKBOOK_SUFFIXES = (*XLSX_SUFFIXES, ".xls", ".xlsb", ".ods")
_SUFFIXES = (".csv", ".tsv", ".txt", ".parquet", ".numbers", *_WORKBOOK_SUFFIXES)


class TableFinder(ABC):
    """Where a filing's tables are. `folders` run from the bottom up, and a table in a later one replaces one below."""

    def __init__(
        self, folders: Sequence[Path], specs: Sequence[TableSpec] = (), written: Mapping[str, Any] | None = None
    ) -> None:
        self.written = written or {}
        """The filing's settings, of which those in READ_WITH_TABLES bear on how a table is read."""
        self.folders = tuple(dict.fromkeys(reversed(folders)))[::-1]
        self.specs = {name: spec for spec in specs for name in spec.tables}
        for name in self.specs.keys() & self.about_all_states:
            self.specs[name] = replace(self.specs[name], multistate=f"{self.specs[name].multistate} {name}")
        coverage_of = self._give_triangles_to_coverages()
        self.state = tuple(own for key in ("state", "state_name") if isinstance(own := self.written.get(key), str))
        self.holdings = Holdings(self.specs, self.state, self._open_file, partial(triangle_request, self.written))
        self.holdings.coverage_of = coverage_of
        self.not_tables: set[str] = set()
        """The files that hold settings or are forms."""
        self.doubts: list[Finding] = []
        """Warnings of the tables that are absent."""
        self.asked: set[str] = set()
        """The tables that the calculation looked for, found or not."""
        self._workbooks: dict[Path, Workbook | ValuesWorkbook] = {}

    def _give_triangles_to_coverages(self) -> dict[str, str]:
        """Let one entry under `triangles` serve each coverage that has none, and give each such table's coverage."""
        given, coverages = self.written.get("triangles"), self.written.get("coverages")
        if not (isinstance(given, dict) and isinstance(coverages, dict)):
            return {}
        for_all = {f"{key}_{name}": (key, name) for key in coverages for name in given.keys() - self.specs.keys()}
        for_all = {name: own for name, own in for_all.items() if name in self.specs}
        shared = {name for _, name in for_all.values()}
        own = {name: source for name, source in given.items() if name not in shared}
        self.written = {**self.written, "triangles": {name: given[of] for name, (_, of) in for_all.items()} | own}
        return {name: key for name, (key, _) in for_all.items() if name not in own}

    @cached_property
    def places(self) -> dict[str, list[TablePlace]]:
        """Where each table is, by name, in the topmost folder that has it. More than one place is ambiguous."""
        places: dict[str, list[TablePlace]] = {}
        extracts = {name: table_name_of(file) for name in self.specs if (file := self._extract_of(name))}
        sources = list(self.extracts.places.values()) if self.extracts else []
        for folder in self.folders:
            here = self._files[folder]
            drawn = {name: here[extract] for name, extract in extracts.items() if extract in here and extract != name}
            # An extract holds no table as it stands, and may be too large to look into for one.
            summed = {name: own for name, own in here.items() if own[0] in sources and name not in self.specs}
            tables = {name: own for name, own in here.items() if name not in summed}
            held = summed | self.holdings.of_folder(tables, drawn, is_shared=not (folder / FILING_FILE).exists())
            for name, of in self._premiums.items():
                if (file := self._source_of(of)) in here and of in held:
                    held[name] = [*(held[of] if len(here[file]) == 1 else here[file]), *here.get(name, [])]
            # A state's own rate history replaces the shared one, though that gave each coverage its rows.
            places = {name: own for name, own in places.items() if not self._is_replaced(name, own[0], held)}
            places |= held | self._summed(folder, held)
        return places

    def _is_replaced(self, name: str, place: TablePlace, above: Container[str]) -> bool:
        shared = self.specs[name].falls_back_on if name in self.specs else ""
        return place.name == shared and shared in above

    @cached_property
    def _files(self) -> dict[Path, dict[str, list[TablePlace]]]:
        """Each folder's files and sheets, by name."""
        files: dict[Path, dict[str, list[TablePlace]]] = {folder: {} for folder in self.folders}
        for folder, here in files.items():
            for place in self._places_in(folder):
                if self.not_tables.isdisjoint((place.name, place.path.name)):
                    here.setdefault(place.name, []).append(place)
        return files

    @cached_property
    def extracts(self) -> "ExtractTables | None":
        """The filing's premium and loss extracts, each from the topmost folder that has it."""
        if (settings := extracts_in(self.written)) is None:
            return None
        from .extracts.tables import ExtractTables  # Only an insurer with extracts waits for it.

        sources = {"premium": settings.premium, "losses": settings.losses}
        names = {key: table_name_of(source.file) for key, source in sources.items() if source}
        found = {key: here[name] for here in self._files.values() for key, name in names.items() if name in here}
        for key, name in names.items():
            if key not in found:
                text = f"no folder of the filing has '{getattr(settings, key).file}'"
                raise InputError(text, code="missing-file", source=Source(self.folders[-1].name), key=f"extracts.{key}")
            _refuse_repeated(name, found[key])
        places = {key: own[0] for key, own in found.items()}
        return ExtractTables(settings, self.written, self.state, places, self._open_file)

    def _summed(self, folder: Path, held: Mapping[str, list[TablePlace]]) -> dict[str, list[TablePlace]]:
        """The tables that are not among those `held` in a folder, but can be added up from its details or extracts."""
        summed = {}
        for name, spec in self.specs.items():
            place = None
            if spec.summed_from and (detail := detail_of(name, spec)) in held:
                place = held[detail][0]
            elif spec.from_extracts and self.extracts and not self._extract_of(name):
                place = self.extracts.places.get(spec.from_extracts.extract)
                if place and not (place.path.parent == folder and self.extracts.has(spec.from_extracts)):
                    place = None
            # A detail adds to a table that is given in any folder, but an extract replaces one in a lower folder.
            is_given = name in held or (spec.summed_from and any(name in here for here in self._files.values()))
            if place and not is_given:
                summed[name] = [replace(place, is_summed=True)]
        return summed

    def is_drawn(self, name: str) -> bool:
        """Whether a table is not typed, but is added up from extracts or from a table of details."""
        return name in self.places and self.places[name][0].is_summed

    def states_with(self, name: str) -> list[str]:
        """The states that a shared table or an extract has rows of for a table, as they are written there."""
        is_typed = name in self.places and not self.is_drawn(name)
        drawn = self.specs[name].from_extracts
        if drawn and self.extracts and drawn.extract in self.extracts.places and not is_typed:
            return self.extracts.states_with(drawn)
        return self.holdings.states.get(name, [])

    @cached_property
    def _extracts(self) -> set[str]:
        """The files that triangles and other tables are drawn from."""
        named = {table_name_of(file) for name in self.specs if (file := self._extract_of(name))}
        sources = [*(self.places[name][0] for name in self.specs if name in self.places)]
        sources += self.extracts.places.values() if self.extracts else ()
        return (named | {name for name, places in self.places.items() if places[0] in sources}) - self.specs.keys()

    @cached_property
    def _premiums(self) -> dict[str, str]:
        """The tables that are drawn from a column of premium, each with the triangle whose rows have it."""
        specs = {name: self.specs[name] for name in sorted(self._triangle_names() & self.specs.keys(), reverse=True)}
        return {
            spec.dated_like: name
            for name, spec in specs.items()
            if spec.dated_like and triangle_request(self.written, name).source.premium
        }

    @property
    def about_all_states(self) -> set[str]:
        """The tables that the settings declare to be about all states."""
        given = self.written.get("all_states")
        return {
            table_name_of(name) for name in (given if isinstance(given, list) else [given]) if isinstance(name, str)
        }

    def missing(self, name: str) -> InputError:
        """The problem that a table is absent."""
        name = self._premiums.get(name, name)
        if (extract := self._extract_of(name)) and table_name_of(extract) not in self.places:
            sent = self.specs[name].as_sent
            return InputError(
                f"no folder of the filing has '{extract}'",
                code="missing-file",
                source=Source(self.folders[-1].name),
                key=f"{sent.setting}.file" if sent else f"triangles.{name}.file",
            )
        if why := self._why_absent(name):
            return InputError(why, code="missing-table", source=Source(self.folders[-1].name))
        near = nearest(name, self._unknown(), cutoff=0.85)
        hint = f". Is {self.places[near][0]} meant to be it?" if near else ""
        expected = f"{name}.csv, {name}.xlsx or a sheet of that name in {WORKBOOK}"
        folder = self.folders[-1].name
        text = f"{folder}: the table '{name}' is missing: expected {expected}{hint}"
        return InputError(text, code="missing-table", about=Source(f"{folder}/{name}"))

    def _why_absent(self, name: str) -> str:
        """Why a file that is meant to hold a table has no rows for it, if there is such a file."""
        with suppress(InputError):
            if name in self.specs and self.state and (states := self.states_with(name)):
                return f"the shared data has no rows of {self.state[0]} for '{name}': found {some_of(states)}"
            drawn = self.specs[name].from_extracts if name in self.specs else None
            if drawn and self.extracts and (place := self.extracts.places.get(drawn.extract)):
                found = some_of(coverage for _, coverage in self.extracts.extract(drawn.extract).sums)
                return f"{place} has no rows for '{name}': found {found}. List the coverage's labels under its codes"
        return ""

    def only_place(self, name: str) -> TablePlace:
        """Where a table is. One that its folder has twice is refused."""
        _refuse_repeated(name, self.places[name])
        return self.places[name][0]

    def left_out_warnings(self) -> Iterator[Finding]:
        """The warnings of files that hold many tables, and of the coverages for which they hold none."""
        yield from self.doubts
        for name in sorted(self.asked):
            yield from self.holdings.doubts.get(name, ())
            if name not in self.places and (place := self.holdings.of_one_other_state.get(name)):
                text = (
                    "it has only another state's rows, so this filing has no such table. "
                    "If they hold here too, delete its column of states."
                )
                yield Finding.warning(text, code="table-of-another-state", source=place.source, values=[name])
        drawn = [own for name in self.specs if self.is_drawn(name) and (own := self.specs[name].from_extracts)]
        if self.extracts and drawn:
            every = (spec.from_extracts.coverage for spec in self.specs.values() if spec.from_extracts)
            yield from self.extracts.warnings(drawn, {*chain(*every), *self.holdings.unfiled})

    def unused_table_warnings(self) -> Iterator[Finding]:
        """A warning for each table that the calculation left unread, in case the actuary believes that it counts."""
        yield from self.left_out_warnings()
        absent = (self.asked | self.specs.keys()) - self.places.keys()
        for name, (place, *_) in self.places.items():
            near = nearest(name, absent, cutoff=0.8)
            if name in {*self.asked, *self._extracts, "notes", "readme"} or (
                place.path.suffix.lower() == ".txt" and not near
            ):
                continue
            if name in self.specs:
                # Shared data may well hold more than one state needs.
                if (place.path.parent / FILING_FILE).exists() and not place.is_summed:
                    yield Finding.warning(
                        f"{place} is not used, given the filing's settings and other tables.",
                        code="unused-table",
                        about=place.source,
                        values=[name],
                    )
            else:
                yield Finding.warning(
                    f"{place} is not a table of this line, so it is not used." + (f" Is it {near}?" if near else ""),
                    code="unknown-table",
                    about=place.source,
                    values=[name],
                )

        for name in self._triangle_names() - {name for name, spec in self.specs.items() if spec.is_triangle}:
            near = nearest(name, (name for name, spec in self.specs.items() if spec.is_triangle))
            yield Finding.warning(
                f"triangles.{name} is not a triangle of this line, so it is not used."
                + (f" Is it {near}?" if near else ""),
                code="unknown-triangle",
                about=Source(key=f"triangles.{name}"),
                values=[name],
            )

    def _triangle_names(self) -> set[str]:
        given = self.written.get("triangles")
        return set(given) if isinstance(given, dict) else set()

    def _extract_of(self, name: str) -> str:
        if name in self.specs and (sent := self.specs[name].as_sent):
            return sent.file
        is_drawn = name in self._triangle_names() and name in self.specs and self.specs[name].is_triangle
        return triangle_request(self.written, name).source.file if is_drawn else ""

    def _source_of(self, triangle: str) -> str:
        return table_name_of(self._extract_of(triangle)) or triangle

    def _unknown(self) -> list[str]:
        return [name for name in self.places if name not in self.specs and name not in self.asked]

    @abstractmethod
    def _open_file(self, place: TablePlace, spec: TableSpec | None) -> DataTable:
        """A file's table, of all the states and coverages that it has."""

    def _places_in(self, folder: Path) -> Iterator[TablePlace]:
        try:
            paths = sorted(folder.iterdir())
        except OSError as error:
            raise InputError(
                f"cannot be read: {error.strerror}", code="unreadable-file", source=Source(folder.name)
            ) from None
        for path in paths:
            suffix = path.suffix.lower()
            # Excel and macOS leave ~$name and ._name beside the real files.
            if suffix not in _SUFFIXES or path.name.startswith(("~$", ".")):
                continue
            # An older format beside tables.xlsx is a copy that was saved again.
            is_copy = suffix not in XLSX_SUFFIXES and any(other.name.lower() == WORKBOOK for other in paths)
            if suffix in _WORKBOOK_SUFFIXES and path.stem.lower() == Path(WORKBOOK).stem and not is_copy:
                name = file_name(path)
                self._workbooks[path] = open_workbook(size_limits.read_bytes(path, name, size_limits.TABLE_BYTES), name)
                yield from (TablePlace(path, sheet) for sheet in self._workbooks[path].sheets)
            else:
                yield TablePlace(path)


def detail_of(name: str, spec: TableSpec) -> str:
    """The name of the table that another is summed from."""
    return f"{name.rpartition('_')[0]}_{spec.summed_from}"


def _refuse_repeated(name: str, places: Sequence[TablePlace]) -> None:
    if len(places) > 1:
        text = f"the table '{name}' is also in {places[1]}. Keep only the one that you mean"
        raise InputError(text, code="repeated-table", source=places[0].source)


def table_files_in(folder: Path) -> list[Path]:
    """The files of a folder that may hold tables."""
    paths = sorted(folder.iterdir())
    return [path for path in paths if path.suffix.lower() in _SUFFIXES and not path.name.startswith(("~$", "."))]


def table_name_of(file: str) -> str:
    """The name by which a file that a setting names is found."""
    path = Path(file)
    return slug(path.stem if path.suffix.lower() in _SUFFIXES else file)
