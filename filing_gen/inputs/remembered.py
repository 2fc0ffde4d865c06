"""What was read for an input, kept for as long as that input is, so that a filing's variations do not read it again."""

import weakref
from collections.abc import Callable
from typing import Any, TypeVar

T = TypeVar("T")
_READ: dict[int, tuple[object, Any]] = {}


def remembered(given: object, read_for: object, read: Callable[[], T]) -> T:
    """What `read` makes of an input, such as a table. It is read again only if it is read for something else."""
    if id(given) not in _READ:
        weakref.finalize(given, _READ.pop, id(given), None)
    if id(given) not in _READ or _READ[id(given)][0] != read_for:
        _READ[id(given)] = read_for, read()
    found: T = _READ[id(given)][1]
    return found
