"""The circular as one web page, in which every figure explains itself. It needs no server and no network."""

from .edition import ReviewMaterial, write_review_page
from .moved import Earlier

__all__ = ["Earlier", "ReviewMaterial", "write_review_page"]
