"""Lines that repeat the curves of groups. A library's lines for one curve become a function for each."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from textwrap import indent

from bwcore.figures.group_comparison import Comparison
from bwcore.takeaway import python_lines, r_lines
from bwcore.takeaway.adaptive_lines import sample_arguments
from bwcore.takeaway.origin import Origin
from bwcore.takeaway.recipe import (
    Declined,
    Lines,
    Program,
    Recipe,
    literal,
    quoted,
    recipe_for,
    values_summary,
)
from bwcore.takeaway.time_lines import python_dates, r_dates

_PYPLOT = "import matplotlib.pyplot as plt"


@dataclass(frozen=True)
class _ForAll(Recipe):
    """Its grid suits `h`, the narrowest of the groups' bandwidths, and its images suit the widest."""

    widest: Recipe

    @property
    def periods(self) -> int:
        return self.widest.periods

    @property
    def turns(self) -> int:
        return self.widest.turns


def _recipe(found: Comparison, origin: Origin) -> Recipe:
    if any(curve.adaptive for curve in found.drawn.curves):
        raise Declined("Only bwcore computes adaptive curves. Use its lines, or choose a fixed bandwidth.")
    if found.groups.relative and any(origin.request.bounds):
        raise Declined("Divided by its mean, each group has bounds of its own. Use the lines for bwcore.")
    bandwidths = [h for *_, h in _listed(found)]
    widest = recipe_for(found.whole, origin, max(bandwidths))
    # The page widens its view for a small group that lies far from the rest.
    view = found.drawn.view
    low, high = map(widest.axis.forward, (view.low, view.high))
    window = (min(widest.window[0], float(f"{low:.12g}")), max(widest.window[1], float(f"{high:.12g}")))
    narrowest = replace(widest, h=min(bandwidths), window=window, summary=_summary(found, origin))
    return _ForAll(**vars(narrowest), widest=widest)


def _listed(found: Comparison) -> list[tuple[int, str, float, float]]:
    """The number in the file of values, the label, the share and the h of each group that has a curve."""
    numbers = {id(group): at for at, group in enumerate(found.groups.members, 1)}
    drawn = [curve for curve in found.drawn.curves if curve.is_drawn]
    if not drawn:
        raise Declined("No group has a curve.")
    return [(numbers[id(one.group)], one.group.label, one.group.share, one.h) for one in drawn]


def _summary(found: Comparison, origin: Origin) -> str:
    if found.groups.relative:  # The file has the values before they are divided.
        return f"{origin.values.columns['x'].size:,} rows"
    return values_summary(origin)


def _python(one_curve: Callable[[Recipe], Program], found: Comparison, origin: Origin) -> Lines:
    lines = one_curve(_recipe(found, origin))
    body = "\n".join(lines.steps)
    data = ["x", *["w"] * bool(origin.factors)]
    if found.groups.relative:
        body = f"x = x / np.average(x{', weights=w' * bool(origin.factors)})\n{body}"
    x = "dates" if origin.values.has_dates else "grid"
    function = f"def estimate({', '.join(data)}, h):\n{indent(body, '    ')}\n    return {x}, density"
    call = f"grid, density = estimate({', '.join(f'{name}[group == number]' for name in data)}, h)"
    code = [_PYPLOT, *lines.opening, "", "", function, "", "", *_python_loop(found, [call])]
    return Lines("\n".join(code), lines.remark + _about_heights(found))


def _bwcore(found: Comparison, origin: Origin) -> Lines:
    first, *others = sample_arguments(origin)
    options = [*(one for one in others if one != "group=group"), *["relative=True"] * found.groups.relative]
    if period := found.groups.whole.period:
        options.append(f"period={literal(period)}")
    width = "h" if found.kernel == "gaussian" else f'h, "{found.kernel}"'
    estimate = [
        f"f = bwcore.kde(samples[number], {'adaptive=True' if found.settings.adaptive else width})",
        f"grid, density = {python_dates('f.x', found.whole.axis.units) or 'f.x'}, f.density",
    ]
    lines = [
        _PYPLOT,
        "import numpy as np",
        "import bwcore.groups",
        "",
        *python_lines.reading(origin, _summary(found, origin)),
        f"split = bwcore.groups.split({', '.join([first, 'group', *options])})",
        "samples = {int(member.label): member.sample for member in split.members}",
        "",
        *_python_loop(found, estimate, with_h=not found.settings.adaptive),
    ]
    return Lines("\n".join(lines), f"These lines compute the curves as the app does.{_about_heights(found)}")


def _python_loop(found: Comparison, estimate: list[str], *, with_h: bool = True) -> list[str]:
    listed = _listed(found)
    rows = [[str(number), quoted(label), f"{share:.6g}", f"{h:.4g}"] for number, label, share, h in listed]
    names = ["number", "label", "share", "h"]
    kept = [True, True, found.settings.by_share, with_h]

    def row(cells: list[str]) -> str:
        return ", ".join(cell for cell, keep in zip(cells, kept, strict=True) if keep)

    body = [
        *estimate,
        f"curves[label] = grid, {'share * ' * found.settings.by_share}density",
        "plt.plot(*curves[label])",
    ]
    has_dollars = any("$" in label for _, label, *_ in listed)
    return [
        f"groups = [  # {row(names)}{_unit(found) * with_h}",
        *(f"    ({row(cells)})," for cells in rows),
        "]",
        "curves = {}",
        f"for {row(names)} in groups:",
        *(f"    {line}" for line in body),
        *['plt.rcParams["text.parse_math"] = False  # a $ in a label is no formula'] * has_dollars,
        "plt.legend(list(curves))",
    ]


def _r(found: Comparison, origin: Origin, *, ggplot2: bool) -> Lines:
    lines = r_lines.density(_recipe(found, origin))
    steps = list(lines.steps)
    data = ["x", *["w"] * bool(origin.factors)]
    if found.groups.relative:
        steps.insert(0, f"x <- x / {'weighted.mean(x, w)' if origin.factors else 'mean(x)'}")
    numbers, labels, shares, bandwidths = zip(*_listed(found), strict=True)
    x = r_dates("d$x", found.whole.axis.units) or "d$x"
    title = quoted(found.x_title) if found.groups.relative else r_lines.x_label(origin)
    code = [
        *["library(ggplot2)", ""] * ggplot2,
        *lines.opening,
        "",
        f"estimate <- function({', '.join(data)}, h) {{",
        *(f"  {line}" for line in [*steps, "d"]),
        "}",
        "",
        f"number <- {_vector(map(str, numbers))}",
        f"label <- {_vector(map(quoted, labels))}",
        *[f"share <- {_vector(f'{share:.6g}' for share in shares)}"] * found.settings.by_share,
        f"h <- {_vector(f'{h:.4g}' for h in bandwidths)}{_unit(found).replace(' in', '  # in', 1)}",
        "curves <- do.call(rbind, lapply(seq_along(number), function(k) {",
        "  rows <- values$group == number[k]",
        f"  d <- estimate({', '.join(f'{name}[rows]' for name in data)}, h[k])",
        f"  data.frame(group = factor(label[k], label), x = {x}, "
        f"y = {'share[k] * ' * found.settings.by_share}d$y)",
        "}))",
    ]
    if ggplot2:
        layers = ["ggplot(curves, aes(x, y, colour = group))", "geom_line()"]
        code.append(" +\n  ".join([*layers, f'labs(x = {title}, y = "Density")']))
    else:
        code += [
            'colours <- hcl.colors(length(label), "Dark 3")',
            f'plot(curves$x, curves$y, type = "n", xlab = {title}, ylab = "Density")',
            "for (k in seq_along(label)) lines(y ~ x, curves[curves$group == label[k], ], col = colours[k])",
            'legend("topright", label, col = colours, lty = 1)',
        ]
    return Lines("\n".join(code), lines.remark + _about_heights(found))


def _vector(cells: Iterable[str]) -> str:
    """On several lines if it is long, since R's console reads only so much of one."""
    items = list(cells)
    return "c(" + ",\n  ".join(", ".join(items[at : at + 8]) for at in range(0, len(items), 8)) + ")"


def _unit(found: Comparison) -> str:
    axis = found.whole.axis
    return "" if axis.is_linear and not axis.smoothed.name else f" in {axis.smoothed.name or axis.h_units}"


def _about_heights(found: Comparison) -> str:
    return " The heights are per unit of x, not of its logarithm." * (not found.whole.axis.is_linear)


@dataclass(frozen=True)
class GroupRoute:
    label: str
    language: str
    lines: Callable[[Comparison, Origin], Lines]  # may raise Declined


GROUP_ROUTES = {
    "scipy": GroupRoute("SciPy", "python", partial(_python, python_lines.scipy)),
    "statsmodels": GroupRoute("statsmodels", "python", partial(_python, python_lines.statsmodels)),
    "scikit-learn": GroupRoute("scikit-learn", "python", partial(_python, python_lines.scikit_learn)),
    "kdepy": GroupRoute("KDEpy", "python", partial(_python, python_lines.kdepy)),
    "r": GroupRoute("R density", "r", partial(_r, ggplot2=False)),
    "ggplot2": GroupRoute("ggplot2", "r", partial(_r, ggplot2=True)),
    "bwcore": GroupRoute("bwcore", "python", _bwcore),
}
