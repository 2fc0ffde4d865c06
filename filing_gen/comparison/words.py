"""A setting's name and value in a regulator's words, from what the schema says of it."""

import re
from collections.abc import Iterable, Sequence

from pydantic.fields import FieldInfo

from filing_gen.figures import Figure
from filing_gen.figures.names import capitalized
from filing_gen.inputs.settings.fields import choices_of, fields_of, item_type
from filing_gen.methods.ultimates import METHODS

ENTRY = "{}"
"""In a mapping's title, the place of an entry's key: "Link ratio selected at {} months"."""
# What follows one of these in a description is advice to whoever fills the setting in.
_ADVICE = re.compile(r";|, if |, such as|, for the memorandum|\. ")
_METHODS = {method.key: method.name for method in METHODS} | {
    f"paid-{method.key}": f"paid {method.name}" for method in METHODS
}
_SHORT = {
    "alae": "allocated expense",
    "bi": "bodily injury",
    "mc": "Manufacturers and Contractors",
    "ocn": "original cost new",
    "olt": "Owners, Landlords and Tenants",
    "ops": "operations",
    "otc": "other than collision",
    "pd": "property damage",
}


def in_series(items: Iterable[str]) -> str:
    """Items as prose lists them: "a, b and c"."""
    *first, last = items
    return f"{', '.join(first)} and {last}" if first else last


def key_in_words(key: str) -> str:
    """The key of a table, a group or an entry, with our own abbreviations spelt out."""
    return " ".join(_SHORT.get(word, word) for word in key.split("_"))


def setting_name(key: str, field: FieldInfo) -> str:
    """What a setting is called: its title or, without one, its description."""
    return field.title or _ADVICE.split(field.description or capitalized(key_in_words(key)))[0]


def group_name(key: str, field: FieldInfo) -> str:
    """What a group is called. A list of classes or coverages needs no name, since each has its own."""
    if field.title is not None:
        return field.title
    return "" if fields_of(item_type(field.annotation)) else key_in_words(key)


def label_of(name: str, within: Sequence[str]) -> str:
    """A setting's name, then in brackets the groups that it is `within` and does not name already."""
    groups = [words for words in dict.fromkeys(within) if words.lower() not in name.lower()]
    return f"{name} ({', '.join(groups)})" if groups else name


def value_in_words(values: Sequence[Figure | str], field: FieldInfo) -> str:
    """A setting's value, or the items of its list."""
    if field.annotation is bool:
        return "Yes" if "true" in values else "No"
    if choices_of(field.annotation):
        return capitalized(
            ", ".join(_METHODS.get(str(word), key_in_words(str(word).replace("-", " "))) for word in values)
        )
    return ", ".join(map(str, values))
