"""One call to the pandoc in the wheel reads all of a notebook's texts and formulas."""

import importlib.util
import json
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

Format = Literal["prose", "markdown", "html", "inline", "display"]

# An element of pandoc's syntax tree: {"t": its type, "c": its contents}.
Node = dict[str, Any]


@dataclass(frozen=True)
class Reading:
    """A text's list of nodes, or a formula's MathML, with pandoc's warnings about it."""

    result: Any
    warnings: list[str]


def package_folder(package: str) -> Path:
    """Where an installed package keeps its files, found without the cost of importing it."""
    spec = importlib.util.find_spec(package)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"No module named {package!r}")
    return Path(spec.origin).parent


def read(items: Sequence[tuple[Format, str]]) -> list[Reading]:
    """Read each text in its format. "prose" is Markdown with typographic quotes and dashes."""
    # Not the pandoc on PATH, which may be of any age.
    pandoc = package_folder("pypandoc") / "files" / "pandoc"
    done = subprocess.run(
        [pandoc, "lua", "-E", Path(__file__).with_name("read.lua")],
        input=json.dumps(items).encode(),
        capture_output=True,
    )
    if done.returncode:
        raise OSError(f"pandoc failed: {done.stderr.decode(errors='replace').strip()}")
    return [Reading(**answer) for answer in json.loads(done.stdout)]
