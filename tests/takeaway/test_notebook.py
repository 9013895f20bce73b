import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest
from scipy import stats

import bwcore
from bwcore.densities import DENSITIES
from bwcore.figures.exhibits import EXHIBITS

X = DENSITIES["bimodal"].draw(120, 1)
SAMPLE = bwcore.Sample(X)


@pytest.mark.parametrize("name", EXHIBITS)
def test_every_figure_comes_in_one_call_and_is_valid(name):
    sample, truth = (bwcore.Sample(X, period=4), None) if name == "polar" else (SAMPLE, DENSITIES["bimodal"])
    figure = bwcore.plot(sample, name, truth=truth)
    assert len(go.Figure(figure.to_dict()).data) > 1  # Building it afresh validates it.
    assert figure.update_layout(title="Mine").layout.title.text == "Mine"
    assert f'"{name}"' in bwcore.plot.__doc__


def test_the_curve_is_the_selectors_estimate_and_a_series_names_the_axis():
    figure = bwcore.plot(pd.Series(X, name="<b>kg</b>"), methods="cv")
    (trace,) = figure.select_traces({"meta": "cv"})
    exact = stats.norm.pdf(np.asarray(trace.x)[:, None], X, bwcore.select(X, "cv").h).mean(axis=1)
    assert trace.y == pytest.approx(exact, abs=1e-3)
    assert figure.layout.xaxis.title.text == "&lt;b&gt;kg&lt;/b&gt;"


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"figure": "sj"}, "There is no figure 'sj'"),
        ({"methods": ["sheather"]}, "There is no selector"),
        ({"methods": []}, "at least one"),
        ({"figure": "criteria", "methods": ["sj"]}, "cannot show 'sj'"),
        ({"figure": "ladder", "methods": ["sj"]}, "no choice"),
        ({"kernel": "box"}, "There is no kernel"),
        ({"truth": "claw"}, "must be a density"),
    ],
)
def test_a_wrong_request_is_refused_with_the_reason(options, reason):
    with pytest.raises(bwcore.DataError, match=reason):
        bwcore.plot(SAMPLE, **options)
