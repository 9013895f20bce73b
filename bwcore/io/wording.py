"""Pieces of the sentences that describe a file."""

from collections.abc import Sequence


def quoted(text: str, limit: int = 40) -> str:
    """A user's text in quotes, on one line and cut to length."""
    text = " ".join(text[: 4 * limit].split())
    return f"“{text}”" if len(text) <= limit else f"“{text[: limit - 1]}…”"


def listed(names: Sequence[str], limit: int = 12) -> str:
    more = f" and {len(names) - limit:,} more" if len(names) > limit else ""
    return ", ".join(map(quoted, names[:limit])) + more
