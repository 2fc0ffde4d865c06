"""Word's own bullets and numbers, so that a list renumbers as it is edited."""

from .markup import twips

_LEVELS = 9
INDENT = 15.0
_HANG = 14.0


class Lists:
    """Every list of a document. Ids count up from `first_id`."""

    def __init__(self, first_id: int) -> None:
        self._first_id, self._lists = first_id, list[str]()

    def start(self, depth: int, *, numbered: bool, first: int = 1) -> str:
        """The property for each item of a new list, `depth` lists deep from 0."""
        id, level = self._first_id + len(self._lists), min(depth, _LEVELS - 1)
        kind, restart = f'<w:abstractNumId w:val="{self._kind_id(numbered)}"/>', ""
        if numbered:
            restart = f'<w:lvlOverride w:ilvl="{level}"><w:startOverride w:val="{first}"/></w:lvlOverride>'
        self._lists.append(f'<w:num w:numId="{id}">{kind}{restart}</w:num>')
        return f'<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="{id}"/></w:numPr>'

    def definitions(self) -> tuple[str, str]:
        """The definitions of the two kinds of list, and those of the lists."""
        kinds = "".join(
            f'<w:abstractNum w:abstractNumId="{self._kind_id(numbered)}"><w:multiLevelType w:val="hybridMultilevel"/>'
            f"{''.join(_level(level, numbered) for level in range(_LEVELS))}</w:abstractNum>"
            for numbered in (False, True)
        )
        return kinds, "".join(self._lists)

    def _kind_id(self, numbered: bool) -> int:
        return self._first_id + 1 if numbered else self._first_id


def _level(level: int, numbered: bool) -> str:
    format, text = ("decimal", f"%{level + 1}.") if numbered else ("bullet", "•")
    return (
        f'<w:lvl w:ilvl="{level}"><w:start w:val="1"/><w:numFmt w:val="{format}"/><w:lvlText w:val="{text}"/>'
        f'<w:lvlJc w:val="left"/><w:pPr><w:ind w:left="{twips(INDENT * (level + 1))}" w:hanging="{twips(_HANG)}"/>'
        "</w:pPr></w:lvl>"
    )
