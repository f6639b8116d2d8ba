"""The three ways in which a call can fail."""


class InputError(ValueError):
    """Bad input. The message names the place and the cause."""


class InfeasibleError(Exception):
    """No schedule exists. The message names the limit at fault and the nearest that would do."""


class SolverError(RuntimeError):
    """A subproblem ended without a proof, so no answer is given."""
