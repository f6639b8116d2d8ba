# %% [markdown]
# # 1. Khachiyan's algorithm
#
# Is there a point $(x_1, x_2)$ that satisfies all three of these inequalities?
#
# $$
# -2x_1 + x_2 < -1, \qquad x_1 - 3x_2 < -2, \qquad x_1 + 2x_2 < 5.
# $$
#
# With two variables you can draw them and look. With two hundred you cannot. The simplex method
# would walk from corner to corner, and usually arrive soon, but there are examples on which its
# usual rules visit exponentially many corners. In 1979 Leonid Khachiyan showed that a quite
# different method always finishes in polynomial time. It never looks at a corner. It traps the
# solutions inside an ellipsoid, and shrinks the trap.
#
# This is §1 of Warczyński's paper, whose formula numbers we keep. **In this notebook you will**
#
# - derive the step that replaces an ellipsoid by a smaller one;
# - see why a count of steps can prove that no solution exists;
# - run the algorithm to the letter, and catch a wrong factor in the paper's text.

# %%
import matplotlib.pyplot as plt
import numpy as np

import khachlib as kh
from khachlib import plots, widgets
from khachlib.solver import experiment
from khachlib.teaching import check, setup

setup()

# %% [markdown]
# ## A trap for the solutions
#
# We write the question as
#
# $$
# Ax < b, \tag{1.1}
# $$
#
# where $A$ has $m$ rows and $n$ columns, and all the entries of $A$ and $b$ are integers. The
# inequalities are strict for a reason. If a point satisfies them, so does every point near enough
# to it. The set of solutions is therefore either empty or has some volume, and volume is what the
# method measures. Ours is a small triangle.

# %% [markdown] tags=["slide"]
# ## Does $Ax < b$ have a solution?
#
# $$
# \begin{aligned}
# -2x_1 + x_2 &< -1 \\
# x_1 - 3x_2 &< -2 \\
# x_1 + 2x_2 &< 5
# \end{aligned}
# $$
#
# - $A$ and $b$ hold integers
# - The inequalities are strict, so the solutions have volume, or there are none

# %% tags=["slide-figure"]
A = np.array([[-2, 1], [1, -3], [1, 2]])
b = np.array([-1, -2, 5])
plots.polygon(A, b, window=(0, 3, 0, 2.5), labels=["row 1", "row 2", "row 3"])

# %% [markdown]
# Think of guessing a number between 1 and 1000. You name the middle, hear "too high" or "too low",
# and throw away half of the interval. The same idea works in $n$ dimensions. Suppose that we have
# an ellipsoid which contains the solutions. Try its centre $x$. If it is a solution, we are done.
# If not, it breaks some row: $a^\top x \ge \beta$, where $a^\top$ is that row of $A$ and $\beta$
# its entry of $b$. Every solution $z$ has $a^\top z < \beta$, and so lies in the half where
#
# $$
# a^\top (z - x) \le 0. \tag{1.6}
# $$
#
# We throw the other half away. This is a *cut*. Half an interval is an interval again, but half an
# ellipsoid is an awkward shape, and each further cut would make it more so. So we enclose the
# half in a new ellipsoid, and forget the cut. Here are the first steps, and the last, from a disc
# of radius 4. The function `experiment` runs the method in ordinary floats, and with `trace=True`
# it keeps every ellipse.

# %% [markdown] tags=["slide"]
# ## Try the centre, cut, enclose the half
#
# - A broken row $a$ rules out half of the ellipsoid
# - Keep the half where $a^\top(z - x) \le 0$
# - Enclose it, and repeat

# %% tags=["slide-figure"]
run = experiment(A, b, radius=4, trace=True)
figure, panels = plt.subplots(2, 2, figsize=(5.4, 5.4))
for k, panel in zip([0, 1, 2, run.nit], panels.flat, strict=True):
    plots.ellipses(run, k, window=(-4.5, 5, -4.5, 5), legend=False, ax=panel).label_outer()

# %% [markdown]
# The solid ellipse is the trap, and the dot is its centre. The dash-dotted cut passes through the
# centre, parallel to the broken row. The tinted half is kept, and the dashed ellipse is the next
# trap. It takes in some ground that had been ruled out already. Everything hangs on whether it is
# still smaller than the old one.
#
# ## The smallest ellipsoid around half a ball
#
# Begin with the easiest case: the unit ball, of which we keep the half $u_1 \ge 0$. By symmetry the
# new centre should lie on the first axis, at some $u_1 = t$. Call the semi-axis in that direction
# $p$, and each of the other $n - 1$ semi-axes $q$:
#
# $$
# \frac{(u_1 - t)^2}{p^2} + \frac{u_2^2 + \dots + u_n^2}{q^2} \le 1.
# $$
#
# A tight fit passes through the pole $(1, 0, \dots, 0)$ and through the rim of the cut, where
# $u_1 = 0$ and the other squares add up to 1. The pole gives $p = 1 - t$. The rim gives
# $t^2/p^2 + 1/q^2 = 1$, and so $q = (1 - t)/\sqrt{1 - 2t}$. Such an ellipsoid holds the whole half:
# on the sphere, the left side above is a convex function of $u_1$ that equals 1 at both
# $u_1 = 0$ and $u_1 = 1$.
#
# Only $t$ is left to choose. A larger shift makes the ellipsoid shorter but wider. Before you move
# the slider, guess the best shift in the plane, and whether it grows or shrinks with the dimension.

# %% [markdown] tags=["slide"]
# ## How far should the centre move?
#
# - Through the pole and the rim: semi-axes $1 - t$ and $(1 - t)/\sqrt{1 - 2t}$

# %% tags=["slide-figure"]
widgets.one_cut()

# %% [markdown]
# In the plane the best shift is a third. In more dimensions it is smaller, because the widening is
# paid for $n - 1$ times. The volume, as a share of the ball's, is the product of the semi-axes,
# $pq^{n-1} = (1 - t)^n (1 - 2t)^{-(n-1)/2}$. Its logarithm has the derivative
# $-n/(1 - t) + (n - 1)/(1 - 2t)$, which vanishes at
#
# $$
# t = \frac{1}{n+1}, \qquad\text{where}\qquad p = \frac{n}{n+1}, \qquad q^2 = \frac{n^2}{n^2 - 1}.
# $$
#
# So one step multiplies the volume by a number that depends on $n$ alone:
#
# $$
# c(n) = \frac{n}{n+1} \left(\frac{n^2}{n^2-1}\right)^{(n-1)/2}. \tag{1.11}
# $$
#
# Apply $1 + s < e^s$ to both factors, with $s = -1/(n+1)$ and $s = 1/(n^2 - 1)$. The exponents add
# up to $-1/(2(n+1))$, and since $e > 2$,
#
# $$
# c(n) < 2^{-1/(2(n+1))}. \tag{1.12}
# $$
#
# In words: every $2(n+1)$ steps at least halve the volume. That is slow beside guessing a number,
# but nothing in the data can make it slower.

# %% [markdown] tags=["slide"]
# ## Every step shrinks the volume by the same factor
#
# The best shift is $t = 1/(n+1)$, and it multiplies the volume by
#
# $$
# c(n) = \frac{n}{n+1} \left(\frac{n^2}{n^2-1}\right)^{(n-1)/2} < 2^{-1/(2(n+1))} \tag{1.12}
# $$
#
# - $c(2) = 0.7698$, $c(3) = 0.84375$, $c(10) = 0.95115$
# - Every $2(n+1)$ steps at least halve the volume, whatever the data


# %%
def c(n):
    return n / (n + 1) * (n**2 / (n**2 - 1)) ** ((n - 1) / 2)


for n in (2, 3, 10, 100):
    print(f"n = {n:3}:  c(n) = {c(n):.5f},  bound (1.12) = {2 ** (-1 / (2 * (n + 1))):.5f}")

# %% [markdown]
# ## Any ellipsoid is a stretched ball
#
# An ellipsoid with centre $x$ is the set of points $z = x + Ju$ with $\lVert u\rVert \le 1$, for
# some invertible matrix $J$. With $B = JJ^\top$, which is symmetric and positive definite, it is
#
# $$
# E = \{z : (z - x)^\top B^{-1} (z - x) \le 1\}. \tag{1.5}
# $$
#
# The eigenvalues of $B$ are the squares of the semi-axes, so the volume is proportional to
# $\sqrt{\det B}$. A linear map multiplies all volumes by the same number. The best ellipsoid for the
# ball therefore maps to the best one for $E$, and the ratio is still $c(n)$.
#
# In terms of $u$, the cut (1.6) reads $w^\top u \le 0$, with the unit vector
# $w = J^\top a / \lVert J^\top a\rVert$. We know the answer there. The centre moves to $-w/(n+1)$,
# and the matrix, with the eigenvalue $p^2$ along $w$ and $q^2$ across it, is
#
# $$
# q^2 I - (q^2 - p^2)\, ww^\top = \frac{n^2}{n^2-1}\left(I - \frac{2}{n+1}\, ww^\top\right).
# $$
#
# To map back, multiply the centre by $J$, and the matrix by $J$ on the left and $J^\top$ on the
# right. Since $Jw = Ba/\sqrt{a^\top Ba}$, the matrix $J$ drops out, and we have the whole step:
#
# $$
# x \leftarrow x - \frac{1}{n+1}\, \frac{Ba}{\sqrt{a^\top Ba}}, \tag{1.3}
# $$
#
# $$
# B \leftarrow \frac{n^2}{n^2-1} \left(B - \frac{2}{n+1}\, \frac{(Ba)(Ba)^\top}{a^\top Ba}\right). \tag{1.4}
# $$
#
# For $n = 1$ the factor divides by zero. There we simply keep half of the interval.

# %% [markdown] tags=["slide"]
# ## The step, for any ellipsoid
#
# The ellipsoid is $\{z : (z - x)^\top B^{-1} (z - x) \le 1\}$, and the centre breaks the row $a$.
#
# $$
# x \leftarrow x - \frac{1}{n+1}\, \frac{Ba}{\sqrt{a^\top Ba}} \tag{1.3}
# $$
#
# $$
# B \leftarrow \frac{n^2}{n^2-1} \left(B - \frac{2}{n+1}\, \frac{(Ba)(Ba)^\top}{a^\top Ba}\right) \tag{1.4}
# $$

# %% [markdown]
# ### A factor that hides in the plane
#
# Our copy of the paper has $n^2/(n+1)$ in front of (1.4), where we derived $n^2/(n^2-1)$. Which is
# right? At $n = 2$ both are $4/3$, so no picture can tell them apart. Let us take twenty steps with
# each, on cuts in random directions, and measure the volume.

# %% [markdown] tags=["slide"]
# ## The printed factor $n^2/(n+1)$ is right only in the plane
#
# - At $n = 3$ it multiplies the volume by 2.39 at every step

# %% tags=["slide-figure"]
rng = np.random.default_rng(1)
figure, panels = plt.subplots(1, 2, figsize=(7, 2.8), sharey=True)
for n, panel in zip((2, 3), panels, strict=True):
    factors = {"derived": n**2 / (n**2 - 1), "printed": n**2 / (n + 1)}
    for (name, factor), dashes in zip(factors.items(), ("-", "--"), strict=True):
        B, volumes = np.eye(n), [1]
        for a in rng.normal(size=(20, n)):
            B = factor * (B - 2 / (n + 1) * np.outer(B @ a, B @ a) / (a @ B @ a))
            volumes.append(np.sqrt(np.linalg.det(B)))
        panel.semilogy(volumes, dashes, label=f"{name}: × {volumes[-1] ** (1 / 20):.2f} a step")
    panel.set(title=f"n = {n}", xlabel="step", xticks=range(0, 21, 5))
    panel.legend(loc="upper left")
_ = panels[0].set(ylabel="volume / first volume")

# %% [markdown]
# In three dimensions the printed formula makes the trap 2.39 times *larger* at every step. The
# lesson is worth keeping: test a formula in $n$ at more than one $n$.
#
# ## Where to start, and when to give up
#
# Two things are missing. We need a first ellipsoid, and a moment at which to stop if no centre is
# ever a solution. Both come from the fact that the data are integers. Let $L$ be, near enough, the
# number of binary digits that it takes to write the system down:
#
# $$
# L = \Big\lfloor \sum_{i,j} \log_2(|a_{ij}| + 1) + \sum_i \log_2(|b_i| + 1) + \log_2 mn \Big\rfloor + 1. \tag{1.2}
# $$
#
# The coordinates of a corner are ratios of determinants made from the data. Those are integers
# smaller than $2^L$, so a corner cannot be very far away, and two corners cannot be very close
# together. [Notebook 3](03_the_first_ball.ipynb) works out the first half of this. We take the full
# result from the paper without proof: if there is any solution, then the set $S$ of solutions
# inside the ball of radius $2^L$ has
#
# $$
# \operatorname{vol} S \ge 2^{-(n+1)L}. \tag{1.13}
# $$
#
# Start from that ball, with $x = 0$ and $B = 2^{2L} I$. It fits in a cube of side $2^{L+1}$, so its
# volume is below $2^{n(L+1)}$. No cut loses a point of $S$. By (1.12), $4(n+1)^2 L$ steps halve the
# volume at least $2(n+1)L$ times, which leaves less than
#
# $$
# 2^{n(L+1) - 2(n+1)L} = 2^{-(n+1)L} \cdot 2^{n - L}.
# $$
#
# Each variable that appears in the system adds at least 1 to $L$, so the last factor is at most 1.
# The ellipsoid is now too small to hold $S$, and yet it holds $S$. The only way out is that there
# is no solution. We have an algorithm:
#
# 1. Start with $x = 0$ and $B = 2^{2L} I$.
# 2. If $Ax < b$, answer *feasible*. If $4(n+1)^2 L$ steps have been made, answer *infeasible*.
# 3. Take a broken row, apply (1.3) and (1.4), and go back to 2.
#
# A step costs about $mn + n^2$ operations, and the number of steps is a polynomial in $n$ and $L$.
# So is the number of digits that the arithmetic needs, though we shall not prove it. The function
# `kh.khachiyan` follows the three rules to the letter, with that many digits.

# %% [markdown] tags=["slide"]
# ## Integers tell us where to start and when to stop
#
# - $L$ is the number of binary digits in $A$ and $b$ (1.2)
# - If there are solutions, those within $2^L$ of the origin have a volume of at least $2^{-(n+1)L}$ (1.13)
# - Start from that ball; no cut loses a solution
# - After $4(n+1)^2 L$ steps the ellipsoid is too small to hold them: **there are none**

# %%
result = kh.khachiyan(A, b)
print(f"L = {result.length}, first radius = {2**result.length}, bound = {result.bound}")
print(f"{result.status} at step {result.nit}: x = {result.x.astype(float)}")
print("b − Ax =", (b - A @ result.x).astype(float))

# %% [markdown]
# Our little system has $L = 16$, so the search starts from a disc of radius 65536. It ends at
# step 81, well inside the bound of 576. In the figure below, the window follows the ellipse down.
# Predict at which step you will first be able to see the triangle, and whether the area falls any
# faster from then on. Then try the second system, in which row 3 is $x_1 + 2x_2 < 2$.

# %% [markdown] tags=["slide"]
# ## From a radius of 65536 to a solution in 81 steps
#
# - The volume falls along a straight line, under the bound (1.12)

# %% tags=["slide-figure"]
widgets.ellipse_steps()

# %% [markdown]
# Until the last twenty steps or so the triangle is too small to see, and the three lines seem to
# meet in a point. The volume falls along a straight line throughout. It falls along the same line
# for the system with no solution: until a centre lands in the set, the method cannot tell the two
# apart.
#
# ## An answer that can be checked
#
# A point is its own proof. But "I made many steps and found nothing" asks for trust in every
# one of them, and (1.3) has a square root, which must be rounded. There is a better proof.
# Multiply the rows by weights $y \ge 0$, not all zero, and add them. Every solution satisfies the
# sum, $y^\top Ax < y^\top b$. If $y^\top A = 0$ and $y^\top b \le 0$, then the sum says that $0$ is
# less than a number which is not positive. By a theorem of the alternative, a relative of Farkas's
# lemma, such weights exist whenever (1.1) has no solution. The library finds them among the rows
# that it cut with, and checks them in exact fractions.

# %%
tighter = np.array([-1, -2, 2])
result = kh.khachiyan(A, tighter)
y = result.certificate.y.astype(int)
print(f"L = {result.length}: {result.status} at step {result.nit}, with {result.precision} bits")
print(f"y = {y},  yᵀA = {y @ A},  yᵀb = {y @ tighter}")

# %% [markdown]
# The three rows add up to $0 < -1$. Notice the cost. This system has $L = 15$, and the run takes
# all of its 540 steps, on numbers of 950 binary digits, where an ordinary float has 53. The
# ellipsoid can become so thin that fewer might not describe it. Polynomial does not mean quick, and
# §2 of the paper is about closing that distance.

# %% [markdown] tags=["slide"]
# ## "No solution" has a short proof
#
# Add the rows with weights $y \ge 0$, not all zero, such that $y^\top A = 0$ and $y^\top b \le 0$:
#
# $$
# \begin{aligned}
# -2x_1 + x_2 &< -1 \\
# x_1 - 3x_2 &< -2 \\
# x_1 + 2x_2 &< 2
# \end{aligned}
# \qquad\Longrightarrow\qquad 0 < -1
# $$
#
# - The run took all 540 steps, on numbers of 950 bits; the check takes one addition

# %% [markdown]
# ## Exercises

# %% [markdown] tags=["exercise"]
# **Exercise 1.1 (one step by hand).** The trap is the disc of radius 6 around the origin, and its
# centre breaks the row $3x_1 + 4x_2 < -10$. Where is the next centre? Does it satisfy the row?

# %% tags=["starter"]
centre = [..., ...]
check("1.1", centre)

# %% [markdown] tags=["solution"]
# **Solution.** Here $B = 36I$ and $a = (3, 4)$, so $Ba = (108, 144)$ and $\sqrt{a^\top Ba} = 30$.
# By (1.3) the centre moves to $-(108, 144)/90 = (-1.2, -1.6)$, a third of the radius. There
# $3x_1 + 4x_2$ is exactly $-10$, so the strict row is still broken. The step never looks at the
# right side of the row; [notebook 5](05_better_cuts.ipynb) puts that number to use.

# %% tags=["solution"]
centre = [-108 / 90, -144 / 90]
check("1.1", centre)

# %% [markdown] tags=["exercise"]
# **Exercise 1.2 (the step in code).** Write (1.3) and (1.4) as a function that returns the new
# centre and the new matrix, for any $n \ge 2$.


# %% tags=["starter"]
def step(x, B, a):
    return ..., ...


check("1.2", step)

# %% [markdown] tags=["solution"]
# **Solution.** Both formulas use the same vector, $Ba/\sqrt{a^\top Ba}$. It leads from the centre to
# the point of the ellipsoid at which $a^\top z$ is greatest.


# %% tags=["solution"]
def step(x, B, a):
    n = len(x)
    v = B @ a / np.sqrt(a @ B @ a)
    return x - v / (n + 1), n**2 / (n**2 - 1) * (B - 2 / (n + 1) * np.outer(v, v))


check("1.2", step)

# %% [markdown] tags=["exercise"]
# **Exercise 1.3 (a proof of your own).** Find weights which prove that no point has
# $x_1 + 2x_2 < 4$, $-3x_1 + x_2 < -5$ and $x_1 - x_2 < 0$.

# %% tags=["starter"]
weights = [..., ..., ...]
check("1.3", weights)

# %% [markdown] tags=["solution"]
# **Solution.** The variables cancel if $y_1 - 3y_2 + y_3 = 0$ and $2y_1 + y_2 - y_3 = 0$. Adding
# these gives $3y_1 = 2y_2$, so $y = (2, 3, 7)$ or any positive multiple. The sum of the rows is then
# $0 < 8 - 15 = -7$.

# %% tags=["solution"]
weights = [2, 3, 7]
check("1.3", weights)

# %% [markdown] tags=["exercise"]
# **Exercise 1.4 (the price of a digit).** To know every coordinate ten times more accurately, the
# volume must fall by a factor of $10^n$. How many steps is that for $n = 5$? Tabulate it for other
# $n$, and find a simple rule for large $n$.

# %% tags=["starter"]
steps = ...
check("1.4", steps)

# %% [markdown] tags=["solution"]
# **Solution.** From $c(n)^k = 10^{-n}$ we get $k = n \ln 10 / (-\ln c(n))$. For large $n$,
# $-\ln c(n)$ is close to $1/(2n)$, so $k \approx 4.6\,n^2$. Each step costs about $n^2$ operations
# too, so the work for one digit grows as $n^4$.

# %% tags=["solution"]
digit = {n: n * np.log(10) / -np.log(c(n)) for n in (2, 5, 10, 100)}
for n, k in digit.items():
    print(f"n = {n:3}:  k = {k:7.1f} = {k / n**2:.2f} n²")
check("1.4", digit[5])

# %% [markdown]
# ## What to remember
#
# - A centre that is no solution breaks a row, and that row rules out half of the ellipsoid.
# - Formulas (1.3) and (1.4) enclose the other half. The volume falls by $c(n)$, whatever the data.
# - Integer data give a first ball and a least volume, and so a bound of $4(n+1)^2 L$ steps.
# - Either answer has a short proof: a point, or weights that add the rows up to a contradiction.
#
# So far we can only find a point. [Notebook 2](02_program_to_inequalities.ipynb) makes the same
# algorithm find the *best* point.

# %% [markdown] tags=["slide"]
# ## What to remember
#
# - A broken row rules out half of the ellipsoid
# - (1.3) and (1.4) enclose the other half; the volume falls by $c(n)$
# - Integer data give a first ball, a least volume, and a bound of $4(n+1)^2 L$ steps
# - Either answer has a short proof: a point, or weights on the rows
