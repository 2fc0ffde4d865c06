"""The case of a name that a user typed, at the start of a sentence and within one."""

import re

_WORD = re.compile(r"[\w&'’]+")


def capitalized(words: str) -> str:
    """The words with a capital first letter, and the rest as it is."""
    return words[:1].upper() + words[1:]


def in_sentence(name: str) -> str:
    """A name as it stands within a sentence. An acronym, a code or a single letter keeps its capitals.

    >>> in_sentence("Bodily Injury and UM/UIM"), in_sentence("Coverage A, HO-3"), in_sentence("M&C")
    ('bodily injury and UM/UIM', 'coverage A, HO-3', 'M&C')
    """
    return _WORD.sub(lambda word: word[0].lower() if _is_plain(word[0]) else word[0], name)


def uncapitalized(words: str) -> str:
    """Words that began a sentence, to stand within one. An acronym or a name of several capitalized words is kept.

    >>> uncapitalized("Annual trend (Basic Group I)"), uncapitalized("BI, tail"), uncapitalized("Basic Group I, tail")
    ('annual trend (Basic Group I)', 'BI, tail', 'Basic Group I, tail')
    """
    first, _, rest = words.partition(" ")
    is_name = first.isalpha() and _is_plain(rest.partition(" ")[0]) and rest[0].isupper()
    return words if is_name or not _is_plain(first) else words[0].lower() + words[1:]


def _is_plain(word: str) -> bool:
    """Whether it has no capital but its first letter, and no digit."""
    return word[1:].islower() and not any(character.isdigit() for character in word)
