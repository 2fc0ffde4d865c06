"""The pages that are prose: memoranda and the executive summary."""

from collections.abc import Mapping

from filing_gen.document import Kind, Page, Prose


def memorandum(template: str, title: str, context: Mapping[str, object], key: str = "") -> Page:
    """A memorandum from a template such as "auto/trend". Its key is memorandum.trend unless another is given."""
    key = key or f"memorandum.{template.rpartition('/')[2]}"
    return Page(key, title, [Prose(f"{template}.html", context, describe_methods=True)], kind=Kind.MEMORANDUM)


def executive_summary(template: str, context: Mapping[str, object]) -> Page:
    """The executive summary, from a template such as "auto/summary"."""
    return Page("summary", "Executive summary", [Prose(f"{template}.html", context)], kind=Kind.SUMMARY)
