"""Build filings: calculate them, and write their outputs."""

from .batch import Batch, Outcome, build_all, find_filings
from .filing import Build, build
from .products import FORMATS
from .report import Report

__all__ = ["FORMATS", "Batch", "Build", "Outcome", "Report", "build", "build_all", "find_filings"]
