"""A filing's folder, read into typed values that know their file and line."""

from .draft import Draft
from .errors import InputError
from .filing import Filing, FilingFolder, read_folder
from .schema import TableSpec
from .settings import Amendment, Day, FilingSettings, Limit, Limits, Number, Rate, Settings, setting
from .tables import DataRow, DataTable
from .triangles import read_triangle

__all__ = [
    "Amendment",
    "DataRow",
    "DataTable",
    "Day",
    "Draft",
    "Filing",
    "FilingFolder",
    "FilingSettings",
    "InputError",
    "Limit",
    "Limits",
    "Number",
    "Rate",
    "Settings",
    "TableSpec",
    "read_folder",
    "read_triangle",
    "setting",
]
