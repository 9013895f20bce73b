"""Plain-text tables whose remarks are given once, beneath."""

from collections.abc import Container, Iterable, Sequence


def footnoted(
    header: Sequence[str], rows: Iterable[tuple[Sequence[str], Iterable[object]]], right: Container[int]
) -> tuple[list[str], dict[str, str]]:
    """The table's lines, and each remark under its mark. A row is its cells and its remarks.

    `right` holds the columns that are aligned to the right.
    """
    marks: dict[str, str] = {}
    table = [(header, "")]
    for cells, remarks in rows:
        table.append((cells, " ".join(marks.setdefault(str(one), f"[{len(marks) + 1}]") for one in remarks)))
    widths = [max(map(len, column)) for column in zip(*(cells for cells, _ in table), strict=True)]
    lines = []
    for cells, marked in table:
        padded = (f"{cell:{'>' if at in right else '<'}{widths[at]}}" for at, cell in enumerate(cells))
        lines.append(f"{'  '.join(padded)}  {marked}".rstrip())
    return lines, {mark: remark for remark, mark in marks.items()}
