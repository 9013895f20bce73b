"""A study as tidy CSV: one row per replication and selector.

Every row carries the file's format and the release that computed it; the first also carries the settings.
A run only ever appends whole replications, so an interruption can damage nothing but the last one.
"""

import csv
import io
import math
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import numpy as np

from bwcore.common.arguments import check_kind
from bwcore.errors import DataError
from bwcore.io.write import csv_text
from bwcore.study.results import MEASURES, YARDSTICKS, Replication, Results, Task, check_results
from bwcore.study.settings import ADAPTIVE, Study

# The columns are the same in both. A reader of the first would take a row with no h for a failure, so a
# study of the adaptive curve, and no other, is written in the second.
FORMATS = FIRST_FORMAT, ADAPTIVE_FORMAT = "1", "2"
COLUMNS = (
    *("density", "n", "replication", "selector", "status"),
    *MEASURES,
    *YARDSTICKS,
    *("notes", "seed", "version", "format", "settings"),
)
_HEADER = csv_text(COLUMNS, []).encode()


def to_csv(results: Results) -> bytes:
    """Write the finished replications in a fixed order, a row for each selector in each.

    Parameters
    ----------
    results : Results

    Returns
    -------
    bytes
        A CSV file that `load` opens, and that `simulate` and the command line can resume.

    Examples
    --------
    >>> from bwcore.study import Study, simulate, to_csv
    >>> results = simulate(Study(["claw"], [100], ["cv", "sj"], replications=5), workers=1)
    >>> to_csv(results)[:40]
    b'density,n,replication,selector,status,h,'
    """
    check_results(results)
    return _HEADER + _encoded(results.study, results, with_settings=True)


def load(source: str | os.PathLike[str] | bytes) -> Results:
    """Open a saved study, finished or not.

    Parameters
    ----------
    source : str, path or bytes
        The file's path, or its content.

    Returns
    -------
    Results

    Examples
    --------
    >>> from bwcore.study import Study, load, simulate, to_csv
    >>> results = simulate(Study(["claw"], [100], ["cv", "sj"], replications=5), workers=1)
    >>> load(to_csv(results)).study == results.study
    True
    """
    check_kind("source", source, str | os.PathLike | bytes, "the path of a saved study, or its bytes")
    results, _ = _parse(source if isinstance(source, bytes) else Path(source).read_bytes())
    if results is None:
        raise DataError("The file holds no finished replication.")
    return results


class Output:
    """A file that a run resumes from and appends to."""

    def __init__(self, file: BinaryIO, study: Study) -> None:
        file.seek(0)
        saved, self._intact = _parse(file.read())
        if saved is not None and saved.study != study:
            raise DataError(
                f"The output file holds a study with other settings ({saved.study.difference(study)}). "
                "It was left as it is; choose another file."
            )
        self.results = Results(study) if saved is None else saved
        self._file = file

    def append(self, replications: list[Replication]) -> None:
        text = _encoded(self.results.study, replications, with_settings=self._intact == 0)
        if self._intact == 0:
            text = _HEADER + text
        self._file.truncate(self._intact)
        self._file.write(text)
        self._file.flush()
        os.fsync(self._file.fileno())
        self._intact += len(text)


@contextmanager
def output(path: str | os.PathLike[str], study: Study) -> Iterator[Output]:
    if Path(path).exists() and not Path(path).is_file():
        raise DataError(f"The output must be an ordinary file, which {path} is not.")
    with open(path, "a+b") as file:
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise DataError(f"Another run is writing to {path}.") from None
        yield Output(file, study)


def _format_of(study: Study) -> str:
    return ADAPTIVE_FORMAT if ADAPTIVE in study.selectors else FIRST_FORMAT


def _encoded(study: Study, replications: Iterable[Replication], *, with_settings: bool) -> bytes:
    def rows() -> Iterator[list[object]]:
        settings = study.to_json() if with_settings else ""
        for one in replications:
            each = zip(study.selectors, one.statuses, one.measures.tolist(), one.notes, strict=True)
            for selector, status, measures, notes in each:
                numbers = [int(x) if x.is_integer() and x < 1e9 else x for x in (*measures, *one.yardsticks)]
                yield [
                    *one.task,
                    selector,
                    status,
                    *numbers,
                    notes,
                    study.seed,
                    one.version,
                    _format_of(study),
                    settings,
                ]
                settings = ""

    return csv_text([], rows()).encode()


def _parse(data: bytes) -> tuple[Results | None, int]:
    """The whole replications in a file, and the number of bytes up to the end of the last of them."""
    if _HEADER.startswith(data):
        return None, 0
    results: Results | None = None
    intact, pending = 0, []
    seen: set[Task] = set()
    for line, end, row in _rows(data):
        try:
            if results is None:
                results = Results(Study.from_json(row["settings"]))
            pending.append(row)
            if len(pending) == len(results.study.selectors):
                finished = _replication(results.study, pending)
                if finished.task in seen:
                    raise ValueError("it repeats a replication")
                seen.add(finished.task)
                results.add([finished])
                intact, pending = end, []
        except (ValueError, OverflowError) as error:
            raise DataError(f"The saved study is damaged at line {line}: {str(error).rstrip('.')}.") from None
    return results, intact


def _rows(data: bytes) -> Iterator[tuple[int, int, dict[str, str]]]:
    """Each whole line after the header: its number, the offset of its end, and its cells."""
    stream = io.BytesIO(data)
    lines = (line.decode(errors="replace") for line in stream if line.endswith(b"\n"))
    reader = csv.reader(lines)
    try:
        header = [name.removeprefix("\ufeff") for name in next(reader, [])]
        if not {"format", "settings"} <= set(header):
            raise DataError("The file is not a study saved by bwcore.")
        for cells in reader:
            row = dict(zip(header, cells, strict=False))
            if row.get("format", "").isdecimal() and row["format"] not in FORMATS:
                raise DataError(
                    f"The study is saved in format {row['format'][:9]}, and this release reads "
                    f"formats up to {FORMATS[-1]}. Upgrade bwcore to open it."
                )
            if tuple(header) != COLUMNS:
                break
            if len(cells) != len(COLUMNS) or row["format"] not in FORMATS:
                raise DataError(
                    f"The saved study is damaged at line {reader.line_num}: its cells do not fit."
                )
            yield reader.line_num, stream.tell(), row
    except csv.Error:
        raise DataError("The file is not a study saved by bwcore.") from None
    if tuple(header) != COLUMNS:
        raise DataError("The saved study's columns have been changed.")


def _replication(study: Study, rows: list[dict[str, str]]) -> Replication:
    first = rows[0]
    task = Task(first["density"], int(first["n"]), int(first["replication"]))
    if not (task.density in study.densities and task.n in study.sizes):
        raise ValueError("its density or size is not in the settings")
    if not 1 <= task.replication <= study.replications or int(first["seed"]) != study.seed:
        raise ValueError("its replication or seed is not in the settings")
    for row, selector in zip(rows, study.selectors, strict=True):
        if row["selector"] != selector or any(row[name] != first[name] for name in Task._fields):
            raise ValueError("rows are missing or out of order")
        if row["format"] != _format_of(study):
            raise ValueError("its format does not fit its settings")
    measures = np.array([[float(row[name] or math.nan) for name in MEASURES] for row in rows])
    yardsticks = tuple(float(first[name]) for name in YARDSTICKS)
    answered = measures[~np.isnan(measures[:, 0]), :3]
    curves = [row for row in rows if row["selector"] == ADAPTIVE and row["status"] != "failed"]
    errors = [float(row["ise"] or math.nan) for row in curves]
    if not all(0 < x < math.inf for x in (*answered.ravel().tolist(), *errors, *yardsticks)):
        raise ValueError("a bandwidth or an error is not a positive number")
    statuses, notes = (tuple(sys.intern(row[name]) for row in rows) for name in ("status", "notes"))
    return Replication(task, measures, statuses, notes, yardsticks, sys.intern(first["version"]))
