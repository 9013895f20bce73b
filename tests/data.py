"""Reads the bundled and reference data without the package's own reader."""

import csv
from functools import cache
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parent.parent


def rows(path):
    with (ROOT / path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@cache
def column(path, name):
    return np.array([float(row[name]) for row in rows(path)])
