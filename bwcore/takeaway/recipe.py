"""An estimate, described so that another library can repeat it."""

import math
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from bwcore.common.digits import exact
from bwcore.common.phrases import listed
from bwcore.figures.analysis import Analysis
from bwcore.figures.canvas import Canvas
from bwcore.io.row_filter import described
from bwcore.io.time_cells import counting
from bwcore.numerics.kernels import KERNELS, Kernel
from bwcore.sample.axis import Axis
from bwcore.takeaway.axis_lines import SPELLINGS, Spelling
from bwcore.takeaway.origin import Origin

_MOST_CELLS = 2**20
_MOST_TARGETS = 2**13
_GAUSSIAN_REACH = 4.5
# Binning blurs a kernel's corners and jumps more than its smooth parts.
_CELLS_PER_H = {"gaussian": 8, "uniform": 128}


class Declined(Exception):
    """The library cannot draw this estimate. The message says why, and what to do instead."""


@dataclass(frozen=True)
class Lines:
    """Code, and a plain remark on the library's convention."""

    code: str
    remark: str


@dataclass(frozen=True)
class Program(Lines):
    """Lines whose parts serve for several curves too. `opening` reads the values; `steps` smooth x with h."""

    opening: Sequence[str]
    steps: Sequence[str]


@dataclass(frozen=True)
class Recipe:
    """Positions are on the scale that is smoothed."""

    origin: Origin
    h: float
    kernel: Kernel
    axis: Axis
    sides: Mapping[str, float]  # whichever of "lower" and "upper" is bounded, in the data's units
    window: tuple[float, float]  # the part worth drawing
    extent: tuple[float, float]  # the least and the greatest value
    summary: str  # lets the reader check that their own x is the same

    @property
    def walls(self) -> list[float]:
        return [self.axis.forward(bound) for bound in self.sides.values()]

    @property
    def spelling(self) -> Spelling:
        return SPELLINGS[self.axis.name]

    @property
    def h_comment(self) -> str:
        return f"  # {unit}" if (unit := self.axis.smoothed.name) else self.spelling.h_comment

    @property
    def turns(self) -> int:
        """How many copies of the data each way a kernel reaches on a circle, whose ends are the `sides`."""
        return math.ceil(_reach(self.kernel, self.h) / self.axis.period) if self.axis.period else 0

    @property
    def images(self) -> str:
        return "copies" if self.turns else "mirror images"

    @property
    def periods(self) -> int:
        """How often two facing mirrors must be repeated each way; 0 if one image in each is enough."""
        if len(self.walls) < 2 or self.turns:
            return 0
        reach = _reach(self.kernel, self.h)
        between = self.walls[1] - self.walls[0]
        return 0 if reach <= between else math.ceil(reach / (2 * between) + 0.5)

    @property
    def copies(self) -> int:
        """How many times over the data appear once they are reflected or wrapped."""
        if self.turns:
            return 2 * self.turns + 1
        return 2 * (2 * self.periods + 1) if self.periods else 1 + len(self.walls)

    @property
    def mirrored_span(self) -> float:
        """The length of a grid that holds the data, their images and their kernels."""
        if self.periods or self.turns:
            span = (self.copies + 2) * (self.walls[1] - self.walls[0])
        else:
            ends = [*self.extent, *(2 * wall - end for wall in self.walls for end in self.extent)]
            span = max(ends) - min(ends)
        return span + 2 * _GAUSSIAN_REACH * self.h

    @property
    def targets(self) -> int | None:
        """How many even points draw the window, summing the kernels at each. None if it takes too many."""
        count = _power_of_two(3 * (self.window[1] - self.window[0]) / self.h)
        return count if count <= _MOST_TARGETS else None

    def cells(self, span: float, library: str, instead: str = "SciPy or scikit-learn") -> int:
        """How many bins a library that bins needs over `span`."""
        cells = _power_of_two(_CELLS_PER_H.get(self.kernel.name, 32) * span / self.h)
        if cells > _MOST_CELLS:
            raise Declined(
                f"{library} bins on one even grid, which here would have to be {span / self.h:,.0f} "
                "bandwidths long: too long to resolve the curve. Set the far values aside, or use the lines "
                f"for {instead}."
            )
        return cells

    def kernel_in(self, library: str, names: Mapping[str, str]) -> str:
        """The library's name for the kernel."""
        if self.kernel.name not in names:
            raise Declined(
                f"{library} has no {self.kernel.label} kernel. Choose the Gaussian kernel: h stays the same, "
                "and the curve nearly so. Or use the lines for statsmodels or KDEpy, which have them all."
            )
        return names[self.kernel.name]

    def times_h(self, size: float) -> str:
        """A size of the kernel, written as a multiple of h."""
        return f"{size / self.h:.5g} * h" if self.kernel.compact else "h"


def recipe_for(analysis: Analysis, origin: Origin, h: float) -> Recipe:
    sample, view = analysis.sample, Canvas(analysis).view
    kernel, summary = KERNELS[analysis.kernel], values_summary(origin)
    if sample.period:
        turn = view.low, view.high
        return Recipe(
            origin, h, kernel, analysis.axis, {"lower": turn[0], "upper": turn[1]}, turn, turn, summary
        )
    lower, upper = analysis.axis.held(sample.bounds)
    scaled = analysis.axis.forward
    extent = (sample.minimum, sample.maximum)
    # The plot's view, with room for the outermost bumps unless it leaves a tail out.
    low, high = scaled(view.low), scaled(view.high)
    low = min(low, extent[0] - 3 * h) if low <= extent[0] else low
    high = max(high, extent[1] + 3 * h) if high >= extent[1] else high
    digits = 2 - math.floor(math.log10(high - low))
    low, high = round(low - 0.5 * 10**-digits, digits), round(high + 0.5 * 10**-digits, digits)
    window = (
        low if lower is None else max(low, scaled(lower)),
        high if upper is None else min(high, scaled(upper)),
    )
    # A bound that no kernel reaches changes nothing, and would only lengthen the code and its grid.
    ends = zip(("lower", "upper"), (lower, upper), extent, strict=True)
    sides = {
        side: at for side, at, last in ends if at is not None and abs(scaled(at) - last) < _reach(kernel, h)
    }
    return Recipe(origin, h, kernel, analysis.axis, sides, window, extent, summary)


def values_summary(origin: Origin) -> str:
    values, units = origin.values.columns["x"], origin.values.units
    summary = f"{values.size:,} values from {exact(values.min())} to {exact(values.max())}"
    return f"{summary} {counting(units)}".rstrip()


def provenance(origin: Origin) -> list[str]:
    """Comments, in Python and R alike, on what the file of values holds."""
    request = origin.request
    lines = [f"{origin.subject} of {origin.name}"]
    if request.where:
        lines.append(f"only the {described(request.where)}")
    lines += [f"without the {one}" for one in origin.beyond]
    if origin.aside:
        aside = [origin.values.units.exact(one.value) for one in origin.aside]
        lines.append(f"without the values equal to {listed(aside)}")
    return [f"# {''.join(map(_visible, line))}" for line in lines]


def _reach(kernel: Kernel, h: float) -> float:
    return kernel.width(h) * (1 if kernel.compact else _GAUSSIAN_REACH)


def literal(value: float) -> str:
    """A number that Python and R both read back exactly."""
    return repr(float(value)).removesuffix(".0")


def quoted(text: str) -> str:
    """A string that Python and R both read back as `text`, on one line and with nothing invisible in it."""
    return f'"{"".join(map(_escaped, text))}"'


def _escaped(char: str) -> str:
    return "\\" + char if char in '"\\' else _visible(char)


def _visible(char: str) -> str:
    # Letters stay legible. R refuses raw direction marks, and either language would break at a new line.
    if char == " " or unicodedata.category(char)[0] not in "CZ":
        return char
    return f"\\u{ord(char):04x}" if ord(char) <= 0xFFFF else f"\\U{ord(char):08x}"


def _power_of_two(at_least: float) -> int:
    return int(2 ** math.ceil(math.log2(max(at_least, 512))))
