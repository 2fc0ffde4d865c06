"""Each exhibit's tab: its number, its title, and the words that tell it from others of that title."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from filing_gen.document import Page

from .names import LONGEST_SHEET_NAME, cut_name, sheet_name

# The trade's own short forms, which are used only where the words do not fit. The Contents sheet has them in full.
_SHORT_SUBJECTS = {
    "local products/completed operations": "LP-CO",
    "products/completed operations": "Products",
    "completed operations": "CO",
    "local products": "LP",
    "premises/operations": "Premises",
    "manufacturers and contractors": "M&C",
    "owners, landlords and tenants": "OL&T",
    "trucks, tractors and trailers": "trucks",
    "private passenger types": "PPT",
    "auto dealers": "dealers",
    "bodily injury": "BI",
    "property damage": "PD",
    "personal injury protection": "PIP",
    "other than collision": "OTC",
    "allocated expense": "ALAE",
    "basic group ii": "Group II",
    "basic group i": "Group I",
    "special causes of loss": "Special",
    "classes reviewed": "reviewed",
    "classes rated by relativity": "others",
    "countrywide": "CW",
    "combinations with": "",
}
_SUBJECT = re.compile(rf"\b({'|'.join(_SHORT_SUBJECTS)})\b|[,;()]", re.IGNORECASE)
# In the order in which they are tried: fewer words first, and initials last.
_SHORTER_TITLES = (
    (r"^(calculation of the|how the|developed and|implicit|proposed) | are calculated$| at current level$", ""),
    (r"causes of loss, (\w+ form)", r"\1"),
    (r"^credibility of .* (\w+)$", r"\1 credibility"),
    (r"^projected (?=premium$|losses$)", ""),
    (r"^charts of (.*)", r"\1 charts"),
    (r"^trend in (original )?(.*)", r"\2 trend"),
    (r"^(\w+) (used )?in the .* analysis$", r"\1"),
    (r" in the prior review and in this one", ", prior and new"),
    (r" under the (?=prior trends)", ", "),
    (r"^indicated loss cost level change", "Indication"),
    (r"(statewide )?loss cost level (?=evaluation)|loss cost (level )?(?=changes)", ""),
    (r"(?<=^history )of changes (?=by)|(?<=^history of )statewide ", ""),
    (r" by (\w+, )+\w+ and \w+$", " by segment"),
    (r" modification(?= factors)|(?<=development) factors| analysis\b|(?<=water) adjustment", ""),
    (r"(?<=aggregate) loss costs|(?<=\w )base (?=loss costs)|(?<=liability) claim(?= frequency)", ""),
    (r"^liability (?=(claim cost|frequency) (charts|over))|(?<=unallocated )loss adjustment ", ""),
    (r"\ballocated expense", "ALAE"),
    (r"loss (?=development)", ""),
    (r"other than collision", "OTC"),
    (r"physical damage", "APD"),
    (r"(?<=ALAE) development|claim (?=cost charts)|(?<=liability )loss (?=costs)|by (?=territory$)", ""),
    (r"(^|(?<=weighted )|(?<=liability )|(?<=APD ))development$", "LDF"),
    (r"^liability (?=LDF)", ""),
)


def tab_names(pages: Sequence[Page], numbers: Mapping[str, str], taken: set[str]) -> dict[str, str]:
    """Each page's tab name, by the page's key. None is among those `taken`, to which they are added."""
    by_title: dict[str, list[Page]] = defaultdict(list)
    for page in pages:
        by_title[page.title].append(page)
    wanted: dict[str, str] = {}
    for title, alike in by_title.items():
        names = _names(
            title, [numbers.get(page.key, "") for page in alike], _distinct_phrases([p.subtitle for p in alike])
        )
        wanted |= {page.key: name for page, name in zip(alike, names, strict=True)}
    # The start of a subtitle can mislead, so it is added only to a page that has nothing else to go by.
    alone = {alike[0].key for alike in by_title.values() if len(alike) == 1} - {*filter(numbers.get, numbers)}
    return {page.key: sheet_name(wanted[page.key], page.subtitle if page.key in alone else "", taken) for page in pages}


def _distinct_phrases(subtitles: Sequence[str]) -> list[list[str]]:
    """Of each subtitle, the first phrase that they do not all share, and any more that it needs to stand apart."""
    phrases = [[part.strip() for part in _SUBJECT.split(text) if part and part.strip()] for text in subtitles]
    shared = set.intersection(*map(set, phrases))
    telling = []
    for own in phrases:
        kept = [phrase for phrase in own if phrase not in shared]
        for phrase in reversed(kept[1:]):
            if not any(other is not own and {*kept} - {phrase} <= {*other} for other in phrases):
                kept.remove(phrase)
        telling.append(kept)
    return telling


def _names(title: str, numbers: Sequence[str], telling: Sequence[Sequence[str]]) -> list[str]:
    """The tab names of exhibits that have one title. They shorten it alike, where one form fits them all."""
    choices = [_choices(title, number, phrases) for number, phrases in zip(numbers, telling, strict=True)]
    for names in zip(*(forms for forms, _ in choices), strict=True):
        if all(map(_fits, names)):
            return list(names)
    return [next(filter(_fits, forms[1::2] + cut), cut[-1]) for forms, cut in choices]


def _choices(title: str, number: str, phrases: Sequence[str]) -> tuple[list[str], list[str]]:
    """Two lists of names to try for one tab, longest first.

    The first has each form of the title, with the phrases whole and then short. The second has names that cut the
    title, the last of them to nothing.
    """

    def named(title: str, subject: str, gap: str = ", ") -> str:
        return f"{number} {gap.join(filter(None, [title, subject]))}".strip()

    short = " ".join(_SHORT_SUBJECTS.get(phrase.lower(), phrase) for phrase in phrases).strip()
    titles = [title, *_shorter(title)]
    forms = [named(form, subject) for form in titles for subject in (" ".join(phrases), short)]
    room = LONGEST_SHEET_NAME - len(named("", short)) - (2 if short else bool(number))
    stem = cut_name(titles[-1], max(room, len(titles[-1].partition(" ")[0])))
    return forms, [named(titles[-1], short, " "), named(stem, short), named("", short or stem)]


def _fits(name: str) -> bool:
    return len(name) <= LONGEST_SHEET_NAME


def _shorter(title: str) -> Iterator[str]:
    for words, fewer in _SHORTER_TITLES:
        if (shorter := re.sub(words, fewer, title, flags=re.IGNORECASE).strip()) not in (title, ""):
            yield (title := re.sub(r"(^|(?<=\d\. ))[a-z]", lambda letter: letter[0].upper(), shorter))
