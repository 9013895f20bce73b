"""What the recommended rule did with one sample, step by step, so that a reader can repeat it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from bwcore.common.digits import brief
from bwcore.common.phrases import listed
from bwcore.sample.axis import Axis
from bwcore.selectors.auto.averaged_cutoff import FORCE, LEVEL
from bwcore.selectors.doubts import COMB_BELOW
from bwcore.selectors.registry import SELECTORS

SHARES = 6  # A partner has one of so many in the geometric mean.
PULL = 1.5  # A partner counts as no further off than this factor, so its jumps barely reach h.
DIGIT_PREFERENCE = 1.5  # Steps. Finer detail could be a liking for certain last digits.

CORE_FORMULA = (
    r"h_0 \text{ minimising } \int_0^\infty P(\lambda)\,\big(W(h\lambda) - \Pr(\Lambda > \lambda)^2\big)^2 "
    r"d\lambda \\ p(\Lambda) \propto \exp\Big("
    rf"{FORCE} \int_0^\Lambda \frac{{nP(\lambda) - {LEVEL}}}{{\hat R(\lambda)}}\,d\lambda\Big)"
)
_DIGITS = 4


@dataclass(frozen=True)
class Drawn:
    """A selector's h. `n` is the number of observations that it was given, if not the sample's own."""

    name: str
    h: float
    n: float | None = None

    def said(self, axis: Axis) -> str:
        given = f" with n taken as {_count(self.n)}" if self.n else ""
        return f"{_length(self.h, axis)} from {SELECTORS[self.name].cited}{given}"

    @property
    def symbol(self) -> str:
        return rf"h_{{\mathrm{{{self.name.upper()}}}}}"


class Step(ABC):
    @abstractmethod
    def sentence(self, axis: Axis) -> str:
        """With every number that the step needs."""

    @property
    def formula(self) -> str:
        """In LaTeX. Empty if the step computes nothing."""
        return ""

    @property
    def drawn(self) -> tuple[Drawn, ...]:
        return ()


@dataclass(frozen=True)
class LeftOut(Step):
    values: tuple[float, ...]

    def sentence(self, axis: Axis) -> str:
        values = listed([axis.units.exact(value) for value in self.values])
        return f"Values equal to {values} were left out of the choice of h, though not of the estimate."


@dataclass(frozen=True)
class Blend(Step):
    """`core` is h₀, and `n` the number of observations that it was given, if not the sample's own."""

    core: float
    n: float | None
    partners: tuple[Drawn, ...]

    @property
    def h(self) -> float:
        h = self.core
        for partner in self.partners:
            h *= (self._held(partner) / self.core) ** (1 / SHARES)
        return h

    def _held(self, partner: Drawn) -> float:
        return min(max(partner.h, self.core / PULL), self.core * PULL)

    def sentence(self, axis: Axis) -> str:
        tied = f"With n taken as {_count(self.n)} because of ties, the" if self.n else "The"
        parts = []
        for one in self.partners:
            held = f", limited to {_length(self._held(one), axis)}" * (self._held(one) != one.h)
            parts.append(f"{one.said(axis)}{held}")
        weights = " : ".join(map(str, [SHARES - len(parts), *[1] * len(parts)]))
        return (
            f"{tied} estimate nearest to a pilot averaged over frequency cut-offs had "
            f"h₀ = {_length(self.core, axis)}. The rule combined this with {', and with '.join(parts)}. "
            f"Their geometric mean, weighted {weights}, is {_length(self.h, axis)}."
        )

    @property
    def formula(self) -> str:
        others = "".join(rf"\,{one.symbol}^{{1/{SHARES}}}" for one in self.partners)
        return (
            rf"\begin{{gathered}} h = h_0^{{{SHARES - len(self.partners)}/{SHARES}}}{others}"
            rf"\ \text{{, each held within }} h_0/{PULL} \text{{ to }} {PULL}\,h_0 \\ "
            rf"{CORE_FORMULA}\end{{gathered}}"
        )

    @property
    def drawn(self) -> tuple[Drawn, ...]:
        return self.partners


@dataclass(frozen=True)
class Taken(Step):
    """One selector's h as it stands. `usual` is its h with the sample's own n, where it was given another."""

    because: str
    source: Drawn
    usual: float | None = None

    def sentence(self, axis: Axis) -> str:
        text = f"Because {self.because}, the rule took {self.source.said(axis)}"
        if not (self.source.n and self.usual):
            return f"{text}."
        return (
            f"{text} throughout its formulas. That is {brief(self.source.h / self.usual)} times the "
            f"{_length(self.usual, axis)} that it gives with the true n."
        )

    @property
    def formula(self) -> str:
        return SELECTORS[self.source.name].formula

    @property
    def drawn(self) -> tuple[Drawn, ...]:
        return (self.source,)


@dataclass(frozen=True)
class PastDigits(Step):
    step: float
    cautious: Drawn

    @property
    def h(self) -> float:
        return min(self.cautious.h, DIGIT_PREFERENCE * self.step)

    def sentence(self, axis: Axis) -> str:
        return (
            f"As that could follow a liking for certain last digits, it was raised to the lesser of "
            f"{DIGIT_PREFERENCE} times {_step(self.step, axis)} and {self.cautious.said(axis)}."
        )

    @property
    def formula(self) -> str:
        return rf"h = \min({DIGIT_PREFERENCE}\,\text{{step}},\ {self.cautious.symbol})"

    @property
    def drawn(self) -> tuple[Drawn, ...]:
        return (self.cautious,)


@dataclass(frozen=True)
class PastComb(Step):
    step: float

    def sentence(self, axis: Axis) -> str:
        return (
            f"So that the rounding would not show as peaks, h was then raised to {COMB_BELOW} times "
            f"{_step(self.step, axis)}."
        )

    @property
    def formula(self) -> str:
        return rf"h = {COMB_BELOW}\,\text{{step}}"


@dataclass(frozen=True)
class Limited(Step):
    h: float

    def sentence(self, axis: Axis) -> str:
        return f"That lay outside the widths that these data allow, so h was set to {_length(self.h, axis)}."


def _length(h: float, axis: Axis) -> str:
    return axis.smoothed.computed(h, _DIGITS)


def _count(n: float) -> str:
    return brief(n, max(_DIGITS, len(f"{n:.0f}")))


def _step(step: float, axis: Axis) -> str:
    where = " on the log scale at the lower quartile" * (not axis.is_linear)
    return f"the rounding step ({axis.smoothed.brief(step, _DIGITS)}{where})"
