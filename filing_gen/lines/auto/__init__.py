"""Commercial auto: classes of vehicles, each reviewed by coverage and rated by territory."""

from ..line import Line
from .circular import prepare
from .settings import AutoSettings

LINE = Line("Commercial auto", AutoSettings, prepare, limit_levels=("territory",))
