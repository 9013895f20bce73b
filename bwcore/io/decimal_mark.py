"""Whether a column's comma or its point is the decimal mark."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from bwcore.io.overrides import AmbiguityError, Choice
from bwcore.io.shapes import Shapes
from bwcore.io.wording import quoted

MARK_NAMES = {".": "point", ",": "comma"}
_OTHER = {".": ",", ",": "."}
_STRAY_SHARE = 0.1


@dataclass(frozen=True)
class Context:
    """What the rest of the file says: an override, the separator, and the mark that other columns prove."""

    decimal: str | None
    separator: str | None
    elsewhere: Callable[[], str | None]


@dataclass(frozen=True)
class Verdict:
    """The marks to read by, in order of preference, and a remark if the column alone does not prove them."""

    marks: str
    remark: str = ""


def proofs(shapes: Shapes) -> dict[str, int]:
    """For each mark, the number of cells that are numbers only if it is the decimal mark."""
    pairs = list(zip(shapes.spellings, shapes.counts, strict=True))
    return {mark: sum(count for s, count in pairs if s and s.marks == mark) for mark in MARK_NAMES}


def decide(name: str, text: pa.Array, shapes: Shapes, context: Context) -> Verdict:
    if context.decimal:
        return Verdict(context.decimal)
    proved = proofs(shapes)
    likelier = max(proved, key=proved.__getitem__)
    two_way = shapes.rows([bool(s and s.two_way) for s in shapes.spellings])
    if not len(two_way):
        if min(proved.values()):
            return Verdict(likelier + _OTHER[likelier], "Both decimal points and decimal commas were read.")
        return Verdict(likelier)
    if min(proved.values()) < _STRAY_SHARE * proved[likelier]:
        return Verdict(likelier)

    example = text[int(two_way[0])].as_py()
    seen = "," if "," in example else "."
    both_seen = len({"," in s.digits for s in shapes.spellings if s and s.two_way}) > 1
    if not proved[likelier] and not both_seen and (verdict := _from_hints(example, seen, shapes, context)):
        return verdict
    raise AmbiguityError(
        f"In {quoted(name)}, the {MARK_NAMES[seen]} of {quoted(example)} could be a decimal mark "
        "or separate thousands.",
        "decimal",
        tuple(Choice(mark, f"{example} is {_plain(example, mark)}") for mark in MARK_NAMES),
    )


def _from_hints(example: str, seen: str, shapes: Shapes, context: Context) -> Verdict | None:
    """For a column in which every mark is followed by exactly three digits."""

    def because(mark: str, reason: str) -> Verdict:
        return Verdict(mark, f"{quoted(example)} was read as {_plain(example, mark)}, {reason}.")

    if _whole_below_a_thousand(shapes):
        return because(_OTHER[seen], "because the values below 1000 have no decimals")
    if mark := context.elsewhere():
        plain = mark == seen == "."
        return (
            Verdict(mark) if plain else because(mark, f"as other columns have a decimal {MARK_NAMES[mark]}")
        )
    symbols = {s.symbol for s in shapes.spellings if s} - {""}
    if symbols and symbols <= {"$", "US$", "£"} and seen == ",":
        return because(".", "as is usual with this currency")
    # Three decimals are too common to ask about, unless something else points to a European file.
    if seen == "," or context.separator == ";" or symbols - {"$", "US$", "£", "%"}:
        return None
    if context.separator == ",":
        return Verdict(".")
    return because(
        ".", "with three decimals; if the point separates thousands, set the decimal mark to a comma"
    )


def _whole_below_a_thousand(shapes: Shapes) -> bool:
    """The pattern of 735, 1,459, 320: many bare values that run up to where the marked ones start."""
    values = np.abs(shapes.values([s.marks[0] if s else "" for s in shapes.spellings]))
    bare = np.unique(values[shapes.rows([bool(s and s.digits.isdigit()) for s in shapes.spellings])])
    marked = values[shapes.rows([bool(s and s.two_way) for s in shapes.spellings])]
    in_thousands = np.where(marked < 1000, marked, marked / 1000)
    return bool(np.count_nonzero(bare >= 100) >= 5 and bare[-1] < 1000 and np.median(in_thousands) < 50)


def _plain(example: str, mark: str) -> str:
    return example.replace(_OTHER[mark], "").replace(mark, ".")
