"""A program or a shell script written against a release keeps working."""

import pytest

from tests.released import public_names
from tests.released.stored import RELEASES, interface

BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
GATHERING = ("VAR_POSITIONAL", "VAR_KEYWORD")


def broken_calls(then, now):
    """How a call that suited the arguments `then` could fail, or mean something else, with those of `now`."""
    current = {name: (position, kind, default) for position, (name, kind, default) in enumerate(now)}
    for position, (name, kind, default) in enumerate(then):
        if kind in GATHERING:
            if kind not in [kind for _, kind, _ in now]:
                yield f"no longer takes *{name}"
        elif name not in current:
            yield f"no longer takes {name}"
        elif kind in BY_POSITION and current[name][:2] not in [(position, kind), (position, "POSITIONAL_OR_KEYWORD")]:
            yield f"takes {name} in another position"
        elif default is not None and current[name][2] != default:
            yield f"has another default for {name}"
    for name, kind, default in now:
        if default is None and kind not in GATHERING and name not in [name for name, _, _ in then]:
            yield f"now needs {name}"


@pytest.mark.parametrize("version", RELEASES)
def test_every_public_name_keeps_its_arguments_and_attributes(version):
    now, broken = public_names.names(), []
    for name, arguments in interface(version)["names"].items():
        if name not in now:
            broken.append(f"{name} is gone")
        elif (arguments is None) != (now[name] is None):
            broken.append(f"{name} was called and is not, or the reverse")
        elif arguments is not None:
            broken += [f"{name} {problem}" for problem in broken_calls(arguments, now[name])]
    assert not broken, "\n".join(broken)


@pytest.mark.parametrize("version", RELEASES)
def test_every_command_keeps_its_flags(version):
    commands = public_names.commands()
    for command, flags in interface(version)["commands"].items():
        assert set(flags) <= set(commands[command]), command
        for flag, now in commands[command].items():
            then = flags.get(flag)
            assert not now["required"] or (then and then["required"]), (command, flag)
            if then:
                assert now["takes_value"] == then["takes_value"], (command, flag)
                assert now["repeats"] or not then["repeats"], (command, flag)
                assert not now["choices"] or set(then["choices"]) <= set(now["choices"]), (command, flag)
