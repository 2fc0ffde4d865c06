"""The tables of a zone-rated filing."""

from filing_gen.inputs.columns import RELATIVITY, near
from filing_gen.inputs.schema import (
    AMOUNT,
    TEXT,
    TableSpec,
    code,
    optional,
    triangle,
    with_coverages_called,
    with_multistate,
)
from filing_gen.lines.vehicles.table_specs import COMMON_TABLES, COVERAGE_LABELS, claim_cost_spec, class_tables

_COVERAGES = ("Liability", "Collision", "Other than collision")
_FACTORS = {
    f"{coverage} {version}": kind
    for coverage in _COVERAGES
    for version, kind in (("current", RELATIVITY), ("revised", near(RELATIVITY, f"{coverage} current")))
}
_ZONE = code(2, listed_in="zones")
_MULTISTATE = "*_{experience,triangle,frequency,severity,deductibles,relativities,claim_cost,expense,price_index}"

_LAYOUTS = with_multistate(
    _MULTISTATE,
    *class_tables(),
    triangle("{bodily_injury,property_damage}_triangle", "Incurred losses", dated_like="liability_experience"),
    triangle("{otc,collision}_triangle", "Paid losses", dated_like="collision_experience"),
    claim_cost_spec("liability_claim_cost", "Multistate"),
    *COMMON_TABLES,
    TableSpec(
        "zones",
        "Each zone, and the regional zone that it lies in",
        {"Zone": code(2), "Name": TEXT, "Region": _ZONE, "Origin": optional(TEXT)},
        names_other_states=True,
    ),
    TableSpec(
        "zone_combinations",
        "Factors for each pair of regions",
        {"From": _ZONE, "To": _ZONE, **_FACTORS},
        key=2,
        names_other_states=True,
    ),
    TableSpec("metro_factors", "Factors for 0, 1 and 2 metropolitan zones", {"Metropolitan zones": code(), **_FACTORS}),
    TableSpec("{primary,fleet}_factors", "Class factors", {"Class": code(), **_FACTORS}),
    TableSpec(
        "zone_distribution",
        "The state's aggregate loss costs by route and class",
        {
            "Garaging zone": _ZONE,
            "Zone": _ZONE,
            "Class": optional(code()),
            "Fleet": optional(code()),
            **dict.fromkeys(_COVERAGES, AMOUNT),
        },
        key=4,
        when="to calculate the state's changes in place of `state_changes`",
        yearly=True,
    ),
)
TABLES = with_coverages_called({**COVERAGE_LABELS, "BI": "bodily_injury", "PD": "property_damage"}, _LAYOUTS)
