"""Zone-rated commercial auto: long-haul vehicles, rated by the zones that they run between."""

from filing_gen.filing.line import Line

from .circular import prepare
from .next_year import roll_forward
from .settings import ZoneRatedSettings
from .table_specs import TABLES

LINE = Line(
    "Zone-rated commercial auto",
    ZoneRatedSettings,
    prepare,
    limit_levels=("territory", "class", "combined"),
    tables=TABLES,
    roll_forward=roll_forward,
)
