"""A program written against a release keeps working."""

import json
from pathlib import Path

import pytest

import bwcore
from tests.released.surface import PARTS

RECORDS = sorted(Path(__file__).parent.glob("*.json"))


def breaks(then, now, path=()):
    """Whatever has gone or changed, and any new argument that has no default."""
    if not (isinstance(then, dict) and isinstance(now, dict)):
        if then != now and then != "required":
            yield f"{' > '.join(path)}: {then!r} is now {now!r}"
        return
    for key, value in then.items():
        yield from breaks(value, now.get(key, "gone"), (*path, key))
    if path[-1:] == ("parameters",):
        added = [name for name in now.keys() - then.keys() if now[name]["default"] == "required"]
        yield from (f"{' > '.join(path)}: {name} is new and required" for name in added)


@pytest.mark.parametrize("record", RECORDS, ids=lambda path: path.stem)
@pytest.mark.parametrize("part", PARTS)
def test_nothing_released_has_gone_or_changed(record, part):
    assert list(breaks(json.loads(record.read_text(encoding="utf-8"))[part], PARTS[part]())) == []


@pytest.mark.parametrize(
    "now",
    [
        {},
        {"x": {"place": 1, "default": "0"}},
        {"x": {"place": 0, "default": "1"}},
        {"x": {"place": 0, "default": "0"}, "y": {"place": 1, "default": "required"}},
    ],
)
def test_a_break_is_noticed(now):
    assert len(list(breaks({"parameters": {"x": {"place": 0, "default": "0"}}}, {"parameters": now}))) == 1


@pytest.mark.parametrize(
    "figure",
    [
        "estimates",
        "panels",
        "bandwidths",
        "spectrum",
        "cutoffs",
        "weights",
        "criteria",
        "equations",
        "ladder",
    ],
)
def test_figures_keep_their_names(figure):
    assert bwcore.plot([1.0, 2.1, 2.5, 3.7, 4.0, 4.4, 7.2, 9.9], figure).data
