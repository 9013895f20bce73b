"""The libraries that we write lines for."""

from collections.abc import Callable
from dataclasses import dataclass

from bwcore.takeaway import python_lines, r_lines
from bwcore.takeaway.recipe import Lines, Recipe


@dataclass(frozen=True)
class Library:
    label: str
    language: str
    lines: Callable[[Recipe], Lines]  # may raise Declined


LIBRARIES = {
    "scipy": Library("SciPy", "python", python_lines.scipy),
    "seaborn": Library("seaborn", "python", python_lines.seaborn),
    "statsmodels": Library("statsmodels", "python", python_lines.statsmodels),
    "scikit-learn": Library("scikit-learn", "python", python_lines.scikit_learn),
    "kdepy": Library("KDEpy", "python", python_lines.kdepy),
    "r": Library("R density", "r", r_lines.density),
    "ggplot2": Library("ggplot2", "r", r_lines.ggplot2),
}
