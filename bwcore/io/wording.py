"""Pieces of the sentences that describe a file."""

from collections.abc import Sequence


def quoted(text: str, limit: int = 40) -> str:
    """A user's text in quotes, on one line and cut to length."""
    text = " ".join(text[: 4 * limit].split())
    return f"“{text}”" if len(text) <= limit else f"“{text[: limit - 1]}…”"


def listed(names: Sequence[str], limit: int = 12) -> str:
    more = f" and {len(names) - limit:,} more" if len(names) > limit else ""
    return ", ".join(map(quoted, names[:limit])) + more


def with_reasons(reasons: dict[str, str], limit: int = 6) -> str:
    """Columns, each followed by what it holds."""
    clauses = [f"{quoted(name)} {reason}" for name, reason in list(reasons.items())[:limit]]
    more = f"; and {len(reasons) - limit:,} more" if len(reasons) > limit else ""
    return "; ".join(clauses) + more


def not_offered(reasons: dict[str, str], limit: int = 6) -> str:
    return f"Columns not offered: {with_reasons(reasons, limit)}."
