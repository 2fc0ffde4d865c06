"""The public names and commands of whichever filing_gen is imported, as plain data."""

import dataclasses
import importlib
import importlib.util
import inspect
import typing
from enum import Enum

import click
from pydantic import BaseModel

from filing_gen.cli import main

# Below these is the user's own folder as it was read, under whatever names the user gave.
RAW_FOLDER = {("Filing", name) for name in ("files", "layers", "tables_read", "written")}


def is_ours(kind):
    return isinstance(kind, type) and kind.__module__.startswith("filing_gen")


def attributes(kind):
    """The public fields, properties and methods of a class, apart from those that it has from a library."""
    names = set()
    for parent in filter(is_ours, kind.__mro__):
        names |= {*vars(parent), *inspect.get_annotations(parent)}
    return sorted(name for name in names if not name.startswith(("_", "model_")))


def arguments(function):
    """Each argument's name, kind and default. A default that is not a plain value is given as "..."."""
    if isinstance(function, type) and issubclass(function, BaseModel):
        fields = function.model_fields.items()
        return [[name, "KEYWORD_ONLY", None if field.is_required() else "..."] for name, field in fields]
    described = []
    for argument in inspect.signature(function).parameters.values():
        is_plain = isinstance(argument.default, str | int | float | None) or argument.default == ()
        default = None if argument.default is argument.empty else repr(argument.default) if is_plain else "..."
        described.append([argument.name, argument.kind.name, default])
    return described


def names():
    """Arguments by dotted name, or None for what is not called. `f().a` is an attribute of what `f` returns."""
    modules = [importlib.import_module(m) for m in ("filing_gen", "filing_gen.extend") if importlib.util.find_spec(m)]
    found = {}
    for module in modules:
        for name in module.__all__:
            path, value = f"{module.__name__}.{name}", getattr(module, name)
            found[path] = arguments(value) if _is_called(value) else None
            if is_ours(value):
                _add_members(found, path, value, depth=1)
            elif inspect.isfunction(value):
                for kind in _classes_in(_hints(value).get("return")):
                    _add_members(found, f"{path}()", kind, depth=1)
    return found


def _is_called(value):
    return inspect.isfunction(value) or (is_ours(value) and not issubclass(value, Enum | Exception))


def _add_members(found, path, kind, depth):
    """`depth` is how far to go on into the classes of its fields."""
    for name in attributes(kind):
        member = getattr(kind, name, None)
        is_method = inspect.isfunction(member) or inspect.ismethod(member)
        found[f"{path}.{name}"] = arguments(member) if is_method else None
    if depth and dataclasses.is_dataclass(kind):
        for name, hint in _hints(kind).items():
            if not name.startswith("_") and (kind.__name__, name) not in RAW_FOLDER:
                for inner in _classes_in(hint):
                    _add_members(found, f"{path}.{name}", inner, depth - 1)


def _hints(value):
    try:
        return typing.get_type_hints(value)
    except NameError:
        # Some name is imported only for the type checker.
        return inspect.get_annotations(value)


def _classes_in(hint):
    outer = typing.get_origin(hint) or hint
    if is_ours(outer):
        return [outer]
    return [kind for part in typing.get_args(hint) for kind in _classes_in(part)]


def commands():
    """By command, and then by flag or by an argument's position: how it is given."""
    context = click.Context(main)
    return {name: _parameters(main.get_command(context, name)) for name in main.list_commands(context)}


def _parameters(command):
    found = {}
    for position, parameter in enumerate(command.params):
        flags = [*parameter.opts, *parameter.secondary_opts] if isinstance(parameter, click.Option) else []
        for flag in flags or [f"argument {sum(isinstance(p, click.Argument) for p in command.params[:position]) + 1}"]:
            found[flag] = {
                "required": parameter.required,
                "takes_value": not getattr(parameter, "is_flag", False),
                "repeats": parameter.multiple or parameter.nargs == -1,
                "choices": list(getattr(parameter.type, "choices", ())),
            }
    return found
