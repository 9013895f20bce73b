"""Remarks that travel with a sample or a result."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Note:
    """One remark on a sample or a result.

    Attributes
    ----------
    kind : str
        What programs match on, such as "missing", "stray" or "heaped".
    text : str
        What people read, as plain text. `str(note)` gives it too.
    value : float or None
        The number that the remark is about, such as a stray point or a suggested bound.

    Examples
    --------
    >>> import bwcore
    >>> note = bwcore.Sample([1.2, None, 2.9, 2.35]).notes[0]
    >>> note.kind, str(note)
    ('missing', 'Left out: 1 missing value.')
    """

    kind: str
    text: str
    value: float | None = None

    def __str__(self) -> str:
        return self.text
