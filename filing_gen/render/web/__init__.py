"""The circular as one web page, in which every figure explains itself. It needs no server and no network."""

from .edition import Review, write_review_page
from .moved import Earlier
from .sentences import Marked

__all__ = ["Earlier", "Marked", "Review", "write_review_page"]
