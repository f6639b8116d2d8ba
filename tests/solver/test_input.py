import re

import numpy as np
import pytest
import scipy.sparse
from scipy.optimize import linprog

import khachlib as kh

GOOD = {"c": [-2, -3], "A_ub": [[1, 2], [3, 1]], "b_ub": [8, 9]}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"c": [1, np.nan]}, "c[1] is nan"),
        ({"c": []}, "c is empty"),
        ({"c": [[1, 2], [3, 4]]}, "c must be a vector"),
        ({"c": ["one", 2]}, "c is not a rectangular array"),
        ({"c": [1j, 2]}, "complex"),
        ({"A_ub": [[1, 2], [np.inf, 1]]}, "A_ub[1, 0] is inf"),
        ({"A_ub": scipy.sparse.csr_array([[1, np.nan], [0, 1]])}, "A_ub[0, 1] is nan"),
        ({"A_ub": [[1, 2], [3]]}, "A_ub is not a rectangular array"),
        ({"A_ub": [[1, 2, 3], [3, 1, 0]]}, "A_ub has shape (2, 3), but must have shape (2, 2)"),
        ({"A_ub": None}, "A_ub is missing"),
        ({"b_ub": None}, "each entry of b_ub"),
        ({"b_ub": [8, np.inf]}, "b_ub[1] is inf"),
        ({"b_ub": [8, None]}, "b_ub[1] is nan"),
        ({"A_eq": [[1, 1]], "b_eq": [1, 2]}, "A_eq has shape (1, 2)"),
        ({"bounds": [(0, 1)] * 3}, "bounds has shape (3, 2)"),
        ({"bounds": [(0, 1), (0,)]}, "bounds"),
        ({"bounds": [(0, 1), (np.nan, 1)]}, "bounds[1, 0] is nan"),
        ({"bounds": (np.inf, None)}, "bounds[0, 0] is inf"),
        ({"eps": 0}, "eps must lie between 0 and 1"),
        ({"eps": "fine"}, "eps must be a number"),
        ({"max_iter": 2.5}, "max_iter must be a whole number"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(kh.InputError, match=re.escape(message)):
        kh.solve(**GOOD | change)


@pytest.mark.parametrize(
    "change",
    [
        {"bounds": None},
        {"bounds": []},
        {"bounds": [(0, 1)]},
        {"bounds": np.array([[0, np.inf], [-np.inf, 1]])},
        {"bounds": ((None, 1), (1, None))},
        {"bounds": [[0], [1]]},
        {"c": [[-2, -3]], "b_ub": [[8], [9]]},
        {"A_ub": [[1, 2]], "b_ub": 8},
        {"c": -1, "A_ub": [[2]], "b_ub": 8},
        {"A_eq": np.zeros((0, 2)), "b_eq": []},
    ],
)
def test_arguments_mean_what_they_do_to_linprog(change):
    assert kh.solve(**GOOD | change).x == pytest.approx(linprog(**GOOD | change).x)


@pytest.mark.parametrize(
    ("variables", "rows", "size"),
    [
        (301, 1, "301 dimensions"),
        (10**6, 10**6, "1,000,000 variables"),
        (100, 10**6, "coefficients"),
    ],
)
def test_a_large_program_is_refused_before_it_is_made_dense(variables, rows, size):
    with pytest.raises(kh.InputError, match=f"{size}.*HiGHS"):
        kh.solve(np.ones(variables), scipy.sparse.eye_array(rows, variables), np.ones(rows))


def test_equalities_count_only_if_they_are_independent():
    with pytest.raises(kh.InputError, match="309 dimensions"):
        kh.solve(np.ones(310), A_eq=np.ones((20, 310)), b_eq=np.ones(20))
    assert kh.solve(np.ones(310), A_eq=np.eye(305, 310), b_eq=np.ones(305)).fun == 305
