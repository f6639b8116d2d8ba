# %% [markdown]
# # 2. From a linear program to inequalities
#
# A joiner makes stools and benches. A stool takes 1 plank and 3 hours, and earns 2 coins. A bench
# takes 2 planks and 1 hour, and earns 3. Each day she has 8 planks and 9 hours. What should she
# make? And how can she be sure that no other plan earns more?
#
# The algorithm of [notebook 1](01_khachiyans_algorithm.ipynb) seems no use here. It finds *some*
# point of a system of inequalities, and making nothing at all is such a point. We need inequalities
# that only the best plan satisfies. The second question is the key to the first: we shall search
# for a plan and for the proof that it is best, both at once.
#
# **In this notebook you will**
#
# - derive the dual program, and join it to the primal in the paper's system (1.16);
# - see why that system has no volume, and give it some with a tolerance ε;
# - find out by running it that the paper's (2.16) points the wrong way.

# %%
from fractions import Fraction

import matplotlib.pyplot as plt
import numpy as np

from khachlib import plots, widgets
from khachlib.solver import experiment
from khachlib.teaching import check, setup

setup()

# %% [markdown]
# ## The program
#
# Let $x_1$ and $x_2$ be the stools and benches made in a day. Fractions are allowed, since a piece
# can be finished tomorrow. The problem has the form
#
# $$
# \text{maximise } c^\top x \quad\text{subject to}\quad Ax \le b, \quad x \ge 0, \tag{1.14}
# $$
#
# with a row of $A$ for each of the $m$ resources and a column for each of the $n$ products. We
# call it the *primal* program, and a point that satisfies its constraints a *plan*.

# %% [markdown] tags=["slide"]
# ## Which plan earns most?
#
# - Maximise $2x_1 + 3x_2$
# - Timber: $x_1 + 2x_2 \le 8$; hours: $3x_1 + x_2 \le 9$
# - Khachiyan's algorithm finds only *some* point

# %% tags=["slide-figure"]
A = np.array([[1, 2], [3, 1]])
b = np.array([8, 9])
c = np.array([2, 3])

rows, limits = [*A, [-1, 0], [0, -1]], [*b, 0, 0]
ax = plots.polygon(rows, limits, window=(-0.5, 4.5, -0.5, 5), labels=["timber", "hours"])
for corner in ([0, 0], [3, 0], [2, 3], [0, 4]):
    ax.plot(*corner, "ko")
    ax.annotate(f"profit {c @ corner}", corner, xytext=(7, 6), textcoords="offset points")
_ = ax.set(xlabel="stools x₁", ylabel="benches x₂")

# %% [markdown]
# The picture gives the answer away: 2 stools and 3 benches, for a profit of 13. But it does so by
# listing the corners, and a large program has far too many. We want an argument that does not.
#
# ## Prices give bounds
#
# Double the timber row. Every plan has $2x_1 + 4x_2 \le 16$. The profit $2x_1 + 3x_2$ is no greater
# than the left side, because $x_2 \ge 0$. So no plan earns more than 16, and we know it without
# having looked at a single one.
#
# We can do better by using both rows. Multiply the timber row by $y_1 \ge 0$ and the hours row by
# $y_2 \ge 0$, and add:
#
# $$
# (y_1 + 3y_2)\,x_1 + (2y_1 + y_2)\,x_2 \le 8y_1 + 9y_2.
# $$
#
# Think of $y_1$ as a price for a plank and $y_2$ as a price for an hour. The brackets are then what
# goes into a stool and into a bench, and the right side is the worth of the whole day's stock. If
# each product is charged at least what it earns, that is if $y_1 + 3y_2 \ge 2$ and
# $2y_1 + y_2 \ge 3$, then the right side is a bound on the profit.
#
# Try to push the bound as low as you can. Predict first where the dashed line, the sum of the rows,
# will lie when you have succeeded.

# %% [markdown] tags=["slide"]
# ## Prices on the resources bound the profit
#
# - If $y \ge 0$ and $A^\top y \ge c$, no plan earns more than $b^\top y$

# %% tags=["slide-figure"]
widgets.price_bound()

# %% [markdown]
# Whatever the prices, the dashed line leaves all the plans on one side. It bounds the profit only
# while the dot is in the shaded set on the right. At the corner $y = (1.4, 0.2)$ the sum of the rows
# is $2x_1 + 3x_2 \le 13$: it has become the line of profit 13 itself. We have a plan that earns 13,
# and a proof that none earns more.
#
# The search for the lowest bound is a linear program too, the *dual*:
#
# $$
# \text{minimise } b^\top y \quad\text{subject to}\quad A^\top y \ge c, \quad y \ge 0. \tag{1.15}
# $$
#
# Our argument works for any program. If $x$ is a plan and $y$ satisfies (1.15), then
#
# $$
# c^\top x \le (A^\top y)^\top x = y^\top (Ax) \le b^\top y.
# $$
#
# The first step uses $x \ge 0$, and the last uses $y \ge 0$. This is *weak duality*. The difference
# $b^\top y - c^\top x$ is called the *gap*. It is never negative, and the best profit lies somewhere
# inside it.
#
# *Strong duality* says that the gap can be closed: if the primal has a finite optimum, then the
# dual has one of the same value. You have met its proof if you know the simplex method. When that
# method stops, the reduced costs of the slack variables are, up to sign, such prices.

# %% [markdown] tags=["slide"]
# ## Duality
#
# $$
# \max\; c^\top x, \quad Ax \le b, \quad x \ge 0 \tag{1.14}
# $$
#
# $$
# \min\; b^\top y, \quad A^\top y \ge c, \quad y \ge 0 \tag{1.15}
# $$
#
# - Weak duality: $c^\top x \le y^\top Ax \le b^\top y$, so the *gap* $b^\top y - c^\top x$ is never negative
# - Strong duality: at a finite optimum the gap is 0

# %% [markdown]
# ## One system for both
#
# Now ask for a plan and prices together, and forbid a gap:
#
# $$
# Ax \le b, \quad x \ge 0, \qquad A^\top y \ge c, \quad y \ge 0, \qquad c^\top x \ge b^\top y. \tag{1.16}
# $$
#
# The words "maximise" and "minimise" have gone. If $(x, y)$ is a solution, then $x$ earns at least
# $b^\top y$, which no plan can beat, so $x$ is optimal. If the program has a finite optimum, then
# strong duality supplies a solution. An algorithm that solves inequalities in polynomial time
# therefore solves linear programs in polynomial time. That is why Khachiyan's result mattered.
#
# Let us write (1.16) as one system $Gz \le h$ in the unknowns $z = (x_1, x_2, y_1, y_2)$. Each
# $\ge$ row changes its sign, and the last row is the gap. Here is $G$, with $h$ as a last column.

# %% [markdown] tags=["slide"]
# ## A plan and its proof, in one system
#
# $$
# \begin{aligned}
# Ax &\le b, & x &\ge 0, \\
# A^\top y &\ge c, & y &\ge 0, \\
# c^\top x &\ge b^\top y
# \end{aligned} \tag{1.16}
# $$
#
# - It has a solution exactly when the program has a finite optimum
# - But every solution lies in the plane $c^\top x = b^\top y$: **no volume**

# %%
zero = np.zeros((2, 2), dtype=int)
G = np.block([[A, zero], [zero, -A.T], [-np.eye(4, dtype=int)], [-c, b]])
h = np.array([*b, *-c, 0, 0, 0, 0, 0])
print(np.column_stack([G, h]))

# %% [markdown]
# There is a catch. Notebook 1 needed strict inequalities, so that the solutions would have volume.
# Here they have none. Weak duality says $c^\top x \le b^\top y$, and the last row says the opposite,
# so every solution lies in the plane where the two are equal. For the joiner the whole set is the
# one point $(2, 3, 1.4, 0.2)$. What happens if we just write $<$ for $\le$, and run?

# %%
strict = experiment(G, h, radius=10)
print(f"{strict.status}; checked in fractions: {strict.certificate.check()}")
print("weights on the rows:", strict.certificate.y.astype(int))

# %% [markdown]
# The strict system has no solution, and the run proves it with weights that add the rows up to
# $0 < 0$. Look at them. Divided by the last, they are $1.4$ and $0.2$ on the primal rows, and $2$ and
# $3$ on the dual rows. The proof that there is no room is made of the very prices and plan that we
# were looking for.
#
# ## Making room with ε
#
# We give the set some volume by allowing a small gap. Replace the last row of (1.16) by
#
# $$
# b^\top y - c^\top x \le \varepsilon. \tag{2.16}
# $$
#
# A solution is now a true plan and true prices, whose values differ by at most ε. The best profit
# lies between those values, so the plan is within ε of the best. We have given up very little, and
# we know exactly how much.
#
# The ellipsoid lives in four dimensions, so the figure shows its shadows on the plane of plans and
# on the plane of prices. The dotted lines mark the values $13 - \varepsilon$ and
# $13 + \varepsilon$; the centre must end in the slivers that they cut off. Predict what a tenfold
# smaller ε does to the number of steps. Does it multiply them by ten?

# %% [markdown] tags=["slide"]
# ## Allow a gap of ε, and the set has volume
#
# - $b^\top y - c^\top x \le \varepsilon$ (2.16): the plan is then within ε of the best

# %% tags=["slide-figure"]
widgets.closing_gap()

# %% [markdown]
# The two shadows close in together, on the best plan and on the best prices. A tenfold smaller ε
# does not multiply the steps. It *adds* a roughly fixed number, and we can work out which.
#
# Near the optimum only five rows matter: two primal, two dual, and the gap. In four dimensions five
# rows enclose a simplex, and since four of them pass through the optimum, every edge of that simplex
# is proportional to ε. One more digit of accuracy thus divides the volume by $10^4$. A step
# multiplies the ellipsoid's volume by the factor $c(4)$ of (1.11), which has nothing to do with the
# profits $c$. So a digit should cost $4 \ln 10 / (-\ln c(4))$ steps, as in exercise 1.4. Let us
# measure it. Given $c$ and `method="primal-dual"`, `experiment` builds the loosened system by
# itself.

# %% [markdown] tags=["slide"]
# ## Each digit costs the same number of steps
#
# - The set's volume is proportional to $\varepsilon^4$
# - One digit: $4 \ln 10 / (-\ln c(4)) \approx 73$ steps

# %% tags=["slide-figure"]
digits = np.arange(1, 11)
runs = [experiment(A, b, c, method="primal-dual", radius=10, eps=10.0**-d) for d in digits]
counts = np.array([run.nit for run in runs])
per_digit = 4 * np.log(10) / -np.log(4 / 5 * (16 / 15) ** 1.5)

figure, ax = plt.subplots(figsize=(5.6, 3.2))
ax.plot(digits, counts, "o", label="measured")
line = counts.mean() + per_digit * (digits - digits.mean())
ax.plot(digits, line, "--", label=f"predicted slope: {per_digit:.0f} steps a digit")
ax.set(xlabel="digits of accuracy, −log₁₀ ε", ylabel="steps", xticks=digits)
_ = ax.legend()

# %% [markdown]
# The runs keep close to the predicted 73 steps a digit. The cost of accuracy grows with
# $\log(1/\varepsilon)$, the number of digits that we ask for, and not with $1/\varepsilon$.
#
# ### The inequality as printed
#
# In the paper, (2.16) reads $c^\top x - b^\top y \le \varepsilon$, with the two terms the other way
# round. It looks as plausible as ours. Let us run both with $\varepsilon = 0.001$.

# %% [markdown] tags=["slide"]
# ## As printed, (2.16) asks for nothing
#
# - The paper has $c^\top x - b^\top y \le \varepsilon$
# - By weak duality the left side is never positive, so the row always holds
# - The run stops at the first plan with any valid prices, and reports success

# %% tags=["slide-figure"]
loose = np.array([*h[:-1], 0.001])
for name, gap_row in {"corrected": G[-1], "as printed": -G[-1]}.items():
    run = experiment([*G[:-1], gap_row], loose, radius=10)
    x, y = run.x[:2], run.x[2:]
    print(f"{name:>10}: {run.status}, {run.nit} steps, profit {c @ x:.2f}, bound {b @ y:.2f}")

# %% [markdown]
# The printed version is far quicker, and it reports success. Its plan is also far from the best. By
# weak duality $c^\top x - b^\top y$ is never positive, so the printed row holds for *every* plan and
# all valid prices. It never makes a cut, and the run stops at the first such pair that it meets. An
# error of this kind raises no alarm. Only a look at the gap reveals it.
#
# ## From nearly to exactly
#
# Is "within ε" the best that the method can do? Not with integer data. The coordinates of a corner
# are fractions whose denominator is a determinant made from the rows that meet there. For the
# joiner, $|\det A| = 5$. Two different fractions with denominators of at most $D$ differ by at least
# $1/D^2$. So once we are within half of that distance from the optimal corner, the nearest such
# fraction is the corner itself. We need not even trust this argument, since (1.16) can check the
# outcome exactly.

# %%
run = experiment(G, loose, radius=10)
z = np.array([Fraction(value).limit_denominator(5) for value in run.x])
print("centre: ", run.x)
print("rounded:", *z)
print("solves (1.16) exactly:", all(G @ z <= h))

# %% [markdown]
# In general the denominators are below $2^L$, so a number of digits proportional to $L$ is enough,
# and the count of steps stays polynomial. Two cases need more care than we have taken. If a whole
# edge is optimal, the centre may be near its middle and must first be moved to a corner. And if the
# plans or the prices themselves have no volume, as when the program has an equality, then loosening
# the gap is not enough: every row must be loosened a little.
#
# What if (1.16) has no solution at all? Then there is no finite optimum, for one of two reasons.
# Either there is no plan, or there are plans but no valid prices, and the profit is unbounded. The
# system does not say which. A run on the primal rows alone does, and
# [notebook 7](07_no_solution_no_bound.ipynb) gives each case its own proof.
#
# As a way to compute, (1.16) is wasteful. It works in $n + m$ dimensions where the plans have only
# $n$, and the cost of a digit grows with the square of the dimension. The paper calls it the least
# favourable case for the algorithm, and [notebook 5](05_better_cuts.ipynb) shows its remedy.

# %% [markdown] tags=["slide"]
# ## From nearly to exactly
#
# - A corner's coordinates are fractions with a denominator of at most $D < 2^L$
# - Two such fractions differ by at least $1/D^2$: get close enough, and round
# - For the joiner $D = 5$, and the centre rounds to $x = (2, 3)$, $y = (7/5, 1/5)$
# - (1.16) checks the outcome exactly

# %% [markdown]
# ## Exercises

# %% [markdown] tags=["exercise"]
# **Exercise 2.1 (new prices).** Stools come into fashion, and now earn 9 coins; a bench still earns
# 3. Find the prices that give the lowest bound, and a plan that reaches it.

# %% tags=["starter"]
prices = [..., ...]
check("2.1", prices)

# %% [markdown] tags=["solution"]
# **Solution.** The prices must satisfy $y_1 + 3y_2 \ge 9$ and $2y_1 + y_2 \ge 3$. The corners of that
# set are $(9, 0)$ and $(0, 3)$, with the bounds 72 and 27. The plan $(3, 0)$ earns 27, so it is
# optimal, and so are the prices $(0, 3)$. This plan leaves 5 planks unused, and a resource that is
# left over has the price 0. The plan $(2, 3)$ earns 27 too: both products now pay 3 coins for an
# hour.

# %% tags=["solution"]
prices = [0, 3]
check("2.1", prices)

# %% [markdown] tags=["exercise"]
# **Exercise 2.2 (trust, but check).** Someone hands the joiner a plan `x` and prices `y`, as arrays.
# Write a function that returns the interval in which they prove the best profit to lie, or `None` if
# either of them breaks its constraints. Use the original `A`, `b` and `c`.


# %% tags=["starter"]
def interval(x, y):
    return ...


check("2.2", interval)

# %% [markdown] tags=["solution"]
# **Solution.** Weak duality needs all four conditions, the signs included. The check costs two
# products of a matrix and a vector, however hard it was to find $x$ and $y$.


# %% tags=["solution"]
def interval(x, y):
    if all(x >= 0) and all(A @ x <= b) and all(y >= 0) and all(A.T @ y >= c):
        return c @ x, b @ y
    return None


check("2.2", interval)

# %% [markdown] tags=["exercise"]
# **Exercise 2.3 (whose fault?).** For the program "maximise $x_1 + x_2$ subject to
# $x_1 - x_2 \le 1$ and $x \ge 0$", the system (1.16) has no solution. Which rows cannot be satisfied
# even by themselves, the `"primal"` or the `"dual"`? What does that say about the profit?

# %% tags=["starter"]
side = ...
check("2.3", side)

# %% [markdown] tags=["solution"]
# **Solution.** The origin is a plan. The dual rows are $y \ge 1$ and $-y \ge 1$, which add up to
# $0 \ge 2$. No prices exist because no bound exists: $(t, t)$ is a plan for every $t \ge 0$, and
# earns $2t$. The weights $(1, 1)$ that refute the dual are the direction of that ray.

# %% tags=["solution"]
side = "dual"
check("2.3", side)

# %% [markdown] tags=["exercise"]
# **Exercise 2.4 (a larger workshop).** With 5 products and 15 resources, how many steps should one
# more digit cost in (1.16)? Predict it from the volumes. Then make up such a program with positive
# random data, and measure it with `experiment`.

# %% tags=["starter"]
steps = ...
check("2.4", steps)

# %% [markdown] tags=["solution"]
# **Solution.** The system has 20 variables. If the optimum is a single corner, the set is again a
# simplex with edges proportional to ε, and a digit costs $20 \ln 10 / (-\ln c(20))$ steps. That is
# 25 times the joiner's figure, for 5 times as many variables.

# %% tags=["solution"]
steps = 20 * np.log(10) / -np.log(20 / 21 * (400 / 399) ** 9.5)
rng = np.random.default_rng(2)
program = rng.uniform(1, 9, (15, 5)), rng.uniform(20, 40, 15), rng.uniform(1, 9, 5)
coarse, fine = (experiment(*program, method="primal-dual", radius=20, eps=e) for e in (1e-3, 1e-6))
print(f"predicted {steps:.0f}, measured about {(fine.nit - coarse.nit) / 3:.0f}")
check("2.4", steps)

# %% [markdown]
# ## What to remember
#
# - Valid prices bound the profit, and at the optimum the bound is met.
# - So a program is the system (1.16): a plan, prices, and no gap between their values.
# - That system has no volume. Allowing $b^\top y - c^\top x \le \varepsilon$ gives it some, and the
#   plan is then within ε of the best.
# - Each digit of accuracy costs the same number of steps. With integer data, enough digits can be
#   rounded to the exact answer.
#
# We began the joiner's runs from a ball of radius 10, because we had seen the picture.
# [Notebook 3](03_the_first_ball.ipynb) asks how to choose the radius when we have not.

# %% [markdown] tags=["slide"]
# ## What to remember
#
# - Valid prices bound the profit, and at the optimum the bound is met
# - A program is the system (1.16): a plan, prices, and no gap
# - That system has no volume; $b^\top y - c^\top x \le \varepsilon$ gives it some
# - Each digit of accuracy costs the same number of steps
