import math

import numpy as np
import pytest
from matplotlib.figure import Figure

import khachlib as kh
from khachlib import plots
from khachlib.plots import style
from khachlib.solver import experiment
from tests.plots.test_plane import RUNS
from tests.solver.paper.examples import PROGRAM, STRIP, TRIANGLE


def draw(plot, results, **options):
    return plot(results, ax=Figure().add_subplot(), **options)


@pytest.mark.parametrize("plot", [plots.volumes, plots.condition_numbers, plots.convergence])
def test_every_kind_of_run_in_one_figure_under_any_name(plot):
    runs = {f"_{name} $^$": run() for name, run in RUNS.items()}
    ax = draw(plot, runs)
    assert set(runs) <= {text.get_text() for text in ax.get_legend().get_texts()}
    assert style.png(ax.figure, dpi=30).startswith(b"\x89PNG")


def test_the_volume_stays_under_its_bound_even_beyond_floats():
    result = kh.khachiyan([[1], [-1]], [10**20, -(10**20)], trace=True)
    run, bound = draw(plots.volumes, result).lines
    assert run.get_ydata()[-1] == pytest.approx(-result.nit * math.log10(2))
    assert run.get_ydata()[-1] < -400
    assert bound.get_ydata()[-1] == pytest.approx(-result.nit * math.log10(2) / 4)


def test_condition_numbers_triple_and_restarts_are_marked():
    result = experiment(*STRIP, radius=10, form="B", restarts=2, trace=True)
    run, restarts, _ = draw(plots.condition_numbers, result).lines
    assert np.diff(run.get_ydata()[:15]) == pytest.approx(math.log10(3))
    assert tuple(restarts.get_xdata()) == result.restarts


def test_convergence_shows_the_value_its_error_or_the_worst_row():
    result = experiment(*PROGRAM, trace=True)
    assert draw(plots.convergence, result).lines[0].get_ydata()[-1] == pytest.approx(13)
    error = draw(plots.convergence, result, optimum=13).lines[0].get_ydata()[-1]
    assert 10**error == pytest.approx(13 - result.fun)
    excess = draw(plots.convergence, experiment(*TRIANGLE, trace=True)).lines[0].get_ydata()
    assert (excess[0], excess[-1]) == (0, -math.inf)


def test_a_list_of_results_is_refused_with_advice():
    with pytest.raises(kh.InputError, match="by name"):
        draw(plots.volumes, [experiment(*PROGRAM, trace=True)])
