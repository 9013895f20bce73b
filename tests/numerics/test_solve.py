import numpy as np
import pytest

from bwcore.numerics.solve import minima, roots

INTERVAL = (0.1, 1000)


def wave(h):
    return np.sin(np.log(h))


def test_roots_are_found_whichever_way_the_curve_crosses():
    assert np.log(roots(wave, INTERVAL).solutions) == pytest.approx([0, np.pi, 2 * np.pi], abs=1e-7)
    assert np.log(roots(wave, INTERVAL, rising_only=True).solutions) == pytest.approx(
        [0, 2 * np.pi], abs=1e-7
    )


def test_minima_are_placed_between_the_points_of_the_scan():
    curve = minima(wave, INTERVAL)
    assert np.log(curve.solutions) == pytest.approx([-np.pi / 2, 3 * np.pi / 2], abs=1e-7)
    assert curve.solution_values == pytest.approx(-1, abs=1e-10)
