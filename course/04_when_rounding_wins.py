# %% [markdown]
# # 4. When rounding wins
#
# Is there a point with
#
# $$
# 500\,000\,000 < 300\,000\,000\,x_1 + 400\,000\,000\,x_2 < 500\,000\,001\,?
# $$
#
# Of course there is. The solutions form a straight strip, which passes at a distance of 1 from the
# origin. The strip is only $2 \cdot 10^{-9}$ wide, but a computer's floating-point numbers carry
# about 16 digits, and nine should be enough to hit it. Yet in floating point the algorithm of
# [notebook 1](01_khachiyans_algorithm.ipynb) fails on this system. Where do the digits go, and can
# we have them back?
#
# This is §2.2 of the paper. **In this notebook you will**
#
# - see how an ellipsoid becomes too thin for its matrix, and predict the step at which it does;
# - derive a form of the step that goes twice as far, and catch two misprints in it by running them;
# - try the paper's last resort, the restart, and find out when it helps.

# %%
import matplotlib.pyplot as plt
import numpy as np

from khachlib import plots, widgets
from khachlib.solver import experiment
from khachlib.teaching import check, setup

setup()

# %% [markdown]
# ## A failure
#
# We start from a disc of radius 10, which holds plenty of the strip, and update the matrix $B$ by
# (1.4) in ordinary floats.

# %% [markdown] tags=["slide"]
# ## Sixteen digits, and a strip that needs nine
#
# $$
# 500\,000\,000 < 300\,000\,000\,x_1 + 400\,000\,000\,x_2 < 500\,000\,001
# $$
#
# - The solutions form a strip, $2 \cdot 10^{-9}$ wide
# - In floating point, formulas (1.3) and (1.4) never find it

# %% tags=["slide-figure"]
strip = [[3e8, 4e8], [-3e8, -4e8]], [5e8 + 1, -5e8]
run = experiment(*strip, radius=10, form="B")
print(f"{run.ending} after {run.nit} steps, x = {run.x}")

# %% [markdown]
# After about 35 steps the next $B$ would no longer be positive definite. Such a matrix describes no
# ellipsoid. Sooner or later $a^\top Ba$ comes out negative, and (1.3) asks for its square root. We
# call this a *breakdown*. In exact arithmetic it cannot happen, so rounding is to blame.
#
# ## How an ellipse becomes a needle
#
# Both rows of the strip have the same normal, up to its sign, so every cut is made in the same
# direction. Recall what a cut does in the plane. It multiplies the semi-axis along the normal by
# $p = 2/3$, and the other by $q = 2/\sqrt3$, which is *more* than 1. After $k$ cuts the semi-axes
# are
#
# $$
# 10\,(2/3)^k \quad\text{across the strip,} \qquad 10\,(2/\sqrt3)^k \quad\text{along it.}
# $$
#
# The area falls, as promised. But nothing ever cuts the ellipse lengthwise, and it grows into a
# needle around the strip, which is the blue line in the figure.

# %% [markdown] tags=["slide"]
# ## Cuts in one direction make a needle
#
# - A cut multiplies one semi-axis by $2/3$, and the other by $2/\sqrt3 > 1$

# %% tags=["slide-figure"]
run = experiment(*strip, radius=10, form="B", trace=True)
figure, panels = plt.subplots(1, 3, figsize=(7.2, 2.7))
for k, panel in zip((0, 2, 5), panels, strict=True):
    plots.ellipses(run, k, window=(-21, 21, -19, 19), legend=False, ax=panel).label_outer()
    panel.set_title(f"Step {k}")

# %% [markdown]
# The *condition number* of a matrix is the greatest factor by which it stretches a vector, divided
# by the least. The eigenvalues of $B$ are the squares of the semi-axes, so
#
# $$
# \operatorname{cond}(B) = \left(\frac{\text{longest semi-axis}}{\text{shortest semi-axis}}\right)^2.
# $$
#
# Each cut of the strip multiplies it by $q^2/p^2 = 3$. In $n$ dimensions the factor is at most
# $(n+1)/(n-1)$.
#
# Why should that matter? Let $v_1 = (0.8, -0.6)$ be the direction of the strip and
# $v_2 = (0.6, 0.8)$ its unit normal. With $\mu_1$ for the large eigenvalue and $\mu_2$ for the
# small one,
#
# $$
# B = \mu_1 v_1v_1^\top + \mu_2 v_2v_2^\top =
# \begin{pmatrix}
# 0.64\,\mu_1 + 0.36\,\mu_2 & -0.48\,\mu_1 + 0.48\,\mu_2 \\
# -0.48\,\mu_1 + 0.48\,\mu_2 & 0.36\,\mu_1 + 0.64\,\mu_2
# \end{pmatrix}.
# $$
#
# Every entry is a large number plus a small one. The needle's thickness, which is the one thing
# that the next cut needs to know, is recorded only in the last digits. Rounding to $d$ digits
# changes an entry by about $10^{-d}\mu_1$. That wipes out $\mu_2$ as soon as
# $\operatorname{cond}(B)$ reaches $10^d$. For floats, $3^k = 10^{16}$ gives $k = 33.5$, which is
# just where our run stopped.

# %% [markdown] tags=["slide"]
# ## The thickness is in the last digits
#
# $$
# \operatorname{cond}(B) = \left(\frac{\text{longest semi-axis}}{\text{shortest semi-axis}}\right)^2
# $$
#
# - It triples at every cut
# - Each entry of $B$ is a large number plus a small one
# - The small one is lost when $3^k = 10^{16}$, at $k = 33.5$

# %% [markdown]
# There is another way to store the same ellipse. In notebook 1 we first wrote it as the points
# $x + Ju$ with $\lVert u\rVert \le 1$, and only then put $B = JJ^\top$. The matrix $J$ stretches by
# the semi-axes themselves, not by their squares, so
#
# $$
# \operatorname{cond}(J) = \sqrt{\operatorname{cond}(B)}.
# $$
#
# The figure imitates a computer with very few digits. It takes the exact ellipse after some cuts,
# rounds the entries of $B$ and of $J$, and draws what each then describes. A needle is hard to
# inspect, so two of the panels magnify it crosswise until the true ellipse is a disc. Predict how
# many cuts each matrix will survive with four digits.

# %% [markdown] tags=["slide"]
# ## The same ellipse, stored as $B$ and as $J$
#
# - $B = JJ^\top$, so $\operatorname{cond}(J) = \sqrt{\operatorname{cond}(B)}$

# %% tags=["slide-figure"]
widgets.rounded_matrix()

# %% [markdown]
# After 10 cuts the rounded $B$, drawn dashed, has more than twice the true area, while the rounded
# $J$ is still within about one per cent. After 12 cuts $B$ has a negative eigenvalue, and its curve
# is a hyperbola. From then on its thickness is mere noise. $J$ keeps its shape for about twice as
# many cuts.
#
# Rounding can also make the ellipse too *thin*, and that is worse than a breakdown. Solutions then
# slip out of the trap, and nothing tells us so. This is why the library believes no verdict until
# it has checked a proof.
#
# ## The step on the factor
#
# To profit from $J$ we must update it directly, and never form $B$. Put
#
# $$
# z = \frac{J^\top a}{\lVert J^\top a\rVert}, \tag{2.7}
# $$
#
# $$
# \theta = \frac{n^2}{n^2 - 1}. \tag{2.8}
# $$
#
# The unit vector $z$ is the normal of the cut, as seen from the ball of the $u$. Notebook 1 called
# it $w$, and from here on we use the paper's letter. (Our copy of the paper divides by
# $\lVert Ja\rVert$, which would not give it length 1.) Since $Ba/\sqrt{a^\top Ba} = Jz$, formula
# (1.4) says that the new $B$ is
#
# $$
# \theta\, J \left(I - \frac{2}{n+1}\, zz^\top\right) J^\top. \tag{2.9}
# $$
#
# We need a square root of the bracket. Try $I + \tau zz^\top$, which multiplies $z$ by $1 + \tau$
# and leaves alone every vector at right angles to $z$. The bracket does the same with the factor
# $1 - 2/(n+1)$. So it is enough that $(1 + \tau)^2 = (n-1)/(n+1)$, and we have the whole step:
#
# $$
# J \leftarrow \sqrt\theta\; J\,(I + \tau zz^\top), \tag{2.10}
# $$
#
# $$
# \tau = \sqrt{\frac{n-1}{n+1}} - 1 = -\frac{2}{1 + n + \sqrt{n^2 - 1}}, \tag{2.11}
# $$
#
# $$
# x \leftarrow x - \frac{1}{n+1}\, Jz. \tag{2.12}
# $$
#
# Formula (2.12) uses the old $J$. The first ball, of radius $R$, is
#
# $$
# J = R\,I. \tag{2.13}
# $$
#
# A step still costs about $n^2$ operations, because $J(I + \tau zz^\top) = J + \tau (Jz)z^\top$.
# And we gain something besides digits. Whatever rounding does to $J$, the points $x + Ju$ still
# form an ellipsoid, if perhaps a flat one. There is no square root of a negative number to fear.
# For $J$, a breakdown means that the ellipsoid has become flat to within rounding.

# %% [markdown] tags=["slide"]
# ## Update $J$, and never form $B$
#
# $$
# z = \frac{J^\top a}{\lVert J^\top a\rVert}, \qquad \theta = \frac{n^2}{n^2-1}, \qquad \tau = \sqrt{\frac{n-1}{n+1}} - 1
# $$
#
# Since $(I + \tau zz^\top)^2 = I - \frac{2}{n+1}\, zz^\top$, the step becomes
#
# $$
# x \leftarrow x - Jz/(n+1) \tag{2.12}
# $$
#
# $$
# J \leftarrow \sqrt\theta\; J\,(I + \tau zz^\top) \tag{2.10}
# $$

# %%
run = experiment(*strip, radius=10, form="J")
print(f"{run.ending} after {run.nit} steps; checked in fractions: {run.certificate.check()}")

# %% [markdown]
# The same cuts, in the same floats, now reach the strip in about 50 steps. Let us vary its width
# $\varepsilon$. A centre is likely to land in it once the short semi-axis has come down to about
# $\varepsilon$, so the run is a race: the ellipse must get that thin before its matrix runs out of
# digits. Predict the narrowest strip that $B$ can find, and then the narrowest for $J$.

# %% [markdown] tags=["slide"]
# ## $J$ lasts twice as many steps
#
# - The ellipse must be as thin as the strip before its matrix runs out of digits

# %% tags=["slide-figure"]
widgets.thin_strip()

# %% [markdown]
# On the right, both condition numbers climb along straight lines, and that of $J$ has half the
# slope. $B$ meets the ceiling of 16 digits near step 34, when the short semi-axis is about
# $10^{-5}$. Narrow the strip, and $J$ meets the ceiling too, near step 68. By then it has found
# strips down to about $10^{-11}$.
#
# Now we can account for the digits. The square takes half of the sixteen, so $B$ can describe an
# ellipse that is $10^8$ times as long as it is thick. The left panel shows where three more go: by
# step 34 the needle is over $10^3$ long. That leaves five, and we needed nine.
#
# ## Two misprints
#
# Our copy of the paper prints (2.11) without the minus sign, and (2.13) as $J = \sqrt{R}\,I$. Both
# look harmless. Here is the method in a few lines, with the sign and the first $J$ left open. We
# try it on the triangle of [notebook 3](03_the_first_ball.ipynb), which lies well inside the radius
# $R = 16$.


# %%
def search(A, b, J, sign):
    n = len(J)
    tau = sign * 2 / (1 + n + np.sqrt(n**2 - 1))  # (2.11)
    x, areas = np.zeros(n), [np.pi * abs(np.linalg.det(J))]
    while (A @ x >= b).any() and len(areas) <= 30:
        a = A[np.argmax(A @ x - b)]
        z = J.T @ a / np.linalg.norm(J.T @ a)  # (2.7)
        x = x - J @ z / (n + 1)  # (2.12)
        J = n / np.sqrt(n**2 - 1) * (J + tau * np.outer(J @ z, z))  # (2.10)
        areas.append(np.pi * abs(np.linalg.det(J)))
    return areas, (A @ x < b).all()


# %% [markdown] tags=["slide"]
# ## Two misprints, found by running them
#
# - With $\tau > 0$ in (2.11), every step *enlarges* the area
# - With $\sqrt{R}\,I$ in (2.13), the first ball is too small

# %% tags=["slide-figure"]
A, b, R = np.array([[-2, 1], [1, -3], [1, 2]]), np.array([-11, 3, 16]), 16
versions = {"corrected": (R, -1), "τ > 0": (R, +1), "J = √R·I": (np.sqrt(R), -1)}

figure, ax = plt.subplots(figsize=(6.4, 3.2))
for (name, (size, sign)), dashes in zip(versions.items(), ("-", "--", "-."), strict=True):
    areas, found = search(A, b, size * np.eye(2), sign)
    label = f"{name}: × {areas[1] / areas[0]:.3f} a step, {'found' if found else 'not found'}"
    ax.semilogy(areas, dashes, marker="o", markevery=[-1], label=label)
ax.set(xlabel="step", ylabel="area of the ellipse")
_ = ax.legend()

# %% [markdown]
# The corrected step multiplies the area by $c(2) = 0.770$, as it must. With the printed sign the
# factor is $\theta(1 + \tau) = 1.897$: the ellipse is *stretched* along the normal of the cut. The
# paper's own working, in its (2.9), has the right sign, which is lost only in (2.11).
#
# The second misprint is harder to notice, since every step is correct. But $J$ holds lengths, so
# $\sqrt{R}\,I$ is a ball of radius 4 and not 16, and the triangle is outside it. The root would be
# right if $R$ were the diagonal of $B$. With a generous $R$ the mistake would often go unpunished,
# and now and then a solvable system would seem to have no solution.
#
# ## The restart
#
# What should we do when a breakdown comes all the same? The paper goes back to the last sound
# ellipsoid, and replaces it by a ball with the same centre, whose radius is the longest semi-axis.
# The ball contains the ellipsoid, so no solution is lost, and its condition number is 1.
#
# The paper applies this to $J$. We try it on $B$, which breaks sooner, and on two systems. One is
# our strip. The other is the single row $3\,000\,000\,x_1 + 4\,000\,000\,x_2 > 49\,999\,999$, a
# half-plane that our first disc barely reaches.

# %% [markdown] tags=["slide"]
# ## The restart: a ball around the last sound ellipsoid
#
# - It loses no solution, but it gives back the volume that was won

# %% tags=["slide-figure"]
systems = {"half-plane": ([[-3e6, -4e6]], [1 - 5e7]), "strip": strip}
figure, panels = plt.subplots(1, 2, figsize=(7.2, 2.9), sharey=True, width_ratios=(2, 3))
for (name, system), panel in zip(systems.items(), panels, strict=True):
    run = experiment(*system, radius=10, form="B", restarts=3, trace=True)
    areas = [np.pi * step.volume or np.nan for step in run.trace]
    panel.semilogy(areas, marker="o", markevery=[-1])
    panel.set(title=f"The {name}: {run.ending}", xlabel="step")
_ = panels[0].set(ylabel="area of the ellipse")

# %% [markdown]
# For the half-plane one restart is enough. The centre had crept up to the boundary, and the first
# step in the new, large ball throws it far across. For the strip the restart is useless. The new
# ball meets the same cuts as the first one did, and breaks down after as many steps. Each round
# starts from a larger ball than the one before, so the run moves *away* from its goal.
#
# The jumps show the price. A restart multiplies the area by the ratio of the semi-axes, here
# about $10^8$, which is more than all the steps before it had won. The argument of notebook 1, that
# the volume falls at every step, is gone, and the step bound with it. So restarts must be limited
# in number, and a run that has used them up has proved nothing.
#
# ## What the factor does not promise
#
# The paper states that $\operatorname{cond}(B) = \operatorname{cond}(A)^2$ (2.5), and that
# $\operatorname{cond}(J)$ is about $\operatorname{cond}(A)$ (2.14). Take these as rules of thumb.
# The half-plane has a matrix of one row, whose condition number is 1, and it took $B$ to $10^{16}$.
# What counts is the run: how many cuts come from nearly one direction. A flat set of solutions
# causes that, and so does a whole edge of optimal points. So does a first ball that is far too
# large.

# %% [markdown] tags=["slide"]
# ## $J$ postpones the breakdown, and no more
#
# - $\operatorname{cond}(B) = \operatorname{cond}(A)^2$ (2.5) is only a rule of thumb
# - Thin sets, ties and huge first balls all make needles
# - The strip again, with $J$, from larger and larger balls:

# %% tags=["slide-figure"]
for radius in (10, 100, 10**7, 10**12):
    run = experiment(*strip, radius=radius, form="J")
    print(f"R = {radius:<18,} {run.ending} after {run.nit} steps")

# %% [markdown]
# $J$ has about 68 cuts in one direction to spend, and a larger ball wastes them on getting down to
# size. This is the second reason for the small radius of notebook 3. There are two ways
# out. One is more digits: `kh.khachiyan` takes enough for the worst case, which is why it needed
# 950 bits in notebook 1. The other is to stop early, before the needle forms, and reach the exact
# answer by other means.
#
# ## Exercises

# %% [markdown] tags=["exercise"]
# **Exercise 4.1 (fewer digits, more dimensions).** Single-precision floats carry about 7 digits. In
# $n = 3$ dimensions, with every cut in the same direction, after how many cuts does
# $\operatorname{cond}(B)$ first exceed $10^7$? And $\operatorname{cond}(J)$?

# %% tags=["starter"]
cuts = [..., ...]  # for B, and for J
check("4.1", cuts)

# %% [markdown] tags=["solution"]
# **Solution.** A cut multiplies $\operatorname{cond}(B)$ by $(n+1)/(n-1) = 2$, and
# $\operatorname{cond}(J)$ by $\sqrt2$. Since $7/\log_{10} 2 = 23.3$, $B$ passes the mark at cut 24,
# and $J$, after twice 23.3, at cut 47.

# %% tags=["solution"]
cuts = [np.ceil(7 / np.log10(factor)) for factor in (2, np.sqrt(2))]
check("4.1", cuts)

# %% [markdown] tags=["exercise"]
# **Exercise 4.2 (the restart in code).** Write a function that takes the last sound $J$, in any
# dimension, and returns the $J$ of the restart's ball and the factor by which the volume grows. The
# semi-axes are the singular values, `np.linalg.svd(J, compute_uv=False)`.


# %% tags=["starter"]
def restart(J):
    return ..., ...


check("4.2", restart)

# %% [markdown] tags=["solution"]
# **Solution.** Each semi-axis grows to the longest, and the volume by the product of those ratios.
# With one thin direction that is $\operatorname{cond}(J)$. With one *long* direction it is
# $\operatorname{cond}(J)^{n-1}$, so a restart costs much more in many dimensions.


# %% tags=["solution"]
def restart(J):
    axes = np.linalg.svd(J, compute_uv=False)
    return axes.max() * np.eye(len(J)), np.prod(axes.max() / axes)


check("4.2", restart)

# %% [markdown] tags=["exercise"]
# **Exercise 4.3 (the other root).** The equation $(1 + \tau)^2 = (n-1)/(n+1)$ has a second root.
# Find it for $n = 2$. Could it be the paper's positive $\tau$? Would (2.10) work with it?

# %% tags=["starter"]
tau = ...
check("4.3", tau)

# %% [markdown] tags=["solution"]
# **Solution.** It is $\tau = -1 - 1/\sqrt3$, so both roots are negative, and the printed value is
# neither. The second root works. It gives another $J$ with the same $JJ^\top$: the ball is
# reflected along $z$ before it is stretched, and a reflected ball is the same ball.

# %% tags=["solution"]
tau = -1 - 1 / np.sqrt(3)
check("4.3", tau)

# %% [markdown] tags=["exercise"]
# **Exercise 4.4 (turn the strip).** Run the form $B$ from the radius 10 on the upright strip
# $1 < x_1 < 1 + 10^{-12}$, with `trace=True`. It is far thinner than the one that broke $B$. What
# is the run's `ending`? Look at `run.trace[-1].condition`, and explain.

# %% tags=["starter"]
ending = ...  # "found" or "breakdown"
check("4.4", ending)

# %% [markdown] tags=["solution"]
# **Solution.** The run finds a point, although $\operatorname{cond}(B)$ passes $10^{30}$. Here $B$
# stays diagonal. Each eigenvalue has an entry of its own, with its own exponent and its own 16
# digits, and the small one is never added to the large one. A large condition number is only a
# warning. It is harmless when it comes only from the units of the variables.

# %% tags=["solution"]
run = experiment([[1, 0], [-1, 0]], [1 + 1e-12, -1], radius=10, form="B", trace=True)
print(f"{run.ending} after {run.nit} steps, cond(B) about {run.trace[-1].condition:.0e}")
check("4.4", run.ending)

# %% [markdown]
# ## What to remember
#
# - Cuts from one direction make the ellipsoid a needle. Its thickness is lost when the condition
#   number of the stored matrix reaches about $10^{16}$.
# - The factor $J$ has the square root of the condition number of $B$, so it lasts twice as many
#   steps, at the same cost. In its update $\tau$ is negative, and it starts from $R\,I$.
# - A restart loses no solution, but it enlarges the volume and may repeat for ever.
# - In floating point, believe a checked proof and never a count of steps.
#
# The best defence against rounding is to need fewer steps. [Notebook 5](05_better_cuts.ipynb) finds
# three ways to save them.

# %% [markdown] tags=["slide"]
# ## What to remember
#
# - Cuts from one direction make a needle; a condition number of $10^{16}$ loses its thickness
# - $J$ lasts twice as many steps as $B$, at the same cost; $\tau < 0$, and $J$ starts as $R\,I$
# - A restart loses no solution, but it enlarges the volume and may repeat for ever
# - In floating point, believe a checked proof and never a count of steps
