"""The summary of many states' filings for the chief actuary: as tables, a DataFrame, a workbook and a PDF."""

from .summary import Summary, summarize

__all__ = ["Summary", "summarize"]
