"""The exact sweep: solve where two neighbours tie, until no new corner appears between any two.

It knows two objectives, both minimised, and a function that minimises a weighted sum of them.
What a solution is, and how it is found, is the caller's business.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

S = TypeVar("S")


class Weights(NamedTuple):
    """(λ, 1 − λ). Both are kept, as 1 − λ loses its digits when the objectives differ in size."""

    first: float
    second: float

    @classmethod
    def at(cls, lam: float) -> "Weights":
        return cls(float(lam), 1.0 - lam)

    @classmethod
    def cancelling(cls, first: float, second: float) -> "Weights":
        """The weights at which changes of opposite sign in the two objectives add up to 0."""
        total = abs(first) + abs(second)
        return cls(abs(second) / total, abs(first) / total)

    def of(self, pair: tuple[float, float]) -> float:
        return self.first * pair[0] + self.second * pair[1]

    def before(self, other: "Weights") -> bool:
        return self.first * other.second < other.first * self.second


@dataclass(frozen=True)
class Point(Generic[S]):
    """A solution that is optimal at `weights`, and its two objectives.

    `noise` is how much of each objective may be rounding: a smaller difference is a tie.
    """

    weights: Weights
    objectives: tuple[float, float]
    noise: tuple[float, float]
    solution: S

    def beats(self, other: "Point[S]", weights: Weights) -> bool:
        return weights.of(self.change_to(other)) > weights.of(self.doubt(other))

    def doubt(self, other: "Point[S]") -> tuple[float, float]:
        """How much of the change to `other` may be rounding."""
        return max(self.noise[0], other.noise[0]), max(self.noise[1], other.noise[1])

    def change_to(self, other: "Point[S]") -> tuple[float, float]:
        return other.objectives[0] - self.objectives[0], other.objectives[1] - self.objectives[1]


def tie(left: Point[S], right: Point[S]) -> Weights:
    """Where two points are equally good, kept between the weights at which each is optimal."""
    first, second = left.change_to(right)
    if first >= 0:
        return right.weights
    if second <= 0:
        return left.weights
    weights = Weights.cancelling(first, second)
    if weights.before(left.weights):
        return left.weights
    return right.weights if right.weights.before(weights) else weights


class Front(Generic[S]):
    """The optimal points known so far, by rising λ, from one end of the interval to the other.

    Gap i lies between points i and i + 1, and is settled once no corner can hide in it. The
    points need no tie-breaking: one that is dominated, or lies along an edge, brings the true
    corner to light and is then left out of `corners`.
    """

    def __init__(self, points: Sequence[Point[S]]) -> None:
        self.points = list(points)
        self.settled = [self._adjacent(gap) for gap in range(len(points) - 1)]

    def _adjacent(self, gap: int) -> bool:
        """Whether one end of the gap is optimal all the way across it."""
        left, right = self.points[gap : gap + 2]
        return not (left.beats(right, left.weights) and right.beats(left, right.weights))

    def probe(self, gap: int, solve: Callable[[Weights], Point[S]]) -> None:
        """Solve where the gap's ends tie: that finds a new point, or proves their breakpoint."""
        left, right = self.points[gap : gap + 2]
        found = solve(tie(left, right))
        if found.beats(left, found.weights) and found.beats(right, found.weights):
            self.points.insert(gap + 1, found)
            self.settled[gap : gap + 1] = [self._adjacent(gap), self._adjacent(gap + 1)]
        else:
            self.settled[gap] = True

    def corners(
        self, solve: Callable[[Weights], Point[S]] | None = None
    ) -> Iterator[tuple[Point[S], float, float]]:
        """Each corner with its interval of λ, by rising λ, as soon as that interval is known.

        With `solve`, every gap is settled on the way. Without, the points are taken as they are.
        """
        current, last = self.points[0], self.points[-1]
        since, gap = current.weights, 0
        while last.beats(current, last.weights):
            while solve and not self.settled[gap]:
                self.probe(gap, solve)
            following = self.points[gap + 1]
            gap += 1
            if current.beats(following, since):
                until = tie(current, following)
                if since.before(until):
                    yield current, since.first, until.first
                    since = until
            current = following
        yield current, since.first, last.weights.first
