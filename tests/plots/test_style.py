import matplotlib as mpl
import pytest
from matplotlib.figure import Figure

from khachlib.plots import style


@style.styled
def hatched():
    figure = Figure()
    figure.add_subplot().bar([1, 2], [3, 4], hatch=style.HATCHES[1])
    return figure


@pytest.mark.parametrize("render", [style.svg, style.png])
def test_a_figure_has_the_same_bytes_every_time(render):
    assert render(hatched()) == render(hatched())


def test_the_style_holds_inside_a_plot_and_is_gone_after_it_even_on_an_error():
    @style.styled
    def failing():
        raise RuntimeError(mpl.rcParams["font.size"])

    with mpl.rc_context({"font.size": 31}):
        with pytest.raises(RuntimeError, match=r"^10"):
            failing()
        assert mpl.rcParams["font.size"] == 31
