import re

import numpy as np
import pytest
from scipy.special import ndtri

import bwcore
from bwcore import Sample
from bwcore.figures.analysis import Analysis
from bwcore.figures.canvas import Canvas
from bwcore.figures.mode_findings import about_modes, p_text
from bwcore.figures.names import FIRST_SHOWN
from bwcore.figures.scale_space import sizer_panel, tree_panel
from bwcore.figures.uncertainty import about_bands, band_traces, uncertainty_figure
from bwcore.inference import count_modes, mode_tree, sizer
from bwcore.inference.bands import both_bands
from tests.inference.direct import bimodal


def rng():
    return np.random.default_rng(1)


SENTENCES = {
    r"Two modes, near −1\.[456] and 1\.[456], are supported; ": Sample(bimodal(500, 1)),
    r"On the log scale, two modes, near 0\.2\d* and 4\.\d, are": Sample(np.exp(bimodal(2000, 1)), log=True),
    r"One mode, near \S+, is supported; a second, near [56]\S*, could be chance\.": Sample(
        np.append(ndtri(np.linspace(0.01, 0.99, 60)), [5.4, 5.5, 5.6])
    ),
    r"One mode, near 0, is supported; no other bump stands out": Sample(ndtri(np.linspace(0.01, 0.99, 300))),
    r"One mode, somewhere from 0(\.[01]\d*)? to (0\.9\d*|1\.0+), is supported": Sample(rng().random(5000)),
    r"Two modes, near 0 and 1, are": Sample(rng().beta(0.5, 0.5, 1000), bounds=(0, 1)),
    r"One mode, near 0, is": Sample(-np.log(np.linspace(0.001, 0.999, 500)), bounds=(0, None)),
    r"One mode, somewhere from 0 to 1, is": Sample(np.linspace(0, 1, 5000) ** 1.01, bounds=(0, 1)),
    r"There are too few values to support any mode\.$": Sample([1, 2.2, 2.9, 7, 7.7]),
}


@pytest.mark.parametrize("pattern", SENTENCES)
def test_the_sentence_is_no_stronger_than_the_evidence(pattern):
    assert re.match(pattern, about_modes(count_modes(SENTENCES[pattern]), SENTENCES[pattern]))


def test_a_p_value_is_not_rounded_across_five_percent():
    assert [p_text(p) for p in (0.0504, 0.31, 0.000999)] == ["0.0504", "0.31", "0.001"]


@pytest.mark.parametrize(
    "make",
    [lambda: [1, 2], lambda: [1, 1, 1, 1, 2], lambda: np.append(bimodal(200_000, 0), 1e12)],
    ids=["two values", "no IQR", "large with a stray"],
)
def test_figures_are_small_whatever_the_sample(make):
    sample = Sample(make())
    canvas, found = Canvas(Analysis(sample)), count_modes(sample)
    estimate = band_traces(canvas, both_bands(sample, 0.8, 0, resamples=50), "auto")
    for panel in (sizer_panel(sizer(sample), canvas.view), tree_panel(mode_tree(sample), sizer(sample))):
        figure = uncertainty_figure(canvas, estimate, found, panel, FIRST_SHOWN)
        assert len(figure.to_json()) < 300_000
        assert figure.layout.xaxis.range[1] < 10


def test_the_maps_rectangles_are_its_states():
    sample = Sample(bimodal(500, 1))
    found = sizer(sample)
    view = Canvas(Analysis(sample)).view
    for trace, state in zip(sizer_panel(found, view).traces, (1, -1, 0), strict=True):
        x, h = (trace[axis].reshape(-1, 5)[:, :4] for axis in "xy")
        rows = np.searchsorted(found.h, h[:, 0])
        left = x[:, 0] + (view.high - view.low) / 1400  # Half a column.
        assert {int(found.rows[row].at(at)) for row, at in zip(rows, left, strict=True)} == {state}


def test_the_caption_gives_the_finest_width_in_the_datas_units():
    x = bimodal(500, 1)
    assert "narrower than about 0.20." in about_bands(Sample(x), 0.1)
    assert "a factor of 1.22." in about_bands(Sample(np.exp(x), log=True), 0.1)


def test_plot_draws_the_librarys_band_under_the_verdict():
    x = bimodal(500, 1)
    figure = bwcore.plot(x, "uncertainty")
    assert re.match(r"<b>Two modes, near .*assumes that the rows are independent", figure.layout.title.text)
    (whole,) = figure.select_traces({"meta": "simultaneous"})
    assert whole.y.max() == pytest.approx(bwcore.band(x).upper.max())
