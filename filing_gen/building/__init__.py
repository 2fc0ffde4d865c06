"""Build filings: calculate them, and write their outputs."""

from filing_gen.inputs.many_states import find_filings

from .batch import Batch, build_all
from .filing import Build, build
from .products import FORMATS
from .report import BuildResult, Report

__all__ = ["FORMATS", "Batch", "Build", "BuildResult", "Report", "build", "build_all", "find_filings"]
