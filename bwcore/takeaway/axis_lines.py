"""How each axis is spelled in the code that we write. A new axis is one more entry here."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Spelling:
    """A template's {} stands for an expression, and its {np} for the prefix that Python needs and R does not.

    forward: from the data's units to the scale that is smoothed.
    python_back, r_back: lines that carry the curve back to the data's units.
    drawn, h_drawn: a value and a length on the axis that seaborn and ggplot2 smooth on.
    seaborn, ggplot2: what selects that axis; `remark` says what it does to the heights.
    """

    forward: str = "{}"
    h_comment: str = ""
    python_back: tuple[str, ...] = ()
    r_back: tuple[str, ...] = ()
    drawn: str = "{}"
    h_drawn: str = "{}"
    seaborn: str = ""
    ggplot2: tuple[str, ...] = ()
    remark: str = ""


SPELLINGS = {
    "plain": Spelling(),
    "circle": Spelling(),
    "log": Spelling(
        forward="{np}log({})",
        h_comment="  # in natural-log units",
        python_back=("grid, density = np.exp(grid), density / np.exp(grid)  # back to the data's units",),
        r_back=("d$x <- exp(d$x)  # back to the data's units", "d$y <- d$y / d$x"),
        drawn="log10({})",
        h_drawn="{} / {np}log(10)",
        seaborn=", log_scale=True",
        ggplot2=("scale_x_log10()",),
        remark=" On a log axis its heights are per unit of log₁₀ x.",
    ),
}
