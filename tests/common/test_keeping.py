"""What a sample keeps cannot be changed, and goes when the sample goes."""

import copy
import dataclasses
import gc
import json
import pickle
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import bwcore
from bwcore.common.keeping import Recent
from bwcore.inference import sizer
from bwcore.sample import measurements_of

X = np.random.default_rng(0).lognormal(size=200).round(1) + 0.1


def test_a_sample_shows_only_what_the_docs_list():
    listed = (
        "as_time bounds iqr log maximum median minimum n n_effective notes period quantile sd step unit "
        "values weights"
    )
    assert [name for name in dir(bwcore.Sample(X)) if name[0] != "_"] == listed.split()


def test_kept_results_are_read_only():
    sample = bwcore.Sample(X, weights=X)
    sj, ladder = bwcore.select(sample, "sj"), bwcore.select(sample, "ct").evidence["ladder"]
    row = sizer(sample).rows[0]
    for array in (sample.values, sample.weights, sj.curve.h, sj.curve.solutions, ladder.h, row.states):
        with pytest.raises(ValueError, match="read-only"):
            array[:] = 0
    for mapping in (sj.evidence, sj.evidence["pilots"], bwcore.select(sample).evidence["used"]):
        with pytest.raises(TypeError, match="read-only"):
            mapping["g"] = 0
    with pytest.raises(AttributeError):
        sample.n = 3


def test_results_and_samples_can_still_be_copied_and_stored():
    sample = bwcore.Sample(X, log=True)
    sj = bwcore.select(sample, "sj")
    for clone in (copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))):
        assert clone(sj).evidence == json.loads(json.dumps(sj.evidence)) == sj.evidence
        assert (clone(sample).log, bwcore.select(clone(sample), "sj").h) == (True, sj.h)
    assert dataclasses.asdict(sj)["evidence"] == sj.evidence


@pytest.mark.parametrize("x", [X, np.repeat(X, 3), np.append(X, [0] * 99), np.linspace(1, 2, 60_000) ** 3])
def test_the_values_are_freed_with_the_sample_and_need_no_collector(x):
    gc.disable()
    try:
        sample = bwcore.Sample(x)
        bwcore.compare(sample), sample.notes, bwcore.mode_test(sample, resamples=20), sizer(sample)
        data = weakref.ref(measurements_of(sample))
        del sample
        assert data() is None
    finally:
        gc.enable()


def test_recent_drops_what_was_asked_for_longest_ago():
    recent, computed = Recent(2), []
    for key in "abacab":
        recent.get(key, lambda key=key: computed.append(key))
    assert computed == list("abcb")


def test_threads_that_compute_at_once_get_one_result():
    recent, together = Recent(2), threading.Barrier(4, timeout=60)
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda _: recent.get("key", lambda: [together.wait()]), range(4)))
    assert all(result is results[0] for result in results)
