from dataclasses import replace

import numpy as np
import pytest

from bwcore import DataError
from bwcore.study import Study, simulate, to_csv
from bwcore.study.runner import Progress, run_batch

STUDY = Study(["claw", "cauchy"], [30, 200], ["cv", "sj", "csm", "fj:loss=l1,resamples=3"], 6, seed=5)


def test_the_numbers_do_not_depend_on_the_workers():
    assert to_csv(simulate(STUDY, workers=1)) == to_csv(simulate(STUDY, workers=3))


def test_a_sample_does_not_depend_on_the_rest_of_the_study():
    def bandwidths(study):
        return simulate(study, workers=1).runs("cauchy", 200)["sj"].h

    part = Study(["cauchy"], [200], ["sj"], 4, seed=5)
    h = bandwidths(part)
    np.testing.assert_allclose(h, bandwidths(STUDY)[:4], rtol=1e-6)
    assert len({*h, *bandwidths(replace(part, seed=6))}) == 8


def test_progress_rises_to_the_total():
    seen = []
    simulate(Study(["normal"], [20], ["normal"], 40), workers=1, progress=seen.append)
    done = [state.done for state in seen]
    assert done == sorted(done) and (done[0], str(seen[-1])) == (1, "40 of 40 samples")
    assert str(Progress(1200, 90_000, 400)) == "1,200 of 90,000 samples, about 7 min left"


def test_a_worker_of_another_release_is_refused():
    with pytest.raises(DataError, match="Install the same"):
        run_batch(STUDY, [], "0.0.0")
