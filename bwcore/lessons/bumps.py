"""An estimate is a sum of bumps; the kernel matters little, the bandwidth a lot."""

from functools import cache, lru_cache

import numpy as np

from bwcore.common.digits import percent
from bwcore.estimate.density import kde
from bwcore.figures import style
from bwcore.figures.scene import Dial
from bwcore.figures.slider import Stop, log_stops
from bwcore.figures.view import View, rug
from bwcore.lessons import parts
from bwcore.lessons.lesson import Choice, Lesson, Scene
from bwcore.numerics.kernels import GAUSSIAN, KERNELS, KernelName
from bwcore.sample import Sample

VALUES = np.array([1.4, 2.3, 2.7, 3.0, 3.5, 4.2, 6.3, 6.9, 7.3, 8.4])
_VIEW = View(-1.5, 11.5)
_IDEA = (
    "A histogram drops a brick into a fixed bin for each value. A **kernel density estimate** centres a "
    "small bump on the value itself, then adds the bumps up. The bump's shape is the **kernel**, and its "
    "width is set by h, the **bandwidth**."
)
_TRY = "Change the kernel, and compare the sum with the dashed Gaussian one. Then drag h. Which matters more?"


@cache
def scene(kernel: KernelName) -> Scene:
    sample = Sample(VALUES, resolution=None)
    stops = [_stop(kernel, h) for h in log_stops(0.12, 2.0, 0.5, 36)]
    traces = [
        parts.line("One bump for each value", style.OCHRE, width=1.6),
        parts.line("Their sum", style.BLUE, width=3.5),
        {**parts.dashed("Sum of Gaussian bumps", style.INK), "visible": kernel != "gaussian"},
        {**rug(VALUES), "marker": {"symbol": "circle", "size": 10, "color": style.INK}, "cliponaxis": False},
    ]
    top = 1.04 * max(np.max(stop.curves[1][1]) for stop in stops[3:])

    @lru_cache(len(stops))
    def finding(h: float) -> str:
        other: KernelName = "epanechnikov" if kernel == "gaussian" else kernel
        grid = np.linspace(-25, 35, 12_000)
        gaussian = kde(sample, h)(grid)
        swapped, tripled = (
            percent(float(np.trapezoid(np.abs(estimate(grid) - gaussian), grid)) / 2)
            for estimate in (kde(sample, h, other), kde(sample, 3 * h))
        )
        return (
            f"At h = {h:g}, swapping the Gaussian kernel for the {KERNELS[other].label} one moves "
            f"{swapped} of the area under the curve. Tripling h instead moves {tripled}."
        )

    panel = parts.density_panel("Ten values, ten bumps", traces, _VIEW, top)
    return Scene(_IDEA, _TRY, [panel], Dial("h", stops, 0.5), finding)


def _stop(name: KernelName, h: float) -> Stop:
    kernel, sample = KERNELS[name], Sample(VALUES, resolution=None)
    width = kernel.width(h)
    u = np.linspace(-1, 1, 41) if kernel.compact else np.linspace(-3.5, 3.5, 41)
    u = np.concatenate([[u[0] - 1e-4], u, [u[-1] + 1e-4]])
    bumps = parts.bundle((value + width * u, kernel(u) / (width * VALUES.size)) for value in VALUES)
    # Points on both sides of each bump's ends keep corners sharp and jumps upright.
    corners = (VALUES[:, None] + width * np.array([-1.0001, -0.9999, 0, 0.9999, 1.0001])).ravel()
    grid = np.union1d(_VIEW.grid(300), corners)
    sums = [(grid, kde(sample, h, shape)(grid)) for shape in (name, GAUSSIAN.name)]
    return Stop(h, [bumps, *sums], f"Drag the bandwidth: <b>h = {h:g}</b>")


LESSON = Lesson(
    "bumps",
    "Bumps",
    "What is a kernel density estimate?",
    scene,
    Choice("kernel", "Kernel", {name: kernel.label for name, kernel in KERNELS.items()}),
)
