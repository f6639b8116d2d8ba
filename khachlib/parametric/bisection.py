"""`method="bisection"`: the paper's own sweep (§3)."""

from collections.abc import Generator, Iterator

from khachlib.parametric.exact import Point, Weights, tie
from khachlib.parametric.family import Family, contradiction
from khachlib.parametric.questions import finite_weights, is_still_optimal, race
from khachlib.parametric.results import Segment
from khachlib.solver.ellipsoid import Array
from khachlib.solver.status import Status
from khachlib.solver.system import Proof

_MOST_STALLS = 100


def bisection_sweep(family: Family, eps: float) -> Generator[Segment, None, Status]:
    """The segments in the order in which the paper finds them."""
    weights = Weights.at(0)  # the first start: finite at 0
    while family.forgive(proof := race(family, weights, None)):
        pass
    if proof.status is Status.INFEASIBLE:
        return proof.status
    if proof.status is Status.UNBOUNDED:  # the second: finite at 1
        weights = Weights.at(1)
        proof = race(family, weights, proof.x)
    if proof.status is Status.UNBOUNDED:  # the third: finite only in between, if at all
        if not (between := finite_weights(family)):
            return Status.UNBOUNDED
        weights = between
        proof = race(family, weights, proof.x)
    if proof.status is not Status.OPTIMAL or proof.x is None:
        raise contradiction(weights)

    x = family.best_among_optima(weights, proof, rising=False)
    start = family.point(weights, proof.x if x is None else x)
    if x is None:  # a ray among the optima rules out every other λ
        yield family.segment(start.solution, weights.first, weights.first, corner=False)
        return Status.OPTIMAL

    # Down first, and then up. The start's own segment is known once both have left it.
    down, up = _walk(family, start, 0.0, eps), _walk(family, start, 1.0, eps)
    _, lowest = next(down)
    if weights.second == 0:
        yield family.segment(start.solution, lowest, 1.0)
    until = lowest
    for point, since in down:
        yield family.segment(point.solution, since, until)
        until = since
    if weights.second > 0:
        since = lowest
        for point, until in up:
            yield family.segment(point.solution, since, until)
            since = until
    return Status.OPTIMAL


def _walk(
    family: Family, point: Point[Array], end: float, eps: float
) -> Iterator[tuple[Point[Array], float]]:
    """From `point` towards λ = `end`: each solution, with the λ at which it gives way."""
    rising, stalls = end == 1, 0
    while (limit := _limit(family, point, end, eps)) != end:
        weights = Weights.at(min(limit + 2 * eps, 1) if rising else max(limit - 2 * eps, 0))
        proof = race(family, weights, point.solution)
        if proof.status is Status.UNBOUNDED:
            break
        following = _corner(family, weights, proof, rising=rising)
        if following.beats(point, Weights.at(end)):
            yield point, (tie(point, following) if rising else tie(following, point)).first
        elif (stalls := stalls + 1) > _MOST_STALLS:  # better only by rounding: the same corner
            raise contradiction(weights)
        point = following
    yield point, limit


def _limit(family: Family, point: Point[Array], end: float, eps: float) -> float:
    """How far towards `end` the point stays optimal, to ε: the far end first, then by halves."""
    yes, no = point.weights.first, end
    if yes == end or is_still_optimal(family, Weights.at(end), point.solution):
        return end
    while abs(no - yes) > eps:
        middle = (yes + no) / 2
        if is_still_optimal(family, Weights.at(middle), point.solution):
            yes = middle
        else:
            no = middle
    return yes


def _corner(family: Family, weights: Weights, proof: Proof, *, rising: bool) -> Point[Array]:
    """Break the tie among the optima, so that the solution is a corner of the front."""
    if proof.status is Status.OPTIMAL:
        x = family.best_among_optima(weights, proof, rising=rising)
        if x is not None:
            return family.point(weights, x)
    raise contradiction(weights)
