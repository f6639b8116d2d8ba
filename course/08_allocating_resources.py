# %% [markdown]
# # 8. Allocating resources
#
# A ferry and a trawler lie in a boatyard, waiting to be painted. The yard has five painters, one
# sprayer and 15 drums of paint. Brushes are cheap and slow. Spraying is quick, but it wastes paint,
# and the harbour allows only three days of it. *How soon can both boats be back in the water, and
# what does each day saved cost?*
#
# This looks nothing like a linear program. We must say who does what, and when, and "when" suggests
# a search through orders of work. Yet §4 of the paper answers such questions with the sweep of
# [notebook 6](06_two_objectives.ipynb). **In this notebook you will**
#
# - turn a schedule into a vector, and the yard's problem into a linear program;
# - solve it by the paper's own route, and see how fine its ε has to be;
# - prove that the least cost is a convex function of time, and reach the points between its corners.

# %%
import itertools

import matplotlib.pyplot as plt
import numpy as np
from scipy.spatial import ConvexHull

import khachlib as kh
from khachlib import plots, widgets
from khachlib.allocation import explicit_program
from khachlib.teaching import check, setup

setup()

# %% [markdown]
# ## Operations, modes and three kinds of resource
#
# A project is a list of **operations**, here the two boats. Each can be done in a few ways, its
# **modes**. A mode has a duration, which is the time that the whole operation would take in that
# mode, and a demand for each resource. Durations are in days and costs in euros.

# %% [markdown] tags=["slide"]
# ## Two boats to paint: how soon, and at what cost?

# %% tags=["slide-figure"]
columns = ["operation", "mode", "duration", "cost", "painters", "sprayer", "paint"]
rows = [
    ["Ferry", "brush", 12, 0, 2, 0, 6],
    ["Ferry", "spray", 4, 4200, 1, 1, 12],
    ["Trawler", "brush", 8, 0, 2, 0, 4],
    ["Trawler", "big crew", 4, 4000, 4, 0, 4],
    ["Trawler", "spray", 2, 2700, 1, 1, 12],
]
yard = kh.Project.from_records(
    [dict(zip(columns, row, strict=True)) for row in rows],
    capacity={"painters": 5, "sprayer": 1},
    budget={"sprayer": 3, "paint": 15},
    price={"painters": 100, "paint": 100},
)
yard

# %% [markdown]
# The last three rows limit the resources and price them. The yard has one resource of each kind
# that the paper knows.
#
# - Painters are **renewable**. At most 5 can work at any moment, and tomorrow there are 5 again.
#   Such a limit is a *capacity*.
# - Paint is **nonrenewable**. It does not matter how fast we use it, but there are only 15 drums in
#   all. Such a limit is a *budget*.
# - The sprayer is **doubly constrained**. It has a capacity, one boat at a time, and also a budget,
#   3 days in all.
#
# All kinds of cost are added into one, $K$. A painter costs €100 a day and a drum €100, and the
# column `cost` holds the rest, such as masking a boat or bringing in a crew. So brushing the whole
# ferry costs $2 \cdot 12 \cdot 100 + 6 \cdot 100 = 3000$ euros, and spraying it
# $4200 + 1 \cdot 4 \cdot 100 + 12 \cdot 100 = 5800$. The other objective, $T$, is the time at which
# everything is finished.
#
# Two assumptions make the problem linear. Operations are **independent**: none waits for another.
# And they may be **interrupted**, and resumed in any mode, at no charge. A day in a mode of duration
# $d$ does $1/d$ of the operation, and incurs $1/d$ of that mode's cost and of all that it uses up.

# %% [markdown] tags=["slide"]
# ## Three kinds of resource, and two assumptions
#
# | Kind | Limited | At the yard |
# |:--|:--|:--|
# | renewable | at every moment: a *capacity* | 5 painters |
# | nonrenewable | in total: a *budget* | 15 drums of paint |
# | doubly constrained | both ways | 1 sprayer, for 3 days in all |
#
# - Operations are **independent**: none waits for another
# - They may be **interrupted**, and resumed in any mode, at no charge

# %% [markdown]
# ## A schedule is a list of sets
#
# Take a photograph of the yard at any moment. It shows some modes at work, at most one for each
# operation, which together fit every capacity. Call such a choice a **set**. Each of our five modes
# is a set by itself, and there are $2 \cdot 3$ pairs. Two of the pairs do not fit. Can you see which,
# before you read the list?

# %% [markdown] tags=["slide"]
# ## A set is what can run at one moment
#
# - At most one mode of each operation, within every capacity
# - Two pairs do not fit: one needs two sprayers, and one six painters

# %% tags=["slide-figure"]
program = explicit_program(yard)
print(f"{'set, and what one day of it does':39} ferry trawler sprayer paint  cost")
for k, label in enumerate(program.labels):
    (ferry, trawler), (sprayer, paint) = program.A_eq[:, k], program.A_ub[:, k]
    uses = f"{sprayer:7.0f} {paint:5.1f} {program.c1[k]:5.0f}"
    print(f"{k + 1}  {label:36} {ferry:5.3f} {trawler:7.3f} {uses}")

# %% [markdown]
# Spraying both boats would need two sprayers. Brushing the ferry beside the big crew would need six
# painters. That leaves nine sets. Each line says what one day of its set does: set 6, for instance,
# paints $1/12$ of the ferry and $1/8$ of the trawler, uses one drum, and costs €500.
#
# Now comes the idea on which everything rests. Cut any schedule into slices during which nothing
# changes. Each slice runs one set. Shuffle the slices, and the schedule is still valid, since no
# operation waits for another and stopping is free. It takes the same time and costs the same. So
# **the order does not matter**. All that we have to choose is how long each set $S$ runs in all, a
# number $t_S \ge 0$. A schedule has become a vector.
#
# With two operations we can draw this. Put the share of the ferry that is done on one axis, and the
# share of the trawler on the other. A set is then a velocity, and a schedule is a journey from
# $(0, 0)$ to $(1, 1)$.

# %% [markdown] tags=["slide"]
# ## Each set is a velocity
#
# - The order of the slices does not matter
# - So choose only how long each set $S$ runs: $t_S \ge 0$
# - A schedule is a journey from $(0, 0)$ to $(1, 1)$

# %% tags=["slide-figure"]
figure, ax = plt.subplots(figsize=(5.2, 3.7))
ax.fill([0, *program.A_eq[0, [1, 8, 6, 4]]], [0, *program.A_eq[1, [1, 8, 6, 4]]], alpha=0.14)
ax.plot([0, 0.36], [0, 0.36], "k:", lw=1)
ax.annotate("towards (1, 1)", (0.365, 0.365))
for k, velocity in enumerate(program.A_eq.T):
    ax.annotate("", velocity, (0, 0), arrowprops={"arrowstyle": "-|>", "color": "C0", "shrinkB": 0})
    ax.annotate(k + 1, velocity, xytext=(5, -8 if k == 8 else 3), textcoords="offset points")
ax.set(xlim=(-0.02, 0.52), ylim=(-0.02, 0.55))
_ = ax.set(xlabel="share of the ferry in a day", ylabel="share of the trawler in a day")

# %% [markdown]
# The shaded polygon holds all that one day can achieve, if it is divided among the sets. The dotted
# line leaves it at set 9, which does a quarter of each boat. So the capacities alone would let us
# finish in 4 days. But the budgets have their say too.
#
# Steer for yourself, with four of the sets. How soon do you think you can reach the star without
# breaking a budget?

# %% [markdown] tags=["slide"]
# ## Reach the star within the budgets

# %% tags=["slide-figure"]
widgets.steering_by_sets()

# %% [markdown]
# Four days of set 9 go straight there, but take 4 days of spraying and 16 drums. With only 3 days of
# spraying, a quarter of the ferry is left for the brush, and that takes 3 days more. So these sets
# need 6 days, and $t_6 = 3$, $t_8 = 1$, $t_9 = 2$ does it. The argument holds for all nine sets,
# since it speaks of the ferry alone. Notice what interruption has bought us. If each boat had to keep
# one mode, the ferry could not be sprayed at all, and would take 12 days.
#
# ## The program
#
# What you did with the sliders was to satisfy a few linear constraints. Let mode $j$ have the
# duration $d_j$ and the full cost $k_j$, and let it use $u_{rj}$ of budget $r$ over a whole run. For
# the sprayer, that is its demand times the duration. The mode runs whenever a set that holds it does,
# so the share of its operation that it performs is
#
# $$
# s_j = \frac{1}{d_j} \sum_{S \ni j} t_S.
# $$
#
# Each operation must be done exactly once, and each budget $b_r$ must be kept:
#
# $$
# \sum_{j \text{ a mode of } i} s_j = 1 \quad\text{for each operation } i, \qquad
# \sum_j u_{rj}\, s_j \le b_r \quad\text{for each budget } r.
# $$
#
# The time is $T = \sum_S t_S$ and the cost is $K = \sum_j k_j s_j$. Both are linear in $t$, and the
# paper weighs them with λ:
#
# $$
# \text{minimise } Z = \lambda K + (1 - \lambda)\, T. \tag{4.1}
# $$
#
# The capacities appear nowhere. They did their work when we listed the sets. Our table of sets is
# this program's matrix, turned on its side: nine variables, two equations and two inequalities.
#
# **This program is our reconstruction.** The paper describes the problem and states (4.1), but for
# the constraints it refers to an article by Słowiński of 1981, which we have not seen. We have
# written down what its description implies.

# %% [markdown] tags=["slide"]
# ## The program (our reconstruction of §4)
#
# Mode $j$ does the share $s_j = \frac{1}{d_j} \sum_{S \ni j} t_S$ of its operation.
#
# $$
# \min\; \lambda K + (1 - \lambda)\, T, \qquad K = \sum_j k_j s_j, \quad T = \sum_S t_S \tag{4.1}
# $$
#
# $$
# \sum_{j \text{ a mode of } i} s_j = 1, \qquad \sum_j u_{rj}\, s_j \le b_r, \qquad t \ge 0
# $$
#
# - A row for each operation and budget; a column for each set
# - The capacities are hidden in the list of sets

# %% [markdown]
# ## The paper's route
#
# Two objectives and one weight: this is the problem (3.1) of notebook 6, except that we now minimise.
# So we can do as the paper does. We solve at λ = 0 with the ellipsoid method, bisect for the λ at
# which that schedule stops being optimal, step 2ε past it, and repeat.

# %% [markdown] tags=["slide"]
# ## The paper's sweep finds five corners
#
# - Solve at λ = 0, bisect for the breakpoint, step 2ε past it, and repeat
# - From 6 days for €9,100 to 12 days for €5,000
# - Euros come in thousands and days in ones, so every breakpoint is below 0.003

# %% tags=["slide-figure"]
constraints = program.A_ub, program.b_ub, program.A_eq, program.b_eq
swept = kh.sweep(program.c1, program.c2, *constraints, method="bisection", eps=1e-5)

print("corner   λ from     λ to      T      K   days of each set")
for number, segment in enumerate(swept.segments, 1):
    K, T = segment.objectives
    used = ", ".join(f"t{k + 1} = {t:.3g}" for k, t in enumerate(segment.x) if t > 1e-9)
    print(f"{number:6} {segment.lam_from:8.5f} {segment.lam_to:8.5f} {T:6.2f} {K:6.0f}   {used}")

# %% [markdown]
# There is the yard's answer. The boats can be ready in 6 days for €9,100, or in 12 days for €5,000,
# and there are three corners in between. The first is the schedule that we steered by hand.
#
# Now look at the weights. The cheapest schedule is optimal for every λ above 0.00285, and the other
# four share the sliver below. The reason is in the units. From corner 5 to corner 4 we save 4 days
# and pay €1,400. They tie when $1400\lambda = 4(1 - \lambda)$, that is, at $\lambda = 1/351$. Euros
# come in thousands and days in ones, so a tiny weight on cost is enough to balance them.
#
# That is a danger for a sweep which moves in steps of 2ε. In notebook 6, ε = 0.01 found everything.
# How many of the five corners will it find here? And if we count cost in thousands of euros?

# %% [markdown] tags=["slide"]
# ## A safe ε depends on the units
#
# - A corner whose interval is narrower than 2ε may be skipped

# %% tags=["slide-figure"]
widgets.coarse_curve()

# %% [markdown]
# In euros, ε = 0.01 finds only the two ends. The first step clears all three inner corners, and the
# straight line that is left would have us pay too much for every time in between. Corner 2 is optimal
# only from 0.00043 to 0.00058, so to be sure of it we need 2ε below 0.00015. Yet we learn that width
# only by finding the corner. In thousands of euros the same five schedules spread out over the
# weights, and ε = 0.01 finds them all.
#
# `kh.allocate` avoids the question. It uses the sweep that solves at the ties and needs no ε, and it
# never lists the sets. So it is a quite different computation, and it should give the same curve.

# %%
tradeoff = kh.allocate(yard)
corners = [(corner.cost, corner.time) for corner in tradeoff.corners]
print("the same corners as the paper's route:", np.allclose(corners, swept.corners, rtol=1e-9))

# %% [markdown]
# ## From weights to schedules
#
# To turn a vector $t$ back into a schedule, run its sets one after another, in any order. The library
# looks for an order with few interruptions. In the next figure λ moves the point on the curve and the
# Gantt chart together. The dashed line joins points of equal $Z$, and the optimum is where it touches
# the curve. The slider is stretched so that each corner gets the same length of it, but the number
# beside it is the true λ.
#
# Start from λ = 1, where only cost counts, and move left. Which boat will be hurried first? Once the
# trawler is being sprayed, will it stay so all the way to the fastest schedule?

# %% [markdown] tags=["slide"]
# ## λ moves the point and the schedule together

# %% tags=["slide-figure"]
widgets.weighted_plan(tradeoff, time_unit="days", currency="€")

# %% [markdown]
# The ferry is first, since it alone takes more than 8 days. From corner 4 on, both boats must be
# hurried, and they share the sprayer. At corner 3 the paint runs out, so the costly big crew, which
# wastes none, begins to replace the trawler's spraying. At corner 2 the sprayer's three days run out
# too. From there, the ferry can gain only by taking over the trawler's turn at the sprayer, and in the
# fastest schedule the trawler is not sprayed at all. A faster plan is not always a slower one with
# something added.
#
# ## Why the curve is convex
#
# Write $K(T)$ for the least cost of finishing within the time $T$. Our curve bends only one way, and
# that is no accident. Take two schedules $t$ and $t'$, and a number θ between 0 and 1. Their **mix**
#
# $$
# \theta\, t + (1 - \theta)\, t'
# $$
#
# runs every slice of the first for θ of its length, and then every slice of the second for $1 - \theta$
# of its length. It uses only sets, so it fits the capacities. It does $\theta + (1 - \theta) = 1$ of
# each operation. It uses an average of two amounts that are within each budget. So it is a schedule,
# and its time and cost are the same averages. If $t$ and $t'$ are the cheapest for the times $T$ and
# $T'$, then the cheapest for the time in between is at least as cheap as their mix:
#
# $$
# K\bigl(\theta T + (1 - \theta) T'\bigr) \le \theta K(T) + (1 - \theta) K(T').
# $$
#
# That is convexity. In words, each day saved costs at least as much as the one before.
#
# The curve is also piecewise linear. The schedules form a polytope in nine dimensions, and
# $t \mapsto (T, K)$ is a linear map, so their image is a polygon. We can afford to draw it from every
# vertex. With a slack for each budget there are 11 variables and 4 equations, and as in the simplex
# method, a vertex is a choice of 4 columns whose solution is not negative.

# %% [markdown] tags=["slide"]
# ## A mix of schedules is a schedule, so $K(T)$ is convex
#
# - $\theta\, t + (1 - \theta)\, t'$ does all the work and keeps every limit
# - Its time and cost are the same averages
# - The curve is the lower left border of a polygon

# %% tags=["slide-figure"]
M = np.block([[program.A_eq, np.zeros((2, 2))], [program.A_ub, np.eye(2)]])
points = []
for basis in map(list, itertools.combinations(range(11), 4)):
    if abs(np.linalg.det(M[:, basis])) > 1e-9:
        t = np.zeros(11)
        t[basis] = np.linalg.solve(M[:, basis], [*program.b_eq, *program.b_ub])
        if t.min() > -1e-9:
            points.append((program.c2 @ t[:9], program.c1 @ t[:9]))

points = np.array(points)
figure, ax = plt.subplots(figsize=(5.2, 3.7))
ax.fill(*points[ConvexHull(points).vertices].T, alpha=0.14, label="all schedules")
ax.plot(*points.T, "x", color="grey", ms=5, label="vertices")
ax.plot(*np.transpose(corners)[::-1], "o-", color="C0", label="K(T)")
ax.set(xlabel="Time (days)", ylabel="Cost (€)")
_ = ax.legend(loc="upper right")

# %% [markdown]
# Most vertices are poor schedules, which leave people idle or pay for speed and then waste it. The
# sweep visits only the five on the lower left border. Because the polygon is convex, a line can touch
# it at any point of that border, which is why weights find the whole curve.
#
# The four columns tell us something else. A vertex runs at most four sets: in general, as many as
# there are operations and budgets. However many sets a project has, a best schedule needs only a few.
#
# ## Between the corners
#
# Suppose that the boats are due in 10 days. No corner takes that long, and no λ singles out such a
# schedule: at the tie between corners 4 and 5 the whole edge is optimal. But the proof above is also
# a recipe. Ten is halfway between 8 and 12, so mix those two corners with $\theta = 1/2$.

# %%
mix = (swept.segments[3].x + swept.segments[4].x) / 2
plan = tradeoff.by_deadline(10)
print("days of each set:", mix.round(9))
print(f"our mix:     {program.c2 @ mix:.0f} days, €{program.c1 @ mix:,.0f}")
print(f"by_deadline: {plan.time:.0f} days, €{plan.cost:,.0f}")

# %% [markdown] tags=["slide"]
# ## Between two corners, mix them
#
# - Half of the 8-day plan and half of the 12-day plan: 10 days, €5,700

# %% tags=["slide-figure"]
figure, (upper, lower) = plt.subplots(2, figsize=(6.6, 2.9), sharex=True, height_ratios=(2, 3))
plots.gantt(yard, plan, ax=upper).label_outer()
plots.resource_profile(yard, plan, ax=lower, time_unit="days")

# %% [markdown]
# The mix costs €5,700, and sprays the ferry for one day. The lower chart confirms that it fits the
# capacities at every moment, though the program never mentioned them.
#
# ## Exercises

# %% [markdown] tags=["exercise"]
# **Exercise 8.1 (count the sets).** How many sets are there if the yard has 4 painters? And if it
# has 6? Would a sixth painter let the boats be finished sooner?

# %% tags=["starter"]
with_four, with_six = ..., ...
check("8.1", [with_four, with_six])

# %% [markdown] tags=["solution"]
# **Solution.** Set 9 needs five painters, so with four there are 8 sets. With six, the ferry can be
# brushed beside the big crew, which makes 10. Spraying both is still barred by the sprayer. The new
# set saves no time: the ferry alone needs 6 days, as long as it may be sprayed for only 3.

# %% tags=["solution"]
check("8.1", [8, 10])

# %% [markdown] tags=["exercise"]
# **Exercise 8.2 (a new column).** The ferry could also be done with rollers: 6 days, 3 painters,
# 9 drums, and €900 in the column `cost`. Work out the line of our table for the new set "Ferry
# (roller) + Trawler (brush)".

# %% tags=["starter"]
line = [..., ..., ..., ..., ...]  # ferry, trawler, sprayer, paint, cost
check("8.2", line)

# %% [markdown] tags=["solution"]
# **Solution.** The set needs $3 + 2$ painters, so it fits. A whole run with rollers costs
# $900 + 3 \cdot 6 \cdot 100 + 9 \cdot 100 = 3600$ euros. One day is a sixth of that run: €600 and
# 1.5 drums. Add the line of set 3, the trawler's brush.

# %% tags=["solution"]
line = [1 / 6, 1 / 8, 0, 1.5 + 0.5, 600 + 250]
check("8.2", line)

# %% [markdown] tags=["exercise"]
# **Exercise 8.3 (any deadline).** Write a function that returns the vector $t$ of a cheapest schedule
# for any deadline from 6 to 12 days. Use the corners' vectors `segment.x` in `swept.segments`, and
# no solver.


# %% tags=["starter"]
def schedule(deadline):
    return ...


check("8.3", schedule)

# %% [markdown] tags=["solution"]
# **Solution.** Find the neighbouring corners with $T \le \text{deadline} \le T'$, and mix them with
# $\theta = (T' - \text{deadline}) / (T' - T)$. They must be neighbours. A mix of any other two is a
# schedule as well, but it lies on a chord above the curve.


# %% tags=["solution"]
def schedule(deadline):
    for fast, slow in itertools.pairwise(segment.x for segment in swept.segments):
        if deadline <= slow.sum() + 1e-9:
            theta = (slow.sum() - deadline) / (slow.sum() - fast.sum())
            return theta * fast + (1 - theta) * slow


check("8.3", schedule)

# %% [markdown] tags=["exercise"]
# **Exercise 8.4 (an investigation).** Three dinghies each need one painter for 4 days, and there are
# two painters. How soon can all three be done if no work may be interrupted? And in our model? Guess,
# then build the project and draw its Gantt chart. What is the rule for $n$ dinghies and $p$ painters?

# %% tags=["starter"]
unbroken, in_our_model = ..., ...
check("8.4", [unbroken, in_our_model])

# %% [markdown] tags=["solution"]
# **Solution.** Without interruptions one painter does two dinghies, in 8 days. In our model each of
# the three pairs runs for 2 days, which makes 6, and one dinghy is left and taken up again. In general
# no schedule beats $\max(4,\ 4n/p)$ days, and that time can be reached: lay the jobs end to end, cut
# the strip into pieces of that length, and give each painter one. The two parts of a job that is cut
# never overlap, since no job is longer than a piece. So where stopping is costly, read our curve as a
# bound that real schedules may not reach.

# %% tags=["solution"]
dinghies = kh.Project.from_records(
    [{"operation": f"Dinghy {name}", "duration": 4, "painters": 1} for name in "ABC"],
    capacity={"painters": 2},
)
fastest = kh.allocate(dinghies).corners[0]
check("8.4", [8, fastest.time])
plots.gantt(dinghies, fastest, time_unit="days")

# %% [markdown]
# ## What to remember
#
# - A capacity limits a resource at every moment, and a budget limits it in total.
# - If operations are independent and may be interrupted, a schedule is just the time $t_S$ of each
#   set. Time, cost and budgets are linear in $t$, and the capacities decide which sets exist.
# - The sweep over λ gives the corners of $K(T)$. With cost in small units they crowd near λ = 0, and
#   the paper's ε must be finer still.
# - A mix of schedules is a schedule. So $K(T)$ is convex, and every point on it can be reached.
#
# Two questions are left. Which point should we choose? That is
# [notebook 9](09_choosing_the_compromise.ipynb). And twenty operations with three modes each could
# have $4^{20} - 1$ sets, about a million million. [Notebook 10](10_too_many_constraints.ipynb) solves
# the program without listing them.

# %% [markdown] tags=["slide"]
# ## What to remember
#
# - A capacity limits a resource at every moment, and a budget limits it in total
# - A schedule is the time $t_S$ of each set, and the problem is linear in $t$
# - The sweep gives the corners of $K(T)$; they crowd near λ = 0, so ε must be fine
# - A mix of schedules is a schedule: $K(T)$ is convex, and all of it can be reached
