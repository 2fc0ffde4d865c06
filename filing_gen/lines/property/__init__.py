"""Commercial property: Basic Group I, Basic Group II and Special Causes of Loss."""

from ..line import Line
from .circular import prepare
from .settings import PropertySettings

LINE = Line("Commercial Property", PropertySettings, prepare, ("territory", "class"))
