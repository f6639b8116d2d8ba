"""A linear program as the caller gives it: `scipy.optimize.linprog`'s arguments, checked."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from khachlib.errors import InputError
from khachlib.solver.ellipsoid import Array
from khachlib.solver.system import System

# The steps grow as n² and each costs n²: docs/performance.md has the times behind these limits.
MOST_DIMENSIONS = 300  # variables, less equalities and fixed variables
MOST_VARIABLES = 1500
MOST_COEFFICIENTS = 2_000_000  # rows × variables; the rows are stored dense
_NO_BOUND = 1e20  # as for linprog
_LARGEST = 1e100  # squares and products of the data must stay within a float's range


@dataclass(frozen=True, eq=False)
class Program:
    """Optimise c·x subject to A_ub·x ≤ b_ub, A_eq·x = b_eq and lower ≤ x ≤ upper.

    The arrays are dense copies of the caller's; a missing bound is infinite.
    """

    c: Array
    A_ub: Array
    b_ub: Array
    A_eq: Array
    b_eq: Array
    lower: Array
    upper: Array
    maximize: bool = False

    def inequalities(self) -> tuple[Array, Array]:
        """The feasible set as Gx ≤ h: the rows, each equality both ways, and the finite bounds."""
        system = as_system(self)
        A, b, equal = system.A, system.b, system.equal
        return np.vstack([A, -A[equal]]), np.concatenate([b, -b[equal]])


def as_system(program: Program) -> System:
    """The program's rows in the order A_ub, A_eq, finite lower bounds, finite upper bounds."""
    low, high = np.isfinite(program.lower), np.isfinite(program.upper)
    identity = np.eye(len(program.c))
    A = np.concatenate([program.A_ub, program.A_eq, -identity[low], identity[high]])
    b = np.concatenate([program.b_ub, program.b_eq, -program.lower[low], program.upper[high]])
    equal = np.zeros(len(b), dtype=bool)
    bounds_start = len(program.b_ub) + len(program.b_eq)
    equal[len(program.b_ub) : bounds_start] = True
    equal[bounds_start : bounds_start + low.sum()] = (program.lower == program.upper)[low]
    c = -program.c if program.maximize else program.c
    return System(c, A, b, equal, np.abs(c))


def read_program(
    c: ArrayLike,
    A_ub: Any,
    b_ub: Any,
    A_eq: Any,
    b_eq: Any,
    bounds: Any,
    maximize: bool,
    name: str = "c",
) -> Program:
    """Check the arguments and copy them. `name` is what the caller calls c."""
    costs = read_vector(name, c)
    n = len(costs)
    if n == 0:
        raise InputError(f"{name} is empty: a program needs at least one variable.")
    lower, upper = _read_bounds(bounds, n)
    upper_sides, equal_sides = read_vector("b_ub", b_ub), read_vector("b_eq", b_eq)
    refuse_if_large(n, len(upper_sides) + len(equal_sides))
    refuse_if_wide(n - len(equal_sides) - int((lower == upper).sum()))
    return Program(
        costs,
        _read_matrix("ub", A_ub, len(upper_sides), n),
        upper_sides,
        _read_matrix("eq", A_eq, len(equal_sides), n),
        equal_sides,
        lower,
        upper,
        bool(maximize),
    )


def _too_large(size: str, limit: int) -> InputError:
    return InputError(
        f"The program has {size}, and the ellipsoid method's limit here is {limit:,}. "
        "Use HiGHS for it: scipy.optimize.linprog, or highspy."
    )


def refuse_if_large(variables: int, rows: int) -> None:
    if variables > MOST_VARIABLES:
        raise _too_large(f"{variables:,} variables", MOST_VARIABLES)
    if rows * variables > MOST_COEFFICIENTS:
        size = f"{rows:,} × {variables:,} = {rows * variables:,} coefficients"
        raise _too_large(size, MOST_COEFFICIENTS)


def refuse_if_wide(dimensions: int) -> None:
    if dimensions > MOST_DIMENSIONS:
        size = f"{dimensions:,} dimensions (variables, less equalities and fixed variables)"
        raise _too_large(size, MOST_DIMENSIONS)


def read_number(name: str, value: Any) -> float:
    """One real number, which may yet be NaN or infinite."""
    try:
        if not isinstance(value, str | bytes | bool):
            return float(value)
    except (TypeError, ValueError):
        pass
    raise InputError(f"{name} must be a number, not {value!r}.")


def read_limit(max_iter: Any) -> int | None:
    if max_iter is None:
        return None
    if not ((limit := read_number("max_iter", max_iter)) >= 0 and limit.is_integer()):
        raise InputError(f"max_iter must be a whole number, 0 or more, not {max_iter!r}.")
    return int(limit)


def _floats(name: str, value: Any) -> Array:
    try:
        if np.iscomplexobj(value):
            raise TypeError("it holds complex numbers")
        return np.array(value.toarray() if hasattr(value, "toarray") else value, dtype=float)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} is not a rectangular array of real numbers: {error}") from None


def _in_range(name: str, values: Array) -> Array:
    fine = np.abs(values) <= _LARGEST
    if not fine.all():
        place = tuple(np.argwhere(~fine)[0].tolist())
        raise InputError(
            f"{name}{list(place)} is {values[place]}: "
            f"every number must be finite, and at most {_LARGEST:g} in size."
        )
    return values


def read_vector(name: str, value: Any) -> Array:
    values = np.atleast_1d(_floats(name, [] if value is None else value).squeeze())
    if values.ndim > 1 and values.size:
        raise InputError(f"{name} must be a vector, but its shape is {values.shape}.")
    return _in_range(name, values.ravel())


def _read_matrix(kind: str, value: Any, rows: int, n: int) -> Array:
    name = f"A_{kind}"
    # A sparse matrix of the wrong shape may be too large to make dense.
    matrix = value if hasattr(value, "toarray") else _floats(name, [] if value is None else value)
    if rows == 0 and 0 in matrix.shape:
        return np.zeros((0, n))
    if matrix.shape != (rows, n):
        found = "is missing" if value is None else f"has shape {matrix.shape}"
        raise InputError(
            f"{name} {found}, but must have shape {(rows, n)}: "
            f"a row for each entry of b_{kind} and a column for each variable."
        )
    return _in_range(name, matrix if isinstance(matrix, np.ndarray) else _floats(name, matrix))


def _read_bounds(bounds: Any, n: int) -> tuple[Array, Array]:
    try:
        pairs = np.array([] if bounds is None else bounds, dtype=object)
    except ValueError:
        raise InputError("bounds must be one (lower, upper) pair, or one per variable.") from None
    if pairs.size == 0:
        pairs = np.array([0, None])
    if pairs.size == 2:
        pairs = pairs.reshape(1, 2)
    elif pairs.shape != (n, 2):
        raise InputError(
            f"bounds has shape {pairs.shape}, but must be one (lower, upper) pair, "
            f"or one for each of the {n} variables."
        )
    absent = np.array([-np.inf, np.inf])
    values = _floats("bounds", np.where(pairs == np.array(None), absent, pairs))
    if np.isnan(values).any():
        place = np.argwhere(np.isnan(values))[0].tolist()
        raise InputError(f"bounds{place} is nan: write None where there is no bound.")
    values = np.where(values * np.sign(absent) >= _NO_BOUND, absent, values)
    _in_range("bounds", np.where(values == absent, 0.0, values))
    return np.full(n, values[:, 0]), np.full(n, values[:, 1])
