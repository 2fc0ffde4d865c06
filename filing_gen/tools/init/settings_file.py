"""A filing.yaml with a comment on each setting. Settings that are not given appear as comments, with any default."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from pydantic.fields import FieldInfo

from filing_gen.inputs.files.yaml_text import Located, yaml_scalar
from filing_gen.inputs.settings.fields import choices_of, default_of, fields_of, item_type

_HEAD = """\
# The settings of one filing. Rates are written 5.9%, and dates 2022-04-01.
# A line that starts with # is a setting that is left out, or left at its default. Remove the # to give it.
# [multistate] marks what came from the review that many states share.
"""
_SHARED_HEAD = """\
# The settings that the states share. Rates are written 5.9%, and dates 2022-04-01.
# A line that starts with # is a setting that is left out, or left at its default. Remove the # to give it.
# Give one that differs by state as a column of states.csv, or in the state's own filing.yaml.
"""
_COMMENT_COLUMN = 44
_WIDTH = 120
_INDENT = "  "


@dataclass(frozen=True)
class SettingLine:
    depth: int
    text: str
    comment: str = ""
    is_given: bool = True

    def lines(self) -> list[str]:
        indent = _INDENT * self.depth
        line = f"{indent}{'' if self.is_given else '# '}{self.text}"
        if not self.comment:
            return [line]
        beside = f"{line:<{_COMMENT_COLUMN - 2}}  # {self.comment}"
        return [beside] if len(line) < _WIDTH / 2 else [f"{indent}# {self.comment}", line]


def settings_text(
    model: Any, settings: Mapping[str, Any], shared_files: Collection[str], dropped: Mapping[str, Any]
) -> str:
    """The text of a draft's filing.yaml.

    Values that were read from `shared_files` are marked. `dropped` are the selections of the filing before.
    """
    writer = _Writer(shared_files)
    fields = fields_of(model)
    # Selections are made last, once the rest has been calculated.
    fields["selections"] = fields.pop("selections")
    start = fields.pop("started_from")
    blocks = [list(writer.field(key, info, settings, 0)) for key, info in fields.items()]
    if dropped:
        earlier = writer.value("selections:", fields["selections"].annotation, dropped, 0, "")
        blocks.append([SettingLine(0, "# The selections of the filing that this one started from:")])
        blocks[-1] += [
            SettingLine(0, _INDENT * e.depth + e.text, is_given=False) for e in earlier if e.depth and e.is_given
        ]
    blocks.append(list(writer.field("started_from", start, settings, 0)))
    return _joined(_HEAD, blocks)


def shared_settings_text(model: Any, settings: Mapping[str, Any], left_out: Collection[str]) -> str:
    """The text of the settings that several states share. Those that are `left_out` are each state's to give."""
    fields = {key: info for key, info in fields_of(model).items() if key not in left_out}
    fields["selections"] = fields.pop("selections")
    return _joined(_SHARED_HEAD, [list(_Writer(()).field(key, info, settings, 0)) for key, info in fields.items()])


def _joined(head: str, blocks: Sequence[Sequence[SettingLine]]) -> str:
    lines = [head]
    for before, block in zip([[], *blocks], blocks, strict=False):
        if before and max(len(before), len(block)) > 1:
            lines.append("")
        lines += (line for entry in block for line in entry.lines())
    return "\n".join(lines) + "\n"


@dataclass(frozen=True)
class _Writer:
    shared_files: Collection[str]

    def field(self, key: str, info: FieldInfo, group: Mapping[str, Any], depth: int) -> Iterator[SettingLine]:
        comment = " ".join((info.description or key).split())
        if choices := choices_of(info.annotation):
            comment += f" ({' | '.join(choices)})"
        if key in group:
            yield from self.value(f"{key}:", info.annotation, group[key], depth, comment)
        elif (default := default_of(info)) is None or (not default and not fields_of(info.annotation)):
            yield SettingLine(depth, f"{key}:", comment, is_given=False)
        else:
            for entry in self.value(f"{key}:", info.annotation, default, depth, comment):
                yield replace(entry, text=entry.text.removesuffix(" {}"), is_given=False)

    def value(self, lead: str, annotation: Any, value: Any, depth: int, comment: str) -> Iterator[SettingLine]:
        if self._is_shared(value):
            # Said once, of the whole group.
            yield from _Writer(()).value(lead, annotation, value, depth, f"{comment} [multistate]".strip())
        elif isinstance(value, dict):
            yield SettingLine(depth, lead if value else f"{lead} {{}}", comment)
            for key, info in fields_of(annotation).items():
                yield from self.field(key, info, value, depth + 1)
            for key in value if not fields_of(annotation) else ():
                yield from self.value(f"{yaml_scalar(key)}:", item_type(annotation), value[key], depth + 1, "")
        elif isinstance(value, list) and not all(map(_fits_in_brackets, value)):
            yield SettingLine(depth, lead, comment)
            for item in value:
                yield from self.value("-", item_type(annotation), item, depth + 1, "")
        elif isinstance(value, list):
            yield SettingLine(depth, f"{lead} [{', '.join(map(yaml_scalar, value))}]", comment)
        else:
            yield SettingLine(depth, lead if value is None else f"{lead} {yaml_scalar(value)}", comment)

    def _is_shared(self, value: Any) -> bool:
        if isinstance(value, dict | list):
            return bool(value) and all(map(self._is_shared, value.values() if isinstance(value, dict) else value))
        return isinstance(value, Located) and value.source.file in self.shared_files


def _fits_in_brackets(item: object) -> bool:
    return isinstance(item, str) and bool(re.fullmatch(r"[\w.%+-]{1,30}", item))
