import base64

import numpy as np
import plotly.graph_objects as go
import pytest

import bwcore
from bwcore.densities import DENSITIES
from bwcore.figures import findings
from bwcore.figures.analysis import Analysis
from bwcore.figures.bandwidths import bandwidth_axis, comparison
from bwcore.figures.canvas import Canvas
from bwcore.figures.estimates import overlay, small_multiples
from bwcore.figures.names import COMPARED, FIRST_SHOWN
from bwcore.figures.objectives import FIRST_CRITERIA, criteria, equations, ladder_figure
from bwcore.figures.spectrum import FIRST_WEIGHED, cutoff_criteria, frequency_weights, spectrum_figure
from bwcore.figures.spectrum_findings import about_cutoffs, about_weights
from bwcore.io import read_table
from bwcore.io.datasets import DATASETS


def drawn(name, n, seed=1):
    return Analysis(bwcore.Sample(DENSITIES[name].draw(n, seed)), truth=DENSITIES[name])


def bundled(name):
    return Analysis(bwcore.Sample(read_table(DATASETS[name].path).numbers(DATASETS[name].column).values))


def given(x, **options):
    return Analysis(bwcore.Sample(x, **options))


def trace(figure, **match):
    (found,) = figure.select_traces(match)
    return found


def unpacked(array):
    return np.frombuffer(base64.b64decode(array["bdata"]), array["dtype"]).astype(float)


def gaussian_sum(x, at, h):
    return np.exp(-0.5 * ((at[:, None] - x) / h) ** 2).mean(axis=1) / (h * np.sqrt(2 * np.pi))


def every_figure(analysis):
    canvas = Canvas(analysis)
    return [
        overlay(canvas, backdrop=["histogram", "rug"]),
        small_multiples(canvas, COMPARED),
        bandwidth_axis(analysis, comparison(canvas)),
        *(draw(analysis) for draw in (spectrum_figure, cutoff_criteria, frequency_weights)),
        *(draw(analysis) for draw in (criteria, equations, ladder_figure)),
    ]


NORMAL = np.random.default_rng(0).standard_normal(300)
AWKWARD = {
    "two values": lambda: given([1, 2]),
    "zero IQR": lambda: given([1, 1, 1, 1, 2]),
    "stray 1e12": lambda: given(np.append(NORMAL, 1e12)),
    "far clusters": lambda: given(np.append(NORMAL, NORMAL + 1e6)),
    "point mass": lambda: given(np.append(np.exp(NORMAL), np.zeros(200))),
    "tiny units": lambda: given(NORMAL * 1e-9),
    "log and bounds": lambda: given(np.exp(NORMAL), log=True, bounds=(0, 100)),
    "weights": lambda: given(NORMAL, weights=np.exp(NORMAL)),
    "heaped": lambda: bundled("earnings"),
    "heavy tails": lambda: drawn("cauchy", 200_000),
}


@pytest.mark.parametrize("case", AWKWARD)
def test_awkward_data_give_small_figures_with_sound_axes(case):
    analysis = AWKWARD[case]()
    for figure in every_figure(analysis):
        assert len(figure.to_json()) < 1_000_000
        for axis in [*figure.select_xaxes(), *figure.select_yaxes()]:
            assert axis.range is None or (np.isfinite(axis.range).all() and axis.range[0] != axis.range[1])
    said = [
        findings.about_estimates(Canvas(analysis), FIRST_SHOWN),
        about_cutoffs(analysis),
        about_weights(analysis, FIRST_WEIGHED),
        findings.about_solutions(analysis, FIRST_CRITERIA, "minimum", "minima"),
        findings.about_ladder(analysis),
    ]
    assert all(sentence.endswith(".") and "= –" not in sentence for sentence in said)


def test_figures_pass_the_validation_that_building_them_skips():
    for figure in every_figure(drawn("bimodal", 100)):
        assert len(go.Figure(figure.to_dict()).data) == len(figure.data)


def test_no_selector_at_all_still_draws():
    analysis = drawn("normal", 50)
    assert trace(overlay(Canvas(analysis), []), meta="own").y.max() > 0
    for figure in (criteria(analysis, []), equations(analysis, []), frequency_weights(analysis, [])):
        assert figure.data


@pytest.mark.parametrize("offset", [0, 1.7e9])
def test_each_stop_of_the_slider_holds_the_estimate_for_its_bandwidth(offset):
    steps = overlay(Canvas(given(NORMAL + offset))).to_dict()["layout"]["sliders"][0]["steps"]
    for step in steps[::9]:
        x, y = (unpacked(step["args"][0][axis][0]) for axis in "xy")
        assert y == pytest.approx(gaussian_sum(NORMAL, x - offset, float(step["value"])), abs=1e-3)


def test_a_mark_lies_where_the_slider_has_that_bandwidth():
    analysis = given(NORMAL)
    layout = overlay(Canvas(analysis), ["silverman"]).layout
    stops = np.log([float(step.value) for step in layout.sliders[0].steps])
    (pointer,) = [note for note in layout.annotations if note.text == "▲"]
    at_pointer = np.interp(pointer.x, np.linspace(0, 1, len(stops)), stops)
    assert np.exp(at_pointer) == pytest.approx(analysis.selection("silverman").h, rel=0.01)


@pytest.mark.parametrize("own", [0.3333, 0.004, 50.0])
def test_the_slider_opens_on_the_visitors_own_bandwidth(own):
    (slider,) = overlay(Canvas(given(NORMAL)), own=own).layout.sliders
    assert float(slider.steps[slider.active].value) == own


def test_the_athletes_tell_the_story_of_jones_marron_and_sheather():
    canvas = Canvas(bundled("athletes"))
    modes = {row.name: row.modes for row in comparison(canvas)}
    assert (modes["cv"] >= 8, modes["bcv"], modes["sj"]) == (True, 1, 2)
    assert all(trace(overlay(canvas, [name]), meta=name).visible is True for name in ("cv", "bcv", "sj"))


def test_an_estimate_that_collapses_onto_a_point_mass_starts_hidden():
    canvas = Canvas(given(np.append(np.round(np.exp(NORMAL), 4), np.zeros(200))))
    assert canvas.analysis.selection("cv").h < 1e-3
    assert trace(overlay(canvas), meta="cv").visible == "legendonly"
    assert "collapsed into spikes" in findings.about_estimates(canvas, FIRST_SHOWN)


def test_a_comb_starts_hidden_even_if_it_is_not_tall():
    x = np.random.default_rng(2).normal(0, 10, 5000).round()
    canvas, grid = Canvas(given(x)), np.linspace(-20, 20, 801)
    comb, smooth = (gaussian_sum(x, grid, h) for h in (0.25, canvas.analysis.typical_h))
    assert comb.max() < 2 * smooth.max() and comb[::20].min() > 3 * comb[10::20].min()
    assert canvas.is_comb(0.25)
    assert not canvas.is_comb(0.6)


def test_many_real_modes_are_no_comb():
    table = read_table(DATASETS["stamps"].path)
    stamps = given(table.numbers(DATASETS["stamps"].column).values, counts=table.numbers("count").values)
    for analysis in (stamps, drawn("claw", 400), drawn("claw", 5000), drawn("discrete-comb", 2000)):
        canvas = Canvas(analysis)
        assert canvas.estimate(analysis.selection("cv").h).modes >= 5
        assert all(trace(overlay(canvas), meta=name).visible is True for name in FIRST_SHOWN)


def test_no_selector_beats_the_best_possible():
    rows = [row for row in comparison(Canvas(drawn("claw", 400))) if row.status != "failed"]
    assert len(rows) > len(COMPARED) / 2
    assert min(row.ise_over_best for row in rows) >= 1 - 1e-6


def test_ise_is_withheld_where_the_estimate_is_not_the_one_it_measures():
    x = DENSITIES["lognormal"].draw(100, 0)
    for options in ({"log": True}, {"bounds": (0, None)}):
        analysis = Analysis(bwcore.Sample(x, **options), truth=DENSITIES["lognormal"])
        assert all(np.isnan(row.ise) for row in comparison(Canvas(analysis), ["sj"]))


@pytest.mark.parametrize("analysis", [drawn("bimodal", 100), bundled("athletes")], ids=["linear", "log"])
def test_the_drawn_spectrum_is_the_exact_one(analysis):
    line = trace(spectrum_figure(analysis, slider=False), name="Sample")
    exact = np.abs(np.exp(1j * line.x[:, None] * analysis.values).mean(axis=1)) ** 2
    assert line.y == pytest.approx(exact, abs=3e-3)


def test_a_marginal_sidelobe_is_blamed_only_when_the_cutoffs_disagree():
    blamed = []
    for seed in range(25, 45):
        analysis = drawn("normal", 100, seed)
        found = bwcore.cutoffs(analysis.sample)
        blamed.append("a later rise" in about_cutoffs(analysis))
        assert blamed[-1] == (found.cv != found.modified)
    assert 0 < sum(blamed) < 20


@pytest.mark.parametrize("draw", [criteria, equations])
def test_every_solution_is_marked_and_in_view(draw):
    analysis = bundled("athletes")
    figure = draw(analysis)
    (left, right), (bottom, top) = figure.layout.xaxis.range, figure.layout.yaxis.range
    for name in [line.meta for line in figure.select_traces({"mode": "lines"})]:
        found = analysis.selection(name)
        chosen, others = trace(figure, meta=f"{name} chosen"), trace(figure, meta=f"{name} passed over")
        assert list(chosen.x) == ([] if found.status == "failed" else [found.h])
        assert sorted([*chosen.x, *others.x]) == sorted(found.curve.solutions)
        assert all(left < np.log10(h) < right for h in found.curve.solutions)
        assert all(bottom < y < top for y in [*chosen.y, *others.y])
