"""Whether a rerun agrees with its paper, in a sentence."""

from bwcore.study.papers.paper import Paper
from bwcore.study.results import Results
from bwcore.study.tables import Table, Tally

_MOSTLY, _PARTLY = 0.8, 0.2  # Shares of the comparisons that came out clearly one way or the other.


def agreement(paper: Paper, results: Results, tables: list[Table]) -> str:
    """`tables` are the paper's, for these results."""
    tallies = [table.tally for table in tables if table.tally and any(table.tally)]
    if not results.ready or not tallies:
        return "It is too early to say whether this agrees with the paper."
    agree, unclear, differ = total = Tally(*map(sum, zip(*tallies, strict=True)))
    if paper.counted is None:
        detail = f"its claims hold in {agree:,} of {sum(total):,} cases and fail in {differ or 'none'}"
        detail += f", with {unclear:,} too close to call" * bool(unclear)
    else:
        share = f"{agree:,} of" if differ else "all"
        detail = f"{share} {sum(total):,} {paper.counted} are within Monte Carlo error of the printed ones"
    text = f"{'This' if results.complete else 'So far this'} {_verdict(total)} the paper: {detail}."
    study, full = results.study, paper.design.replications
    fewest = min(results.count(density, n) for density in study.densities for n in study.sizes)
    if fewest < full / 2:
        text += f" With {fewest:,} samples a case, of the full study's {full:,}, only large gaps can show."
    return text


def _verdict(tally: Tally) -> str:
    if not tally.differ:
        return "agrees with" if tally.agree else "neither confirms nor contradicts"
    share = tally.agree / (tally.agree + tally.differ)
    if share >= _MOSTLY:
        return "mostly agrees with"
    return "agrees only in part with" if share >= _PARTLY else "does not agree with"
