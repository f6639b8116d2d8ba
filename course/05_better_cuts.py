# %% [markdown]
# # 5. Better cuts
#
# The joiner of [notebook 2](02_program_to_inequalities.ipynb) has two products and two resources. A
# glance at the picture finds her best plan. The ellipsoid method, on the primal–dual system, takes
# about 500 steps to find her profit to six decimals. How many of those steps are really needed?
#
# We shall bring them down to about 20, and get the exact answer as well. Three ideas do it. The
# first is §2.3 of the paper; the other two are additions that the library's solver relies on.
#
# **In this notebook you will**
#
# - cut with the objective, and so do without the dual variables;
# - derive the deep cut, and measure what it is worth;
# - stop early, by letting a small ellipsoid point out the rows of the best corner.

# %%
import matplotlib.pyplot as plt
import numpy as np

import khachlib as kh
from khachlib import plots, widgets
from khachlib.solver import experiment
from khachlib.teaching import check, setup

setup()

# %% [markdown]
# ## The cost of carrying the prices
#
# Recall the program: maximise $c^\top x = 2x_1 + 3x_2$ subject to $x_1 + 2x_2 \le 8$,
# $3x_1 + x_2 \le 9$ and $x \ge 0$. The best plan is $(2, 3)$, and earns 13. In notebook 2 we sought
# a plan $x$ and prices $y$ together, with a gap of at most $\varepsilon$ between their values:
#
# $$
# b^\top y - c^\top x \le \varepsilon. \tag{2.16}
# $$
#
# The paper calls this the least favourable case for the algorithm. The target is a speck, which
# shrinks to a point with $\varepsilon$, and until a centre lands in it we have no answer. Worse,
# the search runs in $n + m$ dimensions. A digit of accuracy costs about 4.6 steps times the
# *square* of the dimension (exercise 1.4), so every row makes the search slower, even a row that
# does not matter.

# %% [markdown] tags=["slide"]
# ## 500 steps for two products?
#
# - The joiner's program: two variables, two rows
# - The primal–dual system seeks a speck in $n + m$ dimensions
# - A digit costs about $4.6\,(n + m)^2$ steps

# %% tags=["slide-figure"]
A, b, c = np.array([[1, 2], [3, 1]]), np.array([8, 9]), np.array([2, 3])
run = experiment(A, b, c, method="primal-dual", radius=10, eps=1e-6)
print(f"{run.status} after {run.nit} steps, profit {run.fun:.5f}")

# %% [markdown]
# ## Let the objective cut
#
# Stay in the space of the plans. Write $x^k$ for the centre at step $k$. If it breaks a row, cut
# with that row as before. If it breaks none, it is a plan, and notebook 1 would stop. But we want
# the best plan, and that earns at least as much as this one. It satisfies
#
# $$
# c^\top x \ge c^\top x^k. \tag{2.17}
# $$
#
# This is a half-space whose boundary passes through the centre, which is all that a step needs. So
# we note the plan if it is the best so far, and cut with the normal $-c$. The line of equal profit
# slides forward as the plans improve, and the method is called the *sliding objective*.

# %% [markdown] tags=["slide"]
# ## When the centre is a plan, cut with the objective
#
# - The best plan has $c^\top x \ge c^\top x^k$ (2.17), so no cut loses it

# %% tags=["slide-figure"]
run = experiment(A, b, c, radius=5, trace=True)
figure, panels = plt.subplots(1, 3, figsize=(7.2, 2.7))
for k, panel in zip((0, 1, 4), panels, strict=True):
    plots.ellipses(run, k, window=(-6.5, 10.5, -6, 9.5), legend=False, ax=panel).label_outer()
    panel.set_title(f"Step {k}: {run.trace[k].kind} cut")

# %% [markdown]
# The first centre is the plan of making nothing. The objective cuts there, and again at the second
# centre, which is a better plan. By step 4 the centre has overshot and needs too many hours, so
# that row cuts. Neither kind of cut can lose the best plan, so it lies in every ellipse.
#
# ### When to stop
#
# Without prices, how do we know that we are close? The ellipsoid itself tells us. Its points are
# $x^k + Ju$ with $\lVert u\rVert \le 1$, and $c^\top Ju$ is greatest when $u$ points along
# $J^\top c$. Since the best plan is one of those points,
#
# $$
# \text{best profit so far} \;\le\; \text{optimum} \;\le\; c^\top x^k + \lVert J^\top c\rVert.
# $$
#
# We call $\lVert J^\top c\rVert$ the *width* of the ellipsoid along $c$, and stop when the two
# bounds are within $\varepsilon$.
#
# Must good plans turn up at all? Shrink the whole set of plans towards the best corner, by a factor
# $s$. The small copy consists of plans, its volume is $s^n$ times the original's, and its worst
# plan falls short of the optimum by only $s$ times the range of the profit. Once the ellipsoid has
# less volume than the copy, some point of the copy has been cut off. No row cuts off a plan, so the
# objective did it, at a centre that earned more than that point. Each digit therefore asks for a
# volume $10^n$ times smaller. With $n = 2$ in place of 4, predict the steps for a digit.

# %% [markdown] tags=["slide"]
# ## The ellipse gives its own upper bound
#
# - best so far $\le$ optimum $\le c^\top x^k + \lVert J^\top c\rVert$; stop when the gap is ε

# %% tags=["slide-figure"]
widgets.sliding_objective()

# %% [markdown]
# The gap falls along a nearly straight line, by a digit in about 18 steps. That is
# $2 \ln 10 / (-\ln c(2))$, and a quarter of the 73 that we paid before. Notice too that, once a
# centre has been a plan, we hold a plan and a bound at *every* step, and may stop whenever they are
# good enough. The paper values this: a decision-maker can watch the answer form.
#
# The advantage grows with the number of rows. Let us give the joiner more resources, each so
# plentiful that it changes nothing.

# %% [markdown] tags=["slide"]
# ## Rows that change nothing should cost nothing
#
# - The primal–dual system needs a dimension for every row
# - The sliding objective works in $n$, however many there are

# %% tags=["slide-figure"]
print("rows    primal–dual        sliding")
for m in (2, 4, 8, 16):
    rows, limits = [*A, *[[1, 1]] * (m - 2)], [*b, *range(20, 18 + m)]
    both, sliding = (
        experiment(rows, limits, c, method=method, radius=10, eps=1e-3).nit
        for method in ("primal-dual", "sliding")
    )
    print(f"{m:4}   {both:6} steps   {sliding:6} steps")

# %% [markdown]
# The sliding objective does not notice the new rows. The primal–dual system must discover, to
# several digits, that each of their prices is zero.
#
# ## Cut deeper
#
# When the centre breaks a row $a^\top x \le \beta$, we cut through the centre, parallel to the row.
# That is timid. The row itself lies farther in, and nothing between the two lines is a plan.
# Measure the distance in units of the ellipsoid's width:
#
# $$
# \alpha = \frac{a^\top x^k - \beta}{\lVert J^\top a\rVert}.
# $$
#
# This is the *depth* of the cut. The paper's *central* cut has $\alpha = 0$. If $\alpha > 1$, the
# row misses the ellipsoid altogether, and nothing is left. The objective can cut deep as well: at a
# centre that is worse than the best plan so far, we cut along that plan's line of profit.
#
# We find the new ellipsoid as in notebook 1. Take the unit ball, and keep the cap $u_1 \ge \alpha$.
# Put the centre at $u_1 = t$, with the semi-axis $p$ in that direction and $q$ in the others.
# Passing through the pole gives $p = 1 - t$. On the rim of the cap, $u_1 = \alpha$ and the other
# squares add up to $1 - \alpha^2$, so
#
# $$
# \frac{(t - \alpha)^2}{(1 - t)^2} + \frac{1 - \alpha^2}{q^2} = 1,
# \qquad\text{which gives}\qquad
# q^2 = \frac{(1 + \alpha)(1 - t)^2}{1 + \alpha - 2t}.
# $$
#
# The volume $pq^{n-1}$ is proportional to $(1 - t)^n (1 + \alpha - 2t)^{-(n-1)/2}$. The derivative
# of its logarithm vanishes when $n(1 + \alpha - 2t) = (n - 1)(1 - t)$, that is, at
#
# $$
# t = \frac{1 + n\alpha}{n + 1}, \qquad p = \frac{n(1 - \alpha)}{n + 1}, \qquad
# q^2 = \frac{n^2(1 - \alpha^2)}{n^2 - 1}.
# $$
#
# For a general ellipsoid, let $z = J^\top a / \lVert J^\top a\rVert$ as in (2.7). We move by $t$
# against $z$, and scale by $p$ along $z$ and by $q$ across it:
#
# $$
# x \leftarrow x - t\,Jz, \qquad J \leftarrow qJ + (p - q)\,(Jz)\,z^\top.
# $$
#
# At $\alpha = 0$ these are (2.12) and (2.10), so one piece of code serves both. The volume is
# multiplied by
#
# $$
# pq^{n-1} = c(n)\,(1 - \alpha)\,(1 - \alpha^2)^{(n-1)/2}.
# $$
#
# Predict how many central cuts it takes to match one cut of depth 0.3, in the plane and in 20
# dimensions.

# %% [markdown] tags=["slide"]
# ## A deep cut runs along the row itself
#
# Its depth is $\alpha = (a^\top x^k - \beta)/\lVert J^\top a\rVert$. Fit the pole and the rim, and
# minimise the volume:
#
# $$
# t = \frac{1 + n\alpha}{n + 1}, \qquad p = \frac{n(1 - \alpha)}{n + 1}, \qquad q^2 = \frac{n^2(1 - \alpha^2)}{n^2 - 1}
# $$
#
# $$
# x \leftarrow x - t\,Jz, \qquad J \leftarrow qJ + (p - q)\,(Jz)\,z^\top
# $$
#
# - $\alpha = 0$ is the paper's step; $\alpha > 1$ leaves nothing

# %% [markdown] tags=["slide"]
# ## What one deep cut is worth
#
# - The volume is multiplied by $c(n)\,(1 - \alpha)\,(1 - \alpha^2)^{(n-1)/2}$

# %% tags=["slide-figure"]
widgets.deep_cut()

# %% [markdown]
# In the plane it is worth two and a half central cuts, and in 20 dimensions about fifty. That
# promises a great saving on large programs. Let us measure it, on random programs with $3n$ rows,
# and record how deep the cuts really are.


# %%
def random_program(n):
    rng = np.random.default_rng(n)
    A = rng.integers(1, 10, (3 * n, n))
    return A, rng.integers(5 * n, 10 * n, 3 * n), rng.integers(1, 10, n)


def depth(step):
    return (step.normal @ step.centre - step.offset) / np.linalg.norm(step.normal @ step.factor)


# %% [markdown] tags=["slide"]
# ## Real cuts are shallow
#
# - A step moves the centre by only about $1/(n+1)$ of a width
# - So the mean depth is below $1/n$, and the saving is modest

# %% tags=["slide-figure"]
print(" n       central          deep    mean depth")
for n in (2, 4, 8, 16):
    central = experiment(*random_program(n), radius=100, eps=1e-3)
    deep = experiment(*random_program(n), radius=100, eps=1e-3, cuts="deep", trace=True)
    mean = np.mean([depth(step) for step in deep.trace[:-1]])
    print(f"{n:2}   {central.nit:5} steps   {deep.nit:5} steps   about {mean:.3f}")

# %% [markdown]
# The promise is not kept. Deep cuts save about a third of the steps in the plane, and only about a
# sixth at $n = 16$. The last column says why. A step moves the centre by only about $1/(n+1)$ of a
# width. A centre that was inside a row a moment ago cannot be far outside it now, so few depths
# reach even $1/n$. Deep cuts cost nothing and are worth having, but the steps still grow like
# $n^2$.
#
# ## Stop early, and finish exactly
#
# So far we have bought the answer digit by digit. But the optimum of a linear program is a corner,
# and a corner is fixed by the $n$ rows that are *tight* there, that is, hold with equality. If we
# knew which rows those are, one system of equations would give us all the digits at once.
#
# The ellipsoid can tell us. It contains the optimum, so a row whose boundary misses the ellipsoid
# is not tight at the optimum. The test is the depth again: the row is out of reach when
# $\alpha < -1$. The program below has twelve rows, and nine digits of its optimum take over 100
# steps. Predict how soon only two rows are left.

# %% [markdown] tags=["slide"]
# ## The ellipse singles out the tight rows
#
# - It holds the optimum, so a row that misses it is not tight there

# %% tags=["slide-figure"]
widgets.rows_in_reach()

# %% [markdown]
# The count sometimes rises, because a new ellipse bulges out of the old one. But after about 25
# steps the question is settled, and all the later steps only polish digits. We need not even wait
# so long, because a guess can be checked. This is the *finish*:
#
# 1. Take the $n$ rows of greatest depth. Call their matrix $M$ and their right sides $d$.
# 2. Solve $Mx = d$ for the corner, and $M^\top y = c$ for prices on those rows.
# 3. If $x$ satisfies *all* the rows and $y \ge 0$, stop. Otherwise cut some more, and try again.
#
# Step 3 is a proof. We have $c^\top x = y^\top Mx = y^\top d$, so the plan and the prices leave no
# gap, and by weak duality both are optimal. The prices that we dropped from the search come back at
# the end, for the cost of one more system of equations. Here is the finish on the random program
# with 8 variables, tried at every step. The rows $x \ge 0$ count like any others.

# %% [markdown] tags=["slide"]
# ## The finish: guess the corner, then prove it
#
# - Take the $n$ nearest rows; solve $Mx = d$ and $M^\top y = c$
# - If $x$ is a plan and $y \ge 0$, then $c^\top x = y^\top d$: no gap
# - Otherwise cut some more. With 8 variables and 24 rows:

# %% tags=["slide-figure"]
rows, limits, profits = random_program(8)
G, h = np.vstack([rows, -np.eye(8)]), np.append(limits, np.zeros(8))
run = experiment(rows, limits, profits, radius=100, eps=1e-3, cuts="deep", trace=True)
for step in run.trace:
    depths = (G @ step.centre - h) / np.linalg.norm(G @ step.factor, axis=1)
    nearest = np.argsort(depths)[-8:]
    M, d = G[nearest], h[nearest]
    if abs(np.linalg.det(M)) > 0.5:  # an integer, so either 0 or at least 1
        x, y = np.linalg.solve(M, d), np.linalg.solve(M.T, profits)
        if all(G @ x <= h + 1e-9) and all(y >= -1e-9):
            break
print(f"after {step.k} steps the best centre earns about {step.best:.1f}")
print(f"the finish proves that the optimum is {profits @ x:.9f}")
print(f"cutting alone takes {run.nit} steps for three decimals")

# %% [markdown]
# The best centre is still well short of the optimum when the finish has all of its digits. Our
# version is fragile: the nearest rows may be dependent, and at a *degenerate* corner more than $n$
# rows are tight. So `kh.solve` takes somewhat more than $n$ rows, and lets non-negative least
# squares choose among them. A try costs far more than a step, so it makes one only about every
# $n^2$ steps.
#
# `kh.solve` combines all of this: the factor $J$, the sliding objective, deep cuts and the finish.
# It chooses its own first ball, so its counts differ from those above. With `finish=False` it goes
# on cutting until the width along $c$ is down to nine digits, and only then looks for the corner
# and its proof.

# %% [markdown] tags=["slide"]
# ## The finish saves most of the steps
#
# - `kh.solve` uses $J$, the sliding objective and deep cuts
# - It tries the finish about every $n^2$ steps

# %% tags=["slide-figure"]
programs = {"joiner": (A, b, c)} | {f"n = {n}": random_program(n) for n in (4, 8, 16, 32)}
print("program   finish=False    finish=True   same optimum")
for name, (rows, limits, profits) in programs.items():
    slow, quick = (kh.solve(profits, rows, limits, maximize=True, finish=f) for f in (False, True))
    same = np.isclose(slow.fun, quick.fun)
    print(f"{name:7}   {slow.nit:6} steps   {quick.nit:6} steps   {same}")

# %% [markdown]
# The joiner is served in about 20 steps, and the larger programs save over nine steps in ten. These
# programs are easy: each yields to the first try, after a little over $2n^2$ steps. The finish also
# keeps us clear of the trouble of [notebook 4](04_when_rounding_wins.ipynb), since a run that ends
# early has less time to grow a needle. It does not improve the worst case. If another corner is
# almost as good as the best, the ellipsoid must become small before it can tell the two apart.
#
# ## Exercises

# %% [markdown] tags=["exercise"]
# **Exercise 5.1 (a bound by hand).** In a run on the joiner's program, the centre is the plan
# $(1, 3)$, the best so far, and $J$ is diagonal with the entries 2 and 1. Between which two numbers
# does the optimum lie?

# %% tags=["starter"]
bounds = [..., ...]
check("5.1", bounds)

# %% [markdown] tags=["solution"]
# **Solution.** The plan earns 11. The vector $J^\top c = (4, 3)$ has the length 5, so no point of
# the ellipse earns more than 16.

# %% tags=["solution"]
bounds = [11, 11 + np.linalg.norm([4, 3])]
check("5.1", bounds)

# %% [markdown] tags=["exercise"]
# **Exercise 5.2 (the deep cut in code).** Write the deep cut with the broken row
# $a^\top x \le \beta$, for any $n \ge 2$. Return the new centre and the new $J$, or `None` if
# nothing is left. Try it on exercise 1.1, where a central cut failed to reach the row.


# %% tags=["starter"]
def deep_cut(x, J, a, beta):
    return ...


check("5.2", deep_cut)

# %% [markdown] tags=["solution"]
# **Solution.** In exercise 1.1 the depth is $10/30$, so the centre moves by $t = 5/9$ of the
# radius. It now satisfies the row. That is always so after a deep cut, since $t > \alpha$.


# %% tags=["solution"]
def deep_cut(x, J, a, beta):
    n, width = len(x), np.linalg.norm(J.T @ a)
    alpha, z = (a @ x - beta) / width, J.T @ a / width
    if alpha > 1:
        return None
    t, p = (1 + n * alpha) / (n + 1), n * (1 - alpha) / (n + 1)
    q = n * np.sqrt((1 - alpha**2) / (n**2 - 1))
    return x - t * J @ z, q * J + (p - q) * np.outer(J @ z, z)


print(deep_cut(np.zeros(2), 6 * np.eye(2), np.array([3, 4]), -10)[0])
check("5.2", deep_cut)

# %% [markdown] tags=["exercise"]
# **Exercise 5.3 (a shallow cut).** The derivation also holds for some $\alpha < 0$, where the
# centre *satisfies* the row and we keep more than half. At which depth does the step stop gaining
# anything? Give the value for $n = 4$.

# %% tags=["starter"]
alpha = ...
check("5.3", alpha)

# %% [markdown] tags=["solution"]
# **Solution.** At $\alpha = -1/n$ we get $t = 0$ and $p = q = 1$: the smallest ellipsoid around
# what is kept is the old one. So a row that passes just beside the centre still makes progress, and
# the method can tolerate a little error in its cuts.

# %% tags=["solution"]
check("5.3", -1 / 4)

# %% [markdown] tags=["exercise"]
# **Exercise 5.4 (which gains more?).** Run the joiner's program from the radius 10 with both
# methods and both kinds of cut, for $\varepsilon = 10^{-2}$ and $10^{-10}$. Work out the steps for
# a digit in each of the four cases. Which method gains more from deep cuts?

# %% tags=["starter"]
method = ...  # "sliding" or "primal-dual"
check("5.4", method)

# %% [markdown] tags=["solution"]
# **Solution.** The primal–dual system does, and by far: from about 73 steps a digit to under 20.
# Its target is a speck with rows on every side, and the mean depth shows that its cuts, unlike
# those of the sliding objective, are not shallow. On this small program the sliding objective still
# wins, but by much less than the paper's central cuts suggest.

# %% tags=["solution"]
gain = {}
for method in ("primal-dual", "sliding"):
    cost = {}
    for cuts in ("central", "deep"):
        few, many = (
            experiment(A, b, c, method=method, cuts=cuts, radius=10, eps=eps, trace=True)
            for eps in (1e-2, 1e-10)
        )
        cost[cuts] = (many.nit - few.nit) / 8
        mean = np.mean([depth(step) for step in many.trace[:-1]])
        print(f"{method:11} {cuts:7} {cost[cuts]:3.0f} steps a digit, depth about {mean:.2f}")
    gain[method] = cost["central"] / cost["deep"]
check("5.4", max(gain, key=gain.get))

# %% [markdown]
# ## What to remember
#
# - When the centre is a plan, cut with the objective (2.17). The search then needs only $n$
#   dimensions, and the width $\lVert J^\top c\rVert$ bounds what is left to gain.
# - A deep cut runs along the row itself. It is free, but real cuts are shallow, and it saves a
#   modest share of the steps.
# - A small ellipsoid singles out the tight rows long before it has all the digits. The finish
#   solves for their corner, and proves it optimal with prices.
#
# We now have a solver for one objective. [Notebook 6](06_two_objectives.ipynb) asks what to do when
# there are two.

# %% [markdown] tags=["slide"]
# ## What to remember
#
# - When the centre is a plan, cut with the objective (2.17): $n$ dimensions, not $n + m$
# - The width $\lVert J^\top c\rVert$ bounds what is left to gain
# - Deep cuts are free, but real cuts are shallow
# - The finish turns a small ellipsoid into an exact corner, with its proof
