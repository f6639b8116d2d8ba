import pytest

from khachlib import InputError
from khachlib.publish import to_pdf
from tests.publish.helpers import assert_inside, md, notebook, reader, runs, text


def pdf(*sources):
    return to_pdf(notebook(*map(md, sources)), name="n.ipynb")


def places(document):
    return {words: (x, y) for words, x, y, _ in runs(reader(document).pages[0])}


def test_symbols_and_constructs_are_typeset():
    cases = {
        r"a \cap b \otimes c \odot d \ominus e \bigcap f": "a∩b⊗c⊙d⊖e⋂f",
        r"\|x\| + \lVert y\rVert": "‖x‖+‖y‖",
        r"{\rm vol}(E) \textcolor{red}{p+q} \mathbf{r}": "vol(E)p+qr",
        r"\operatorname{diag}(u) \text{if $v$ holds}": "diag(u)ifvholds",
        r"[0, 1) \{w : 1{,}000\}": "[0,1){w:1,000}",
        r"\begin{cases} g & \rm if \\ h & \text{else} \end{cases}": "ghifelse",  # read by columns
        r"\begin{array}{r|l} i & j \\ \hline k & l \\ \hline \end{array}": "ikjl",
        r"\boxed{m} \phantom{s} \mathbb{R} % a comment": "mR",
        r"\large {n \over o} \hspace{2mm} \fbox{fb} \vphantom{x} \S": "nofb§",
        r"\begin{array}{@{}r@{\,}p{1cm}} Q & W \end{array}": "QW",
        "t\n- u\n+ v": "t−u+v",
    }
    printed = text(pdf(*(f"$${tex}\n$$" for tex in cases)))
    assert [tex for tex, expected in cases.items() if expected not in printed] == []
    assert "\\" not in printed


def test_each_line_keeps_its_number_at_the_margin():
    found = places(
        pdf(
            r"$$x = 1 \tag{1.3}$$",
            r"\begin{align} a &= 2 \tag{2.1} \\ b &= 3 \nonumber \\ c &= 4 \tag{2.2} \end{align}",
            r"$$\begin{aligned} d &= 5 \\ e &= 6 \end{aligned} \tag{2.3}$$",
            r"\begin{gather} f \tag{2.4} \\ g \tag{2.5} \end{gather}",
        )
    )
    numbers = [found[f"({n})"] for n in ("1.3", "2.1", "2.2", "2.3", "2.4", "2.5")]
    assert [x for x, _ in numbers] == pytest.approx([500] * 6, abs=3)
    heights = [y for _, y in numbers]
    assert heights == sorted(set(heights), reverse=True)


def test_spaces_have_their_widths():
    def end(space):
        line = runs(reader(pdf(rf"$a{space}b$ end")).pages[0])
        return next(x for words, x, _, _ in line if words == "end")

    widths = [(end(space) - end("")) / 11 for space in (r"\!", r"\;", r"\quad ")]
    assert widths == pytest.approx([-3 / 18, 5 / 18, 1], abs=0.01)


def test_references_and_macros_reach_across_cells():
    printed = text(
        pdf(
            r"By \eqref{later} and $\eqref{plain}$.",
            r"$$\newcommand{\twice}[1]{#1 + #1} \def\R{\mathbb{R}} \DeclareMathOperator{\tr}{tr}$$",
            r"$$\twice{x} \in \R \tag{4.2}\label{later}$$",
            r"\begin{equation}\label{plain} \tr A \end{equation}",
        )
    )
    assert "By(4.2)and(1).x+x∈R(4.2)trA(1)" in printed


def test_what_is_not_a_formula_is_left_alone():
    printed = text(
        pdf(
            r"It costs $5 or $6, or \$7. `$\bad$` and $a*b$ and $c*d$.",
            "```\n$\\worse$\n```\n\ntext\n\n    $\\worst$",
            "| v |\n|---|\n| $|x|$ |",
        )
    )
    for expected in (r"$5or$6,or$7.$\bad$anda∗bandc∗d.", r"$\worse$", r"$\worst$", "|x|"):
        assert expected in printed


def test_a_wide_formula_shrinks():
    document = pdf("$$" + " + ".join(f"x_{{{i}}}" for i in range(40)) + r"\tag{9}$$")
    assert_inside(document, margin=30)
    assert "39(9)" in text(document)


@pytest.mark.parametrize("tex", [r"$\nosuchthing x$", r"$$\frac{a}{$$", r"$\eqref{nowhere}$"])
def test_a_bad_formula_names_its_cell(tex):
    with pytest.raises(InputError, match=r"n\.ipynb, cell 2 .*cannot be typeset") as caught:
        pdf("Fine: $x$.", f"Here {tex}.")
    assert f"the formula {tex}" in str(caught.value)
