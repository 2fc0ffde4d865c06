"""General liability below the subline: relativities, class groups, class loss costs and the manual pages."""

from .analysis import Analysis, Pricing, analyse, price
from .data import ClassData, read_classes
from .exhibits import ClassPages, class_pages
from .settings import ClassSettings

__all__ = [
    "Analysis",
    "ClassData",
    "ClassPages",
    "ClassSettings",
    "Pricing",
    "analyse",
    "class_pages",
    "price",
    "read_classes",
]
