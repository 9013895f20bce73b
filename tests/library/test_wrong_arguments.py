"""An argument of the wrong kind works or raises DataError, in every place of every public call."""

import inspect

import numpy as np
import pandas as pd
import pytest

import bwcore
from bwcore import DataError, densities, groups, inference, io, study
from bwcore.selectors.registry import SELECTORS
from tests.library.public import FUNCTIONS, METHODS

X = np.random.default_rng(0).lognormal(size=12)
WRONG = {
    "None": None,
    "text": "text",
    "a data frame": pd.DataFrame({"a": X, "b": X}),
    "a matrix": X.reshape(3, 4),
    "an array": X,
    "a series of text": pd.Series(list("abcabcabcabc")),
    "a dict": {"a": 1},
    "a number": -1.5,
    "an object": object(),
}
CLAW = densities.DENSITIES["claw"]
STUDY = study.Study(["normal"], [10], ["normal"], 2)
RESULTS = study.simulate(STUDY, workers=1)
RIGHT = {
    **dict.fromkeys(["sample", "x", "values", "points", "frequencies"], X),
    **dict.fromkeys(["study", "other"], STUDY),
    "by": X > 1,
    "columns": {"a": X},
    "groups": groups.split(X, X > 1),
    "family": "normal",
    "results": RESULTS,
    "source": study.to_csv(RESULTS),
    "text": STUDY.to_json(),
    "replications": list(RESULTS),
    "density": "normal",
    "n": 10,
    "h": 0.5,
    "p": 0.5,
    "level": 0.8,
    **dict.fromkeys(["column", "value"], "a"),
    **dict.fromkeys(["header", "taken"], ("b",)),
    "rows": [[1]],
    "overrides": io.Overrides(),
    "choice": io.Choice(",", "Commas"),
    **dict.fromkeys(["weights", "means", "sds"], (1, 2)),
}
OWN = {"bwcore.io.read_pasted": {"text": "1 2.5 4"}}
QUICK = {"resamples": 20, "workers": 1, "methods": "normal"}
OWNERS = {
    "bwcore.Sample": bwcore.Sample(X),
    "bwcore.Estimate": bwcore.kde(X),
    "bwcore.densities.Density": CLAW,
    "bwcore.densities.SampleError": CLAW.error_of(X),
    "bwcore.groups.Fit": groups.fit(X, "normal"),
    "bwcore.inference.SizerMap": inference.sizer(X),
    "bwcore.io.AmbiguityError": io.AmbiguityError("Which?", "decimal", ()),
    "bwcore.io.Table": io.read_table(b"a,b\n1.5,u\n2.5,v\n"),
    "bwcore.study.Study": STUDY,
    "bwcore.study.Results": study.Results(STUDY),
}
CALLS = {
    **FUNCTIONS,
    **{name: getattr(OWNERS[name.rpartition(".")[0]], method.__name__) for name, method in METHODS.items()},
    **{kind.__name__: kind for kind in (bwcore.Sample, densities.NormalMixture, study.Study, study.Results)},
    "SampleError": lambda values, truth=CLAW: densities.SampleError(truth, values)(0.5),
    "Overrides": io.Overrides,
    "Paper.study": study.PAPERS["park-marron"].study,
}
# Any text is a path or an address there, and would be opened.
PLACES = ("output", "scheduler", "source")


def escapes(call, right, parameter):
    """The wrong arguments that raise something other than DataError."""
    for what, wrong in WRONG.items():
        if (what == "text" and parameter in PLACES) or (wrong is None and parameter == "workers"):
            continue
        try:
            call(**{**right, parameter: wrong})
        except DataError:
            continue
        except Exception as error:
            yield f"{parameter} as {what}: {error!r}"


@pytest.mark.parametrize("name", CALLS)
def test_a_wrong_kind_of_argument(name):
    call = CALLS[name]
    named = [one for one in inspect.signature(call).parameters.values() if one.kind is not one.VAR_KEYWORD]
    right = {one.name: RIGHT[one.name] for one in named if one.default is one.empty}
    right |= {one.name: QUICK[one.name] for one in named if one.name in QUICK}
    right |= OWN.get(name, {})
    call(**right)
    assert [found for one in named for found in escapes(call, right, one.name)] == []


@pytest.mark.parametrize("name", [name for name, entry in SELECTORS.items() if entry.options])
def test_a_wrong_kind_of_option(name):
    right = {"sample": X, "method": name}
    assert [found for one in SELECTORS[name].options for found in escapes(bwcore.select, right, one)] == []


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: bwcore.Sample(X, log="no"), "log must be True or False, not 'no'"),
        (lambda: bwcore.kde(X)(None), "must be a number or an array of numbers, not None"),
        (lambda: groups.split(X[:2], by=pd.DataFrame({"a": [1, 2], "b": [1, 2]})), "must be one column"),
        (lambda: groups.smoothing(X), "result of split or from_columns, not an object of type ndarray"),
        (lambda: study.report(STUDY), "what simulate or load returned, not an object of type Study"),
        (lambda: RESULTS.count("claw", 10), "no density 'claw' with n = 10"),
    ],
)
def test_what_could_be_misread_is_refused_with_its_cause(call, message):
    with pytest.raises(DataError, match=message):
        call()
