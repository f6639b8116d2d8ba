"""How a run ended."""

from enum import StrEnum


class Status(StrEnum):
    """The verdict of `solve`, `sweep` or `khachiyan`. It compares equal to its string."""

    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    ITERATION_LIMIT = "iteration_limit"
    NUMERICAL_TROUBLE = "numerical_trouble"

    def __repr__(self) -> str:
        return repr(self.value)
