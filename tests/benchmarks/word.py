"""The row that measures the Word files."""

from .bench import LIABILITY, row, seconds, share
from .measuring import median


@row
def word(bench):
    """Each is a cold build. The Word one writes the manual pages too, and has one core where the PDF has them all."""
    runs = [[bench.build(LIABILITY, "--format", kind) for kind in ("docx", "pdf")] for _ in range(bench.repeats)]
    ours, pdf = (median(list(own)).seconds for own in zip(*runs, strict=True))
    yield share("The liability filing in Word, against its PDF", ours, pdf, seconds, 1)
