"""The public surface of the installed mmtrace as data. Run this file to print it for a new release."""

import importlib
import inspect
import json

import typer.main

from mmtrace.cli.app import app

PACKAGES = [
    "mmtrace",
    *(f"mmtrace.{each}" for each in ("verifier", "schemas", "reorder", "exporter", "render", "cli")),
]


def parameters(function):
    """Each parameter as `name`, `*name` if it is keyword-only, and with `=default` if it has a plain one."""
    try:
        signature = inspect.signature(function)
    except ValueError:  # an exception with no constructor of its own
        return []
    named = [each for each in signature.parameters.values() if not each.kind.name.startswith("VAR_")]
    return [_parameter(each) for each in named if each.name != "self"]


def _parameter(parameter):
    name = "*" * (parameter.kind is parameter.KEYWORD_ONLY) + parameter.name
    if parameter.default is parameter.empty:
        return name
    is_plain = isinstance(parameter.default, str | int | None)
    return f"{name}={parameter.default!r}" if is_plain else f"{name}=..."


def _class(cls, instance):
    if hasattr(cls, "model_fields") or issubclass(cls, dict):
        return {"attributes": sorted(getattr(cls, "model_fields", None) or cls.__annotations__)}
    inherited = set(dir(tuple)) | set(dir(Exception))
    names = sorted(name for name in dir(instance or cls) if name[0] != "_" and name not in inherited)
    methods = {name: parameters(getattr(cls, name)) for name in names if callable(getattr(cls, name, None))}
    bases = [base.__name__ for base in cls.__mro__[1:-1] if base.__module__ == "builtins"]
    return {"parameters": parameters(cls), "attributes": names, "methods": methods, "bases": bases}


def _instances():
    """Attributes that a constructor sets are seen only on an instance."""
    from mmtrace import exporter, verifier

    database = verifier.parse("$c t $. a $a t $. p $p t $= a $.")
    proof = exporter.read_proof(database, "p")
    error = verifier.InputError(verifier.Diagnostic("code", "message"))
    made = [database, proof, proof.dag, error, exporter.open_source(database)]
    return [verifier.Verdict(), exporter.Replay("full"), *made]


def names():
    instances = {type(each): each for each in _instances()}
    found = {}
    for package in PACKAGES:
        module = importlib.import_module(package)
        for name in module.__all__:
            value = getattr(module, name)
            if inspect.isclass(value):
                described = _class(value, instances.get(value))
            else:
                described = {"parameters": parameters(value)} if inspect.isroutine(value) else {}
            found[f"{package}.{name}"] = described
    return found


def commands():
    """For each command, its arguments by position and its flags, with their choices and defaults."""
    root = typer.main.get_command(app)
    found = {}
    for name, command in {"": root, **root.commands}.items():
        found[name] = flags = {}
        for parameter in command.params:
            is_option = parameter.param_type_name == "option"
            for flag in parameter.opts if is_option else [f"argument {len(flags) + 1}"]:
                choices = list(getattr(parameter.type, "choices", []))
                flags[flag] = {
                    "required": parameter.required,
                    "default": parameter.default,
                    "choices": choices,
                }
    return found


if __name__ == "__main__":
    surface = {"names": names(), "commands": commands()}
    rows = {
        part: ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in members.items())
        for part, members in surface.items()
    }
    print("{" + ",\n".join(f'"{part}": {{\n{text}\n}}' for part, text in rows.items()) + "}")
