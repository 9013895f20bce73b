"""Every public name can be worked from: its docstring is complete, and its examples run."""

import dataclasses
import doctest
import importlib
import inspect
import pydoc
import re
import subprocess
import sys
from typing import get_args

import pytest

import bwcore
from bwcore.figures.exhibits import EXHIBITS
from bwcore.numerics.kernels import KERNELS, KernelName
from bwcore.selectors.registry import SELECTORS
from bwcore.takeaway.notebook import FigureName
from tests.data import ROOT
from tests.library.public import CLASSES, FUNCTIONS, METHODS

WITH_EXAMPLES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted((ROOT / "bwcore").rglob("*.py"))
    if ">>> " in path.read_text(encoding="utf-8")
]


def sections(thing):
    parts = re.split(r"(?m)^([A-Z][\w ]+)\n-{4,}\n", inspect.cleandoc(thing.__doc__ or ""))
    return {"Summary": parts[0], **dict(zip(parts[1::2], parts[2::2], strict=True))}


def entries(thing, heading):
    lines = re.findall(r"(?m)^([*\w][*\w, ]*?)(?: :.*)?$", sections(thing).get(heading, ""))
    return [name.strip(" *") for line in lines for name in line.split(",")]


def parameters(function):
    return [name for name in inspect.signature(function).parameters if name not in ("self", "cls")]


@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_examples_give_what_they_show(module, monkeypatch):
    monkeypatch.chdir(ROOT)
    failed, attempted = doctest.testmod(importlib.import_module(module), verbose=False)
    assert attempted and not failed


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_describes_its_parameters_and_result_and_is_shown_in_use(name):
    function = FUNCTIONS[name]
    assert sorted(entries(function, "Parameters")) == sorted(parameters(function))
    assert sections(function)["Summary"] and sections(function)["Returns"]
    assert f"{function.__name__}(" in sections(function)["Examples"]


@pytest.mark.parametrize("name", METHODS)
def test_a_method_describes_its_parameters_and_result_and_is_shown_in_use(name):
    method, owner = METHODS[name], CLASSES[name.rpartition(".")[0]]
    assert sorted(entries(method, "Parameters")) == sorted(parameters(method))
    assert "Returns" in sections(method) or inspect.signature(method).return_annotation is None
    examples = sections(owner)["Examples"] + sections(method).get("Examples", "")
    assert method.__name__ == "__call__" or f".{method.__name__}(" in examples


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_describes_what_it_holds(name):
    kind = CLASSES[name]
    assert ">>> " in sections(kind)["Examples"]
    if dataclasses.is_dataclass(kind):
        fields = {field.name for field in dataclasses.fields(kind) if not field.name.startswith("_")}
        assert fields <= {*entries(kind, "Attributes"), *entries(kind, "Parameters")}
    if "Parameters" in sections(kind):
        assert sorted(entries(kind, "Parameters")) == sorted(parameters(kind))
    for attribute in {*dir(kind)} - {*dir(Exception)}:
        if not attribute.startswith("_") and inspect.isdatadescriptor(member := getattr(kind, attribute)):
            assert inspect.getdoc(member), attribute


def test_help_lists_every_selector_and_explains_each_option_once():
    shown = " ".join(pydoc.render_doc(bwcore.select).split())
    for entry in SELECTORS.values():
        options = ", ".join(f"{name}={default!r}" for name, default in entry.options.items())
        source = "" if entry.name == "auto" else f". {entry.source}"
        assert f" {entry.name} {entry.label}{source} {options}" in shown
    options = {name for entry in SELECTORS.values() for name in entry.options}
    assert sorted(entries(bwcore.select, "Other Parameters")) == sorted(options)


def test_it_works_without_docstrings():
    code = "import bwcore; print(bwcore.select.__doc__, bwcore.select([1, 2.5, 2.7, 4.1], 'normal').status)"
    command = [sys.executable, "-OO", "-B", "-c", code]
    assert subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout == "None ok\n"


@pytest.mark.parametrize(
    ("literal", "table", "function"), [(KernelName, KERNELS, bwcore.kde), (FigureName, EXHIBITS, bwcore.plot)]
)
def test_a_literal_and_its_docstring_name_the_whole_table(literal, table, function):
    assert list(get_args(literal)) == list(table)
    assert all(f'"{name}"' in function.__doc__ for name in table)


def test_the_result_types_can_be_imported():
    x = [1.2, 1.9, 2.0, 2.85, None, 6.1]
    results = bwcore.select(x), bwcore.kde(x), bwcore.cutoffs(x), bwcore.Sample(x).notes[0]
    assert all(map(isinstance, results, [bwcore.Selection, bwcore.Estimate, bwcore.Cutoffs, bwcore.Note]))
