"""Lines that repeat an estimate in Python's libraries. They start from the file of values."""

from contextlib import suppress

from bwcore.takeaway.origin import Origin
from bwcore.takeaway.recipe import Declined, Lines, Program, Recipe, literal, provenance, quoted
from bwcore.takeaway.time_lines import python_dates, seaborn_ticks

_ONLY_GAUSSIAN = {"gaussian": "gaussian"}
_STATSMODELS = {
    "gaussian": "gau",
    "epanechnikov": "epa",
    "biweight": "biw",
    "triweight": "triw",
    "triangular": "tri",
    "cosine": "cos",
    "uniform": "uni",
}
_STATSMODELS_IMPORT = "from statsmodels.nonparametric.kde import KDEUnivariate"
_SCIKIT_LEARN = {
    "gaussian": "gaussian",
    "epanechnikov": "epanechnikov",
    "triangular": "linear",
    "cosine": "cosine",
    "uniform": "tophat",
}
_KDEPY = {
    "gaussian": "gaussian",
    "epanechnikov": "epa",
    "biweight": "biweight",
    "triweight": "triweight",
    "triangular": "tri",
    "cosine": "cosine",
    "uniform": "box",
}
_MULTIPLE_OF_SD = (
    "{} reads a number as a multiple of the data's standard deviation, so h is divided by it. "
    "Passing h itself gives another curve, with no warning."
)


def scipy(recipe: Recipe) -> Program:
    recipe.kernel_in("SciPy", _ONLY_GAUSSIAN)
    body = [
        f"kde = gaussian_kde(x, bw_method=h / {_sd(recipe, 'x')}{_weights(recipe, 'weights')})",
        _grid(recipe),
        "density = kde(grid)",
    ]
    remark = _MULTIPLE_OF_SD.format("SciPy")
    return _program(recipe, "from scipy.stats import gaussian_kde", body, remark, own_grid=False)


def seaborn(recipe: Recipe) -> Lines:
    recipe.kernel_in("seaborn", _ONLY_GAUSSIAN)
    if recipe.turns:
        raise Declined(
            "seaborn cannot wrap round a period. Use the lines for SciPy, and plot their grid and density."
        )
    if recipe.walls:
        raise Declined(
            "seaborn cannot reflect at a bound: its clip only cuts the curve off, and leaves it too low "
            "near the edge. Use the lines for SciPy, and plot their grid and density."
        )
    if not recipe.targets:
        raise Declined(
            "seaborn draws on one even grid, and these data span too many bandwidths for that. Use the lines "
            "for SciPy, and plot their grid and density."
        )
    axis = recipe.spelling
    clip = ", ".join(axis.h_drawn.format(literal(end), np="np.") for end in recipe.window)
    arguments = f"x=x{_weights(recipe, 'weights')}, bw_method=h / sd, gridsize={recipe.targets}"
    body = [
        f"sd = {_sd(recipe, _forward(recipe, 'x'))}",
        f"ax = sns.kdeplot({arguments}{axis.seaborn}, clip=({clip}))",
        *seaborn_ticks(recipe.axis.units),
    ]
    remark = _MULTIPLE_OF_SD.format("seaborn") + axis.remark
    return Lines("\n".join([*_opening(recipe, "import seaborn as sns"), _set_h(recipe), *body]), remark)


def statsmodels(recipe: Recipe) -> Program:
    name = recipe.kernel_in("statsmodels", _STATSMODELS)
    width = recipe.times_h(recipe.kernel.width(recipe.h))
    remark = _half_width("statsmodels", recipe)
    if name == "gau" and not recipe.origin.factors:
        with suppress(Declined):
            arguments = f"bw={width}, cut=5, gridsize={recipe.cells(recipe.mirrored_span, 'statsmodels')}"
            body = [f"kde = KDEUnivariate(x).fit({arguments})", "grid, density = kde.support, kde.density"]
            return _program(recipe, _STATSMODELS_IMPORT, body, remark, own_grid=True)
    arguments = f'kernel="{name}", bw={width}, fft=False, gridsize=2{_weights(recipe, "weights")}'
    body = [
        f"kde = KDEUnivariate(x).fit({arguments})",
        _grid(recipe),
        "density = np.nan_to_num([np.squeeze(kde.evaluate(at)) for at in grid])",
    ]
    remark += " These lines go point by point: its FFT allows no weights, other kernels or far outliers."
    return _program(recipe, _STATSMODELS_IMPORT, body, remark, own_grid=False)


def scikit_learn(recipe: Recipe) -> Program:
    name = recipe.kernel_in("scikit-learn", _SCIKIT_LEARN)
    width = recipe.times_h(recipe.kernel.width(recipe.h))
    fit = f"fit(x[:, None]{_weights(recipe, 'sample_weight')})"
    body = [
        f'kde = KernelDensity(kernel="{name}", bandwidth={width}).{fit}',
        _grid(recipe),
        "density = np.exp(kde.score_samples(grid[:, None]))",
    ]
    remark = f"{_half_width('scikit-learn', recipe)} It returns the log of the density."
    return _program(recipe, "from sklearn.neighbors import KernelDensity", body, remark, own_grid=False)


def kdepy(recipe: Recipe) -> Program:
    name = recipe.kernel_in("KDEpy", _KDEPY)
    cells = recipe.cells(1.1 * recipe.mirrored_span, "KDEpy")
    ratio = f"{recipe.kernel.sd(1.0):.5g}"
    body = [
        f'kde = FFTKDE(kernel="{name}", bw={ratio}).fit(x / h{_weights(recipe, "weights")})',
        f"grid, density = kde.evaluate({cells})",
        "grid, density = grid * h, density / h",
    ]
    remark = (
        "KDEpy's bw is the kernel's standard deviation. It cuts a Gaussian off at a fixed height, which "
        "spoils a wide one, so these lines work in units of h."
    )
    return _program(recipe, "from KDEpy import FFTKDE", body, remark, own_grid=True)


def _program(recipe: Recipe, imported: str, body: list[str], remark: str, *, own_grid: bool) -> Program:
    """`body` smooths x into `grid` and `density`; around it go the change of scale and the reflection."""
    lines = []
    if not recipe.axis.is_linear:
        lines.append(f"x = {_forward(recipe, 'x')}")
    if recipe.walls:
        lines += _reflection(recipe)
    lines += body
    if recipe.walls:
        lines.append(f"density = {recipe.copies} * density  # the {recipe.images} took the rest of the area")
        if own_grid or not recipe.targets:
            tests = [f"(grid {'>=' if side == 'lower' else '<='} {side})" for side in recipe.sides]
            lines += [f"inside = {' & '.join(tests)}", "grid, density = grid[inside], density[inside]"]
    if dates := python_dates("grid", recipe.axis.units):
        lines.append(f"dates = {dates}  # to plot against")
    opening, steps = _opening(recipe, imported), [*lines, *recipe.spelling.python_back]
    return Program("\n".join([*opening, _set_h(recipe), *steps]), remark, opening, steps)


def reading(origin: Origin, summary: str) -> list[str]:
    """Lines that give each column of the file of values its name."""
    names = list(origin.values.columns)
    options = 'delimiter=",", skiprows=1, encoding="utf-8"' + ", unpack=True" * (len(names) > 1)
    options += f", usecols=range({len(names)})" * origin.values.has_dates
    return [
        *provenance(origin),
        f"file = {quoted(origin.values.name)}  # {summary}",
        f"{', '.join(names)} = np.loadtxt(file, {options})",
    ]


def _opening(recipe: Recipe, imported: str) -> list[str]:
    lines = ["import numpy as np", imported, "", *reading(recipe.origin, recipe.summary)]
    if factors := recipe.origin.factors:
        lines.append(f"w = {' * '.join(factors)}")
    return lines


def _set_h(recipe: Recipe) -> str:
    return f"h = {recipe.h:.4g}{recipe.h_comment}"


def _reflection(recipe: Recipe) -> list[str]:
    lines = [f"{name} = {_forward(recipe, literal(at))}" for name, at in recipe.sides.items()]
    if recipe.turns:
        lines += ["period = upper - lower", "x = lower + (x - lower) % period"]
        images = f"x + turn * period for turn in range(-{recipe.turns}, {recipe.turns + 1})"
    elif recipe.periods:
        lines.append(f"shifts = 2 * (upper - lower) * np.arange(-{recipe.periods}, {recipe.periods + 1})")
        images = "image + shift for image in (x, 2 * lower - x) for shift in shifts"
    else:
        images = ", ".join(["x", *(f"2 * {name} - x" for name in recipe.sides)])
    lines.append(f"x = np.concatenate([{images}])  # {'wrap' if recipe.turns else 'reflect'}")
    return [*lines, f"w = np.tile(w, {recipe.copies})"] if recipe.origin.factors else lines


def _forward(recipe: Recipe, value: str) -> str:
    return recipe.spelling.forward.format(value, np="np.")


def _weights(recipe: Recipe, keyword: str) -> str:
    return f", {keyword}=w" if recipe.origin.factors else ""


def _sd(recipe: Recipe, values: str) -> str:
    return f"np.sqrt(np.cov({values}, aweights=w))" if recipe.origin.factors else f"{values}.std(ddof=1)"


def _grid(recipe: Recipe) -> str:
    if recipe.targets:
        return f"grid = np.linspace({', '.join(map(literal, recipe.window))}, {recipe.targets})"
    return (
        "near = np.unique(np.round(3 * x / h))[:, None] + np.arange(-14, 15)\n"
        "grid = np.unique(near) * h / 3  # skips the empty stretches"
    )


def _half_width(library: str, recipe: Recipe) -> str:
    if recipe.kernel.compact:
        return f"For this kernel {library} takes the half-width, not the standard deviation."
    return f"For the Gaussian kernel {library} takes h as it is."
