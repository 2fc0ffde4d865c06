"""Insurance loss cost filings from a folder of inputs. What is named here is the public API."""

from filing_gen.building import Build, build
from filing_gen.calculation import Calculation, calculate, load
from filing_gen.figures import Figure, FilingError, Origin

__all__ = ["Build", "Calculation", "Figure", "FilingError", "Origin", "build", "calculate", "load"]
