"""The loss costs of an adoption that names none but those in its two rating manuals."""

from filing_gen.figures import Figure
from filing_gen.filing.loss_costs import COVERAGE, Key
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.values.codes import plain_code
from filing_gen.rating.manual import Manual
from filing_gen.rating.tables import RatingTable

from .loss_cost_tables import NONE, AdvisoryCost, GivenCosts

LOSS_COST_NAMES = ("loss_cost", "loss_costs")


def costs_in_manuals(current: Manual, proposed: Manual) -> GivenCosts | None:
    """The entries of each manual's table of loss costs, if both have that table with the same keys."""
    name = next((name for name in LOSS_COST_NAMES if name in current.tables and name in proposed.tables), None)
    if name is None:
        return None
    old, new = current.tables[name], proposed.tables[name]
    if list(map(heading_key, _columns(old))) != list(map(heading_key, _columns(new))):
        return None
    was, now = ({tuple(map(plain_code, key)): (key, cost) for key, cost in _costs(own).items()} for own in (old, new))
    entries = {
        key: AdvisoryCost(was[plain][1] if plain in was else NONE, now[plain][1] if plain in now else NONE)
        for plain, (key, _) in (was | now).items()
    }
    return GivenCosts(_columns(new), entries)


def _columns(table: RatingTable) -> Key:
    keys = tuple(COVERAGE if heading_key(key) == heading_key(COVERAGE) else key for key in table.keys)
    return (COVERAGE, *keys) if any(table.coverages) else keys


def _costs(table: RatingTable) -> dict[Key, Figure]:
    has_columns = any(table.coverages)
    return {
        (*([coverage] if has_columns else []), *(key.text for key in row.keys)): cost
        for row in table.rows
        for coverage, cost in row.values.items()
    }
