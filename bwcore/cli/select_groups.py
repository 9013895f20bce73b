"""`bwcore select --by`: n and h for each group."""

import argparse
import json
import math
from collections.abc import Mapping, Sequence
from typing import Any

from bwcore.cli import data_arguments, file_arguments
from bwcore.cli.console import printable
from bwcore.cli.layout import figure, json_entry, table, wrapped
from bwcore.common.digits import brief
from bwcore.figures.names import about_h
from bwcore.groups import Groups, smoothing
from bwcore.groups.listing import Line, listing
from bwcore.numerics.kernels import KERNELS, Kernel
from bwcore.sample import Sample, measurements_of

Methods = Mapping[str, tuple[str, dict[str, Any]]]
Tables = Mapping[str, Sequence[Line]]

_LONGEST_LABEL = 60


def run(args: argparse.Namespace, methods: Methods) -> int:
    source, prepared = data_arguments.load(args, reserved=(args.by,))
    column, by, whole = prepared.request.column, source.find(args.by), prepared.sample
    groups = prepared.groups(by)
    tables = listings(groups, methods)
    notes = [str(note) for note in data_arguments.notes(prepared)]
    kernel = KERNELS[args.kernel]
    if args.json:
        found = {"n": whole.n, "column": column, "by": by, "notes": notes}
        found |= data_arguments.where_json(prepared.request) | data_arguments.unit_json(prepared.units)
        print(json.dumps(found | _as_json(groups, tables, kernel), indent=2, allow_nan=False))
        return 0
    heading = f"{file_arguments.file_name(args)}, “{column}” by “{by}”: {whole.n:,} values"
    heading += data_arguments.about_rows(prepared.request)
    lines = [*wrapped(heading), *wrapped(" ".join(source.how))]
    lines += [line for note in notes for line in wrapped(note, "  * ")]
    print("\n".join([*lines, "", *as_lines(tables, kernel, [groups.whole], "group")]))
    return 0


def listings(groups: Groups, methods: Methods) -> Tables:
    return {
        text: listing(groups, smoothing(groups, name, "own", **options))
        for text, (name, options) in methods.items()
    }


def _as_json(groups: Groups, tables: Tables, kernel: Kernel) -> dict[str, Any]:
    def selectors(at: int) -> dict[str, Any]:
        row = {name: lines[at] for name, lines in tables.items()}
        return {name: json_entry(one.h, one.status, one.notes, kernel) for name, one in row.items()}

    members = [
        {
            "label": group.label,
            "n": group.n,
            "share": group.share,
            "notes": [group.problem] if group.sample is None else list(map(str, group.sample.notes)),
            "selectors": selectors(at),
        }
        for at, group in enumerate(groups.members)
    ]
    return {"selectors": selectors(-1), "groups": members}


def as_lines(tables: Tables, kernel: Kernel, samples: Sequence[Sample], noun: str) -> list[str]:
    """`samples` give the units of h, and `noun` says what a line is."""
    rows = []
    for lines in zip(*tables.values(), strict=True):
        first = lines[0]
        texts = dict.fromkeys(
            note if all(note in other.notes for other in lines) else f"{name}: {note}"
            for name, line in zip(tables, lines, strict=True)
            for note in line.notes
        )
        label = printable(first.label)
        label = label if len(label) <= _LONGEST_LABEL else f"{label[: _LONGEST_LABEL - 11]}…{label[-10:]}"
        share = "–" if math.isnan(first.share) else f"{first.share:.1%}"
        cells = [label, f"{first.n:,}", share, *(figure(line.h, line.units) for line in lines)]
        rows.append((cells, texts))
    header = [noun, "n", "share", *(f"h ({printable(name)})" for name in tables)]
    alike = (
        f" The {kernel.label} kernel smooths alike at a half-width of {brief(kernel.width(1), 4)} h."
        * kernel.compact
    )
    units, *others = {about_h(measurements_of(sample).axis) for sample in samples}
    units = f"h is the standard deviation of a Gaussian kernel, in each {noun}'s units." if others else units
    key = f"{units}{alike} To compare shapes, smooth every {noun} with one h."
    return table(header, rows, range(1, len(header)), key)
