"""A program written against a release keeps working.

Each folder beside this file is named for a release, by its commit or its version, and was recorded
by running it. Never change one: a new release adds its own.
"""

import inspect
import json
import pkgutil
from pathlib import Path

import pytest
import typer

from beamhole.cli.main import app

HERE = Path(__file__).parent


def recorded(file_name):
    return [
        pytest.param(name, record, id=f"{path.parent.name}-{name}")
        for path in sorted(HERE.glob(f"*/{file_name}"))
        for name, record in json.loads(path.read_text("utf-8")).items()
    ]


def parameters_of(name):
    """Each parameter's position (None if it is keyword-only) and its default."""
    found = {}
    signature = inspect.signature(pkgutil.resolve_name(name))
    for position, parameter in enumerate(signature.parameters.values()):
        is_keyword = parameter.kind is parameter.KEYWORD_ONLY
        default = parameter.default
        if hasattr(default, "tolist"):
            default = (default[0].item(), default[-1].item(), len(default))
        found[parameter.name] = {
            "position": None if is_keyword else position,
            "default": None if default is parameter.empty else repr(default),
        }
    return found


def options_of(command):
    parameters = typer.main.get_command(app).commands[command].params
    return {
        parameter.opts[0]: {
            "values": parameter.nargs,
            "repeats": parameter.multiple,
            "required": parameter.required,
            "default": repr(parameter.default),
        }
        for parameter in parameters
    }


@pytest.mark.parametrize(("name", "released"), recorded("signatures.json"))
def test_a_function_or_class_keeps_its_parameters(name, released):
    now = parameters_of(name)
    for key in now.keys() & released.keys():
        if released[key]["default"] is None:  # one that was required may become optional
            now[key]["default"] = None
    assert {key: now.get(key) for key in released} == released


@pytest.mark.parametrize(("name", "released"), recorded("signatures.json"))
def test_a_new_parameter_is_optional(name, released):
    new = {key: parameter for key, parameter in parameters_of(name).items() if key not in released}
    assert [key for key, parameter in new.items() if parameter["default"] is None] == []


@pytest.mark.parametrize(("name", "released"), recorded("members.json"))
def test_a_module_or_class_keeps_its_public_members(name, released):
    owner = pkgutil.resolve_name(name)
    assert [member for member in released if not hasattr(owner, member)] == []


@pytest.mark.parametrize(("command", "released"), recorded("options.json"))
def test_a_command_keeps_its_options(command, released):
    now = options_of(command)
    for key in now.keys() & released.keys():
        now[key]["required"] |= released[key]["required"]  # it may become optional
    assert {key: now.get(key) for key in released} == released
