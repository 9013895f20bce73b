"""Shorthand for the tests of reading."""

import numpy as np

from bwcore.io import Overrides, read_table


def table_of(content, **overrides):
    return read_table(content.encode() if isinstance(content, str) else content, Overrides(**overrides))


def numbers_of(content, column=None, **overrides):
    table = table_of(content, **overrides)
    return table.numbers(column or table.default_column)


def values_of(content, column=None, **overrides):
    values = numbers_of(content, column, **overrides).values
    return values[~np.isnan(values)].tolist()


def lines(*rows):
    return "".join(f"{row}\n" for row in rows)


def said(thing):
    return " ".join([*getattr(thing, "how", ()), *map(str, thing.notes)])
