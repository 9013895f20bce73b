"""What a simulation's figures show, in plain sentences."""

import math

import numpy as np

from bwcore.common.digits import number
from bwcore.common.phrases import counted, listed
from bwcore.study.measured import paired_excess
from bwcore.study.reporting import left_out, selector_label
from bwcore.study.results import Results
from bwcore.study.settings import ADAPTIVE, density_label, find_density, with_one_h
from bwcore.study.summary import Summary, convergence, summarise
from bwcore.study.theory import theoretical_slope

NO_ANSWER = "No selector has given a bandwidth here."


def _answering(results: Results, density: str, n: int) -> list[Summary]:
    return [one for one in summarise(results, density, n) if one.replications - one.failures > 1]


def about_bandwidths(results: Results, density: str, n: int) -> str:
    if not with_one_h(results.study.selectors):
        return "The adaptive curve has no single h to draw. See Errors and Regret."
    summaries = [one for one in _answering(results, density, n) if one.selector != ADAPTIVE]
    return f"{_about_spreads(summaries)} {left_out(results.study)}".rstrip()


def _about_spreads(summaries: list[Summary]) -> str:
    if not summaries:
        return NO_ANSWER
    off = max(summaries, key=lambda one: abs(math.log(one.ratio.value)))
    loose = max(summaries, key=lambda one: one.sd_h.value)
    names = [selector_label(one.selector) for one in (off, loose)]
    ratio, spread = number(off.ratio.value), number(100 * loose.sd_h.value / loose.h_mise, 2)
    if len(summaries) == 1:
        return f"{names[0]} averages {ratio} times the best bandwidth, give or take {spread}% of it."
    return (
        f"{names[0]} is furthest off on average, at {ratio} times the best bandwidth. "
        f"{names[1]} varies most (sd {spread}% of the best)."
    )


def about_tracking(results: Results, density: str, n: int) -> str:
    """Whether the selectors follow each sample's own best bandwidth."""
    known = [
        one.correlation for one in summarise(results, density, n) if not math.isnan(one.correlation.value)
    ]
    if not known:
        return "A correlation needs three samples, and bandwidths that vary."
    against, along = (sum(side * r.value > 2 * r.error for r in known) for side in (-1, 1))
    of = f"of {counted(len(known), 'selector')}"
    if against:
        text = f"For {against} {of} the correlation is clearly negative: where a sample calls for a wider h, "
        text += "the choice tends to be narrower."
    else:
        text = "No correlation is clearly negative here."
    return f"{text}{f' For {along} it is clearly positive.' * bool(along)} {left_out(results.study)}".rstrip()


def about_errors(results: Results, n: int) -> str:
    """Who has the least mean ISE on each density, where the lead is clear."""
    study = results.study
    leads: dict[str, list[str]] = {}
    for density in study.densities:
        runs = results.runs(density, n)
        # A selector that fails on the hard samples must not win on the rest.
        ranked = sorted(
            (one for one in _answering(results, density, n) if not one.failures),
            key=lambda one: one.regret.value,
        )
        if len(ranked) > 1:
            gaps = [paired_excess(runs[one.selector].ise, runs[ranked[0].selector].ise) for one in ranked[1:]]
            if all(gap.value > 2 * gap.error for gap in gaps):
                leads.setdefault(ranked[0].selector, []).append(density_label(density, study.densities))
    if not leads:
        return "No selector's mean error is below all the others' by more than the Monte Carlo error."
    parts = [
        f"{selector_label(selector)} on {listed(won) if len(won) < 3 else f'{len(won)} densities'}"
        for selector, won in leads.items()
    ]
    close = len(study.densities) - sum(map(len, leads.values()))
    rest = f" On {counted(close, 'density', 'densities')} it is too close to call." if close else ""
    return f"The least mean error, among selectors that never failed: {'; '.join(parts)}.{rest}"


def about_regret(results: Results, n: int) -> str:
    study = results.study
    by_selector: dict[str, list[Summary]] = {}
    for density in study.densities:
        for one in _answering(results, density, n):
            by_selector.setdefault(one.selector, []).append(one)
    if not by_selector:
        return NO_ANSWER
    worst = {name: max(own, key=lambda one: one.regret.value) for name, own in by_selector.items()}
    costliest = max(worst.values(), key=lambda one: one.regret.value)
    where = density_label(costliest.density, study.densities)
    name = selector_label(costliest.selector)
    text = f"The costliest choice is {name} on {where}, at {costliest.regret} times the error."
    reliable = [
        worst[name]
        for name, own in by_selector.items()
        if len(own) == len(study.densities) and not any(one.failures for one in own)
    ]
    if len(reliable) > 1:
        safest = min(reliable, key=lambda one: one.regret.value)
        name = selector_label(safest.selector)
        text += f" {name} has the mildest worst case in these samples, {safest.regret}."
    return text


def about_rates(results: Results, density: str) -> str:
    return f"{_about_slopes(results, density).rstrip()} {left_out(results.study)}".rstrip()


def _about_slopes(results: Results, density: str) -> str:
    study, summaries = results.study, summarise(results, density)
    slopes = {
        name: convergence([one for one in summaries if one.selector == name])[0] for name in study.selectors
    }
    slopes = {name: slope for name, slope in slopes.items() if np.isfinite(slope).all()}
    if not slopes:
        return "A slope needs answers at two sample sizes or more."
    stuck = [selector_label(name) for name, slope in slopes.items() if slope.value > 2 * slope.error]
    truth = find_density(density)
    expected = {name: theory for name in slopes if (theory := theoretical_slope(name, truth)) is not None}
    agree = sum(
        abs(slopes[name].value - theory) <= 2 * slopes[name].error for name, theory in expected.items()
    )
    text = f"The relative error grows with n for {listed(stuck)}. " if stuck else ""
    if expected:
        text += (
            f"Fitted slopes within Monte Carlo error of theory: {agree} of {len(expected)}. "
            "The theory is for very large n, and a smooth density."
        )
    return text or "There is no theoretical rate to compare these slopes with."
