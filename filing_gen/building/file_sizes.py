"""Warnings of files that are too large for the regulator's system."""

import math
from collections.abc import Iterator, Mapping

from filing_gen.figures import Finding, Source
from filing_gen.inputs import FilingSettings

from .file_names import SUBMISSION
from .products import Product


def size_warnings(files: Mapping[Product, bytes], settings: FilingSettings) -> Iterator[Finding]:
    """One for each PDF that is above the limit, and for any file of the submission that is."""
    for product, made in files.items():
        for name, content in product.files(made).items():
            if len(content) <= settings.submission.most_bytes:
                continue
            if product.format == SUBMISSION:
                yield too_large(settings, name, len(content), "It cannot be split.")
            elif name.endswith(".pdf"):
                yield too_large(settings, name, len(content), "--format submission splits it into parts that fit.")


def too_large(settings: FilingSettings, name: str = "", size: int = 0, advice: str = "") -> Finding:
    """The warning. One text confirms it for every file, for as long as the limit stands."""
    limit = settings.submission.size_limit
    megabytes = math.ceil(size / 10_000) / 100
    return Finding.warning(
        f"{name} is {megabytes:.2f} MB, above the limit of {limit} (submission.size_limit). {advice}",
        code="file-too-large",
        about=Source(key="submission.size_limit"),
        values=[limit],
    )
