from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from khachlib.widgets.margins import Margins


def arranged(margins, *labels):
    """A panel for each label, which is its one tick."""
    figure = Figure(layout="constrained")
    canvas = FigureCanvasAgg(figure)
    for ax, label in zip(figure.subplots(1, len(labels), squeeze=False)[0], labels, strict=True):
        ax.set_yticks([0.5], [label])
    margins.arrange(figure)
    canvas.draw()
    return figure.axes


def test_panels_stay_put_while_their_labels_fit():
    margins = Margins()
    before, after = arranged(margins, "1000", "1000"), arranged(margins, "1", "10")
    assert [ax.bbox.bounds for ax in before] == [ax.bbox.bounds for ax in after]


def test_panels_move_for_a_label_that_would_be_cut_off_or_overlap():
    for labels in (("1,000,000", "1"), ("1", "1,000,000")):
        margins = Margins()
        arranged(margins, "1", "1")
        left, right = (ax.get_tightbbox() for ax in arranged(margins, *labels))
        assert 0 <= left.x0 < left.x1 <= right.x0


def test_another_number_of_panels_is_laid_out_afresh():
    margins = Margins()
    arranged(margins, "1", "1")
    (alone,) = arranged(margins, "1")
    assert alone.get_position().width > 0.9
