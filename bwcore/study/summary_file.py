"""A study's summary as CSV: a row for each density, size and selector."""

from bwcore.io.write import csv_text
from bwcore.study.measured import UNKNOWN
from bwcore.study.results import Results
from bwcore.study.summary import summarise

_PLAIN = ("density", "n", "selector", "replications", "failures", "h_mise")
_MEASURED = ("mean_h", "sd_h", "ratio", "relative_error", "regret", "correlation", "several", "c")


def summary_csv(results: Results) -> bytes:
    """Columns are named as in `Summary`, and each figure is followed by its standard error."""
    header = [
        *_PLAIN,
        *(name + part for name in _MEASURED for part in ("", "_se")),
        "c_low",
        "c_high",
        "seed",
    ]
    rows = (
        [
            *(getattr(one, name) for name in _PLAIN),
            *(part for name in _MEASURED for part in getattr(one, name) or UNKNOWN),
            *one.c_interval,
            results.study.seed,
        ]
        for one in summarise(results)
    )
    return csv_text(header, rows).encode()
