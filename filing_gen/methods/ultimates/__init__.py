"""Methods of estimating ultimate losses. Each is a subclass of `Method`, in a file of its own, and is in `METHODS`."""

from .benktander import Benktander
from .berquist_sherman import BerquistSherman
from .bornhuetter_ferguson import BornhuetterFerguson
from .cape_cod import CapeCod
from .chain_ladder import ChainLadder
from .expected_loss_ratio import ExpectedLossRatio
from .frequency_severity import FrequencySeverity
from .method import Emerged, Estimate, Experience, Method, Periods, Working

METHODS: tuple[Method, ...] = (
    ChainLadder(),
    BornhuetterFerguson(),
    Benktander(),
    CapeCod(),
    ExpectedLossRatio(),
    FrequencySeverity(),
    BerquistSherman(),
)

__all__ = ["METHODS", "ChainLadder", "Emerged", "Estimate", "Experience", "Method", "Periods", "Working"]
