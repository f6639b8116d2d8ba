import itertools
import math

import numpy as np
import pytest

from khachlib.solver import hadamard_radius, input_length
from tests.solver.paper.examples import PAPER, random_system


def test_the_papers_example():
    assert input_length(*PAPER) == 13
    assert hadamard_radius(*PAPER) == math.sqrt(80)


def test_length_is_exact_where_logarithms_round():
    assert input_length([[2**200 - 2]], [0]) == 200
    assert input_length([[2**200 - 1]], [0]) == 201


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_no_vertex_lies_beyond_the_hadamard_radius(n):
    rng = np.random.default_rng(n)
    vertices = 0
    for _ in range(40):
        A, b = random_system(rng, n, size=6)
        radius = hadamard_radius(A, b)
        for rows in map(list, itertools.combinations(range(len(b)), n)):
            if abs(np.linalg.det(A[rows])) > 0.5:
                vertices += 1
                assert np.linalg.norm(np.linalg.solve(A[rows], b[rows])) <= radius * (1 + 1e-12)
    assert vertices > 40


def test_a_zero_column_or_right_side_counts_as_one():
    assert hadamard_radius([[0, 0], [0, 0]], [0, 0]) == math.sqrt(2)


def test_a_radius_beyond_floats():
    assert hadamard_radius([[1]], [10**200]) == 1e200
    assert hadamard_radius([[1]], [10**400]) == math.inf
