"""Every sentence that the pages and `bwcore select` say of real columns, to be read beside their numbers.

python benchmarks/sentences.py                            100 columns of tables A to F, for mending
python benchmarks/sentences.py --tables GHIJKL --count 40 fresh ones, for reporting
python benchmarks/sentences.py --named "diamonds: carat"
"""

import argparse

import numpy as np
from real_columns import TUNING, columns

from bwcore.cli.select import as_lines
from bwcore.figures import findings, mode_findings, spectrum_findings
from bwcore.figures.analysis import Analysis
from bwcore.figures.canvas import Canvas
from bwcore.figures.names import AUTO, COMPARED, FIRST_CURVES
from bwcore.figures.objectives import FIRST_CRITERIA, with_curve
from bwcore.figures.spectrum import FIRST_WEIGHED
from bwcore.figures.uncertainty import USUAL_LEVEL, about_bands
from bwcore.inference import count_modes, sizer
from bwcore.inference.bands import both_bands
from bwcore.inference.observations import observe
from bwcore.io.request import Request, prepare
from bwcore.numerics.kernels import GAUSSIAN
from bwcore.takeaway.methods import adaptive_methods_text, methods_text
from bwcore.takeaway.origin import Origin


def facts(x):
    """What the sentences can be held against."""
    values, often = np.unique(x, return_counts=True)
    commonest = ", ".join(f"{values[at]:.6g} ×{often[at]}" for at in np.argsort(-often, kind="stable")[:5])
    quantiles = " ".join(f"{at:.4g}" for at in np.quantile(x, [0, 0.05, 0.25, 0.5, 0.75, 0.95, 1]))
    first = " ".join(f"{at:.4g}" for at in x[:8])
    return f"n {len(x)}, {len(values)} distinct; quantiles {quantiles}; commonest {commonest}; first {first}"


def explore(analysis):
    canvas = Canvas(analysis)
    lead, notes = findings.advice(analysis, FIRST_CURVES)
    yield "notes", " | ".join(map(str, analysis.sample.notes))
    yield "card", " | ".join([*lead, f"h = {analysis.said(analysis.typical_h)}", *map(str, notes)])
    yield "caption", findings.about_estimates(canvas, FIRST_CURVES)
    yield "adaptive", findings.about_adaptive(canvas, FIRST_CURVES)
    others = analysis.selections(name for name in COMPARED if name != AUTO)
    yield "table", " | ".join(dict.fromkeys(str(note) for one in others.values() for note in one.notes))


def workings(analysis):
    yield "spectrum", spectrum_findings.about_cutoffs(analysis)
    yield "weights", spectrum_findings.about_weights(analysis, FIRST_WEIGHED)
    yield "criteria", findings.about_solutions(analysis, FIRST_CRITERIA, "minimum", "local minima")
    yield "equations", findings.about_solutions(analysis, with_curve(analysis, "root"), "root", "roots")
    yield "stages", findings.about_ladder(analysis)


def uncertainty(analysis):
    sample, h = analysis.sample, analysis.typical_h
    found, band = count_modes(sample), both_bands(sample, USUAL_LEVEL, 0, h=h, kernel="gaussian")[0]
    yield "modes", f"{mode_findings.about_modes(found, sample)} {mode_findings.qualifications(found)}"
    hidden = mode_findings.about_hidden(found, sample, band.x, band.density)
    limit = mode_findings.about_limit(observe(sample), float(sizer(sample).h.min()))
    yield "bands", " ".join(filter(None, [hidden, limit, about_bands(sample, h)]))
    yield "cautions", " | ".join(mode_findings.apart_from(found, band.notes))


def sentences(name, x):
    """(where it is said, what is said), for one column as it opens."""
    prepared = prepare(x, Request())
    analysis, origin = Analysis(prepared.sample, label=name.partition(": ")[2]), Origin.of(name, prepared)
    for page in (explore, workings, uncertainty):
        yield from page(analysis)
    yield "methods", methods_text(analysis, origin, AUTO, analysis.typical_h)
    yield "adaptive methods", adaptive_methods_text(analysis, origin)
    lines = as_lines(analysis.sample, (), analysis.selections([AUTO]), GAUSSIAN)
    yield "command", " ".join(" ".join(lines).split())


def show(found):
    for name, x in found:
        print(f"\n## {name}\n{facts(x)}")
        for place, text in sentences(name, x):
            if text:
                print(f"{place}: {text}")


def drawn(found, count, seed):
    return [found[at] for at in np.random.default_rng(seed).permutation(len(found))[:count]]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--tables", default=TUNING, help="the initials of the tables' names")
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--named", default="", help="only columns whose name holds this")
    args = parser.parse_args()
    show(drawn([one for one in columns(args.tables) if args.named in one[0]], args.count, args.seed))
