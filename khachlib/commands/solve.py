"""Solve an MPS or LP file by the ellipsoid method."""

import argparse
import json
import sys
from pathlib import Path

from khachlib.commands.progress import progress_bar
from khachlib.errors import InputError, SolverError


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", type=Path, metavar="MODEL", help="an .mps or .lp file, or its .gz")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.add_argument("--max-iter", type=int, metavar="N", help="give up after N steps")


def run(args: argparse.Namespace) -> None:
    from khachlib.solver import solve
    from khachlib.solver.models import read_model
    from khachlib.wording import printable

    model = read_model(args.model)
    for notice in model.notices:
        print(f"{args.model.name}: {printable(notice)}", file=sys.stderr)
    try:
        with progress_bar("Cutting", "steps") as update:
            result = solve(**model.arguments, max_iter=args.max_iter, progress=update)
    except InputError as error:
        raise InputError(f"{args.model.name}: {error}") from None

    fun = None if result.fun is None else result.fun + model.constant
    x = None if result.x is None else result.x.tolist()
    if args.json:
        answer = {"status": result.status, "fun": fun, "x": x, "nit": result.nit}
        print(json.dumps(answer | {"names": model.names, "message": result.message}))
    else:
        print(f"status     {result.status}")
        if fun is not None:
            print(f"objective  {fun:.12g}")
        print(f"steps      {result.nit:,}")
        if result.certificate:
            print(f"proof      checked; largest relative residual {result.certificate.error:.0e}")
        if x and any(x):
            print("\nThe variables that are not 0:")
            width = max(map(len, model.names))
            for name, value in zip(model.names, x, strict=True):
                if value:
                    print(f"{printable(name):<{width}}  {value:.12g}")
    if not result.certificate:
        raise SolverError(result.message.replace("max_iter", "--max-iter"))
