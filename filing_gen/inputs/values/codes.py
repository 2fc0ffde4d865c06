"""Codes, which are text: when two are the same code, and what each is called in a figure's id."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import TypeVar

from filing_gen.figures import slug

K = TypeVar("K", tuple[str, ...], str)
# A comma before three zeros is a separator of thousands: a deductible of 1,000 is not the code 1.
_WHOLE_NUMBER = re.compile(r"'?([0-9]+)(\.0+|,(?!000$)0+)?")
_ROUND_NUMBER = re.compile(r"[1-9](\.[0-9]{1,4})?e\+(0[5-9]|1[0-4])")
_NUMBER = re.compile(r"(-?)\$?([0-9]+|[1-9][0-9]{0,2}(?:,[0-9]{3})+)(\.[0-9]+)? ?(%?)")
# A bureau prints a class with the letters or marks of its footnotes: 6872F, 0908P, 7380X*.
_SUFFIXED = re.compile(r"([0-9]{3,}) ?(?:[A-Za-z]{1,2}[*#†‡]*|[*#†‡]+)")
_TRUTH = {"true": "yes", "false": "no"}
_DASH = re.compile("[\u2010-\u2015\u2212]")
_SIGN_WORDS = {"<": " under ", ">": " over ", "+": " plus ", "=": " at "}
_MORE_SIGN_WORDS = {"≤": " under at ", "≥": " over at ", "%": " percent "}
_MINUS = re.compile(r"^-|(?<!\w)-(?=[0-9])|-(?=[-)]*$)")


def code_in(cell: str, width: int = 0) -> str:
    """The code that a cell holds, as it is printed. A whole number is given back its zeros, up to `width` digits.

    >>> code_in("101.0"), code_in("7", 2), code_in("1e+05"), code_in("1,000"), code_in("1.23457E+15")
    ('101', '07', '100000', '1,000', '1.23457E+15')
    """
    if digits := _WHOLE_NUMBER.fullmatch(cell):
        return digits[1].zfill(width)
    # R writes a round number so only where that is shorter, and exactly. A spreadsheet writes E, and loses digits.
    if _ROUND_NUMBER.fullmatch(cell) and len(cell) < len(whole := f"{Decimal(cell):f}"):
        return whole.zfill(width)
    return cell


def spelling_of(code: str) -> str:
    """A code without its case and spacing. Two that have one spelling are the same code; 01 and 1 have two."""
    text = unicodedata.normalize("NFKC", code.strip().removeprefix("'")).replace("_", " ")
    return _DASH.sub("-", code_in(" ".join(text.split()))).casefold()


def plain_code(code: str) -> str:
    """What is left of a code's spelling once a spreadsheet has had it, as a number or as TRUE or FALSE.

    >>> [plain_code(code) for code in ("007", "$1,000", "2.50%", "TRUE", "A-")]
    ['7', '1000', '2.5%', 'yes', 'a-']
    """
    text = spelling_of(code)
    if number := _NUMBER.fullmatch(text):
        sign, whole, fraction, percent = number.groups("")
        return sign + (whole.replace(",", "").lstrip("0") or "0") + fraction.rstrip("0").rstrip(".") + percent
    if "/" in text and all(_NUMBER.fullmatch(part.strip()) for part in text.split("/")):
        # Split limits: $100/$300 and 100 / 300 are 100/300.
        return "/".join(part.strip().replace("$", "").replace(",", "") for part in text.split("/"))
    return _TRUTH.get(text, text)


def without_suffix(code: str) -> str:
    """A class code without the bureau's suffix, if it has one: 6872F is 6872."""
    marked = _SUFFIXED.fullmatch(code)
    return marked[1] if marked else code


def paired_codes(old: Iterable[str], new: Iterable[str]) -> dict[str, str]:
    """Each code of one list that is in another, with how that writes it.

    Zeros or a suffix may come or go, where that leaves one choice. One suffix in place of another is another code.

    >>> paired_codes(["0005", "01", "1", "6872", "101A"], ["5", "1", "6872F", "101B"])
    {'1': '1', '0005': '5', '6872': '6872F'}
    """
    left, right, pairs = list(old), list(new), {}
    for rule in (spelling_of, plain_code, lambda code: plain_code(without_suffix(code))):
        before, after = _grouped(left, rule), _grouped(right, rule)
        for key, codes in before.items():
            if len(codes) == len(after.get(key, ())) == 1:
                shorter, longer = sorted((plain_code(code).lstrip("0") for code in (*codes, *after[key])), key=len)
                if longer.startswith(shorter):
                    pairs[codes[0]] = after[key][0]
        taken = set(pairs.values())
        left, right = [code for code in left if code not in pairs], [code for code in right if code not in taken]
    return pairs


def _grouped(codes: Iterable[str], key: Callable[[str], str]) -> dict[str, list[str]]:
    groups: dict[str, list[str]] = {}
    for code in codes:
        groups.setdefault(key(code), []).append(code)
    return groups


class Codes:
    """The codes that a table has, among which one that was written elsewhere is looked up.

    Case and spacing do not count. Nor does what a spreadsheet changes, unless it is all that tells two of them apart.
    `aliases` are other ways to write a code.

    >>> codes = Codes(["01", "1", "02"])
    >>> codes.find("01"), codes.find("1"), codes.find("2"), codes.find("001")
    ('01', '1', '02', None)
    """

    def __init__(self, codes: Iterable[str], aliases: Mapping[str, str] | None = None) -> None:
        self._codes = dict.fromkeys(codes)
        self._alike = _grouped(self._codes, plain_code)
        suffixed = (code for code in self._codes if without_suffix(code) != code)
        self._suffixed = _grouped(suffixed, lambda code: plain_code(without_suffix(code)))
        self._aliases = {plain_code(alias): code for alias, code in (aliases or {}).items() if code in self._codes}

    def find(self, written: str) -> str | None:
        """The one code that is meant, or None if there is none or it is unclear."""
        if written in self._codes:
            return written
        found = self.matching(written)
        return found[0] if len(found) == 1 else None

    def matching(self, written: str) -> list[str]:
        """Every way in which the table writes the code that is meant, such as OH and oh: for choosing rows."""
        alike = self.alike(written)
        if not alike:
            alias = self._aliases.get(plain_code(written))
            return [] if alias is None else [alias]
        if len({spelling_of(code) for code in alike}) == 1:
            return alike
        return [code for code in alike if spelling_of(code) == spelling_of(written)]

    def alike(self, written: str) -> list[str]:
        """The codes that a spreadsheet could not tell from this one. If `find` gives none, they are what is unclear."""
        return list(self._alike.get(plain_code(written), ()))

    def with_suffix(self, written: str) -> list[str]:
        """The codes that are this one and a bureau's suffix, if it is not a code itself."""
        return [] if self.matching(written) else list(self._suffixed.get(plain_code(written), ()))


def code_ids(codes: Iterable[str], usual: Callable[[str], str] = slug) -> dict[str, str]:
    """For each code, a part of an id that no other has, whatever their order.

    It is the `usual` one. Where that is shared or empty, signs are spelt and letters are kept in any script.

    >>> code_ids(["A-", "A", "B-", "-1", "1", "1%", "東京", "大阪"])
    {'A-': 'a_minus', 'A': 'a', 'B-': 'b', '-1': 'minus_1', '1': '1', '1%': '1_percent', '東京': '東京', '大阪': '大阪'}
    """
    ids = {code: usual(code) for code in codes}
    taken = {name for name, own in _grouped(ids, usual).items() if len(own) == 1 and (name or not own[0])}
    for code in sorted((code for code in ids if ids[code] not in taken), key=lambda code: (len(code), code)):
        stem = spelt_out(code) or "blank"
        name, count = stem, 1
        while name in taken:
            count += 1
            name = f"{stem}__{count}"
        taken.add(name)
        ids[code] = name
    return ids


def name_ids(names: Iterable[str]) -> dict[str, str]:
    """The same for names, such as expense categories. Those that differ only in case or punctuation share an id."""
    names = list(names)
    first: dict[str, str] = {}
    for name in names:
        first.setdefault(spelt_out(name), name)
    ids = code_ids(first.values())
    return {name: ids[first[spelt_out(name)]] for name in names}


def key_ids(keys: Iterable[K]) -> dict[K, str]:
    """The same for the keys of rates. Stored filings know keys that differ only as A+ and A- do by number: a, a__2."""
    ids: dict[K, str] = {}
    counts: dict[str, int] = {}
    for key in keys:
        parts = [key] if isinstance(key, str) else key
        name = ".".join(filter(None, map(slug, parts))) or "all"
        counts[name] = counts.get(name, 0) + 1
        ids[key] = name if counts[name] == 1 else f"{name}__{counts[name]}"
    return ids


def level_ids(levels: Iterable[str]) -> dict[str, str]:
    """The same for the levels of a rating variable, whose usual ids already keep 25, <25 and 25+ apart."""
    return code_ids(levels, lambda level: slug(level.translate(str.maketrans(_SIGN_WORDS))) or "blank")


def spelt_out(code: str) -> str:
    """A code in words, with its signs and its letters of any script: "A-" is a_minus."""
    text = _MINUS.sub(" minus ", spelling_of(code)).translate(str.maketrans(_SIGN_WORDS | _MORE_SIGN_WORDS))
    text = re.sub(r"(?<=[0-9])\.(?=[0-9])", " point ", text)
    # Letters, the marks that many scripts put on them, and numbers.
    kept = [character if unicodedata.category(character)[0] in "LMN" else " " for character in text]
    return "_".join("".join(kept).split())
