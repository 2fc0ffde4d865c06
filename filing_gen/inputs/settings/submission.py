"""The settings of the submission."""

import re
from decimal import Decimal

from pydantic import BaseModel, ConfigDict, Field, field_validator

_SIZE = re.compile(r"(\d+(?:\.\d+)?|\.\d+)\s*(MB|KB)?", re.IGNORECASE)
# The smaller meaning of each, so that a file fits whichever a regulator's system has.
_BYTES = {"MB": 1_000_000, "KB": 1_000}
_LEAST, _MOST = 50_000, 2_000_000_000


class Submission(BaseModel):
    """What the regulator's system accepts."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    size_limit: str = Field("5 MB", description="Largest file that the regulator's system takes, in MB or KB")

    @field_validator("size_limit")
    @classmethod
    def _is_a_size(cls, written: str) -> str:
        size = _SIZE.fullmatch(written.strip())
        if not size or not _LEAST <= _in_bytes(size[1], size[2] or "MB") <= _MOST:
            raise ValueError(f"found '{written}', expected a size from 50 KB to 2000 MB, such as 5 MB")
        return f"{size[1]} {(size[2] or 'MB').upper()}"

    @property
    def most_bytes(self) -> int:
        """The limit in bytes."""
        return _in_bytes(*self.size_limit.split())


def _in_bytes(number: str, unit: str) -> int:
    return int(Decimal(number) * _BYTES[unit.upper()])
