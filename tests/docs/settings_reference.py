"""The reference in docs/settings.md, from the lines' settings models and table specs.

Run `python -m tests.docs.settings_reference` to write it again.
"""

from datetime import date
from typing import Any, get_args, get_origin

from filing_gen.figures import Figure
from filing_gen.filing.line import all_lines
from filing_gen.inputs import FilingSettings, Measured
from filing_gen.inputs.settings.fields import bare_type, choices_of, default_of, fields_of, item_type, required_type
from filing_gen.inputs.settings.requirements import REQUIREMENTS
from tests.support.filings import ROOT

PAGE = ROOT / "docs" / "settings.md"
HEAD = """\
# Settings and tables

Every setting of filing.yaml and every table, by line. [Inputs](inputs.md) says how they may be written and saved.
`python -m tests.docs.settings_reference` generates this page from the code.

A dotted name is a setting within a group: `filer.name` is `name:` indented under `filer:`, and `--set filer.name=...`
overrides it for one run. `<key>` is a name of your own, and `<n>` an item of a list. A required setting in an optional
group is needed only if the group is given.

In a table's name, braces stand for each of their words. Its columns are below; those in brackets may be left out.
Renewed tables are the ones that `init --roll-forward` lists.
"""
_TYPES = {str: "text", int: "whole number", bool: "true or false", date: "date", Any: "any value"}


def page():
    common, lines = fields_of(FilingSettings), all_lines()
    parts = [HEAD, "## Every filing\n", _settings(common), "### Tables\n", _tables([REQUIREMENTS])]
    for name, line in lines.items():
        own = {key: info for key, info in fields_of(line.settings).items() if key not in common}
        parts += [
            f"## {line.title}\n\n`line: {name}`\n\n### Settings\n",
            _settings(own),
            "### Tables\n",
            _tables(line.tables),
        ]
    return "\n".join(parts)


def _markdown(headings, rows):
    lines = ["| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |" for row in (headings, *rows)]
    return "\n".join([lines[0], "|---" * len(headings) + "|", *lines[1:]]) + "\n"


def _settings(fields):
    return _markdown(["setting", "holds", "default", "meaning"], list(_rows(fields, "", {})))


def _rows(fields, prefix, shown):
    """A group that recurs is listed once."""
    for key, info in fields.items():
        path, inner = prefix + key, info.annotation
        inner_path = path
        while item_type(inner):
            inner_path += ".<key>" if get_origin(bare_type(inner)) is dict else ".<n>"
            inner = item_type(inner)
        members, group = fields_of(inner), bare_type(inner)
        holds = _type(info.annotation, info.metadata) + (f", as `{shown[group]}`" if members and group in shown else "")
        yield f"`{path}`", holds, _default(info), " ".join((info.description or "").split())
        if members and group not in shown:
            shown[group] = inner_path
            yield from _rows(members, f"{inner_path}.", shown)


def _type(annotation, metadata=()):
    kind = bare_type(annotation)
    if item := item_type(annotation):
        keys = choices_of(get_args(kind)[0])
        container = "list" if get_origin(kind) is not dict else f"by {', '.join(keys) or 'key'}"
        return f"{container}: {_type(item)}"
    if choices := choices_of(annotation):
        return " or ".join(f"`{choice}`" for choice in choices)
    if kind is Figure:
        marks = [mark for mark in (*metadata, *get_args(required_type(annotation))) if isinstance(mark, Measured)]
        return marks[-1].measure.kind if marks else "date"
    return "group" if fields_of(kind) else _TYPES[kind]


def _default(info):
    if info.is_required():
        return "required"
    default = default_of(info)
    return f"`{_written(default)}`" if default else ""


def _written(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_written(item)}" for key, item in value.items()) + "}"
    return f"[{', '.join(map(_written, value))}]" if isinstance(value, list) else value


def _tables(specs):
    rows = [
        (
            ", ".join(f"`{name}`" for name in spec.names.split()),
            spec.about + (f". Give it {spec.when}" if spec.when else ""),
            _columns(spec),
            "yes" if spec.yearly else "",
        )
        for spec in specs
    ]
    return _markdown(["table", "holds", "columns", "renewed"], rows)


def _columns(spec):
    if spec.is_triangle:
        return "a [triangle](inputs.md#triangles)"
    columns = [_column(heading, kind) for heading, kind in spec.columns.items()]
    return "; ".join([*columns, *([f"then {_column(*spec.others)}"] if spec.others else [])])


def _column(heading, kind):
    form = kind.measure.kind if kind.measure else kind.form
    holds = " or ".join([form + (f" in `{kind.listed_in}`" if kind.listed_in else ""), *kind.words])
    return f"[{heading} ({holds})]" if kind.optional else f"{heading} ({holds})"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
