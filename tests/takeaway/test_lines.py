"""Every generated line is run in its library, and the curve compared with ours."""

import os
import shutil
import subprocess

import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot

from bwcore.takeaway.libraries import LIBRARIES
from bwcore.takeaway.recipe import Declined
from tests.takeaway.cases import CASES, download_values

matplotlib.use("Agg")

OTHER_KERNELS = {"epanechnikov", "biweight", "triweight", "triangular", "cosine", "uniform", "everything"}
BOUNDED = {"lower bound", "upper bound", "two bounds", "facing mirrors", "log and bound", "dates"}
WRAPPED = dict.fromkeys({"circle", "weekdays"}, "wrap")
# What each library cannot do, with a word that its reason must hold.
DECLINED = {
    "scipy": dict.fromkeys(OTHER_KERNELS, "kernel"),
    "seaborn": dict.fromkeys(OTHER_KERNELS, "kernel")
    | dict.fromkeys(BOUNDED, "reflect")
    | WRAPPED
    | {"far apart": "grid"},
    "statsmodels": {},
    "scikit-learn": {"biweight": "Biweight", "triweight": "Triweight"},
    "kdepy": {"far outlier": "grid", "far apart": "grid"},
    "r": {"triweight": "Triweight", "far apart": "grid"},
    "ggplot2": {
        "triweight": "Triweight",
        "far outlier": "grid",
        "far apart": "grid",
        "facing mirrors": "reflects",
        **WRAPPED,
    },
}


def served(language):
    return [
        (library, case)
        for library in LIBRARIES
        for case in CASES
        if LIBRARIES[library].language == language and case not in DECLINED[library]
    ]


def code_for(library, case):
    return LIBRARIES[library].lines(CASES[case].recipe).code


@pytest.mark.parametrize(
    ("library", "case"), [(lib, case) for lib in LIBRARIES for case in sorted(DECLINED[lib])]
)
def test_what_a_library_cannot_do_is_declined_with_the_reason(library, case):
    with pytest.raises(Declined, match=DECLINED[library][case]):
        code_for(library, case)


@pytest.mark.parametrize(("library", "case"), served("python"))
def test_python_lines_draw_our_curve(library, case, tmp_path):
    names = CASES[case].run(code_for(library, case), tmp_path)
    if library == "seaborn":
        grid, density = names["ax"].lines[0].get_data()
        pyplot.close("all")
        CASES[case].check(grid, density, per_log10=CASES[case].sample.log)
    else:
        CASES[case].check(names["grid"], names["density"])
    assert f"# {CASES[case].sample.values.size:,} values from" in code_for(library, case)


def test_the_check_would_notice_h_passed_to_scipy_as_it_is(tmp_path):
    case = CASES["plain"]
    names = case.run(code_for("scipy", "plain").replace(" / x.std(ddof=1)", ""), tmp_path)
    with pytest.raises(AssertionError):
        case.check(names["grid"], names["density"])


_R_DRIVER = """
options(warn = 2)
svg("plot.svg", onefile = TRUE)
for (stem in commandArgs(TRUE)) {
  place <- new.env()
  tryCatch({
    last <- source(paste0(stem, ".R"), local = place, encoding = "UTF-8")$value
    curve <- if (is.null(place$d)) ggplot2::layer_data(last) else place$d
    writeBin(c(curve$x, curve$y), paste0(stem, ".out"))
  }, error = function(e) writeLines(conditionMessage(e), paste0(stem, ".error")))
}
"""


@pytest.fixture(scope="module")
def r_folder(unavailable, tmp_path_factory):
    """Runs every R case in one process."""
    if not shutil.which("Rscript"):
        unavailable("R is not installed")
    if subprocess.run(["Rscript", "-e", 'find.package("ggplot2")'], capture_output=True).returncode:
        unavailable("R has no ggplot2")
    folder = tmp_path_factory.mktemp("r")
    stems = [f"{library} {case}" for library, case in served("r")]
    for stem, (library, case) in zip(stems, served("r"), strict=True):
        download_values(CASES[case].origin, folder)
        (folder / f"{stem}.R").write_text(code_for(library, case) + "\n", encoding="utf-8")
    (folder / "driver.R").write_text(_R_DRIVER)
    environment = {**os.environ, "LC_ALL": "C.UTF-8"}
    subprocess.run(["Rscript", "driver.R", *stems], cwd=folder, env=environment, check=True, timeout=300)
    return folder


@pytest.mark.xdist_group("r")
@pytest.mark.parametrize(("library", "case"), served("r"))
def test_r_lines_draw_our_curve(library, case, r_folder):
    error = r_folder / f"{library} {case}.error"
    assert not error.exists(), error.read_text()
    grid, density = np.fromfile(r_folder / f"{library} {case}.out").reshape(2, -1)
    on_log_axis = library == "ggplot2" and CASES[case].sample.log
    grid = 10**grid if on_log_axis else grid
    CASES[case].check(grid, density, per_log10=on_log_axis, with_tails=library != "ggplot2")
