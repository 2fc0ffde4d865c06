"""The Jinja environment. A user's template folders are searched before ours."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from jinja2 import FileSystemLoader, StrictUndefined, TemplateError
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from filing_gen.bundled import TEMPLATES
from filing_gen.figures import FilingError

from .words import FILTERS


class Templates:
    def __init__(self, user_folders: Sequence[Path] = ()) -> None:
        self.folders = (*(folder.resolve() for folder in user_folders), TEMPLATES)
        self._environment = ImmutableSandboxedEnvironment(
            loader=FileSystemLoader(self.folders),
            undefined=StrictUndefined,
            autoescape=True,
            trim_blocks=True,
            lstrip_blocks=True,
            finalize=_refuse_none,
        )
        self._environment.filters.update(FILTERS)
        self._environment.globals["fraction"] = _fraction

    def render(self, name: str, /, **context: object) -> Markup:
        with _blaming(name):
            return Markup(self._environment.get_template(name).render(context))


@contextmanager
def _blaming(name: str) -> Iterator[None]:
    try:
        yield
    except TemplateError as error:
        line = f", line {error.lineno}" if hasattr(error, "lineno") else ""
        raise FilingError(f"Template {getattr(error, 'name', None) or name}{line}: {error}") from error


def _refuse_none(value: object) -> object:
    if value is None:
        raise TemplateError("it prints a value that this filing does not have")
    return value


def _fraction(top: object, bottom: object) -> Markup:
    return Markup('<span class="fraction"><span>{}</span><span>{}</span></span>').format(top, bottom)
