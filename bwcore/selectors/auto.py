"""The recommended bandwidth: a declared combination of published selectors."""

import math

from bwcore.diagnostics.ties import ties
from bwcore.notes import Note
from bwcore.sample import Sample
from bwcore.selectors.doubts import COMB_BELOW
from bwcore.selectors.heaps import above_heaps
from bwcore.selectors.registry import RECOMMENDED, selector
from bwcore.selectors.result import Selection
from bwcore.selectors.selection import select


def _answers(sample: Sample, *methods: str) -> dict[str, float]:
    found = {method: select(sample, method).h for method in methods}
    return {method: h for method, h in found.items() if math.isfinite(h)}


@selector(
    "auto",
    "Recommended",
    RECOMMENDED,
    formula=r"h = \sqrt{h_{\mathrm{lwl}}\,h_{\mathrm{csm}}}",
    source="Bandwidth Explorer",
)
def auto(sample: Sample) -> Selection:
    found = ties(sample)
    tied = sample.has_ties and sample.spectrum.tie_floor * sample.n_effective > 1.5
    used = (
        ({above_heaps(sample)[0]: above_heaps(sample)[1]} if found.heaping * found.repeats > 1 else {})
        or _answers(sample, *(["sj"] if tied else ["lwl", "csm"]))
        or _answers(sample, "dpi")
        or _answers(sample, "silverman")
    )
    h = math.exp(sum(map(math.log, used.values())) / len(used))
    why = (
        f"It is the geometric mean of {' and '.join(used)}." if len(used) > 1 else f"It follows {min(used)}."
    )
    if (step := sample.smoothing_step) is not None and h < COMB_BELOW * step:
        h = COMB_BELOW * step
        why = f"It is held at {COMB_BELOW} of the rounding step, below which the estimate would be a comb."
    others = [*_answers(sample, "sj", "lwl", "csm").values(), h]
    agreement = f"It and the adaptive selectors lie between {min(others):.3g} and {max(others):.3g}."
    return Selection(h, evidence={"used": used}, notes=(Note("why", why), Note("agreement", agreement)))
