# %% [markdown]
# # 6. Two objectives and the sweep over λ
#
# A paper mill makes two grades. Paper from fresh pulp earns the most money. Recycled paper earns
# less, but wins points in the town's environmental scheme, where fresh pulp loses them. The
# manager wants profit and points, and cannot tell you how many euros a point is worth. *Which
# production plans should you put on her desk?*
#
# This is the question of §3, the paper's own contribution. **In this notebook you will**
#
# - find every sensible compromise by turning one weight, λ, from 0 to 1;
# - watch the ellipsoids' centres approach those compromises;
# - follow the paper's bisection, see it skip a plan, and repair that.

# %%
import numpy as np

import khachlib as kh
from khachlib import plots, widgets
from khachlib.teaching import check, setup

setup()

# %% [markdown] tags=["slide"]
# ## A paper mill wants two things
#
# It makes $x_1$ tonnes of fresh paper and $x_2$ of recycled.
#
# $$\text{profit } c^\top x = 4x_1 + x_2, \qquad \text{points } c'^\top x = -x_1 + 3x_2$$
#
# $$x_2 \le 6, \quad x_1 + 2x_2 \le 14, \quad 2x_1 + 3x_2 \le 24, \quad 2x_1 + x_2 \le 20, \quad x \ge 0$$
#
# - The most profitable plan is not the greenest.
# - Nobody can say what a point is worth. Which plans deserve a look?

# %% [markdown]
# ## Two objectives that disagree
#
# The mill makes $x_1$ tonnes of fresh paper and $x_2$ tonnes of recycled paper a day. Its profit,
# in hundreds of euros, is $c^\top x = 4x_1 + x_2$, and its points are $c'^\top x = -x_1 + 3x_2$.
# Four supplies limit it. In the notation of §3 they are $A'x \le b'$, with $x \ge 0$.

# %%
profit, points = np.array([4, 1]), np.array([-1, 3])
A = np.array([[0, 1], [1, 2], [2, 3], [2, 1]])  # waste paper, water, machine hours, energy
b = np.array([6, 14, 24, 20])

for name, c in [("most points", points), ("most profit", profit)]:
    x = kh.solve(c, A, b, maximize=True).x
    print(f"{name}: x = {x}, profit {profit @ x:.0f}, points {points @ x:.0f}")

# %% [markdown]
# No plan is best at both. Still, some plans are plainly bad. Making $(2, 2)$ gives a profit of 10
# and 4 points, while $(2, 6)$ gives 14 and 16. We say that one plan **dominates** another if it
# is at least as good in both objectives and better in one. A feasible plan that no other dominates
# is **efficient**. Whatever the manager's taste, she should choose an efficient plan, so our job
# is to find them all.
#
# It helps to draw each plan $x$ at the point $(c^\top x,\ c'^\top x)$. This plane is the
# **criterion space**. A plan is efficient when no feasible plan lies above it and to its right,
# so the efficient plans form the north-east border of the picture, the **front**.
#
# ## One weight turns the objective
#
# We know how to maximise one objective, so let us mix the two with a weight $\lambda \in [0, 1]$:
#
# $$
# \max\ [\lambda c + (1-\lambda)c']^\top x \quad\text{subject to}\quad A'x \le b',\ x \ge 0. \tag{3.1}
# $$
#
# Write $d(\lambda) = \lambda c + (1-\lambda)c'$ for the mixed objective. At the mill,
# $d(\lambda) = (5\lambda - 1,\ 3 - 2\lambda)$. Does mixing give the right plans, and all of them?
#
# *It gives only efficient plans*, if $0 < \lambda < 1$. A plan that dominated the optimum would
# have a greater weighted sum, since both weights are positive, and that is impossible.
#
# *It gives all of them.* The feasible plans form a convex set in the criterion space. The points
# that would dominate an efficient plan form a quadrant, which is convex too and lies outside that
# set. So a line through the plan separates the two. The line's normal has no negative entry, or
# the quadrant would cross it. Scale the normal so that its entries add up to 1, and it is
# $(\lambda, 1 - \lambda)$ for a weight at which the plan is optimal.
#
# `kh.sweep` solves (3.1) for every λ at once. Before you move the slider, predict: as the
# objective turns smoothly, does the best plan move smoothly too?

# %% [markdown] tags=["slide"]
# ## Efficient plans maximise a weighted sum
#
# A plan is **efficient** if no other is as good in both objectives and better in one.
#
# $$
# \max\ [\lambda c + (1-\lambda)c']^\top x \quad\text{subject to}\quad A'x \le b',\ x \ge 0 \tag{3.1}
# $$
#
# - For $0 < \lambda < 1$, every optimum of (3.1) is efficient.
# - Every efficient plan is optimal for some λ, by convexity.
# - So solve (3.1) for **every** λ in $[0, 1]$.

# %% [markdown] tags=["slide"]
# ## The objective turns, and the optimum jumps

# %% tags=["slide-figure"]
mill = kh.sweep(profit, points, A, b, maximize=True)
widgets.turning_objective(mill, names=("profit", "points"))

# %% [markdown]
# It does not. The grey arrows are the two objectives, and the thick arrow is their mixture, square
# to the dashed level line. The optimum rests at a corner while the objective turns, and jumps when the level
# line lies along an edge. At that one weight the whole edge is optimal. So infinitely many
# programs have only five answers between them, and the front is the broken line that joins them.

# %%
for name, s in zip("ABCDE", mill.segments, strict=True):
    gains = np.array(s.objectives)
    print(f"{name}: λ from {s.lam_from:.4f} to {s.lam_to:.4f}, x = {s.x}, objectives {gains}")

# %% [markdown]
# ## Breakpoints
#
# A fixed plan is worth $d(\lambda)^\top x = \lambda\, c^\top x + (1-\lambda)\, c'^\top x$, which is
# a straight line in λ. The optimal value $z(\lambda)$ is the highest of these lines, one for each
# corner. It is therefore **convex and piecewise linear**, and its kinks are the **breakpoints**
# where the optimum jumps.

# %% [markdown] tags=["slide"]
# ## The optimal value is convex and piecewise linear
#
# - Each corner is a line in λ, and $z(\lambda)$ is the highest.
# - So each corner is optimal on one **interval**.

# %% tags=["slide-figure"]
plots.optimal_value(mill)

# %% [markdown]
# Two facts follow, and each gives an algorithm.
#
# First, *a plan is optimal on an interval*. The gap between the convex $z$ and the plan's line is
# convex and never negative. If it is zero at two weights, it is zero between them.
#
# Second, *two plans tell us where they tie*. Suppose that going from one to the other gains $g$ in
# profit and loses $\ell$ in points. They tie when $\lambda g = (1 - \lambda)\ell$, that is, at
#
# $$
# \lambda = \frac{\ell}{g + \ell}.
# $$
#
# From A to B the mill gains 8 and loses 2, which gives the first breakpoint, 0.2. The ratio
# $\lambda / (1 - \lambda)$ is an exchange rate: the points that one unit of profit is worth.
#
# ## Watching the approach
#
# The simplex method could find these corners too. The paper's argument for ellipsoids is that the
# manager can *watch*. At a fixed λ we run the method of [notebook 5](05_better_cuts.ipynb): a
# centre that breaks a row is cut with that row, and a feasible centre $x^k$ is cut with the
# objective, which leaves the system
#
# $$
# A'x \le b', \quad x \ge 0, \quad d(\lambda)^\top x \ge d(\lambda)^\top x^k. \tag{3.2}
# $$
#
# Every centre has a profit and a number of points, so the run draws a path in the criterion space.
# Predict whether that path stays on the feasible side of the front. Then press play.

# %% [markdown] tags=["slide"]
# ## At each λ, the centres close in on the front

# %% tags=["slide-figure"]
widgets.approaching_the_front(mill, names=("profit", "points"))

# %% [markdown]
# It does not: centres beyond the front promise more than the mill can make, and are cut away. The
# feasible centres are real plans, and the best of them improves as the ellipse shrinks. Unlike the
# simplex method's corners, they come from the inside, and the manager may stop at any that suits
# her. Near a breakpoint, try λ = 0.42, the ellipse stretches along a whole edge: many plans are
# then almost equally good.
#
# ## Is this plan still optimal?
#
# Having solved at one λ, the paper does not solve again at the next. It asks a question with a yes
# or no answer. By duality ([notebook 2](02_program_to_inequalities.ipynb)), prices $y \ge 0$ with
# $A'^\top y \ge d(\lambda)$ bound the value of every plan by $b'^\top y$, and the least such bound
# is the optimum. So our plan $x^*$ is optimal at λ, to within a slack δ, exactly when this system
# has a solution:
#
# $$
# A'^\top y \ge d(\lambda), \quad b'^\top y \le d(\lambda)^\top x^* + \delta, \quad y \ge 0. \tag{3.4}
# $$
#
# It is a system of inequalities, which is what Khachiyan's algorithm decides. The slack gives its
# solutions some volume. Let us ask about plan B.

# %% [markdown] tags=["slide"]
# ## "Still optimal?" is a system of inequalities
#
# The plan $x^*$ is optimal for $d(\lambda) = \lambda c + (1-\lambda)c'$ exactly when prices $y$ prove it:
#
# $$
# A'^\top y \ge d(\lambda), \quad b'^\top y \le d(\lambda)^\top x^* + \delta, \quad y \ge 0 \tag{3.4}
# $$
#
# - Khachiyan's algorithm decides it.
# - The slack δ has the objective's units. The resolution ε has none.
# - The paper uses one number for both. With small objectives, every plan then passes.


# %%
def still_optimal(x, lam, slack=1e-7, scale=1):
    d = scale * (lam * profit + (1 - lam) * points)
    rows, limits = np.vstack([-A.T, b]), [*-d, d @ x + slack]  # (3.4), as rows · y ≤ limits
    return kh.solve(np.zeros(len(b)), rows, limits).success


{lam: still_optimal([2, 6], lam) for lam in (0.1, 0.3, 0.4, 0.5, 1.0)}

# %% [markdown]
# You can confirm this by hand. At B only waste paper and water are used up, so only they have
# prices. Solving $A'^\top y = d(\lambda)$ gives $y_1 = 5 - 12\lambda$ and $y_2 = 5\lambda - 1$,
# which are both non-negative for λ from $1/5$ to $5/12$: B's interval in the table.
#
# **A slip in the paper.** It writes ε for this slack and also for the accuracy in λ. But a slack
# is measured in the objective's units, and λ has none. Take 0.01 for both, and count profit in
# millions of euros, with the points scaled alike. Is A, the least profitable corner, optimal when
# only profit counts?

# %%
print("in hundreds of euros:", still_optimal([0, 6], lam=1, slack=0.01))
print("in millions of euros:", still_optimal([0, 6], lam=1, slack=0.01, scale=1e-4))

# %% [markdown]
# A change of units has made the worst corner pass, and the sweep would report A alone. So we keep
# ε for λ, and make δ tiny in proportion to the objective.
#
# ## The paper's sweep
#
# Since a plan is optimal on an interval, the answers to (3.4) run yes, yes, …, no, no as λ grows.
# That is what bisection needs.
#
# 1. Solve (3.1) at the current λ, at first 0. Call the answer $x^*$.
# 2. Ask (3.4) at the far end, λ = 1. If $x^*$ is still optimal there, stop.
# 3. Otherwise halve the interval between the last yes and the first no, until it is within ε.
# 4. Move to that limit plus 2ε, which is safely past the breakpoint, and go back to 1.
#
# Each corner costs one solve and about $\log_2(1/\varepsilon)$ questions. Here is a whole sweep, to
# be read from the top.

# %% [markdown] tags=["slide"]
# ## The paper's sweep
#
# - Solve, then ask (3.4) at the far end.
# - On a no, bisect to within ε.
# - Step 2ε past the limit, and solve again.

# %% tags=["slide-figure"]
fine = kh.sweep(profit, points, A, b, maximize=True, method="bisection", eps=0.01, trace=True)
plots.probes(fine)

# %% [markdown]
# With ε = 0.01 all five corners turn up. But step 4 is a leap in the dark, and C is optimal only
# from 0.4167 to 0.4737, an interval of width 0.057. How coarse can ε be before C is in danger?

# %% [markdown] tags=["slide"]
# ## A coarse ε steps over a corner

# %% tags=["slide-figure"]
widgets.skipped_corner(mill, names=("profit", "points"))

# %% [markdown]
# The step lands at most 2ε past the true breakpoint. So a corner whose interval is wider than 2ε
# is always found, and a narrower one is found only by luck. At ε = 0.05, C is gone, and nothing in
# the run shows that it was ever there. The loss in value is small, since C's line barely rises
# above its neighbours'. The loss to the manager may be large: C, six tonnes of fresh paper and
# four of recycled, is the only corner near an even split.
#
# ## A sweep that skips nothing
#
# Our second fact gives a method with no ε. Solve at both ends. Then take two known plans that are
# neighbours, and solve at the λ where they tie. If the optimum there is better than both, it is a
# new corner between them, and we repeat on each side. If not, each is optimal up to the tie, by our
# first fact, and the tie is their exact breakpoint. Here is the first round, between A and E.

# %%
gain, loss = 40 - 6, 18 - (-10)
lam = loss / (gain + loss)
x = kh.solve(lam * profit + (1 - lam) * points, A, b, maximize=True).x
print(f"A and E tie at λ = {lam:.4f}, where the best plan is {x}")

# %% [markdown]
# The elusive C is the very first to be found. Every solve yields a corner or a breakpoint, so $k$
# corners take about $2k$ solves. This is what `kh.sweep` does unless it is told otherwise, and its
# trace holds the paths of all those solves. Each orange line is one of them, from the first ball's
# centre to the front.

# %% [markdown] tags=["slide"]
# ## Solving at the ties skips nothing
#
# - Gain $g$, loss $\ell$: two plans tie at $\lambda = \ell / (g + \ell)$.
# - Solve there: a new corner, or an exact breakpoint.

# %% tags=["slide-figure"]
watched = kh.sweep(profit, points, A, b, maximize=True, finish=False, trace=True)
plots.front(watched, names=("profit", "points"))

# %% [markdown]
# One trap remains, which the paper does not mention. Our proof that an optimum is efficient needed
# both weights to be positive. Let the second objective be just the recycled tonnage, $x_2$. At
# λ = 0, A and B are both optimal, with 6 tonnes, yet B earns 14 and A only 6. So ties at the ends
# must be broken by the other objective, and then the sweep starts from B:

# %%
kh.sweep(profit, [0, 1], A, b, maximize=True).at(0).x

# %% [markdown]
# ## Exercises

# %% [markdown] tags=["exercise"]
# **Exercise 6.1 (an exchange rate).** Pressed for an answer, the manager says that a point is
# worth 50 euros to her. Which λ expresses that, and which corner should she choose? Remember that
# profit is counted in hundreds of euros.

# %% tags=["starter"]
lam, corner = ..., ...  # a number, and a letter such as "A"
check("6.1", (lam, corner))

# %% [markdown] tags=["solution"]
# **Solution.** One unit of profit is worth two points, so $\lambda / (1 - \lambda) = 2$ and
# $\lambda = 2/3$. That lies in D's interval. Any price from about 29 to 111 euros a point gives the
# same plan, so she need not be sure of her figure.

# %% tags=["solution"]
for lam in (mill.at(2 / 3).lam_to, mill.at(2 / 3).lam_from):
    print(f"λ = {lam:.4f} prices a point at {100 * (1 - lam) / lam:.0f} euros")
check("6.1", (2 / 3, "D"))

# %% [markdown] tags=["exercise"]
# **Exercise 6.2 (the exact sweep).** Complete `between`. It is given two corners of the mill's
# front as pairs (profit, points), the less profitable first, and returns the list of the corners
# between them, by rising profit. Allow $10^{-9}$ for rounding when you compare values.


# %% tags=["starter"]
def between(left, right):
    lam = ...  # where they tie
    x = kh.solve(lam * profit + (1 - lam) * points, A, b, maximize=True).x
    new = (profit @ x, points @ x)
    if ...:  # new is no better than left at lam
        return []
    return [..., new, ...]


check("6.2", between)

# %% [markdown] tags=["solution"]
# **Solution.** If the new point is no better, the two are neighbours. Otherwise it splits the gap
# in two, and we search both halves.


# %% tags=["solution"]
def between(left, right):
    gain, loss = right[0] - left[0], left[1] - right[1]
    lam = loss / (gain + loss)
    x = kh.solve(lam * profit + (1 - lam) * points, A, b, maximize=True).x
    new = (profit @ x, points @ x)
    if lam * (new[0] - left[0]) + (1 - lam) * (new[1] - left[1]) <= 1e-9:
        return []
    return [*between(left, new), new, *between(new, right)]


check("6.2", between)

# %% [markdown] tags=["exercise"]
# **Exercise 6.3 (units).** The accountant counts profit in euros, so that $c = (400, 100)$. The
# efficient plans cannot change. Where is the last breakpoint, between D and E, now? Work it out by
# hand. Then predict how many corners a bisection with ε = 0.01 finds, and try it.

# %% tags=["starter"]
last_breakpoint = ...
check("6.3", last_breakpoint)

# %% [markdown] tags=["solution"]
# **Solution.** From D to E the gain is now 200 and the loss still 7, so they tie at $7/207$, or
# 0.0338. All four breakpoints are squeezed against λ = 0, and the first step of 2ε clears B and C
# together. A safe ε depends on the units. Cost and time in
# [notebook 8](08_allocating_resources.ipynb) differ in just this way.

# %% tags=["solution"]
for method in ("exact", "bisection"):
    euros = kh.sweep(100 * profit, points, A, b, maximize=True, method=method, eps=0.01)
    print(f"{method}: {len(euros.segments)} corners")
check("6.3", 7 / 207)

# %% [markdown] tags=["exercise"]
# **Exercise 6.4 (an investigation).** Is a finer ε always at least as good? Sweep the mill by
# bisection for ε = 0.026, 0.028, …, 0.05 and count the corners. Find two values of ε such that the
# finer one skips a corner while the coarser one finds all five. Explain how that can be.

# %% tags=["starter"]
finer, coarser = ..., ...
check("6.4", (finer, coarser))

# %% [markdown] tags=["solution"]
# **Solution.** Below half of C's width, about 0.028, nothing can be skipped. Above it, what counts
# is where the step happens to land. The bisection's last yes may lie up to ε *before* the
# breakpoint, and a step from further back can land inside C's interval though it is longer.
# Here 0.032 skips C, and 0.048 finds it.

# %% tags=["solution"]
found = {}
for eps in np.linspace(0.026, 0.05, 13).round(3):
    result = kh.sweep(profit, points, A, b, maximize=True, method="bisection", eps=eps)
    found[eps] = len(result.segments)
print("all five:", *(eps for eps in found if found[eps] == 5))
print("fewer:   ", *(eps for eps in found if found[eps] < 5))
finer = min(eps for eps in found if found[eps] < 5)
coarser = max(eps for eps in found if found[eps] == 5)
check("6.4", (finer, coarser))

# %% [markdown]
# ## What to remember
#
# - With two objectives the answer is a front of efficient plans. Weighted sums find all of it.
# - The optimal value is convex and piecewise linear in λ. Each corner is optimal on an interval.
# - "Is this plan still optimal?" is the system of inequalities (3.4), so the paper can bisect for
#   each breakpoint with Khachiyan's algorithm alone.
# - Its step of 2ε may skip a corner whose interval is narrower than that. Solving where neighbours
#   tie skips none.
#
# We took it for granted that (3.1) has an optimum at every λ.
# [Notebook 7](07_no_solution_no_bound.ipynb) drops that assumption.

# %% [markdown] tags=["slide"]
# ## What to remember
#
# - Two objectives have a **front** of efficient plans, and weighted sums find all of it.
# - Each corner is optimal on an interval of λ.
# - The paper bisects for each breakpoint by asking the system (3.4).
# - Its step of 2ε may skip a narrower interval, and widths depend on the units.
# - Solving where neighbours tie is exact, at about two solves a corner.
