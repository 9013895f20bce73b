import shlex

import numpy as np
import pytest

from bwcore import DataError
from bwcore.densities import NormalMixture
from bwcore.study import Study, simulate
from bwcore.study.settings import find_density


def test_one_spelling_for_each_study():
    typed = Study(["mixture:3:0:1,1:2.50:0.3"], np.array([400, 100, 100]), ["dpi: stages=3, scale=sd"])
    assert typed == Study(
        [NormalMixture([0.75, 0.25], [0, 2.5], [1, 0.3])], [100, 400], "dpi:scale=sd,stages=3"
    )
    assert typed.densities == ("mixture:0.75:0:1,0.25:2.5:0.3",)
    assert shlex.split(typed.command())[2:4] == ["--density", *typed.densities]


def test_any_mixture_survives_being_saved():
    rng = np.random.default_rng(0)
    for count in rng.integers(1, 9, 50):
        mixture = NormalMixture(rng.random(count), rng.normal(size=count) * 1e17, 1e16 + rng.random(count))
        study = Study([mixture])
        assert Study.from_json(study.to_json()) == study
        assert find_density(study.densities[0]) == mixture


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"densities": []}, "at least one density"),
        ({"densities": ["clow"]}, "no density “clow”"),
        ({"densities": ["mixture:1:0"]}, "Write a mixture as"),
        ({"densities": ["mixture:1:0:-1"]}, "standard deviation above 0"),
        ({"densities": [3]}, "by its name"),
        ({"sizes": [1]}, "sample size must be"),
        ({"sizes": [10.5]}, "whole number"),
        ({"selectors": ["sh"]}, "no selector 'sh'"),
        ({"selectors": ["dpi:stages"]}, "name:option=value"),
        ({"selectors": ["dpi:steps=2"]}, "no option 'steps'"),
        ({"selectors": ["dpi:stages=99"]}, "stages must be"),
        ({"selectors": ["cv:interval=3"]}, "LOW..HIGH"),
        ({"selectors": ["fj:loss=l1,rng=x"]}, "seed"),
        ({"replications": 1}, "replications must be"),
        ({"seed": -1}, "seed must be"),
        ({"paper": "nobody"}, "no paper"),
        ({"paper": "chiu"}, "its own densities"),
    ],
)
def test_bad_settings_are_refused_before_a_file_is_made(settings, cause, tmp_path):
    with pytest.raises(DataError, match=cause):
        simulate(Study(**settings), workers=1, output=tmp_path / "study.csv")
    assert not list(tmp_path.iterdir())
