"""Page 1: the answer, in plain text."""

import bisect

from khachlib import wording
from khachlib.report.corners import prices
from khachlib.report.study import Study
from khachlib.report.table import Table
from khachlib.wording import count, number, percent


def answer(study: Study) -> str:
    """The chosen plan in one sentence."""
    time, cost = _figures(study)[1]
    if not study.curve.corners[0].cost:
        return f"Finish in {time}, at no cost."
    return f"Finish in {time} at a cost of {cost}."


def reason(study: Study) -> str:
    """Why this plan."""
    options, units, corners = study.options, study.options.units, study.curve.corners
    found = "" if study.curve.complete else " found"
    if options.deadline is not None:
        deadline = units.time(number(options.deadline, wording.TYPED_DIGITS))
        spare = options.deadline > corners[-1].time * (1 + wording.NOISE)
        return f"This is the cheapest plan{found} that meets the deadline of {deadline}." + (
            " It ends earlier, because taking longer would save nothing." * spare
        )
    if options.budget is not None:
        budget = units.money(options.budget, wording.TYPED_DIGITS)
        spare = options.budget > corners[0].cost * (1 + wording.NOISE) and study.curve.complete
        return f"This is the fastest plan{found} within the budget of {budget}." + (
            " It costs less, because spending more would not finish the work sooner." * spare
        )
    if (lam := options.weight) is not None:
        meaning = "only cost counts" if lam else "only time counts"
        if 0 < lam < 1:
            meaning = f"each {units.period} saved is worth {units.money((1 - lam) / lam)}"
        return f"This is the best plan{found} for the weight λ = {lam:.15g}, at which {meaning}."
    unasked = "No deadline, budget or weight was given"
    if len(corners) > 2:
        return (
            f"{unasked}, so this plan is the knee of the curve{found}: the point at which "
            "finishing sooner starts to be expensive."
        )
    if len(corners) == 2:
        return f"{unasked}. The curve{found} is straight and has no knee, so this is its fast end."
    return f"{unasked}. The curve{found} has no knee: it is a single point."


def comparison(study: Study) -> Table:
    """The fastest, the chosen and the cheapest plan, side by side."""
    found = "plan" if study.curve.complete else "found"
    times, costs = zip(*_figures(study), strict=True)
    header = [f"Fastest {found}", "Chosen plan", f"Cheapest {found}"]
    named = costs if study.options.units.currency.strip() else [f"cost {c}" for c in costs]
    return Table(header, [times, named], "<<<", bold=[(0, 1)])


def findings(study: Study) -> list[str]:
    """What the plan gains and gives up against the ends, and what a small change would cost."""
    plan, corners, units = study.plan, study.curve.corners, study.options.units
    fastest, cheapest = corners[0], corners[-1]
    found = "" if study.curve.complete else " found"
    if len(corners) == 1:
        if not study.curve.complete:
            return ["Only one plan worth having was found before the time limit."]
        return ["There is nothing to trade: the fastest plan is also the cheapest."]

    def span(start: float, end: float) -> str:
        return units.time(number(end - start, 3))

    points = []
    if plan.time < cheapest.time:
        extra = plan.cost - cheapest.cost
        share = f" ({percent(extra / cheapest.cost)})" if cheapest.cost else ""
        points.append(
            f"This plan ends {span(plan.time, cheapest.time)} sooner than the cheapest "
            f"plan{found}, and costs {units.money(extra)} more{share}."
        )
    if plan.time > fastest.time:
        points.append(
            f"The fastest plan{found} would save {span(fastest.time, plan.time)}, "
            f"for another {units.money(fastest.cost - plan.cost)}."
        )
    times, slopes = [corner.time for corner in corners], prices(corners)
    if (k := bisect.bisect_left(times, plan.time)) > 0:
        points.append(
            f"Finishing a little sooner costs {units.money(slopes[k - 1])} per {units.period} "
            f"saved, for up to {span(times[k - 1], plan.time)}."
        )
    if (k := bisect.bisect_right(times, plan.time)) < len(times):
        points.append(
            f"Finishing a little later saves {units.money(slopes[k - 1])} per {units.period} "
            f"added, for up to {span(plan.time, times[k])}."
        )
    return points


def scope(study: Study) -> str:
    """The line under the title."""
    parts = [study.source.name, count(len(study.project.operations), "operation")]
    return " · ".join([*parts, provenance(study)])


def provenance(study: Study) -> str:
    """The engine and, if it is so, that the curve is unfinished."""
    unfinished = "" if study.curve.complete else " · incomplete: cut short by the time limit"
    return f"{study.curve.engine} engine{unfinished}"


def _figures(study: Study) -> list[tuple[str, str]]:
    """The time and cost of the fastest, the chosen and the cheapest plan."""
    plans = (study.curve.corners[0], study.plan, study.curve.corners[-1])
    options, units = study.options, study.options.units
    time_digits = _digits([plan.time for plan in plans], options.deadline)
    cost_digits = _digits([plan.cost for plan in plans], options.budget)
    return [
        (units.time(number(plan.time, time_digits)), units.money(plan.cost, cost_digits))
        for plan in plans
    ]


def _digits(values: list[float], limit: float | None) -> int:
    """At least those of `limit`, so that rounding cannot take a plan past it."""
    return wording.digits_to_tell(values, wording.digits_of(limit or 0))
