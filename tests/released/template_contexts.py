"""What templates can read: the paths from each template's variables, in whichever filing_gen is imported.

A path is a list of steps: a variable, then ".attribute", "[key]" or a position among the items.
"""

import inspect
import re
from collections import defaultdict
from collections.abc import Mapping
from contextlib import contextmanager
from decimal import Decimal
from functools import cache
from itertools import islice
from pathlib import Path
from unittest.mock import patch

import jinja2

import filing_gen
from tests.released.public_names import RAW_FOLDER, attributes, is_ours

DEPTH = 4
MOST_ITEMS = 40
MOST_KEYS = 12
# These turn up everywhere, so their attributes are listed once and not for each place.
COMMON = {"Figure", "Format", "Source", "Operation", "Table", "Column", "Row", "Page", "Prose", "Chart", "Filing"}
IN_ALL_PROSE = {"identity", "settings", "revision", "figures", "logo"}


@contextmanager
def watching_templates():
    """Gives, by template, the environment and the context of each time that it is rendered."""
    renderings, render = defaultdict(list), jinja2.Template.render

    def watched(template, *args, **kwargs):
        renderings[template.name].append((template.environment, dict(*args, **kwargs)))
        return render(template, *args, **kwargs)

    with patch.object(jinja2.Template, "render", watched):
        yield renderings


def make_every_edition(amendment, original, output, formats, templates=()):
    """Renders the templates that lay out pages, which figures.json does not use."""
    filing_gen.build(amendment, output, formats=formats, templates=templates, cache=False)
    filing_gen.diff(original, amendment).write(output / "redline")


def take_step(environment, value, step):
    """As a template would. What is missing gives Jinja's Undefined, or raises."""
    if isinstance(step, int):
        return list(value.values() if isinstance(value, Mapping) else value)[step]
    if step.startswith("."):
        return environment.getattr(value, step[1:])
    return environment.getitem(value, step[1:-1])


def summary(value):
    """A number or a truth value exactly, and only the kind of anything else, since wording may improve."""
    if isinstance(value, filing_gen.Figure):
        return f"figure {value.value.normalize():f}"
    if value is None or isinstance(value, bool):
        return str(value)
    if isinstance(value, int | Decimal):
        return f"number {Decimal(value).normalize():f}"
    return "text" if isinstance(value, str) else "present"


def readable(renderings):
    """Entries of a template, which of its renderings, a path and the summary of what is there.

    Of the many items in a list, only those are listed that show something that the others have not.
    """
    entries, seen = [], set()
    for template, times in renderings.items():
        for time, (environment, context) in enumerate(times):
            for variable, value in context.items():
                place = variable if variable in IN_ALL_PROSE else (template, variable)
                walk = _walk(environment, value, [variable], (None, place), DEPTH, seen)
                entries += [[template, time, path, found] for path, found in walk]
    return entries


def _walk(environment, value, path, place, depth, seen):
    """`place` is the last two attributes that led here, each with its owner's class."""
    kind = type(value).__name__
    if (place, kind) not in seen:
        seen.add((place, kind))
        yield path, summary(value)
    if place[1] in RAW_FOLDER:
        return
    if is_ours(type(value)) and depth and not _was_opened(value, depth, seen):
        if kind in COMMON:
            place = (None, None)
        for name in sorted({*attributes(type(value)), *getattr(value, "__dict__", ())}):
            try:
                inner = environment.getattr(value, name)
            except Exception:
                continue  # A property that this filing does not have.
            if _is_for_templates(name, inner):
                yield from _walk(environment, inner, [*path, f".{name}"], (place[1], (kind, name)), depth - 1, seen)
    for step, inner in _items(value):
        inner_place = place if isinstance(step, int) or len(value) > MOST_KEYS else (place[0], (place[1], step))
        yield from _walk(environment, inner, [*path, step], inner_place, depth, seen)


def _is_for_templates(name, value):
    """Fields and properties are. A method is only if one of the release's own templates calls it."""
    if name.startswith("_") or isinstance(value, jinja2.Undefined):
        return False
    return not inspect.ismethod(value) or name in _called_by_templates()


@cache
def _called_by_templates():
    sources = [path.read_text(encoding="utf-8") for path in Path("templates").rglob("*.html")]
    return set(re.findall(r"\.(\w+)\(", "\n".join(sources)))


def _was_opened(value, depth, seen):
    kind = type(value).__name__
    if kind not in COMMON:
        return False
    was_opened = (kind, depth) in seen
    seen.add((kind, depth))
    return was_opened


def _items(value):
    if isinstance(value, Mapping):
        pairs = enumerate(islice(value.items(), MOST_ITEMS))
        return [(f"[{key}]" if isinstance(key, str) else position, item) for position, (key, item) in pairs]
    return list(enumerate(value[:MOST_ITEMS])) if isinstance(value, list | tuple) else []
