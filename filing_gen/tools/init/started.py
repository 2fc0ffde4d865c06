"""What `init` has to say of a folder that it has started."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from filing_gen.figures import FilingError


@dataclass(frozen=True)
class Started:
    """A filing, or a folder of `states`, that has just been started.

    `tables_to_replace` hold another state's or last year's data. Those of a folder of states are given by their files.
    `tasks` are what else is left to do. `failures` are the states' filings that could not be started, and are absent.
    """

    folder: Path
    tables_to_replace: Sequence[str]
    tasks: Sequence[str]
    states: Sequence[str] = ()
    failures: Mapping[str, FilingError] = field(default_factory=dict)
