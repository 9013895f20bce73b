"""The game's running score."""

from collections.abc import Collection
from dataclasses import dataclass

from bwcore.common.digits import percent
from bwcore.common.phrases import counted


@dataclass(frozen=True)
class Round:
    """How one guess did: a point for each of the `rivals` whose error was larger."""

    points: int
    rivals: int


def running_score(rounds: Collection[Round]) -> str:
    """Markdown."""
    if not rounds:
        return "**Score:** a point for each selector you beat."
    points, rivals = sum(one.points for one in rounds), sum(one.rivals for one in rounds)
    return (
        f"**Score: {points} of {rivals}** ({percent(points / rivals)}) after {counted(len(rounds), 'round')}."
    )
