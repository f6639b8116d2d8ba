"""The two forms of the ellipsoid, held to the same mathematics."""

import math

import mpmath
import numpy as np
import pytest

from khachlib.solver import Ellipsoid
from khachlib.solver.paper.bounds import volume_ratio_bound
from khachlib.solver.paper.unfactored import Unfactored

FORMS = {"B": lambda n: Unfactored(np.zeros(n), 3.0), "J": lambda n: Ellipsoid.ball(n, 3.0)}


def random_cuts(region, rng, deep):
    for _ in range(12):
        normal = rng.normal(size=len(region.centre))
        depth = rng.uniform(0, 0.7) if deep else 0.0
        yield normal, depth, depth * region.widths(normal)


@pytest.mark.parametrize("deep", [False, True])
@pytest.mark.parametrize("n", [1, 2, 3, 5, 9])
@pytest.mark.parametrize("form", FORMS)
def test_the_new_ellipsoid_holds_the_kept_part_and_touches_it(form, n, deep):
    rng, region = np.random.default_rng(n), FORMS[form](n)
    for normal, depth, excess in random_cuts(region, rng, deep):
        centre, factor = region.centre.copy(), region.factor
        # In the unit ball's coordinates: the pole, the rim of the cut, and the cap between them.
        pole = -factor.T @ normal / region.widths(normal)
        across = rng.normal(size=(200, n))
        across -= np.outer(across @ pole, pole)
        across = across / np.linalg.norm(across, axis=1, keepdims=True) if n > 1 else 0 * across
        heights = np.r_[1, depth, rng.uniform(depth, 1, 198)][:, None]
        points = centre + (heights * pole + np.sqrt(1 - heights**2) * across) @ factor.T

        assert region.cut(normal, excess)
        reach = np.linalg.norm(np.linalg.solve(region.factor, (points - region.centre).T), axis=0)
        assert reach.max() <= 1 + 1e-7
        assert reach[:2] == pytest.approx(1, abs=1e-7)


@pytest.mark.parametrize("deep", [False, True])
@pytest.mark.parametrize("n", [1, 2, 3, 5, 9])
@pytest.mark.parametrize("form", FORMS)
def test_the_volume_falls_by_the_known_ratio(form, n, deep):
    rng, region = np.random.default_rng(n), FORMS[form](n)
    central = n / (n + 1) * (n * n / (n * n - 1)) ** ((n - 1) / 2) if n > 1 else 0.5
    assert central < volume_ratio_bound(n)
    for normal, depth, excess in random_cuts(region, rng, deep):
        before = np.linalg.det(region.factor)
        region.cut(normal, excess)
        expected = central * (1 - depth) * (1 - depth**2) ** ((n - 1) / 2)
        assert abs(np.linalg.det(region.factor) / before) == pytest.approx(expected, rel=1e-7)


def test_no_float_creeps_into_a_step_at_high_precision():
    context = mpmath.MPContext()
    context.prec = 400
    region = Unfactored(np.array([context.zero] * 4), context.one)
    region.cut(np.array([context.mpf(value) for value in (1, 2, 3, 4)]))
    ratio = context.det(context.matrix(region.matrix.tolist()))
    assert abs(ratio - context.mpf(16) / 25 * (context.mpf(16) / 15) ** 3) < 1e-110
    assert abs(region.centre @ region.centre - context.one / 25) < 1e-110


@pytest.mark.parametrize(("normal", "excess"), [([1, 0], 3), ([0, 0], 0), ([math.nan, 0], 0)])
def test_a_cut_that_leaves_nothing_changes_nothing(normal, excess):
    region = Unfactored(np.zeros(2), 3.0)
    assert not region.cut(np.array(normal, dtype=float), excess)
    assert not region.centre.any()
    assert (region.matrix == 9 * np.eye(2)).all()
