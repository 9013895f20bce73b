"""Describes what a program can rely on: names, arguments, attributes, flags and JSON keys.

`python -m tests.released.surface > tests/released/COMMIT.json` records a release. Take out the
members that its docs do not describe; after that a record is never edited.
"""

import contextlib
import dataclasses
import importlib
import inspect
import io
import json

import bwcore
from bwcore import cli, groups, inference
from bwcore.io import read_table
from tests.data import ROOT, column

PACKAGES = ("", ".densities", ".groups", ".inference", ".io", ".study")
ATHLETES = "sample_data/athletes.csv"


def parameters(function):
    """Positional ones carry their place, so that a new one may only come last."""
    return {
        one.name: {
            "place": at if one.kind is one.POSITIONAL_OR_KEYWORD else one.kind.name.lower(),
            "default": "required"
            if one.default is one.empty and "VAR" not in one.kind.name
            else repr(one.default),
        }
        for at, one in enumerate(inspect.signature(function).parameters.values())
    }


def members(thing):
    kind = thing if inspect.isclass(thing) else type(thing)
    fields = [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    found = {}
    for name in sorted({*dir(thing), *fields} - {*dir(Exception)}):
        member = getattr(kind, name, None)
        if not name.startswith("_"):
            found[name] = {"parameters": parameters(member)} if inspect.isfunction(member) else {}
    return found


def describe(thing):
    if inspect.isfunction(thing):
        return {"parameters": parameters(thing)}
    if inspect.isclass(thing):
        made = {} if issubclass(thing, Exception) else {"parameters": parameters(thing)}
        return {**made, "members": members(thing)}
    return {key: {} for key in thing} if isinstance(thing, dict | tuple) else {}


def names():
    packages = [importlib.import_module(f"bwcore{suffix}") for suffix in PACKAGES]
    return {
        f"{package.__name__}.{name}": describe(getattr(package, name))
        for package in packages
        for name in package.__all__
    }


def results():
    """The attributes of what the functions return."""
    x = column(ATHLETES, "lean_body_mass_kg")
    sample = bwcore.Sample(x)
    found = {
        "Sample": sample,
        "Note": bwcore.select(sample).notes[0],
        "select": bwcore.select(sample),
        "select.curve": bwcore.select(sample, "sj").curve,
        "select.ladder": bwcore.select(sample, "ct").evidence["ladder"],
        "cutoffs": bwcore.cutoffs(sample),
        "kde": bwcore.kde(sample),
        "sizer.rows": inference.sizer(sample).rows[0],
        "split.members": groups.split(x, x > 60).members[0],
        "read_table": read_table(ROOT / ATHLETES),
    }
    evidence = {name: dict.fromkeys(one.evidence, True) for name, one in bwcore.compare(sample).items()}
    return {**{name: members(one) for name, one in found.items()}, "evidence": evidence}


def selector_options():
    from bwcore.selectors.registry import SELECTORS

    return {name: {key: repr(at) for key, at in one.options.items()} for name, one in SELECTORS.items()}


def flags():
    (commands,) = [action.choices for action in cli.build_parser()._actions if action.dest == "command"]
    return {
        name: {
            flag: {"nargs": action.nargs, "choices": dict.fromkeys(action.choices or (), True)}
            for action in parser._actions
            for flag in action.option_strings or [action.dest]
        }
        for name, parser in commands.items()
    }


def _keys(value):
    if isinstance(value, dict):
        return {key: _keys(item) for key, item in value.items()}
    if isinstance(value, list):
        return {"each": _keys(value[0])} if value and isinstance(value[0], dict) else "list"
    return type(value).__name__


def json_keys():
    found = {}
    for more in ("", "--by sex", "--kernel biweight", "--by sex --kernel biweight"):
        methods = "--method auto --method dpi:stages=3"
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            cli.main(["select", str(ROOT / ATHLETES), *f"--json {methods} {more}".split()])
        found[more] = _keys(json.loads(printed.getvalue()))
    return found


PARTS = {part.__name__: part for part in (names, results, selector_options, flags, json_keys)}

if __name__ == "__main__":
    print(json.dumps({name: part() for name, part in PARTS.items()}, indent=1))
