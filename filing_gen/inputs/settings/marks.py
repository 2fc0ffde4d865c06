"""The marks by which a setting declares how it is used."""

from enum import Enum, auto
from typing import Annotated, TypeVar


class Mark(Enum):
    """How a setting is used. Unmarked, it is one state's own and holds from year to year."""

    ANY_STATE = auto()
    YEARLY = auto()
    PRINTED = auto()
    ATTESTED = auto()


T = TypeVar("T")
Attested = Annotated[T, Mark.ATTESTED]
"""Words on what the filer did to this review's data, which are not true of other data unless someone says so."""
