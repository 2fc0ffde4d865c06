"""General liability below the subline: relativities, class groups, class loss costs and the manual pages."""

from .analysis import Analysis, Pricing, analyse, price
from .data import ClassData, read_classes
from .exhibits import ClassPages, class_pages
from .next_year import roll_classes_forward
from .settings import ClassSettings
from .table_specs import CLASS_TABLES

__all__ = [
    "CLASS_TABLES",
    "Analysis",
    "ClassData",
    "ClassPages",
    "ClassSettings",
    "Pricing",
    "analyse",
    "class_pages",
    "price",
    "read_classes",
    "roll_classes_forward",
]
