"""Commercial property: Basic Group I, Basic Group II and Special Causes of Loss."""

from filing_gen.filing.line import Line

from .circular import prepare
from .next_year import roll_forward
from .settings import PropertySettings
from .table_specs import TABLES

LINE = Line(
    "Commercial property",
    PropertySettings,
    prepare,
    limit_levels=("territory", "class", "combined"),
    tables=TABLES,
    roll_forward=roll_forward,
)
