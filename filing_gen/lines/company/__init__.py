"""An insurer's own rate indication, for any line of business."""

from filing_gen.filing.line import Line

from .circular import prepare
from .next_year import roll_forward
from .settings import CompanySettings
from .table_specs import TABLES

LINE = Line(
    "Company rate indication",
    CompanySettings,
    prepare,
    limit_levels=("territory", "class", "combined"),
    tables=TABLES,
    roll_forward=roll_forward,
)
