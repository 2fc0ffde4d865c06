"""Commercial auto: classes of vehicles, each reviewed by coverage and rated by territory."""

from filing_gen.filing.line import Line

from .circular import prepare
from .next_year import roll_forward
from .settings import AutoSettings
from .table_specs import TABLES

LINE = Line(
    "Commercial auto",
    AutoSettings,
    prepare,
    limit_levels=("territory", "class", "combined"),
    tables=TABLES,
    roll_forward=roll_forward,
)
