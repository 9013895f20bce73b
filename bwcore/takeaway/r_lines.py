"""Lines that repeat an estimate in R. They start from the file of values."""

from bwcore.io.time_cells import titled
from bwcore.takeaway.origin import Origin
from bwcore.takeaway.recipe import Declined, Lines, Program, Recipe, literal, provenance, quoted
from bwcore.takeaway.time_lines import r_dates

# R's own "cosine" is another kernel.
_KERNELS = {
    "gaussian": "gaussian",
    "epanechnikov": "epanechnikov",
    "biweight": "biweight",
    "triangular": "triangular",
    "cosine": "optcosine",
    "uniform": "rectangular",
}


def density(recipe: Recipe) -> Program:
    kernel = _kernel(recipe, "R's density")
    low, high = recipe.window
    cells = recipe.cells(high - low + 8 * recipe.h, "R's density")
    opening, lines = _opening(recipe), []
    if not recipe.axis.is_linear:
        lines.append(f"x <- {_forward(recipe, 'x')}")
    if recipe.walls:
        lines += _reflection(recipe)
    weights = ", weights = w / sum(w)" if recipe.origin.factors else ""
    grid = f"from = {literal(low)}, to = {literal(high)}, n = {cells}"
    lines.append(f"d <- density(x, bw = {_bw(recipe)}{kernel}{weights}, {grid})")
    if recipe.walls:
        lines.append(f"d$y <- {recipe.copies} * d$y  # the {recipe.images} took the rest of the area")
    lines += recipe.spelling.r_back
    dates = r_dates("d$x", recipe.axis.units)
    drawn = f'{dates}, d$y, type = "l", ylab = "Density"' if dates else 'd, main = ""'
    code = [*opening, _set_h(recipe), *lines, f"plot({drawn}, xlab = {x_label(recipe.origin)})"]
    remark = "R's bw is the kernel's standard deviation, whatever the kernel."
    return Program("\n".join(code), remark, opening, lines)


def ggplot2(recipe: Recipe) -> Lines:
    kernel = _kernel(recipe, "ggplot2")
    if recipe.turns:
        raise Declined("ggplot2 cannot wrap round a period. Use the lines for R's density.")
    if recipe.periods:
        raise Declined(
            "ggplot2 reflects only once at each bound, and this kernel reaches from one bound past the "
            "other. Use the lines for R's density."
        )
    cells = recipe.cells(recipe.extent[1] - recipe.extent[0] + 14 * recipe.h, "ggplot2", "R's density")
    remark = "ggplot2's bw is the kernel's standard deviation. It draws from the least value to the greatest."
    axis = recipe.spelling
    arguments = f"bw = {axis.h_drawn.format(_bw(recipe), np='')}{kernel}, n = {cells}"
    if recipe.walls:
        ends = {side: axis.drawn.format(literal(at)) for side, at in recipe.sides.items()}
        arguments += f", bounds = c({ends.get('lower', '-Inf')}, {ends.get('upper', 'Inf')})"
        remark += " Bounds need version 3.4 or later."
    mapping = (
        "data.frame(x, w), aes(x, weight = w / sum(w))" if recipe.origin.factors else "data.frame(x), aes(x)"
    )
    layers = [f"ggplot({mapping})", f"geom_density({arguments})", *axis.ggplot2]
    layers.append(f"xlab({x_label(recipe.origin)})")
    lines = [*_opening(recipe), _set_h(recipe)]
    if dates := r_dates("x", recipe.axis.units):
        lines.append(f"x <- {dates}")
    remark += axis.remark
    return Lines("\n".join(["library(ggplot2)", "", *lines, " +\n  ".join(layers)]), remark)


def x_label(origin: Origin) -> str:
    """Dates explain themselves on an axis, and seconds do not."""
    return quoted(origin.column if origin.values.has_dates else titled(origin.column, origin.values.units))


def _opening(recipe: Recipe) -> list[str]:
    origin = recipe.origin
    names = ", ".join(map(quoted, [*origin.values.columns, *["date"] * origin.values.has_dates]))
    lines = [
        *provenance(origin),
        f"file <- {quoted(origin.values.name)}  # {recipe.summary}",
        f"values <- read.csv(file, header = FALSE, skip = 1, col.names = c({names}))",
        "x <- values$x",
    ]
    if origin.factors:
        lines.append(f"w <- {' * '.join(f'values${name}' for name in origin.factors)}")
    return lines


def _set_h(recipe: Recipe) -> str:
    return f"h <- {recipe.h:.4g}{recipe.h_comment}"


def _reflection(recipe: Recipe) -> list[str]:
    lines = [f"{side} <- {_forward(recipe, literal(at))}" for side, at in recipe.sides.items()]
    if recipe.turns:
        lines += ["period <- upper - lower", "x <- lower + (x - lower) %% period"]
        images = f'outer(x, period * (-{recipe.turns}:{recipe.turns}), "+")'
    elif recipe.periods:
        lines.append(f"shifts <- 2 * (upper - lower) * (-{recipe.periods}:{recipe.periods})")
        images = 'outer(c(x, 2 * lower - x), shifts, "+")'
    else:
        images = ", ".join(["x", *(f"2 * {side} - x" for side in recipe.sides)])
    lines.append(f"x <- c({images})  # {'wrap' if recipe.turns else 'reflect'}")
    return [*lines, f"w <- rep(w, {recipe.copies})"] if recipe.origin.factors else lines


def _forward(recipe: Recipe, value: str) -> str:
    return recipe.spelling.forward.format(value, np="")


def _kernel(recipe: Recipe, library: str) -> str:
    name = recipe.kernel_in(library, _KERNELS)
    return f', kernel = "{name}"' if recipe.kernel.compact else ""


def _bw(recipe: Recipe) -> str:
    return recipe.times_h(recipe.kernel.sd(recipe.h))
