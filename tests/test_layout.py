"""The tree's own rules. import-linter holds the direction of imports; see pyproject.toml."""

import tomllib
from collections import Counter

import bwcore
from tests.data import ROOT


def test_no_two_files_share_a_name():
    names = Counter(path.name for path in (ROOT / "bwcore").rglob("*.py"))
    assert [name for name, count in names.items() if count > 1] == ["__init__.py"]


def test_the_package_and_its_metadata_state_one_version():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert project["version"] == bwcore.__version__
