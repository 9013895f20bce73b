"""Groups to compare, each a Sample of its own or marked with the reason why it cannot be one."""

from dataclasses import dataclass, field

from bwcore.sample import Sample
from bwcore.sample.units import NUMBERS, Units


@dataclass(frozen=True, eq=False)
class Group:
    """One member of `Groups`.

    Attributes
    ----------
    label : str
    n : int
        Its number of observations.
    share : float
        Its part of all the observations, or of their weight.
    mean : float
        Of the values as given, before any division by it. With a period, it is taken along the circle.
    median : float
        Of the values that are smoothed, in the data's units; NaN if there are none.
    sample : Sample or None
        None if the group has no density.
    problem : str or None
        Why it has none.

    Examples
    --------
    >>> from bwcore import groups
    >>> groups.split([1.2, 1.9, 6.1], by=["a", "a", "b"]).members[1].problem
    'It has only one value, 6.1.'
    """

    label: str
    n: int
    share: float
    mean: float
    median: float
    sample: Sample | None = field(repr=False)
    problem: str | None = None


@dataclass(frozen=True, eq=False)
class Groups:
    """Samples to compare, as `split` and `from_columns` return them.

    Attributes
    ----------
    members : tuple of Group
    whole : Sample
        All their values together.
    relative : bool
        Whether each group was divided by its mean.

    Examples
    --------
    >>> from bwcore import groups
    >>> both = groups.split([1.2, 1.9, 2.85, 6.1, 6.6, 7.9], by=["a", "a", "a", "b", "b", "b"])
    >>> both.whole.n, [group.share for group in both.members]
    (6, [0.5, 0.5])
    """

    members: tuple[Group, ...]
    whole: Sample
    relative: bool
    _units: Units = field(default=NUMBERS, repr=False)  # Of the values as given.
