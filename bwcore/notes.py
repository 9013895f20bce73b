"""Remarks that travel with a sample or a result."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Note:
    """One remark. Programs match on `kind`; people read `str(note)`, which is plain text.

    value: the number that the remark is about, such as a stray point or a suggested bound.
    """

    kind: str
    text: str
    value: float | None = None

    def __str__(self) -> str:
        return self.text
