from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import lsq_linear

import khachlib as kh
from khachlib.solver import experiment
from khachlib.solver.paper.rational import nonnegative_least_squares
from tests.solver.paper.examples import POINT, PROGRAM, TRIANGLE

TINY = Fraction(1, 10**40)


def test_exact_least_squares_meets_its_optimality_conditions():
    rng = np.random.default_rng(0)
    for _ in range(200):
        M = rng.integers(-2, 3, rng.integers(1, 7, 2))
        target = rng.integers(-3, 4, len(M))
        y = nonnegative_least_squares(M.astype(object), target.astype(object))
        gradient = M.T @ (M @ y - target)
        assert (y >= 0).all()
        assert (gradient >= 0).all()
        assert y @ gradient == 0
        rival = lsq_linear(M, target, (0, np.inf), method="bvls").x
        assert sum((M @ y - target) ** 2) <= sum((M @ rival - target) ** 2) + 1e-9


def test_a_point_on_the_boundary_proves_nothing():
    certificate = kh.khachiyan(*TRIANGLE).certificate
    assert replace(certificate, x=np.array([1 + TINY, 1 + TINY])).check()
    assert not replace(certificate, x=np.array([1, 1 + TINY])).check()
    assert not replace(certificate, x=None).check()


@pytest.mark.parametrize("y", [[0, 0, 0], [1, 1, 1 + TINY], [-1, -1, -1]])
def test_spoilt_multipliers_prove_nothing(y):
    certificate = kh.khachiyan(*POINT).certificate
    assert certificate.check()
    assert not replace(certificate, y=np.array(y)).check()


def test_multipliers_refute_only_their_own_system():
    certificate = kh.khachiyan(*POINT).certificate
    assert not replace(certificate, system=replace(certificate.system, strict=False)).check()
    assert not replace(certificate, system=kh.khachiyan(*TRIANGLE).program).check()


def test_optimality_is_claimed_only_to_within_eps():
    certificate = experiment(*PROGRAM, eps=1e-3).certificate
    assert certificate.check()
    assert not replace(certificate, eps=TINY).check()
    assert not replace(certificate, x=np.array([2, 3 + TINY])).check()
    assert not replace(certificate, y=certificate.y / 2).check()
