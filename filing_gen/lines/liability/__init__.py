"""General liability: Premises/Operations and Products/Completed Operations."""

from ..line import Line
from .circular import prepare
from .settings import LiabilitySettings

LINE = Line("General liability", LiabilitySettings, prepare, limit_levels=("territory", "class"))
