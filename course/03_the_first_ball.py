# %% [markdown]
# # 3. The first ball
#
# The paper has one numerical example:
#
# $$
# x_1 + x_2 < 2, \qquad x_1 < 1, \qquad x_1 + 2x_2 < 2.
# $$
#
# No number in it is greater than 2. Yet the algorithm of
# [notebook 1](01_khachiyans_algorithm.ipynb) begins its search with a disc of radius 8192, and for a
# system of modest size the radius has more digits than will fit on this line. How large does the
# first ball really have to be? And what goes wrong if it is too small?
#
# This is §2.1, the first of the paper's three modifications. **In this notebook you will**
#
# - work out what a needlessly large ball costs;
# - derive a much smaller radius from Cramer's rule and Hadamard's inequality;
# - find the two cases in which that radius fails, and mend them.

# %%
from fractions import Fraction
from itertools import combinations

import matplotlib.pyplot as plt
import numpy as np

from khachlib import plots, widgets
from khachlib.plots import style
from khachlib.solver import experiment, hadamard_radius, input_length
from khachlib.teaching import check, setup

setup()

# %% [markdown] tags=["slide"]
# ## How large must the first ball be?
#
# The paper's example:
#
# $$
# x_1 + x_2 < 2, \qquad x_1 < 1, \qquad x_1 + 2x_2 < 2
# $$
#
# - $L = 13$, so §1 starts from a radius of $2^{13} = 8192$
# - Too large a ball wastes steps; too small a ball may miss every solution

# %% [markdown]
# ## What a radius costs
#
# The first ball has one duty. It must contain a part of the solution set that has some volume. It
# need not contain all the solutions, and it cannot if they stretch to infinity. Whatever part it
# does contain stays inside every later ellipsoid, and so the run must end before the ellipsoid's
# volume falls below that part's.
#
# Suppose that this part contains a small ball of radius $r$, and that the first radius is $R$. After
# $k$ steps the volume is $c(n)^k R^n$ unit balls, with the factor $c(n)$ of (1.11). It cannot be less
# than $r^n$. Taking logarithms,
#
# $$
# k \le \frac{n \ln(R/r)}{-\ln c(n)}.
# $$
#
# The radius enters only through its logarithm. In the plane $c(2) = 0.7698$, and a tenfold radius
# adds $2 \ln 10 / 0.2616 = 17.6$ steps to this bound.
#
# The paper's example is a poor test of this, because the origin solves it and the run ends before
# its first step. The figure uses a triangle whose nearest corner is $(6, 1)$. Predict how the count
# changes when the radius goes from a thousand to about two million. Then predict what happens at
# radius 6 and at radius 4, where the dotted ball does not reach the triangle at all.

# %% [markdown] tags=["slide"]
# ## The steps grow with the logarithm of the radius
#
# - In the plane, a tenfold radius adds about 18 steps; too small a ball may never succeed

# %% tags=["slide-figure"]
widgets.first_ball()

# %% [markdown]
# On the logarithmic axis the counts climb along a line, from about 33 steps at a thousand to about
# 90 at two million: some 17 for each power of ten. A generous radius is cheap.
#
# A mean one is not. At radius 6 the run is lucky: each new ellipse bulges out beyond the half that it
# encloses, and the bulge happens to reach the triangle. At radius 4 there is no such luck. The
# ellipse is flattened to a needle short of its goal, and the run finds nothing. This failure proves
# nothing about the system. From the inside, a ball that is too small looks just like a system with
# no solution. So we want a radius that is *guaranteed*, and among those a small one.
#
# ## Corners are ratios of determinants
#
# If the closed set $Ax \le b$ has corners, then a ball that holds them all is sure to meet the set.
# At a corner, $n$ independent rows hold with equality. Call their matrix $M$ and their right sides
# $d$, so that the corner solves $Mx = d$. By Cramer's rule,
#
# $$
# x_i = \frac{D_i}{D}, \tag{2.2}
# $$
#
# where $D = \det M$, and $D_i$ is the same determinant with column $i$ replaced by $d$. A corner is
# far away when $D$ is small, which happens when its rows are nearly parallel. This is where
# integers help. The determinant of an integer matrix is an integer, and $D$ is not zero, so
# $|D| \ge 1$. Hence
#
# $$
# |x_i| \le |D_i|. \tag{2.3}
# $$
#
# There may be far too many choices of $n$ rows to try them all. We need one bound for every $D_i$.
#
# ## Hadamard's inequality
#
# The size of a determinant is the volume of the slanted box that its columns $v_1, \dots, v_n$
# span. Build that box one edge at a time. Each new edge multiplies the volume by its height above
# the earlier ones, and the height is at most the edge's length. Therefore
#
# $$
# |\det(v_1, \dots, v_n)| \le \lVert v_1\rVert \cdots \lVert v_n\rVert. \tag{2.4}
# $$
#
# Our copy of the paper has an equals sign here. That holds only when the columns are at right
# angles, as the picture shows for edges of lengths 2 and 3.

# %% [markdown] tags=["slide"]
# ## Corners are ratios of integer determinants
#
# At a corner, $n$ rows hold with equality. By Cramer's rule,
#
# $$
# x_i = \frac{D_i}{D} \tag{2.2}
# $$
#
# - $D$ is an integer and is not 0, so $|D| \ge 1$
# - Hence $|x_i| \le |D_i|$ (2.3), and it remains to bound one determinant

# %% [markdown] tags=["slide"]
# ## Hadamard: a box is largest when it is upright
#
# - A determinant is the volume of the box that its columns span
# - No edge adds more height than its length
# - So $|\det(v_1, \dots, v_n)| \le \lVert v_1\rVert \cdots \lVert v_n\rVert$ (2.4)

# %% tags=["slide-figure"]
figure, panels = plt.subplots(1, 3, figsize=(7.2, 2.3))
for angle, panel in zip(np.radians([90, 55, 25]), panels, strict=True):
    v, w = np.array([2, 0]), 3 * np.array([np.cos(angle), np.sin(angle)])
    panel.fill(*np.transpose([0 * v, v, v + w, w]), fc=style.SHADE, ec=style.BLUE)
    panel.quiver([0, 0], [0, 0], *np.transpose([v, w]), scale=1, scale_units="xy", width=0.012)
    panel.set(xlim=(-0.2, 4.8), ylim=(-0.3, 3.2), aspect="equal")
    panel.set_title(f"determinant {np.linalg.det([v, w]):.2f}")
    panel.axis("off")

# %% [markdown]
# ## The rule
#
# The columns of $D_i$ are $d$ and $n - 1$ of the columns of $M$. Each is made of $n$ entries from a
# column of the full system. We do not know which entries, so we take the worst:
#
# 1. In each column of $A$, and in $b$, keep the $n$ entries of greatest size, and take their norm.
# 2. Multiply the norm for $b$ by the $n - 1$ greatest norms for $A$. This bounds every coordinate of
#    every corner.
# 3. Multiply by $\sqrt{n}$, since a point with $n$ such coordinates is at most that much farther
#    from the origin.
#
# With $N_b$ for the norm of $b$, and $N_1 \ge \dots \ge N_n$ for those of $A$,
#
# $$
# R = \sqrt{n}\; N_b\, N_1 \cdots N_{n-1}.
# $$
#
# A norm below 1, which can only be 0, is counted as 1. Then the rule also covers a set with no
# corners, such as a half-plane. Such a set has a point at which some coordinates are 0 and the
# others solve a smaller square system, and the same bound applies to that.
#
# In the paper's example the columns of $A$ are $(1, 1, 1)$ and $(1, 0, 2)$, with the norms $\sqrt2$
# and $\sqrt5$ for their two greatest entries. For $b = (2, 1, 2)$ the norm is $\sqrt8$. So
# $R = \sqrt2 \cdot \sqrt8 \cdot \sqrt5 = \sqrt{80}$.

# %%
A = np.array([[1, 1], [1, 0], [1, 2]])
b = np.array([2, 1, 2])
L, R = input_length(A, b), hadamard_radius(A, b)
print(f"L = {L},  2^L = {2**L}")
print(f"R = {R:.2f},  R² = {R**2:.0f},  without the factor √n: {R / np.sqrt(2):.2f}")

# %% [markdown] tags=["slide"]
# ## The Hadamard radius: 8.94 in place of 8192
#
# - In each column, take the norm of the $n$ greatest entries
# - $N_b$ for $b$; $N_j$ for $A$, greatest first
# - $R = \sqrt{n}\, N_b\, N_1 \cdots N_{n-1}$

# %% tags=["slide-figure"]
ax = plots.polygon(A, b, window=(-11, 11, -11, 11))
ax.add_patch(plt.Circle((0, 0), R, fill=False, ec=style.ORANGE, lw=2))
ax.plot([1, 1, 2], [0.5, 1, 0], "k.")
ax.annotate(f"R = {R:.2f}", (6.5, 6.7))
_ = ax.set(aspect="equal")

# %% [markdown]
# The radius is 8.94 in place of 8192. The disc holds all three crossings of the lines with room to
# spare, though not the whole shaded set, which is unbounded. The paper itself reports $R = 7$. Its
# own rule does not give that; leaving out the factor $\sqrt{n}$ gives 6.32, which may be what was
# rounded up.
#
# ## How much is saved?
#
# Look at what each radius is made of. By (1.2), $2^L$ is roughly the product of *all* the
# $m(n+1)$ numbers in the system. The Hadamard radius is a product of only $n$ norms, and more rows
# hardly change it. Let us compare both with the truth on random systems with $2n$ rows and entries
# from $-9$ to $9$. They are small enough for us to try every choice of $n$ rows.


# %%
def farthest_crossing(A, b):
    choices = map(list, combinations(range(len(b)), A.shape[1]))
    regular = (rows for rows in choices if abs(np.linalg.det(A[rows])) > 0.5)
    return max(np.linalg.norm(np.linalg.solve(A[rows], b[rows])) for rows in regular)


rng = np.random.default_rng(3)
print(" n   farthest crossing   Hadamard       2^L")
for n in range(2, 7):
    A, b = rng.integers(-9, 10, (2 * n, n)), rng.integers(-9, 10, 2 * n)
    sizes = farthest_crossing(A, b), hadamard_radius(A, b), 2.0 ** input_length(A, b)
    print(f"{n:2}   {sizes[0]:17.1e}   {sizes[1]:8.1e}   {sizes[2]:7.1e}")

# %% [markdown]
# Hadamard's bound is not tight, since it assumes both the least possible $D$ and upright columns.
# But the number of its digits grows like $n$, and that of $2^L$ like $mn$. Digits are what we pay
# for. Here is a small slanted box in three variables, sought from three first balls. The third
# radius comes from knowing the problem: no variable can exceed 10 in size.

# %% [markdown] tags=["slide"]
# ## The same fall, from a lower start
#
# - $2^L$ has about $mn$ times as many digits as an entry, the Hadamard radius about $n$ times

# %% tags=["slide-figure"]
rows = np.array([[3, 1, -1], [1, -4, 2], [2, 1, 5]])
A, b = np.vstack([rows, -rows]), np.array([10, -3, 24, -9, 4, -23])
radii = {"$2^L$": "2^L", "Hadamard": "hadamard", "known": 10 * np.sqrt(3)}

figure, ax = plt.subplots(figsize=(6.4, 3.2))
for (name, radius), dashes in zip(radii.items(), style.LINES, strict=False):
    run = experiment(A, b, radius=radius, trace=True)
    label = f"{name}: R = {run.radius:.2g}, {run.nit} steps"
    volumes = [step.volume for step in run.trace]
    ax.semilogy(volumes, dashes, marker="o", markevery=[-1], label=label)
ax.set(xlabel="step", ylabel="volume, in unit balls")
_ = ax.legend()

# %% [markdown]
# The three lines are parallel, because the radius has no effect on the rate. They also end within a
# few powers of ten of each other. The run from $2^L$ spends most of its steps on getting down to
# where the others began. When you know bounds on the variables, as you usually do in an
# application, they beat any general rule.
#
# ## Two ways to get it wrong
#
# ### A ball that only touches
#
# The paper's argument is that the ball need only reach the farthest corner. Try its rule on the
# simplest system there is: $-x < -5$, that is, $x > 5$. Here $n = 1$, the product over $A$ is empty,
# and $R = 5$. The only corner, $x = 5$, is in the ball. In one dimension a step keeps half of the
# interval, so we can follow the run in exact fractions, and rounding cannot be blamed.

# %% [markdown] tags=["slide"]
# ## A strict system needs a margin
#
# - For $x > 5$ the rule gives $R = 5$: the ball holds the corner, but no solution

# %% tags=["slide-figure"]
R = Fraction(hadamard_radius([[-1]], [-5]))
figure, panels = plt.subplots(1, 2, figsize=(7.2, 2.6), sharey=True)
for radius, panel in zip((R, R + 1), panels, strict=True):
    centre, half = Fraction(0), radius
    for k in range(7):
        panel.errorbar(float(centre), k, xerr=float(half), fmt="o", color=style.ORANGE, capsize=3)
        if centre > 5:
            break
        centre, half = centre + half / 2, half / 2
    panel.axvspan(5, 9, fc=style.SHADE, zorder=0)
    panel.text(7, 5.2, "x > 5", ha="center")
    panel.set(title=f"radius {radius}", xlabel="x", xlim=(-6.5, 9), ylim=(6.6, -0.6))
_ = panels[0].set(ylabel="step")

# %% [markdown]
# On the left the centres are $5(1 - 2^{-k})$. They creep up to 5 and never pass it. At the step
# bound, the algorithm would declare that no number is greater than 5. The ball holds a corner, but a
# corner is not a solution of a *strict* system, and the ball holds nothing else of the set.
#
# Any margin mends this. Let $v$ be a point of the closed set with $\lVert v\rVert \le R$, and let $z$
# be any solution of the strict system. Every point of the segment from $v$ to $z$, except $v$, is a
# strict solution too. Those near $v$ lie inside the ball of radius $R + 1$, and each has a small
# ball of solutions around it. So the larger ball does its duty. On the right it succeeds at step 3.
# The library adds this margin when you ask for `radius="hadamard"`.

# %%
for radius in (5, "hadamard"):
    run = experiment([[-1]], [-5], radius=radius)
    print(f"radius {run.radius}: {run.status}, x = {run.x}")

# %% [markdown]
# Notice that the first run does not say "infeasible". It has no weights to prove that, so it reports
# only that it ran into trouble.
#
# ### Data that are not integers
#
# The step from (2.2) to (2.3) used $|D| \ge 1$, which fractions do not respect. Take the two rows
# $x_2 > 1$ and $x_2 < 0.001\,x_1$. No entry exceeds 1 in size, and the rule would give
# $R = \sqrt2 \cdot 1 \cdot \sqrt2 = 2$. But $|D| = 0.001$, and the solutions begin at $x_1 = 1000$.
# The cure is to multiply each row by a common denominator first. That changes no solution, and it
# lets the rule see how nearly parallel the rows are.

# %%
print("radius 2:", experiment([[0, -1], [-0.001, 1]], [-1, 0], radius=2).status)
run = experiment([[0, -1], [-1, 1000]], [-1, 0], radius="hadamard")
print(f"in integers, radius {run.radius:.0f}: {run.status}")

# %% [markdown] tags=["slide"]
# ## The rule is for integers only
#
# $$
# x_2 > 1, \qquad x_2 < 0.001\,x_1
# $$
#
# - No entry exceeds 1 in size, so the rule would give $R = 2$
# - But $|D| = 0.001$, and the solutions begin at $x_1 = 1000$
# - Clear the denominators first: $-x_1 + 1000\,x_2 < 0$ gives a radius of 1415

# %% [markdown]
# For measured data with many decimals, clearing the denominators makes even the Hadamard radius
# enormous. A practical solver guesses a moderate radius instead, believes only an answer that comes
# with a proof, and tries a larger ball when it gets none.
#
# ## Exercises

# %% [markdown] tags=["exercise"]
# **Exercise 3.1 (the rule by hand).** Work out $R$, without the margin, for the system
# $3x_1 + x_2 < 5$, $-4x_1 + 2x_2 < 1$, $x_1 - 2x_2 < 12$.

# %% tags=["starter"]
radius = ...
check("3.1", radius)

# %% [markdown] tags=["solution"]
# **Solution.** The two greatest entries of the first column are $-4$ and $3$, with the norm 5. The
# second column has $\sqrt8$, which is smaller and is left out. For $b$ we keep 12 and 5, with the
# norm 13. So $R = 65\sqrt2$.

# %% tags=["solution"]
radius = np.sqrt(2) * 13 * 5
check("3.1", radius)

# %% [markdown] tags=["exercise"]
# **Exercise 3.2 (a distant corner).** Is the rule merely timid? Find two lines
# $a_1x_1 + a_2x_2 = \beta$, with all six numbers whole and between $-10$ and $10$, that cross more
# than 200 from the origin. Compare that distance with the Hadamard radius.

# %% tags=["starter"]
lines = [[..., ..., ...], [..., ..., ...]]  # a₁, a₂ and β of each line
check("3.2", lines)

# %% [markdown] tags=["solution"]
# **Solution.** Make both inequalities of the derivation nearly tight. The rows $(10, 9)$ and $(9, 8)$
# have $D = -1$. The right sides $(10, -10)$ are almost at right angles to both columns. The crossing
# comes within a few per cent of $R$, so no rule that sees only the sizes of the entries can be much
# better.

# %% tags=["solution"]
lines = np.array([[10, 9, 10], [9, 8, -10]])
crossing = np.linalg.solve(lines[:, :2], lines[:, 2])
print(f"crossing {crossing}, at the distance {np.linalg.norm(crossing):.0f}")
print(f"R = {hadamard_radius(lines[:, :2], lines[:, 2]):.0f}")
check("3.2", lines)

# %% [markdown] tags=["exercise"]
# **Exercise 3.3 (the same set, written badly).** The row $-1000x < -5000$ has the Hadamard radius
# 5000. What is the least radius that the rule gives for any integer row with the same solutions?
# Then multiply the paper's example by 10, 100 and 1000, and find out how fast each of the two radii
# grows. What should a solver do before it applies either?

# %% tags=["starter"]
least = ...
check("3.3", least)

# %% [markdown] tags=["solution"]
# **Solution.** Dividing by 1000 gives $-x < -5$, and $R = 5$. A factor $s$ on every row multiplies
# $R$ by $s^n$, here $s^2$. It multiplies $2^L$ by about $s$ for each entry that is not zero, here
# $s^8$. The set has not changed at all, so a solver should first divide each row by the greatest
# common divisor of its entries.

# %% tags=["solution"]
for s in (1, 10, 100, 1000):
    A, b = s * np.array([[1, 1], [1, 0], [1, 2]]), s * np.array([2, 1, 2])
    print(f"s = {s:4}:  R = {hadamard_radius(A, b):.1e},  2^L = {2.0 ** input_length(A, b):.1e}")
check("3.3", 5)

# %% [markdown]
# ## What to remember
#
# - The first ball must hold a part of the solution set that has volume. The steps grow only with the
#   logarithm of its radius.
# - Cramer's rule and Hadamard's inequality bound every corner by a product of $n$ norms, which is far
#   less than $2^L$.
# - The rule needs integer data, and a strict system needs a margin on top of it.
# - Finding nothing in a ball that you guessed proves nothing.
#
# A large ball has a second cost. The ellipsoid may have to become very long and thin, and floating
# point cannot follow it far. That is the subject of [notebook 4](04_when_rounding_wins.ipynb).

# %% [markdown] tags=["slide"]
# ## What to remember
#
# - The steps grow with the logarithm of the first radius
# - Cramer and Hadamard bound every corner by a product of $n$ norms, far less than $2^L$
# - The rule needs integer data, and a strict system needs a margin
# - Finding nothing in a ball that you guessed proves nothing
