"""The Jinja environment. A user's template folders are searched before ours."""

import os
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path, PurePath
from typing import Any

from jinja2 import BaseLoader, BytecodeCache, Environment, StrictUndefined, TemplateError, TemplateNotFound, Undefined
from jinja2.bccache import Bucket
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup
from pydantic import BaseModel

from filing_gen.figures import FilingError, Source
from filing_gen.inputs import size_limits
from filing_gen.inputs.bundled import TEMPLATES, template_folders
from filing_gen.inputs.files.text import decode

from .exceptions import contrasted, told
from .filters import FILTERS
from .former_names import former_attribute

# Lets a user's template include or extend the one that it replaces.
BUNDLED = "bundled/"


class Templates:
    """The templates of one build: those in a user's folders, and then the bundled ones."""

    def __init__(self, user_folders: Sequence[Path] = ()) -> None:
        self.folders = (*(folder.resolve() for folder in user_folders), TEMPLATES)
        self._loader = _FolderLoader(self.folders)
        self._environment = _Sandbox(
            loader=self._loader,
            bytecode_cache=_COMPILED,
            undefined=StrictUndefined,
            autoescape=True,
            trim_blocks=True,
            lstrip_blocks=True,
            finalize=_refuse_none,
        )
        self._environment.filters.update(FILTERS, told=told, contrasted=contrasted)
        self._environment.globals["fraction"] = _fraction

    def render(self, name: str, /, **context: object) -> Markup:
        with self._blaming(name):
            return Markup(self._environment.get_template(name).render(context))

    @contextmanager
    def _blaming(self, name: str) -> Iterator[None]:
        try:
            yield
        except FilingError:
            raise
        except Exception as error:
            # Jinja puts each template's own file and line in the traceback.
            frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename in self._loader.names]
            is_users = any(not Path(frame.filename).is_relative_to(TEMPLATES) for frame in frames)
            if not is_users and not isinstance(error, TemplateError):
                raise
            where = Source(self._loader.names[frames[-1].filename], frames[-1].lineno or 0) if frames else Source(name)
            problem = f"{error} is not in a template folder" if isinstance(error, TemplateNotFound) else error
            raise FilingError(f"Template {where}: {problem}", code="broken-template", about=where) from error


class _FolderLoader(BaseLoader):
    """A loader that reads a template in any encoding, and follows no link out of its folder."""

    def __init__(self, folders: Sequence[Path]) -> None:
        self._folders = folders
        self.names: dict[str, str] = {}

    def get_source(self, environment: Environment, template: str) -> tuple[str, str, Callable[[], bool]]:
        users = () if template.startswith(BUNDLED) else self._folders[:-1]
        for folder in (*users, *template_folders()):
            path = folder.joinpath(*_steps_down(template.removeprefix(BUNDLED)))
            if path.is_file() and (folder == TEMPLATES or Path(os.path.realpath(path)).is_relative_to(folder)):
                self.names[str(path)] = template
                return (
                    decode(size_limits.read_bytes(path, template, size_limits.TEMPLATE_BYTES), template),
                    str(path),
                    lambda: True,
                )
        raise TemplateNotFound(template)


def _steps_down(template: str) -> list[str]:
    """The folders and the file in a template's name. None may lead up, or to another drive."""
    steps = template.split("/")
    if any(step == ".." or PurePath(step).name != step for step in steps if step != "."):
        raise TemplateNotFound(template)
    return steps


class _Compiled(BytecodeCache):
    """Compiled templates, kept for a batch or --watch. Jinja checks that a template's source is unchanged."""

    def __init__(self) -> None:
        self._code: dict[str, bytes] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        if bucket.key in self._code:
            bucket.bytecode_from_string(self._code[bucket.key])

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._code[bucket.key] = bucket.bytecode_to_string()


_COMPILED = _Compiled()


class _Sandbox(ImmutableSandboxedEnvironment):
    def getattr(self, obj: Any, attribute: str) -> Any:
        """What `obj.attribute` gives in a template, by today's name or a former one."""
        found = super().getattr(obj, attribute)
        return former_attribute(obj, attribute, found) if isinstance(found, Undefined) else found

    def getitem(self, obj: Any, argument: Any) -> Any:
        """What `obj[argument]` gives, which filters such as `map(attribute=...)` also use."""
        found = super().getitem(obj, argument)
        is_missing_name = isinstance(found, Undefined) and isinstance(argument, str)
        return former_attribute(obj, argument, found) if is_missing_name else found

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        """Whether a template may read the attribute. Paths, and the methods that settings inherit, can open files."""
        opens_files = isinstance(obj, PurePath | type) or (isinstance(obj, BaseModel) and attr in vars(BaseModel))
        return not opens_files and super().is_safe_attribute(obj, attr, value)


def _refuse_none(value: object) -> object:
    if value is None:
        raise TemplateError("it prints a value that this filing does not have")
    return value


def _fraction(top: object, bottom: object) -> Markup:
    return Markup('<span class="fraction"><span>{}</span><span>{}</span></span>').format(top, bottom)
