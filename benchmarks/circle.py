"""The figures in docs/reference/circle.md.

python benchmarks/circle.py peers        error beside R's circular package, which must be installed
python benchmarks/circle.py inference    coverage of the band, and the count of modes
python benchmarks/circle.py suggestions  real columns that are offered a period
"""

import math
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy.special import ive

import bwcore
from bwcore.inference import count_modes
from bwcore.sample import measurements_of
from bwcore.sample.diagnostics.wrapping import period_note

# Even mixtures of von Mises densities: their centres in degrees, their concentrations, and their modes.
SHAPES = {
    "even": ((0,), (0,), 0),
    "one broad peak": ((0,), (1,), 1),
    "one sharp peak": ((0,), (20,), 1),
    "opposite peaks": ((0, 180), (5, 5), 2),
    "unlike peaks": ((0, 120), (20, 2), 2),
    "four peaks": ((0, 90, 180, 270), (15,) * 4, 4),
}
HARMONICS = np.arange(1, 150)
OURS = ("auto", "sj", "cv", "mlcv")
THEIRS = ("bw.nrd", "bw.cv.ml", "bw.cv.mse")


def draw(shape, n, rng):
    centres, kappas, _ = SHAPES[shape]
    which = rng.integers(len(centres), size=n)
    return rng.vonmises(np.radians(centres)[which], np.array(kappas)[which]) % math.tau


def von_mises(kappa):
    return ive(HARMONICS, kappa) / ive(0, kappa)


def coefficients(shape):
    parts = zip(*SHAPES[shape][:2], strict=True)
    return np.mean([von_mises(k) * np.exp(1j * HARMONICS * math.radians(at)) for at, k in parts], axis=0)


def ise(shape, x, kernel):
    """By Parseval's identity, from the kernel's Fourier coefficients."""
    sample = np.exp(1j * np.outer(HARMONICS, x)).mean(axis=1)
    return (np.abs(kernel * sample - coefficients(shape)) ** 2).sum() / math.pi


def in_r(samples):
    with tempfile.TemporaryDirectory() as folder:
        given, found = Path(folder, "given"), Path(folder, "found")
        np.savetxt(given, samples)
        subprocess.run(["Rscript", Path(__file__).with_suffix(".R"), given, found], check=True)
        return np.loadtxt(found)


def peers(n=100, repeats=30):
    print(f"1000 × mean ISE, n = {n}, {repeats} samples:", *OURS, *THEIRS)
    gaps, ratios = [], []
    for shape in SHAPES:
        rng, errors = np.random.default_rng(0), []
        samples = [draw(shape, n, rng) for _ in range(repeats)]
        for x, theirs in zip(samples, in_r(samples), strict=True):
            sample = bwcore.Sample(x, period=math.tau)
            h = np.array([bwcore.select(sample, name).h for name in OURS])
            kernels = [*np.exp(-0.5 * np.outer(h, HARMONICS) ** 2), *map(von_mises, theirs[:3])]
            errors.append([ise(shape, x, kernel) for kernel in kernels])
            gaps.append(np.abs(bwcore.kde(sample, 0.3)(np.arange(64) * math.tau / 64) - theirs[3:]).max())
            if shape != "even":  # The h of a von Mises kernel is that with the same first harmonic.
                ratios.append(h[[3, 2]] / np.sqrt(-2 * np.log([von_mises(k)[0] for k in theirs[1:3]])))
        failed = np.isnan(errors).sum(axis=0)
        print(f"{shape:16}", (1000 * np.nanmean(errors, axis=0)).round(1), "failed:", failed, flush=True)
    print(f"Largest difference in density: {max(gaps):.1g}")
    print(
        "mlcv and cv over R's, at 10%, 50% and 90%:",
        np.nanquantile(ratios, [0.1, 0.5, 0.9], axis=0).T.round(3),
    )


def inference(n=400, repeats=200):
    print(f"n = {n}, {repeats} samples: 80% band holds the truth; too few modes; too many")
    for shape, (*_, modes) in SHAPES.items():
        rng, results = np.random.default_rng(1), []
        for _ in range(repeats):
            sample = bwcore.Sample(draw(shape, n, rng), period=math.tau)
            band, count = bwcore.band(sample), count_modes(sample).count
            waves = np.exp(-1j * np.outer(band.x, HARMONICS)) @ coefficients(shape)
            truth = np.maximum(1 + 2 * waves.real, 0) / math.tau
            results.append(
                [((band.lower <= truth) & (truth <= band.upper)).all(), count < modes, count > modes]
            )
        print(f"{shape:16}", np.mean(results, axis=0), flush=True)


def suggestions():
    from real_columns import REPORTING, every_column

    count = 0
    for name, x in every_column(REPORTING):
        count += 1
        if note := period_note(measurements_of(bwcore.Sample(x))):
            print(name, note.value)
    print(f"of {count:,} columns")


if __name__ == "__main__":
    {"peers": peers, "inference": inference, "suggestions": suggestions}[sys.argv[1]]()
