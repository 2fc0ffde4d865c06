"""Settings that are each in their range, yet do not fit one another or the multistate experience."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from filing_gen.figures import Figure, Finding
from filing_gen.inputs.tables.outliers import are_far_apart, odd_one_out
from filing_gen.lines.vehicles.settings import COVERAGES

from .settings import SuppliedChanges, ZoneRatedSettings
from .state_changes import StateMix, SuppliedMix

# How far a state's own mix of zones and classes may take it from the multistate change.
_MIX = Decimal("1.35")


def setting_warnings(settings: ZoneRatedSettings, multistate: Mapping[str, Figure], mix: StateMix) -> Iterator[Finding]:
    """A warning for each setting that does not fit the rest. `multistate` has the latest year's aggregate loss "
    "costs."""
    if glass := settings.full_glass:
        base = settings.base.other_than_collision.current
        yield from _apart("full_glass.current_base", glass.current_base, "base.other_than_collision.current", base)
    if (supplied := settings.state_changes) is None or not isinstance(mix, SuppliedMix):
        return
    amounts = {key: supplied[key].aggregate_loss_cost for key in COVERAGES}
    shares = {key: amounts[key].value / multistate[key].value for key in COVERAGES}
    if odd := odd_one_out(shares):
        yield (
            Finding.warning(
                f"state_changes.{odd}.aggregate_loss_cost is {amounts[odd]}, or {shares[odd]:.1%} "
                "of the multistate amount, far from the other coverages' shares.",
                code="far-from-other-coverages",
                source=amounts[odd].source,
                values=[amounts[odd], shares],
            )
        )
    for key in COVERAGES:
        yield from _unlike_the_bases(settings, supplied, key)


def _unlike_the_bases(settings: ZoneRatedSettings, supplied: SuppliedChanges, key: str) -> Iterator[Finding]:
    given, base = supplied[key], settings.base[key]
    start = given.from_base or base.current
    yield from _apart(f"base.{key}.current", base.current, f"state_changes.{key}.from_base", start)
    balance = base.off_balance
    factor = balance.revised_plan.value / balance.current_plan.value if balance else 1
    for name, found in ((f"state_changes.{key}", given), (f"state_changes.{key}.as_amended", given.as_amended)):
        if found is None:
            continue
        moved = factor * found.at_base.value / start.value
        if not 1 / _MIX < (1 + found.change.value) / moved < _MIX:
            yield (
                Finding.warning(
                    f"{name}.change is {found.change}, far from the multistate change of "
                    f"{moved - 1:+.1%} that state_changes.{key}.from_base and {name}.at_base give, with any "
                    f"off-balance.",
                    code="far-from-multistate",
                    source=found.change.source,
                    values=[found.change, moved],
                )
            )


def _apart(key: str, figure: Figure, other_key: str, other: Figure) -> Iterator[Finding]:
    if are_far_apart(figure.value, other.value):
        yield Finding.warning(
            f"{key} is {figure}, far from {other_key}, {other}.",
            code="far-from-twin",
            source=figure.source,
            values=[figure, other],
        )
