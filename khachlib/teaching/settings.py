"""How a notebook of the course shows figures and numbers."""

from typing import Any


def setup() -> None:
    """Give this session the course's figure style, sharp pictures and short numbers."""
    import matplotlib as mpl
    import numpy as np
    from IPython.core.getipython import get_ipython
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from khachlib.plots import style
    from khachlib.widgets.base import picture

    # The legacy mode writes a scalar as 0.5 and not as np.float64(0.5).
    np.set_printoptions(precision=4, suppress=True, legacy="1.25")
    shell: Any = get_ipython()
    if hasattr(shell, "kernel"):
        from matplotlib_inline.backend_inline import set_matplotlib_formats

        shell.run_line_magic("matplotlib", "inline")
        # None of the backend's own formats: they carry the date, and crop the figure.
        set_matplotlib_formats()  # type: ignore[no-untyped-call]
        formatter = shell.display_formatter
        formatter.mimebundle_formatter.for_type(Figure, lambda figure: picture(figure, "Figure"))
        # A plot returns its axes, which would be printed above the figure as "<Axes: …>".
        formatter.ipython_display_formatter.for_type(Axes, lambda ax: None)
    mpl.rcParams.update(style.RC)
