from dataclasses import replace

import numpy as np
import pytest

import khachlib as kh
from tests.solver.programs import small_integer

OPTIMAL = {"c": [-2, -3], "A_ub": [[1, 2], [3, 1]], "b_ub": [8, 9]}
INFEASIBLE = {"c": [1, 1], "A_ub": [[1, 1]], "b_ub": [-1]}
UNBOUNDED = {"c": [-1, 0], "A_ub": [[1, -1]], "b_ub": [1]}


def test_certificates_mean_what_their_documentation_says():
    for seed in range(200):
        rng = np.random.default_rng(seed)
        result = kh.solve(**small_integer(rng), maximize=bool(seed % 2))
        proof, p = result.certificate, result.program
        gain = p.c if p.maximize else -p.c
        G, sides = p.inequalities()
        if result.status != "infeasible":
            assert (G @ proof.x <= sides + 1e-12).all()
        if result.status == "unbounded":
            assert (G @ proof.ray <= 1e-12).all()
            assert gain @ proof.ray > 1e-6
            continue
        assert min(np.concatenate([proof.y_ub, proof.y_lower, proof.y_upper])) >= 0
        g = proof.y_ub @ p.A_ub + proof.y_eq @ p.A_eq - proof.y_lower + proof.y_upper
        low, high = proof.y_lower > 0, proof.y_upper > 0
        h = proof.y_ub @ p.b_ub + proof.y_eq @ p.b_eq
        h += proof.y_upper[high] @ p.upper[high] - proof.y_lower[low] @ p.lower[low]
        if result.status == "optimal":
            assert (*g, h) == pytest.approx((*gain, gain @ result.x), abs=1e-11)
        else:
            assert g == pytest.approx(0 * g, abs=1e-12)
            assert h < -1e-6


@pytest.mark.parametrize(
    ("program", "change"),
    [
        (OPTIMAL, {"x": [2, 3 + 1e-7]}),  # outside
        (OPTIMAL, {"x": [2, 3 - 1e-7]}),  # inside, and so not optimal
        (OPTIMAL, {"x": [2, np.nan]}),
        (OPTIMAL, {"y_ub": [1.4, 0.2 + 1e-7]}),
        (OPTIMAL, {"y_ub": [1.4, np.inf]}),
        (OPTIMAL, {"x": [0, 4], "y_ub": [1.5, 0], "y_lower": [-0.5, 0]}),  # a negative multiplier
        (OPTIMAL, {"y_ub": [0, 0], "y_upper": [2, 3]}),  # on bounds that do not exist
        (INFEASIBLE, {"y_ub": [0], "y_lower": [0, 0]}),
        (INFEASIBLE, {"y_lower": [1, 0]}),
        (UNBOUNDED, {"ray": [0, 0]}),
        (UNBOUNDED, {"ray": [0, 1]}),  # no better
        (UNBOUNDED, {"ray": [1, 1 - 1e-7]}),  # leaves the set
        (UNBOUNDED, {"x": [-1e-7, 0]}),  # breaks a bound
    ],
)
def test_false_evidence_fails_the_check(program, change):
    certificate = kh.solve(**program).certificate
    assert certificate.check()
    forged = replace(certificate, **{name: np.array(v, float) for name, v in change.items()})
    with np.errstate(invalid="ignore"):
        assert not forged.check()


@pytest.mark.parametrize("status", ["infeasible", "unbounded", "iteration_limit"])
def test_evidence_proves_only_its_own_status(status):
    assert not replace(kh.solve(**OPTIMAL).certificate, status=status).check()


@pytest.mark.parametrize("factor", [1e-12, 1e16])
def test_scaling_a_row_changes_no_verdict(factor):
    scaled = OPTIMAL | {"A_ub": [[factor, 2 * factor], [3, 1]], "b_ub": [8 * factor, 9]}
    certificate = kh.solve(**scaled).certificate
    assert certificate.check()
    assert not replace(certificate, x=np.array([2 - 1e-6, 3 + 3e-6])).check()


def test_the_certificate_keeps_its_own_copy_of_the_data():
    A = np.array(OPTIMAL["A_ub"], float)
    result = kh.solve(OPTIMAL["c"], A, OPTIMAL["b_ub"])
    A[:], result.x[:] = 0, 0
    assert result.certificate.check()
