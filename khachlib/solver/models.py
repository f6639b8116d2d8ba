"""Linear programs from MPS and LP files. HiGHS reads them; it solves nothing here."""

import gzip
import re
import tempfile
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse

from khachlib.errors import InputError
from khachlib.solver.program import refuse_if_large

_MOST_BYTES = 200 * 2**20  # unpacked; far more than any program of a size that can be solved
_MOST_NAMES = 8
_OPTIONS = {
    "log_to_console": False,
    "small_matrix_value": 1e-12,  # the least that HiGHS allows
    "large_matrix_value": np.inf,
    "infinite_cost": np.inf,
}


@dataclass(frozen=True)
class Model:
    """`arguments` are those of `solve`; `constant` is the part of the objective that it lacks."""

    arguments: dict[str, Any]
    constant: float
    names: list[str]
    notices: list[str]


def read_model(path: Path) -> Model:
    """Read an MPS or LP file, gzipped or not."""
    import highspy

    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    complaints: list[str] = []
    highs.cbLogging.subscribe(lambda event: complaints.append(event.message))
    for option, value in _OPTIONS.items():
        highs.setOptionValue(option, value)
    text = _unpacked(path)
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "model.mps" if _is_mps(path, text) else "model.lp")
        copy.write_bytes(_with_plain_sense(text) if copy.suffix == ".mps" else text)
        status = highs.readModel(str(copy))
    complaints = [
        " ".join(line.split(":", 1)[1].replace(str(copy), path.name).split())
        for line in complaints
        if line.startswith(("WARNING:", "ERROR:"))
    ]
    lp = highs.getLp()
    if status == highspy.HighsStatus.kError or not lp.num_col_:
        cause = " ".join(complaints) or "It has no variables."
        raise InputError(
            f"{path.name} cannot be read as an {copy.suffix[1:].upper()} file. {cause}"
        )
    if dropped := [line for line in complaints if "ignored" in line]:
        raise InputError(f"{path.name}: part of the model would be lost. {' '.join(dropped)}")
    if highs.getModel().hessian_.dim_:
        raise InputError(f"{path.name}: the objective is quadratic, and must be linear.")
    names = list(lp.col_names_)
    if len(names) != lp.num_col_:
        raise InputError(
            f"{path.name}: two columns have one name. A variable's entries must follow each other."
        )
    if not np.isfinite(lp.offset_):
        raise InputError(f"{path.name}: the objective's constant is {lp.offset_}.")
    continuous = highspy.HighsVarType.kContinuous
    if whole := [names[j] for j, kind in enumerate(lp.integrality_) if kind != continuous]:
        more = f" and {len(whole) - _MOST_NAMES} more" * (len(whole) > _MOST_NAMES)
        raise InputError(
            f"{path.name} has integer or semi-continuous variables: "
            f"{', '.join(whole[:_MOST_NAMES])}{more}. The ellipsoid method solves only linear "
            "programs; use HiGHS for this one."
        )
    arguments = _arguments(lp) | {"maximize": lp.sense_ == highspy.ObjSense.kMaximize}
    return Model(arguments, float(lp.offset_), names, complaints)


def _unpacked(path: Path) -> bytes:
    with path.open("rb") as file:
        packed = file.read(2) == b"\x1f\x8b"
    try:
        with gzip.open(path) if packed else path.open("rb") as file:
            text: bytes = file.read(_MOST_BYTES + 1)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"{path.name} is a damaged gzip file: {error}.") from None
    if len(text) > _MOST_BYTES:
        raise InputError(f"{path.name} holds more than {_MOST_BYTES >> 20} MB. Use HiGHS for it.")
    if text.startswith((b"\xff\xfe", b"\xfe\xff")):
        return text.decode("utf-16", "replace").encode()
    return text.decode("utf-8-sig", "replace").encode()


def _with_plain_sense(text: bytes) -> bytes:
    """HiGHS would minimise, without a word, an MPS file that asks for a maximum in these ways."""
    text = re.sub(rb"(?mi)^(OBJSENSE)[ \t]+(MAX|MIN)\w*", rb"\1\n    \2", text)
    if re.search(rb"(?mi)^\*\s*SENSE:\s*Max", text) and not re.search(rb"(?mi)^OBJSENSE", text):
        return re.sub(rb"(?mi)^ROWS", rb"OBJSENSE\n    MAX\nROWS", text, count=1)  # as PuLP writes
    return text


def _is_mps(path: Path, text: bytes) -> bool:
    suffix = Path(path.name.lower().removesuffix(".gz")).suffix
    return suffix == ".mps" or (suffix != ".lp" and bool(re.search(rb"(?mi)^\s*ROWS\s*$", text)))


def _arguments(lp: Any) -> dict[str, Any]:
    """HiGHS's rows have two sides: each finite one is an inequality, unless the two are equal."""
    refuse_if_large(lp.num_col_, lp.num_row_)
    columns = lp.a_matrix_
    A = scipy.sparse.csc_array(
        (columns.value_, columns.index_, columns.start_), shape=(lp.num_row_, lp.num_col_)
    ).toarray()
    lower, upper = np.array(lp.row_lower_), np.array(lp.row_upper_)
    equal = lower == upper
    below, above = ~equal & np.isfinite(upper), ~equal & np.isfinite(lower)
    return {
        "c": np.array(lp.col_cost_),
        "A_ub": np.vstack([A[below], -A[above]]),
        "b_ub": np.concatenate([upper[below], -lower[above]]),
        "A_eq": A[equal],
        "b_eq": upper[equal],
        "bounds": np.column_stack([lp.col_lower_, lp.col_upper_]),
    }
