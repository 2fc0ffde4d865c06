"""The zones, and the current and revised rating factors."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import CENTS, FACTOR, Figure, Format, Scope, Source
from filing_gen.figures.names import in_sentence
from filing_gen.inputs import DataRow, DataTable, Filing, InputError
from filing_gen.inputs.settings.layers import FILING_FILE
from filing_gen.inputs.stand_ins import is_reconstructed
from filing_gen.inputs.values.codes import code_ids
from filing_gen.lines.vehicles.settings import COVERAGES, NAMES

from .settings import ZoneRatedSettings

VERSIONS = ("current", "revised")
ZONE_WIDTH = 2
Factors = Mapping[tuple[str, str], Figure]
"""By coverage and version."""


@dataclass(frozen=True)
class Zone:
    """A zone. A regional one is its own region. A region `is_inferred` if it was worked back from loss costs."""

    code: str
    name: str
    region: str
    is_inferred: bool = False

    @property
    def is_metropolitan(self) -> bool:
        return self.region != self.code


@dataclass(frozen=True)
class ZonePlan:
    """The zones and all their rating factors.

    `metro` is keyed by how many of a combination's two zones are metropolitan.
    """

    zones: Mapping[str, Zone]
    garaging: list[Zone]
    primary: Mapping[str, Factors]
    fleet: Mapping[str, Factors]
    metro: Mapping[int, Factors]
    combinations: Mapping[tuple[str, str], Factors]

    @property
    def inferred_zones(self) -> list[Zone]:
        """The metropolitan zones whose regions were worked back from loss costs."""
        return [zone for zone in self.zones.values() if zone.is_metropolitan and zone.is_inferred]

    def route(self, one: Zone, other: Zone) -> tuple[Factors, Factors] | None:
        """The zone-combination and metropolitan factors; None where no route is rated."""
        first, second = sorted((one.region, other.region))
        combination = self.combinations.get((first, second))
        if combination is None:
            return None
        metropolitan = [zone for zone in (one, other) if zone.is_metropolitan]
        return combination, self.metro[len(metropolitan)]

    def routes(self, garaging: Zone) -> dict[Zone, tuple[Factors, Factors]]:
        return {zone: route for zone in self.zones.values() if (route := self.route(garaging, zone))}


def read_class_plan(filing: Filing[ZoneRatedSettings], scope: Scope) -> ZonePlan:
    """The zones, and the current and revised rating factors."""
    zones = _read_zones(filing.table("zones"))
    metro_table, combination_table = filing.table("metro_factors"), filing.table("zone_combinations")
    metro = metro_table.by_code("Metropolitan zones")
    if sorted(metro) != ["0", "1", "2"]:
        raise metro_table.error("expected one row each for 0, 1 and 2 metropolitan zones", code="missing-row")
    combinations = combination_table.keyed(lambda row: _regions(row, zones))
    _refuse_missing_routes(combination_table, set(combinations))
    plan = ZonePlan(
        zones,
        [_garaging_zone(code, zones) for code in dict.fromkeys(filing.settings.zones)],
        _class_factors(scope("primary", "Primary factor"), filing.table("primary_factors")),
        _class_factors(scope("fleet", "Fleet factor"), filing.table("fleet_factors")),
        {n: _factors(scope(f"metro.{n}", f"Metro factor, {n} metropolitan"), metro[str(n)], FACTOR) for n in (2, 1, 0)},
        {
            (a, b): _factors(scope(f"combination.{a}_{b}", f"Zone combination {a} and {b}"), row, FACTOR)
            for (a, b), row in sorted(combinations.items())
        },
    )
    for zone in plan.garaging:
        if not plan.routes(zone):
            raise combination_table.error(
                f"no combination has region {zone.region}, where the state's vehicles are", code="missing-row"
            )
    return plan


def _read_zones(table: DataTable) -> dict[str, Zone]:
    rows = dict(sorted(table.by_code("Zone", ZONE_WIDTH).items()))
    zones = {
        code: Zone(code, row.text("Name"), row.code("Region", ZONE_WIDTH), is_reconstructed(row))
        for code, row in rows.items()
    }
    for code, zone in zones.items():
        if zone.region not in zones or zones[zone.region].is_metropolitan:
            raise rows[code].error(
                "Region", f"found {zone.region}, expected a regional zone of this table", code="unknown-code"
            )
    return zones


def _garaging_zone(code: str, zones: Mapping[str, Zone]) -> Zone:
    if code.zfill(ZONE_WIDTH) not in zones:
        raise InputError(
            f"found {code}, expected a zone from the zones table",
            code="unknown-code",
            source=Source(FILING_FILE),
            key="zones",
        )
    return zones[code.zfill(ZONE_WIDTH)]


def _regions(row: DataRow, zones: Mapping[str, Zone]) -> tuple[str, str]:
    for column in ("From", "To"):
        if (code := row.code(column, ZONE_WIDTH)) not in zones or zones[code].is_metropolitan:
            raise row.error(column, f"found {code}, expected a regional zone from the zones table", code="unknown-code")
    first, second = sorted((row.code("From", ZONE_WIDTH), row.code("To", ZONE_WIDTH)))
    return first, second


def _refuse_missing_routes(table: DataTable, pairs: set[tuple[str, str]]) -> None:
    """A region may stand alone, as Alaska does. Among the rest, a missing row would drop zones from a manual page."""
    linked = sorted({region for pair in pairs if pair[0] != pair[1] for region in pair})
    missing = [f"{a} and {b}" for a in linked for b in linked if a <= b and (a, b) not in pairs]
    if missing:
        raise table.error(f"no row for regions {'; '.join(missing)}", code="missing-row")


def _class_factors(scope: Scope, table: DataTable) -> dict[str, Factors]:
    rows = table.by_code("Class")
    return {name: _factors(scope(key, in_sentence(name)), rows[name], CENTS) for name, key in code_ids(rows).items()}


def _factors(scope: Scope, row: DataRow, format: Format) -> Factors:
    return {
        (key, version): scope.put(
            f"{key}.{version}", row.number(f"{NAMES[key]} {version}"), f"{NAMES[key].lower()}, {version}", format
        )
        for key in COVERAGES
        for version in VERSIONS
    }
