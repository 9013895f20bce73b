"""Remarks that travel with a sample or a result."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Note:
    """One remark. Programs match on `kind`; people read `str(note)`, which is plain text."""

    kind: str
    text: str

    def __str__(self) -> str:
        return self.text
