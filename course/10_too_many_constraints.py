# %% [markdown]
# # 10. Too many constraints to write down
#
# A yard has 40 workers and 30 jobs. Each job needs a crew of a fixed size for a number of days, and
# may be interrupted. How soon can all the jobs be done?
#
# [Notebook 8](08_allocating_resources.ipynb) answered such a question with a linear program that
# has a variable for every set of jobs that can run together. Here there are over twenty thousand
# sets, and a yard of twice the size has nearly three billion. An ordinary solver wants a table of
# them. The ellipsoid method does not: look back at its step, and you will find that it only ever
# uses *one* row.
#
# This notebook goes beyond the paper, to the use for which the method is remembered.
#
# **In this notebook you will**
#
# - replace a list of rows by an oracle, a function that finds a broken one;
# - solve the yard's program with a knapsack as the oracle, and count the sets that are ever met;
# - measure where the ellipsoid beats a modern solver, and where it loses.

# %%
import time

import matplotlib.pyplot as plt
import numpy as np
from scipy.optimize import linprog

import khachlib as kh
from khachlib import widgets
from khachlib.allocation import explicit_program
from khachlib.solver import Ellipsoid
from khachlib.teaching import check, setup

setup()

# %% [markdown]
# We draw the jobs at random. The sets can be counted without being listed: take the jobs one at a
# time, and keep track of how many sets there are of each total crew.


# %%
def random_yard(n):
    rng = np.random.default_rng(5)
    return rng.integers(2, 16, n), rng.integers(1, 25, n), 4 * n // 3  # days, crews, workers


def count_sets(crew, workers):
    ways = np.array([1] + [0] * workers)
    for need in crew[crew <= workers]:
        ways[need:] = ways[need:] + ways[:-need]
    return ways.sum() - 1


# %% [markdown] tags=["slide"]
# ## 30 jobs, 40 workers: how soon can they finish?
#
# - The program has a variable for every set of jobs that can run together
# - An ordinary solver wants a table of them all
# - A step of the ellipsoid method uses only *one* row

# %% tags=["slide-figure"]
days, crew, workers = random_yard(30)
print(f"sets of jobs that fit:       {count_sets(crew, workers):,}")
print(f"in a yard twice the size:    {count_sets(np.tile(crew, 2), 2 * workers):,}")
print(f"days if nobody is ever idle: {days @ crew / workers}")

# %% [markdown]
# If nobody were ever idle, the work would take 82.75 days. But crews do not always add up to 40, so
# that is only a lower bound.
#
# ## All that the method asks
#
# A *separation oracle* for a convex set is a function that takes a point $x$, and gives one of two
# answers. Either it says that $x$ is in the set, or it returns a row $a^\top z \le \beta$ that
# every point $z$ of the set satisfies and $x$ breaks. Going through a list of rows is one way to do
# that. It is often not the only way.
#
# Take a regular polygon with a million sides, each at the distance 1 from the origin. The row that
# $x$ breaks by most is the one whose normal points most nearly at $x$. We find it by rounding the
# angle of $x$, and that is no more work for a billion sides than for ten. In the figure we maximise
# $x_1 + 2x_2$, and draw a row only once the oracle has given it out. Predict how many of the
# million rows the run will meet.

# %% [markdown] tags=["slide"]
# ## An oracle gives out one broken row at a time
#
# - Given $x$, it says "inside", or returns a row that $x$ breaks

# %% tags=["slide-figure"]
widgets.hidden_rows()

# %% [markdown]
# It meets about two dozen, and a billion sides change nothing. A step meets one row at most, and
# the bound on the steps in [notebook 5](05_better_cuts.ipynb) came from volumes alone. It depends
# on the dimension, the first ball, the room inside the set and the accuracy. *The number of rows is
# not in it.*
#
# Grötschel, Lovász and Schrijver made a theorem of this in 1981. Roughly, if you can separate in
# polynomial time, then you can optimise in polynomial time, however many rows there are. Here is
# the whole method, for any oracle. The class `Ellipsoid` makes the deep cut of notebook 5, given
# the normal and the amount by which the centre breaks the row.


# %%
def maximise(c, oracle, ellipsoid, eps):
    """The lower and upper bounds on the greatest c·x, after each step."""
    best, bounds = -np.inf, []
    while not bounds or bounds[-1][1] - best > eps:
        x = ellipsoid.centre
        row = oracle(x)
        if row is None:  # x is in the set, so the objective cuts (2.17)
            best = max(best, c @ x)
            row = -c, -best
        a, beta = row
        if not ellipsoid.cut(a, a @ x - beta):
            return np.array([*bounds, (best, best)])  # nothing better is left
        bounds.append((best, c @ ellipsoid.centre + ellipsoid.widths(c)))
    return np.array(bounds)


# %% [markdown]
# ## From many columns to many rows
#
# Let job $j$ need $d_j$ days and a crew of $q_j$, and let there be $W$ workers. A set $S$ *fits* if
# its crews add up to at most $W$. With $t_S \ge 0$ for the time during which exactly that set runs,
# we want to
#
# $$
# \text{minimise } T = \sum_S t_S \quad\text{subject to}\quad \sum_{S \ni j} t_S \ge d_j \quad\text{for each job } j.
# $$
#
# This has few rows and a great many variables, which is the worst shape for us: the steps grow with
# the square of the dimension. But the dual of [notebook 2](02_program_to_inequalities.ipynb) turns
# the table on its side. It has a price $y_j \ge 0$ for each job, and a row for each set:
#
# $$
# \text{maximise } \sum_j d_j y_j \quad\text{subject to}\quad \sum_{j \in S} y_j \le 1 \quad\text{for each set } S \text{ that fits.}
# $$
#
# Think of $y_j$ as what a day's work on job $j$ earns. If no set earns more than 1 in a day, and
# all the jobs together earn $d^\top y$, then they take at least $d^\top y$ days. The prices
# $y_j = q_j/W$ give our bound of 82.75. The best prices give the least time itself.
#
# The dual has only 30 variables. To separate, we ask: which set that fits is worth most at these
# prices? If it is worth more than 1, its row is broken. If not, no row is. Choosing items of the
# greatest value under a limit on their total size is the *knapsack problem*.

# %% [markdown] tags=["slide"]
# ## The dual has few variables, and a row for each set
#
# $$
# \min \sum_S t_S, \qquad \sum_{S \ni j} t_S \ge d_j \quad\text{for each job}, \qquad t \ge 0
# $$
#
# $$
# \max \sum_j d_j y_j, \qquad \sum_{j \in S} y_j \le 1 \quad\text{for each set that fits}, \qquad y \ge 0
# $$
#
# - The oracle: which set that fits is worth most at the prices $y$?
# - That is a **knapsack problem**

# %% [markdown]
# Watch it first on six jobs and 12 workers. Predict whether the prices will end in proportion to
# the crews.

# %% [markdown] tags=["slide"]
# ## Six jobs: the dearest set cuts
#
# - Prices that break no row give a lower bound; the ellipsoid gives an upper one

# %% tags=["slide-figure"]
widgets.pricing_sets()

# %% [markdown]
# They do not. The prices settle near 0.8, 0.6, 0.4, 0.4, 0.2 and 0.2, and the bounds meet at 16.2
# days. A crew of 4 costs as much as a crew of 5. A price measures how much a job stands in the way
# of the others, and that depends on what can be fitted beside it.
#
# ## The knapsack as an oracle
#
# For 30 jobs we solve the knapsack by dynamic programming. Let $f(w)$ be the greatest worth of a
# set that needs at most $w$ workers, among the jobs considered so far. The next job is either left
# out or taken:
#
# $$
# f(w) \leftarrow \max\{\, f(w),\; f(w - q_j) + y_j \,\}.
# $$
#
# That takes at most $30 \times 40$ comparisons, however many sets there are. It is still the dear
# part of a step, so our oracle remembers the sets that it has met, and tries those first.


# %%
def dearest_set(y, crew, workers):
    f = [(0.0, ())] * (workers + 1)  # the worth, and the jobs that give it
    for j, (price, need) in enumerate(zip(y.tolist(), crew.tolist(), strict=True)):
        for w in range(workers, need - 1, -1):  # downwards, so that no job is taken twice
            worth, jobs = f[w - need]
            if worth + price > f[w][0]:
                f[w] = worth + price, (*jobs, j)
    return np.bincount(f[workers][1], minlength=len(y))  # a row of 0s and 1s


class Sets:
    def __init__(self, crew, workers):
        self.yard, self.knapsacks = (crew, workers), 0
        self.met = np.eye(len(crew))  # each job fits alone

    def __call__(self, y):
        if y.min() < 0:
            return -np.eye(len(y))[y.argmin()], 0
        if (self.met @ y).max() <= 1:
            self.knapsacks += 1
            dearest = dearest_set(y, *self.yard)
            if dearest @ y <= 1:
                return None
            self.met = np.vstack([self.met, dearest])
        return self.met[np.argmax(self.met @ y)], 1


# %% [markdown]
# Every price lies between 0 and 1, since each job fits alone. So the first ball is the one around
# that cube, with the radius $\sqrt{n}/2$.


# %%
def around_cube(n):
    return Ellipsoid(np.full(n, 0.5), np.sqrt(n) / 2 * np.eye(n))


sets = Sets(crew, workers)
bounds = maximise(days, sets, around_cube(30), eps=0.01)
print(f"after {len(bounds)} steps, T = {bounds[-1].mean():.1f}")
print(f"about {sets.knapsacks} knapsacks, about {len(sets.met)} sets met")

# %% [markdown] tags=["slide"]
# ## 84.2 days, from a small share of the sets
#
# - The knapsack is solved by dynamic programming; the sets are never listed

# %% tags=["slide-figure"]
figure, ax = plt.subplots(figsize=(6.4, 3.1))
ax.plot(bounds[:, 0], label="lower bound: the best prices so far")
ax.plot(bounds[:, 1], "--", label="upper bound: the ellipsoid")
ax.axhline(days @ crew / workers, color="grey", ls=":", lw=1.2, label="if nobody is ever idle")
ax.set(xlabel="step", ylabel="least time T, in days", ylim=(70, 100))
_ = ax.legend(loc="upper right")

# %% [markdown]
# The yard needs 84.2 days. The run met about 200 of the 23,244 sets, or one in a hundred.
#
# ### Where is the schedule?
#
# We have prices, and the foreman wants a schedule. Imagine the program that has only the rows that
# we met. Every answer of our oracle would be a right answer for that program too, so the very same
# run solves it, and its optimum lies between the same bounds. By duality, the sets that we met are
# enough for a schedule of that length. This program is small enough to write down, and the
# multipliers on its rows are the times $t_S$.

# %% [markdown] tags=["slide"]
# ## The sets that were met hold a schedule
#
# - The same run also solves the program that has only those rows
# - That one is small enough to write down
# - Its multipliers are the times $t_S$

# %% tags=["slide-figure"]
small = kh.solve(days, sets.met, np.ones(len(sets.met)), maximize=True)
times = small.certificate.y_ub
print(f"T = {times.sum():.4f}, with about {np.count_nonzero(times > 1e-9)} sets in the schedule")
print("every job gets its days:", all(times @ sets.met >= days - 1e-6))
print("every set fits:", all(sets.met @ crew <= workers))

# %% [markdown]
# ### The full allocation program
#
# The program of §4 adds modes, costs and budgets, and none of them changes the idea. As in notebook
# 8, let mode $j$ last $d_j$, cost $k_j$, and use $u_{rj}$ of budget $r$. The dual has a price $p_i$
# for the whole of each operation $i$, and a price $v_r \ge 0$ for each budget. It maximises the sum
# of the $p_i$, less the worth of the budgets. For the objective $\lambda K + (1 - \lambda)T$ of
# (4.1), and with $i(j)$ for the operation of mode $j$, the row of a set $S$ is
#
# $$
# \sum_{j \in S} \frac{p_{i(j)} - \sum_r v_r\, u_{rj} - \lambda k_j}{d_j} \le 1 - \lambda.
# $$
#
# Each term is what a mode earns in a day, after its costs. With $\lambda = 0$ and no budgets it is
# our $y_j$. The knapsack now takes at most one mode of each operation, and has a limit for each
# renewable resource. This is the `ellipsoid` engine of `kh.allocate`. It adds the finish of
# notebook 5, and keeps the sets that it has met from one λ to the next.


# %%
def as_project(days, crew, workers):
    jobs = [
        {"operation": f"job {j}", "mode": "usual", "duration": days[j], "crew": crew[j]}
        for j in range(len(days))
    ]
    return kh.Project.from_records(jobs, capacity={"crew": workers})


project = as_project(days, crew, workers)
for engine in ("ellipsoid", "highs"):
    print(f"{engine:9}  T = {kh.allocate(project, engine).corners[0].time:.4f}")

# %% [markdown]
# ## Is it the best way?
#
# HiGHS is a modern solver, and the one behind SciPy's `linprog`. Handed the whole table, it must at
# least read every set, so an oracle is sure to win once the yard is large. But that is not a fair
# contest, because the simplex method can use our oracle too. Solve the program with the sets known
# so far, and hand its prices to the knapsack. If the dearest set is worth more than 1, add it and
# solve again. This is *column generation*, and the `highs` engine is built on it, with some
# shortcuts of its own.


# %%
def column_generation(days, crew, workers):
    """The least time, and the number of knapsacks that it took."""
    met = np.eye(len(days))
    while True:
        best = linprog(-days, met, np.ones(len(met)))
        dearest = dearest_set(best.x, crew, workers)
        if dearest @ best.x <= 1 + 1e-6:
            return -best.fun, len(met) - len(days) + 1
        met = np.vstack([met, dearest])


# %% [markdown] tags=["slide"]
# ## Column generation asks fewer questions
#
# - It gives the knapsack the *optimal* prices for the sets known so far

# %% tags=["slide-figure"]
sizes, counts = (20, 26, 32, 38), []
for n in sizes:
    yard = random_yard(n)
    oracle = Sets(*yard[1:])
    lower, upper = maximise(yard[0], oracle, around_cube(n), eps=0.01)[-1]
    least, knapsacks = column_generation(*yard)
    assert lower - 1e-3 <= least <= upper + 1e-3
    counts.append((count_sets(*yard[1:]), oracle.knapsacks, knapsacks))

figure, ax = plt.subplots(figsize=(6.4, 3.2))
names = "sets in the whole table", "knapsacks: ellipsoid", "knapsacks: column generation"
for name, line, marks in zip(names, np.transpose(counts), ("o-", "s--", "^-."), strict=True):
    ax.semilogy(sizes, line, marks, label=name)
ax.set(xlabel="jobs", ylabel="count", xticks=sizes)
_ = ax.legend()

# %% [markdown]
# The table grows exponentially, and both methods escape it. But column generation needs a few dozen
# knapsacks where the ellipsoid needs hundreds or thousands, and it ends with the exact optimum. It
# keeps every row that it has met in force, while the ellipsoid blurs them all into one round shape.
# Each of its rounds is a whole linear program, but a solver that starts from the last corner does
# those quickly.
#
# On an ordinary program, whose rows are all written down, the contest is more one-sided still. Here
# are random dense programs with $3n$ rows. A step of the ellipsoid and a pivot of the simplex
# method each cost about one pass over the table.


# %%
def dense_program(n):
    rng = np.random.default_rng(n)
    c, A = -rng.integers(1, 10, n), rng.integers(1, 10, (3 * n, n))
    return c, A, rng.integers(5 * n, 10 * n, 3 * n)


# %% [markdown] tags=["slide"]
# ## On ordinary programs the simplex method wins
#
# - Random dense programs with $n$ variables and $3n$ rows
# - A step of either method is about one pass over the table

# %% tags=["slide-figure"]
print(" n      ellipsoid       simplex   same optimum")
for n in (10, 20, 40, 60):
    ours, theirs = kh.solve(*dense_program(n)), linprog(*dense_program(n), method="highs-ds")
    print(f"{n:2}   {ours.nit:6} steps   {theirs.nit:5} steps   {np.isclose(ours.fun, theirs.fun)}")

# %% [markdown]
# The simplex method needs a few dozen pivots at most, while the ellipsoid's steps grow like $n^2$,
# even with the finish. The one has a dreadful worst case that it hardly ever meets. The other has a
# tolerable worst case, and its usual case is not much better.
#
# Counts are not seconds, so let the clock have the last word. The cell names only the winner of
# each race. Set `show_seconds` to see the margins on your own machine.


# %%
def seconds(task):
    start = time.process_time()
    task()
    return time.process_time() - start


def list_all():
    table = explicit_program(project, max_sets=30_000)
    return linprog(table.c2, A_eq=table.A_eq, b_eq=table.b_eq)


larger, dense = as_project(*random_yard(50)), dense_program(60)
races = {  # the ellipsoid, and then HiGHS
    "30 jobs, against listing every set": (lambda: kh.allocate(project, "ellipsoid"), list_all),
    "50 jobs, against the highs engine": (
        lambda: kh.allocate(larger, "ellipsoid"),
        lambda: kh.allocate(larger, "highs"),
    ),
    "a dense program, n = 60": (lambda: kh.solve(*dense), lambda: linprog(*dense)),
}

# %% [markdown] tags=["slide"]
# ## By the clock
#
# - The ellipsoid beats a solver that must read every set
# - It loses to one with an oracle, and on ordinary programs
# - It *guarantees* polynomially many questions to any oracle

# %% tags=["slide-figure", "nbval-ignore-output"]
show_seconds = False
for name, tasks in races.items():
    ours, theirs = (min(seconds(task), seconds(task)) for task in tasks)
    margin = f" ({ours:.3f} s against {theirs:.3f} s)" if show_seconds else ""
    print(f"{name + ':':37}{'the ellipsoid' if ours < theirs else 'HiGHS'} wins{margin}")

# %% [markdown]
# The ellipsoid wins against the full table, and loses the other two races. That is why
# `kh.allocate` hands large projects to HiGHS unless you say otherwise.
#
# What the ellipsoid has is a guarantee. Plain column generation is quick in practice, but comes
# with no polynomial bound on its rounds. The ellipsoid asks polynomially many questions of *any*
# oracle, even one for a curved set. It cannot make a hard question easy, though. The knapsack is
# NP-hard, and our table $f$ is small only because $W$ is a small whole number. The method moves all
# the difficulty into the oracle.
#
# ## Exercises

# %% [markdown] tags=["exercise"]
# **Exercise 10.1 (be the oracle).** Jobs A to F need crews of 9, 7, 5, 4, 3 and 2, and there are 12
# workers. The centre has the prices 0.7, 0.55, 0.45, 0.35, 0.25 and 0.15. Which set breaks its row
# by most?

# %% tags=["starter"]
dearest = {...}  # such as {"A", "F"}
check("10.1", dearest)

# %% [markdown] tags=["solution"]
# **Solution.** The sets that use all 12 workers are A + E, worth 0.95; B + C, worth 1; B + E + F,
# worth 0.95; and C + D + E, worth 1.05. Those with idle workers are worth at most 0.95. So the cut
# is $y_C + y_D + y_E \le 1$.

# %% tags=["solution"]
prices = np.array([0.7, 0.55, 0.45, 0.35, 0.25, 0.15])
chosen = dearest_set(prices, np.array([9, 7, 5, 4, 3, 2]), 12)
check("10.1", {"ABCDEF"[j] for j in np.flatnonzero(chosen)})

# %% [markdown] tags=["exercise"]
# **Exercise 10.2 (an oracle of your own).** A fund spreads its money over $n$ shares, $x \ge 0$. No
# five shares together may hold more than 1 million: a row for each choice of five. Write the
# oracle, with no loop over those choices. If some $x_j$ is negative, return the row $-x_j \le 0$ of
# the most negative one. Otherwise return the most broken row as `(a, beta)`, or `None` if there is
# none.


# %% tags=["starter"]
def any_five(x):
    return ...


check("10.2", any_five)

# %% [markdown] tags=["solution"]
# **Solution.** If any five shares hold too much, then the five largest do. One sort replaces
# $\binom{n}{5}$ rows.


# %% tags=["solution"]
def any_five(x):
    a = np.zeros(len(x))
    if x.min() < 0:
        a[x.argmin()] = -1
        return a, 0
    a[np.argsort(x)[-5:]] = 1
    return (a, 1) if a @ x > 1 else None


check("10.2", any_five)

# %% [markdown] tags=["exercise"]
# **Exercise 10.3 (drive the ellipsoid).** There are 20 shares, and share $j = 1, \dots, 20$ yields
# $j^2$ for each million. Use `maximise` with your oracle to find the greatest yield to within 0.01.
# Look at the ellipsoid's last centre, and explain it.

# %% tags=["starter"]
greatest = ...
check("10.3", greatest)

# %% [markdown] tags=["solution"]
# **Solution.** No $x_j$ can exceed 1, so the ball around the cube will do. The centre ends with 0.2
# in every share, for a yield of $2870/5 = 574$; the best share alone would yield 400. At that point
# all 15,504 rows of five are tight, and the method is not troubled by it.

# %% tags=["solution"]
ellipsoid = around_cube(20)
found = maximise(np.arange(1, 21) ** 2, any_five, ellipsoid, eps=0.01)
print(f"after {len(found)} steps, the centre holds only", np.unique(ellipsoid.centre.round(1)))
check("10.3", found[-1, 0])

# %% [markdown] tags=["exercise"]
# **Exercise 10.4 (a lazy oracle).** Replace the knapsack by a greedy rule: go through the jobs by
# falling $y_j / q_j$, and take each one that still fits. Accept $y \ge 0$ if that set is worth at
# most 1. Run the yard with this oracle. Is the result too high, too low or right? Which of the two
# bounds can you still trust?

# %% tags=["starter"]
result = ...  # "too high", "too low" or "right"
check("10.4", result)

# %% [markdown] tags=["solution"]
# **Solution.** Too high. Every row that the greedy rule returns is a true row, but its "inside" may
# be false, and the run finds prices that exploit this. The lower bound is then no bound. The upper
# bound survives, because it holds for the program with only the rows met, and those sets give a
# real schedule. A heuristic may *find* rows, but only an exact oracle may say that there are none.


# %% tags=["solution"]
def lazy(y):
    if y.min() < 0:
        return -np.eye(len(y))[y.argmin()], 0
    a, room = np.zeros(len(y)), workers
    for j in np.argsort(-y / crew):
        if crew[j] <= room:
            a[j], room = 1, room - crew[j]
    return (a, 1) if a @ y > 1 else None


claimed = maximise(days, lazy, around_cube(30), eps=0.01)[-1, 0]
print(f"a lower bound of about {claimed:.1f} days, where {small.fun:.1f} are enough")
check("10.4", "too high" if claimed > small.fun + 0.01 else "right")

# %% [markdown]
# ## What to remember
#
# - The ellipsoid method needs no list of rows, only an oracle that finds a broken one. The number
#   of rows is not in its bound.
# - A program with too many variables has a dual with too many rows. For allocation, the oracle of
#   that dual is a knapsack.
# - The few rows that the run meets are enough to build the schedule.
# - The ellipsoid beats writing everything down. It loses to column generation, and to the simplex
#   method on ordinary programs. Its strength is what it guarantees.
#
# This is the end of the course. [Notebook 0](00_start_here.ipynb) has the map, if you want to go
# back.

# %% [markdown] tags=["slide"]
# ## What to remember
#
# - The method needs only an oracle; the number of rows is not in its bound
# - Too many variables become too many rows in the dual, and the oracle is a knapsack
# - The few rows that are met are enough to build the schedule
# - It beats writing everything down, and loses to column generation and to the simplex method
