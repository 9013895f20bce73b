"""Values that were copied from a console, as Python, NumPy, pandas or R print them."""

import re

from bwcore.errors import DataError

_OPENING = re.compile(rb"\s*(?:[\w.]+\s*(?:=|<-)\s*)?(?:(?:np\.)?array\(\s*\[|c\(|\[|\(|\{)(?=\s*[-+.\dNn])")
_CLOSING = re.compile(rb"[\])}](?:,\s*shape=\(\d+,\))?(?:,\s*dtype=\w+)?\)?;?\s*\Z")
_R_POSITION = re.compile(rb"^ *\[\d+\] ", re.MULTILINE)
_NUMPY_SCALAR = re.compile(rb"np\.(?:float|u?int)\d+\(([^()]*)\)")
_ELLIPSIS = re.compile(rb"[\s,]\.\.\.[\s,]")
# The last lines of a pandas series, a pandas frame, an R vector or frame, and a tibble.
_SHORTENED = re.compile(
    rb"Length: \d+, dtype: .*\s*\Z|^\.\.+ +\.\.\..*\n(?:.*\n)+\[\d+ rows x \d+ columns\]\s*\Z"
    rb"|^ *\[ reached .*max\.print.* omitted |^# \S+ (?:with )?[\d,]+ more rows",
    re.MULTILINE,
)
_TAIL_BYTES = 4000


def refuse_shortened(data: bytes) -> None:
    if _SHORTENED.search(data, max(0, len(data) - _TAIL_BYTES)):
        raise _shortened()


def unwrap(data: bytes) -> bytes | None:
    """The values of a vector; None if this is not one."""
    if re.match(rb"\s*\[1\] ", data):
        return _R_POSITION.sub(b"", data)
    opening, closing = _OPENING.match(data), _CLOSING.search(data, max(0, len(data) - 200))
    if not opening or not closing:
        return None
    values = _NUMPY_SCALAR.sub(rb"\1", data[opening.end() : closing.start()])
    if re.search(rb"[\])}]", values):
        return None
    if _ELLIPSIS.search(values):
        raise _shortened()
    return b"\n" * opening[0].count(b"\n") + values + b"\n"


def _shortened() -> DataError:
    return DataError(
        "This is a shortened printout, which leaves values out. Save them all to a CSV file, and open that."
    )
