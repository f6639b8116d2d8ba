"""Rewrites the TeX that Jupyter shows but pandoc would refuse or drop."""

import re
from collections.abc import Callable

MARK = "\ufdd1"  # a non-character, which `cleaned` removes from every text

_INSIDE = r"(?:\\.|[^{}\\])"
for _ in range(5):
    _INSIDE = rf"(?:\\.|[^{{}}\\]|\{{{_INSIDE}*+\}})"
GROUP = rf"\{{({_INSIDE}*+)\}}"
_IN_CELL = rf"(?:(?!&|\\\\|\\end\b|\\right\b){_INSIDE})*+"

_EMS = {
    "em": 1,
    "ex": 0.43,
    "mu": 1 / 18,
    "pt": 0.1,
    "px": 0.075,
    "mm": 0.285,
    "cm": 2.85,
    "in": 7.2,
}


def _array(match: re.Match[str]) -> str:
    columns = re.sub(r"[^lcr|]", "", re.sub(rf"(p)?{GROUP}", lambda m: "l" * bool(m[1]), match[1]))
    return rf"\begin{{array}}{{{columns}}}\text{{{MARK}columns {columns}}}"


def _gap(match: re.Match[str]) -> str:
    return rf"\hspace{{{float(match[2]) * _EMS[match[3]]:.3f}em}}"


# What has no equivalent crosses pandoc as a marked \text, which `mathml` acts on.
_REWRITES: tuple[tuple[str, str | Callable[[re.Match[str]], str]], ...] = (
    (r"(?<!\\)%.*", ""),
    (r"\\(?:nonumber|notag|displaybreak|hfill)\b|\\require\{\w*\}", ""),
    (rf"\\(rm|bf|it|sf|tt|cal)(?![A-Za-z])\s*({_IN_CELL})", r"\\math\1{\2}"),
    (rf"\\textcolor\s*{GROUP}\s*{GROUP}", r"{\\color{\1}\2}"),
    (rf"\\color\s*{GROUP}", rf"\\text{{{MARK}colour \1}}"),
    (rf"\\mathbf(?![A-Za-z])\s*(?:{GROUP}|(\\[A-Za-z]+|\w))", rf"{{\\text{{{MARK}bold}}\1\2}}"),
    (rf"\\begin\{{array\}}\s*{GROUP}", _array),
    (
        r"\\(?:hspace\*?|m?kern|[hm]skip)\s*(\{)?(-?\d*\.?\d+)\s*(em|ex|mu|pt|px|mm|cm|in)(?(1)\})",
        _gap,
    ),
    (rf"\{{((?:(?!\\over\b){_INSIDE})*+)\\over\b({_INSIDE}*+)\}}", r"{\\frac{\1}{\2}}"),
    (rf"\\fbox\s*{GROUP}", r"\\boxed{\\text{\1}}"),
    (r"\\dots(?=\s*(?:[-+=<>]|\\(?:[lg]eq?|cdot|times|subset)\b))", r"\\cdots"),
    (r"\\hphantom\b", r"\\phantom"),
    (r"\\S(?![A-Za-z])", r"\\text{§}"),
    (
        rf"\\(?:tiny|(?:script|footnote|normal)size|small|[lL]arge|LARGE|[hH]uge)\b|\\vphantom{GROUP}",
        "",
    ),
    (r"\\hline\b", rf"\\text{{{MARK}rule}}"),
    (r"\\(?:hbox|textnormal|textup)(?![A-Za-z])", r"\\text"),
    (r"\\(?:smash|mathclap|mathllap|mathrlap)(?![A-Za-z])(?:\[\w\])?", ""),
    (r"(?<=\d)\{([,.])\}(?=\d)", r"\\text{\1}"),
    (r"(?<!\\)\\ |(?<!\\)~", r"\\hspace{0.333em}"),
)


def modernised(tex: str) -> str:
    """`tex` in the terms that pandoc reads."""
    for pattern, replacement in _REWRITES:
        tex = re.sub(pattern, replacement, tex)
    return tex
