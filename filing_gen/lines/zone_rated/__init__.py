"""Zone-rated commercial auto: long-haul vehicles, rated by the zones that they run between."""

from ..line import Line
from .circular import prepare
from .settings import ZoneRatedSettings

LINE = Line("Zone-rated commercial auto", ZoneRatedSettings, prepare)
