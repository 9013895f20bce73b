"""A sentence for the methods section of a paper."""

import math

from bwcore.common.digits import number
from bwcore.common.phrases import listed
from bwcore.common.resources import VERSION
from bwcore.figures.analysis import Analysis
from bwcore.figures.group_comparison import Comparison
from bwcore.figures.names import AUTO, OWN, about_options
from bwcore.io.row_filter import described
from bwcore.numerics.kernels import KERNELS
from bwcore.sample import measurements_of
from bwcore.selectors.auto.choice import steps_taken
from bwcore.selectors.dependent_rows import units
from bwcore.selectors.option_kinds import base_of, has_units
from bwcore.selectors.registry import RULES, SELECTORS
from bwcore.spectrum.integrals import spectrum_of
from bwcore.takeaway.origin import Origin

SOFTWARE = f"Bandwidth Explorer (bwcore {VERSION})"


def methods_text(analysis: Analysis, origin: Origin, method: str, h: float) -> str:
    """Everything needed to repeat the estimate, as plain text. `method` chose `h`, or is OWN."""
    first = f"We estimated the density of {_subject(analysis, origin)} with {_kernel(analysis, h)}, "
    first += f"chosen by eye in {SOFTWARE}." if method == OWN else f"chosen by {_chooser(analysis, method)}."
    sentences = [first, *treatment(analysis, origin), *(_route(analysis) if method == AUTO else ())]
    if (step := analysis.sample.step) and method != OWN and SELECTORS[base_of(method)].family != RULES:
        sentences.append(f"The selection allowed for rounding to {analysis.axis.units.rounding(step)}.")
    if method != OWN:
        sentences += _dependence(analysis, origin, allowed=SELECTORS[base_of(method)].uses_floor)
    return " ".join(sentences)


def adaptive_methods_text(analysis: Analysis, origin: Origin) -> str:
    """The same for the adaptive curve."""
    if analysis.width_varies:
        kernel = "bias-corrected Gaussian kernels whose width varies along the axis"
    else:
        h = analysis.said(analysis.typical_h, 4)
        kernel = f"here a Gaussian kernel of bandwidth (standard deviation) h = {h}"
    first = (
        f"We estimated the density of {_subject(analysis, origin)} with the adaptive estimate of {SOFTWARE}: "
    )
    did = analysis.adaptive_notes("fixed", *["width"] * analysis.width_varies, "point_mass", "edge", "stray")
    did = [
        *did,
        *(() if analysis.width_varies else _route(analysis)),
        *_dependence(analysis, origin, allowed=True),
    ]
    return " ".join(
        [f"{first}{kernel}.", *treatment(analysis, origin, reflected=not analysis.width_varies), *did]
    )


def groups_methods_text(found: Comparison, origin: Origin) -> str:
    """The same for the curves of groups."""
    whole, settings, shared, request = found.whole, found.settings, found.chosen.shared, origin.request
    chooser = _chooser(whole, settings.method)
    if settings.adaptive:
        how = f"the adaptive estimate of {SOFTWARE}, applied to each group alone"
    elif shared is None:
        how = f"the {KERNELS[whole.kernel].label} kernel and a bandwidth for each group, chosen by {chooser}"
    elif math.isnan(shared):
        return f"There is no estimate, since {chooser} found no bandwidth."
    elif settings.sharing == "whole":
        how = f"{_kernel(whole, shared)}, chosen for all the values together by {chooser}"
    else:
        mean = "the geometric mean, weighted by share, of the groups' own bandwidths"
        how = f"{_kernel(whole, shared)}: {mean}, chosen by {chooser}"
    size = f"n = {whole.sample.n:,} in all" + f"; weighted by “{request.weights}”" * bool(request.weights)
    divided, pooled = found.groups.relative, settings.sharing == "whole"
    with_bounds = ", and so were its bounds" * any(request.bounds)
    sentences = [
        f"We estimated the density of {origin.subject} ({size}) with {how}.",
        *treatment(whole, origin, reflected=not settings.adaptive, divided=divided),
        *[f"Each group was divided by its mean before it was smoothed{with_bounds}."] * divided,
        *(_route(whole) if settings.method == AUTO and pooled and not settings.adaptive else ()),
        *_dependence(whole, origin, allowed=SELECTORS[settings.method].uses_floor, pooled=pooled),
        *["Each curve was scaled by its group's share."] * settings.by_share,
    ]
    return " ".join(sentences)


def _dependence(analysis: Analysis, origin: Origin, *, allowed: bool, pooled: bool = True) -> list[str]:
    if (clusters := measurements_of(analysis.sample).noise.clusters) is None:
        return []
    column = origin.request.clusters
    what = "serial dependence" if clusters.block else f"clustering{f' by “{column}”' if column else ''}"
    if not allowed:
        return [f"This selector takes the rows as independent, and made no allowance for {what}."]
    between = (
        units(clusters) if pooled else f"each group's {'blocks of rows' if clusters.block else 'clusters'}"
    )
    return [f"To allow for {what}, noise was measured between {between}."]


def _subject(analysis: Analysis, origin: Origin) -> str:
    sample = analysis.sample
    size = f"n = {sample.n:,}"
    if origin.request.weights is not None:
        size += f"; weighted by “{origin.request.weights}”, effective n = {number(sample.n_effective)}"
    return f"“{analysis.label}” ({size})"


def _kernel(analysis: Analysis, h: float) -> str:
    kernel = KERNELS[analysis.kernel]
    if not kernel.compact:
        return f"a Gaussian kernel of bandwidth (standard deviation) h = {analysis.said(h, 4)}"
    name = "an Epanechnikov" if kernel.name == "epanechnikov" else f"a {kernel.name}"
    equivalent = f"equivalent to a Gaussian bandwidth of h = {analysis.said(h, 4)}"
    return f"{name} kernel of half-width {analysis.said(kernel.width(h), 4)}, {equivalent}"


def _chooser(analysis: Analysis, method: str) -> str:
    if method == AUTO:
        return f"the recommended rule of {SOFTWARE}"
    chooser = f"the selector {SELECTORS[base_of(method)].cited} in {SOFTWARE}"
    if base_of(method) == method:
        return chooser
    units = f", in {analysis.axis.h_units}" * (has_units(method) and not analysis.axis.is_linear)
    return f"{chooser}, with {about_options(method)}{units}"


def _route(analysis: Analysis) -> list[str]:
    return [step.sentence(analysis.axis) for step in steps_taken(spectrum_of(analysis.sample))]


def treatment(
    analysis: Analysis, origin: Origin, *, reflected: bool = True, divided: bool = False
) -> list[str]:
    """A sentence for each thing done to the values before they were smoothed.

    A sample of groups that were `divided` by their means no longer has the units and bounds that were given.
    """
    exact, sentences = (origin.values.units if divided else analysis.axis.units).exact, []
    if origin.request.where:
        sentences.append(f"Only the {described(origin.request.where)} were used.")
    sentences += [f"The {one} were left out." for one in origin.beyond]
    if origin.aside:
        sentences.append(
            f"Values equal to {listed([exact(at.value) for at in origin.aside])} were set aside."
        )
    if analysis.axis.treatment:
        sentences.append(analysis.axis.treatment)
    given = origin.request.bounds if divided else analysis.sample.bounds
    ends = [end for end in analysis.axis.held(given) if end is not None]
    if ends:
        bounds = f"bound{'s' * (len(ends) > 1)} {listed([exact(end) for end in ends])}"
        sentences.append(
            f"The data were reflected at the {bounds}." if reflected else f"The curve ends at the {bounds}."
        )
    return sentences
