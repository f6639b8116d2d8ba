# %% [markdown]
# # 7. No solution, no bound
#
# Two partners run a pottery kiln that burns wood and gas. Ada's family sells the gas and Ben's
# sells the wood, so each gains when the kiln burns one fuel and pays when it burns the other. They
# agree to maximise a weighted sum of their gains. For some weights the computer answers that they
# should buy an infinite amount of wood. When they add a limit on storage, it answers that there is
# no plan at all. *Why should they believe either answer, and which weights make sense?*
#
# **In this notebook you will**
#
# - prove that a program has no solution, or no bound, in a few lines of arithmetic;
# - watch the paper race a search for a plan against a search for such a proof;
# - find the weights with a finite optimum, and the three ways in which a sweep can start.

# %%
import numpy as np

import khachlib as kh
from khachlib import plots, widgets
from khachlib.teaching import check, setup

setup()

# %% [markdown] tags=["slide"]
# ## Two partners share a kiln
#
# It burns $x_1$ loads of wood and $x_2$ of gas, and must give enough heat and drying:
#
# $$2x_1 + x_2 \ge 6, \qquad x_1 + 2x_2 \ge 6, \qquad x \ge 0$$
#
# $$\text{Ada gains } c^\top x = -4x_1 + 2x_2, \qquad \text{Ben gains } c'^\top x = x_1 - 3x_2$$
#
# - With a small store there is **no plan**. With no limit, some weights have **no bound**.
# - How can a program prove such answers?

# %% [markdown]
# ## The kiln
#
# In a week the kiln burns $x_1$ loads of wood and $x_2$ loads of gas. It needs enough heat,
# $2x_1 + x_2 \ge 6$, and enough drying, $x_1 + 2x_2 \ge 6$. We negate both rows to get the form
# $A'x \le b'$. Ada's gain is $c^\top x = -4x_1 + 2x_2$ and Ben's is $c'^\top x = x_1 - 3x_2$. As in
# [notebook 6](06_two_objectives.ipynb), they maximise $d(\lambda)^\top x$, where
#
# $$
# d(\lambda) = \lambda c + (1 - \lambda)c' = (1 - 5\lambda,\ 5\lambda - 3).
# $$
#
# Here are three versions of their problem. The last has a store that holds only three loads.

# %%
ada, ben = np.array([-4, 2]), np.array([1, -3])
A, b = np.array([[-2, -1], [-1, -2]]), np.array([-6, -6])


def d(lam):
    return lam * ada + (1 - lam) * ben


fair = kh.solve(d(0.4), A, b, maximize=True)
greedy = kh.solve(d(0.1), A, b, maximize=True)
cramped = kh.solve(d(0.4), [*A, [1, 1]], [*b, 3], maximize=True)
print(f"λ = 0.4: {fair.status}, x = {fair.x}, value {fair.fun:.0f}")
print(f"λ = 0.1: {greedy.status}")
print(f"λ = 0.4, with the store: {cramped.status}")

# %% [markdown]
# Every linear program ends in one of these three ways. We know what makes the first believable: a
# plan, and dual prices that give the same value. Evidence of that kind, which can be checked
# without trusting or repeating the search, is called a **certificate**. We want one for each of
# the other two endings.
#
# ## No solution: add up the rows
#
# Khachiyan's algorithm says "no solution" when it has used up its $4(n+1)^2L$ steps. That is a slow
# way to hear bad news, and the only way to check it is to run it all again. There is a better one.
#
# Multiply each row of $Ax \le b$ by a number $y_i \ge 0$, and add. Every solution satisfies the
# sum, $(A^\top y)^\top x \le b^\top y$. Now suppose that we have chosen $y$ so that
#
# $$
# A^\top y \ge 0, \quad y \ge 0, \quad b^\top y < 0. \tag{3.3}
# $$
#
# For $x \ge 0$ the left side of the sum is at least 0, and its right side is negative. No $x$ can
# satisfy the sum, so none satisfies the rows. Try to find such multipliers for the kiln with its
# store, $x_1 + x_2 \le 3$, before you read on.

# %% [markdown] tags=["slide"]
# ## Farkas' lemma: a plan or a proof
#
# Exactly one of these two systems has a solution:
#
# $$Ax \le b, \quad x \ge 0$$
#
# $$A^\top y \ge 0, \quad y \ge 0, \quad b^\top y < 0 \tag{3.3}$$
#
# - Not both: they would give $0 \le (A^\top y)^\top x \le b^\top y < 0$.
# - At least one: by duality.

# %% [markdown] tags=["slide"]
# ## Add up the rows until nothing is left

# %% tags=["slide-figure"]
widgets.adding_rows()

# %% [markdown]
# Heat and the store alone give $x_1 \ge 3$, which is no contradiction. But heat plus drying says
# $3x_1 + 3x_2 \ge 12$, and three times the store says $3x_1 + 3x_2 \le 9$. So $y = (1, 1, 3)$ adds
# up to $0 \le -3$. The proof also tells the partners what to change: the store must hold 4 loads.
# The solver's "infeasible" carries multipliers like these, and we can check them ourselves.

# %%
y = cramped.certificate.y_ub
rows, limits = np.array([*A, [1, 1]]), np.array([*b, 3])
print("y ≥ 0:", all(y >= 0), "  Aᵀy ≥ 0:", all(rows.T @ y >= -1e-12), "  bᵀy < 0:", limits @ y < 0)

# %% [markdown]
# Were we lucky that a proof existed? No. **Farkas' lemma** says that *exactly one* of the two
# systems has a solution: either $Ax \le b,\ x \ge 0$, or (3.3).
#
# We have seen that they cannot both have one. For the rest, consider the program
# $\min b^\top y$ subject to $A^\top y \ge 0,\ y \ge 0$. The point $y = 0$ is feasible, with value 0.
# If (3.3) has no solution, nothing does better, so the program has a finite optimum. By duality,
# its dual is then feasible, and that dual is $\max 0^\top x$ subject to $Ax \le b,\ x \ge 0$.
#
# ## The race
#
# The ellipsoid method is quick to find a point that exists, and slow to give up on one that does
# not. The paper's idea is never to wait for it to give up. Run it on both systems, a step on each
# in turn. One of them has a solution, and finding that settles the matter.
#
# The same race tells us when to stop optimising. To ask whether some plan reaches a target $t$, as
# the system (3.2) does, add the objective as one more row:
#
# $$
# A = \begin{pmatrix} A' \\ -d(\lambda)^\top \end{pmatrix}, \qquad
# b = \begin{pmatrix} b' \\ -t \end{pmatrix}.
# $$
#
# If a plan wins, we raise the target to just above its value and race on. If (3.3) wins, the target
# is out of reach, and our last plan is optimal. If (3.3) wins before there is any plan or target,
# the program is infeasible.
#
# For the kiln with no store, at λ = 0.4, there are three rows and so three multipliers. Any positive
# multiple of a proof is a proof, so we may ask for $y_1 + y_2 + y_3 = 1$ and draw the second search
# in a plane as well. The best plan is worth −4. Predict the winner for targets of −5, −3 and −4.

# %% [markdown] tags=["slide"]
# ## Race the two searches, a step each

# %% tags=["slide-figure"]
widgets.race()

# %% [markdown]
# A blue region exists on one side only, and that side wins, here in ten steps or so. As the target
# nears −4 the region shrinks and the race lengthens. At −4 itself the plans have shrunk to a single
# point, there is no proof, and neither search ends. The lemma promises a solution, but the
# ellipsoid method needs *volume*. That is why a real run loosens the rows by a hair.
#
# **A slip in the paper.** It appends the objective row as it stands, without the minus signs. But
# $d^\top x \ge t$ points the other way from the rows of $A'x \le b'$. Let us build (3.3) both ways
# for the target −3, which we know to be out of reach.


# %%
def has_proof(rows, limits):
    """Whether (3.3) has a solution. Scaling y lets us ask for bᵀy ≤ −1."""
    system = np.vstack([-np.transpose(rows), limits])
    return kh.solve(np.zeros(len(limits)), system, [0, 0, -1]).success


print("row negated:   ", has_proof([*A, -d(0.4)], [*b, 3]))
print("row as printed:", has_proof([*A, d(0.4)], [*b, -3]))

# %% [markdown]
# As printed, there is neither a plan nor a proof, and the race has no winner.
#
# ## No bound: follow a ray
#
# Even with the right sign, the race misses one ending. At λ = 0.1 the objective is
# $d = (0.5, -2.5)$, so every load of wood adds to it. Whatever the target, a plan reaches it, and
# (3.3) never has its say:

# %%
{target: has_proof([*A, -d(0.1)], [*b, -target]) for target in (10, 1000, 100_000)}

# %% [markdown]
# The target would rise for ever. No number of ever better plans proves that there is no bound, so
# we need a third kind of certificate: a feasible plan $x$, and a direction $r$ with
#
# $$
# A'r \le 0, \quad r \ge 0, \quad d(\lambda)^\top r > 0.
# $$
#
# Such an $r$ is an improving **ray**. For every $s \ge 0$ the plan $x + sr$ is feasible, because
# $A'(x + sr) \le A'x \le b'$, and its value grows without limit as $s$ does. For the kiln,
# $r = (1, 0)$ will do: more wood.
#
# A ray exists whenever it is needed. Apply Farkas' lemma to the dual constraints,
# $-A'^\top y \le -d,\ y \ge 0$. Its alternative system is exactly the three conditions above. So
# either there are prices, which bound the objective, or there is a ray. The conditions are linear
# inequalities again, and our sweep enters a search for a ray as a third runner in the race.

# %% [markdown] tags=["slide"]
# ## No bound takes a third certificate
#
# | Ending | Evidence | What to check |
# |:--|:--|:--|
# | optimal | a plan $x$, prices $y \ge 0$ | $A'^\top y \ge d$ and $b'^\top y = d^\top x$ |
# | infeasible | multipliers $y \ge 0$ | $A'^\top y \ge 0$ and $b'^\top y < 0$ |
# | unbounded | a plan $x$, a ray $r \ge 0$ | $A'r \le 0$ and $d^\top r > 0$ |
#
# - The system (3.3) never detects the last: every target can be reached.
# - So a search for a ray joins the race.

# %%
r = greedy.certificate.ray
print("A′r ≤ 0:", all(A @ r <= 0), "  r ≥ 0:", all(r >= 0), "  d·r > 0:", d(0.1) @ r > 0)
print("all three certificates check:", all(s.certificate.check() for s in (fair, greedy, cramped)))

# %% [markdown]
# The plan in that certificate matters. A ray alone shows only that the dual has no solution, and a
# program can have a ray and no feasible point to start it from.
#
# ## Which weights have an optimum?
#
# The constraints do not depend on λ, so a program that is infeasible at one weight is infeasible at
# all. Suppose that it is feasible. Then the optimum at λ is finite exactly when prices exist:
#
# $$
# A'^\top y \ge \lambda c + (1 - \lambda)c', \quad y \ge 0, \quad 0 \le \lambda \le 1.
# $$
#
# Look at this system with fresh eyes. It is linear in $y$ *and λ together*. Its solutions
# $(y, \lambda)$ form a polyhedron, and the weights with a finite optimum are that polyhedron's
# shadow on the λ axis. The shadow of a polyhedron on a line is **one closed interval**, which may
# be a single point or empty. There are no islands to search for.
#
# The rays tell the same story from outside. Every ray of the kiln is a mixture of $(1, 0)$ and
# $(0, 1)$. The first improves when $1 - 5\lambda > 0$, and the second when $5\lambda - 3 > 0$. Each
# rules out one end of $[0, 1]$, and together they leave the weights from 0.2 to 0.6.

# %% [markdown] tags=["slide"]
# ## The finite weights form one interval
#
# - $A'^\top y \ge \lambda c + (1 - \lambda)c'$ is linear in $y$ and λ together.
# - A polyhedron's shadow on the λ axis is an interval.

# %% tags=["slide-figure"]
kiln = kh.sweep(ada, ben, A, b, maximize=True)
plots.optimal_value(kiln)

# %% [markdown]
# ## The three starts
#
# A sweep needs one weight with a finite optimum to start from. Because those weights form an
# interval, the paper needs only three cases.
#
# 1. The optimum is finite at λ = 0. Sweep upwards, until λ = 1 or until the optimum is lost.
# 2. It is not, but it is finite at λ = 1. Sweep downwards from there.
# 3. It is finite at neither end. Find any solution $(y, \bar\lambda)$ of the system above, with λ
#    as one more unknown. Solve at $\bar\lambda$, sweep down, come back, and sweep up. If that system
#    has no solution, no weight has a finite optimum.
#
# Trying a grid of weights would not do for the third case, as the interval can be narrower than
# any grid. One run of the ellipsoid method settles it.
#
# The kiln can show every case if we change what the partners earn from their own fuels. If Ben pays
# for wood like anyone else, λ = 0 is safe. If Ada pays for gas, λ = 1 is. And if both earn a great
# deal, there may be no peace at any weight. In each case, predict where the arrow must point for
# the optimum to be finite.

# %% [markdown] tags=["slide"]
# ## Three starts: from 0, from 1, or from inside

# %% tags=["slide-figure"]
widgets.three_starts()

# %% [markdown]
# The optimum is finite exactly while the arrow makes a right or obtuse angle with every direction
# in which the region runs off, which here means that it points into the lower left quadrant.
#
# Our own kiln is the third case. Follow the paper's sweep from the top: two failed solves at the
# ends, the search for $\bar\lambda$, and then the bisections downwards and upwards.

# %% [markdown] tags=["slide"]
# ## The third start, probe by probe
#
# - Both ends are unbounded.
# - Find $\bar\lambda$ from the dual, with λ as an unknown.
# - Sweep down, come back, sweep up.

# %% tags=["slide-figure"]
paper = kh.sweep(ada, ben, A, b, maximize=True, method="bisection", eps=0.01, trace=True)
plots.probes(paper)

# %% [markdown]
# The bisection finds the interval's ends to within 2ε, and the exact sweep to the last digit. So the
# partners have their answer: three plans are worth discussing, and a weight outside the interval
# lets one partner profit without limit at the other's expense.

# %%
for s in kiln.segments:
    gains = np.array(s.objectives)
    print(f"λ from {s.lam_from:.4f} to {s.lam_to:.4f}: x = {s.x}, Ada and Ben gain {gains}")

# %% [markdown]
# In practice, "unbounded" nearly always means that a constraint has been forgotten, and the ray
# says which. Nobody can deliver infinitely much wood.
#
# ## Exercises

# %% [markdown] tags=["exercise"]
# **Exercise 7.1 (a proof by hand).** The store is gone, but a smoke law now demands
# $3x_1 + 2x_2 \le 9$. Show that the kiln cannot run: give multipliers for heat, drying and smoke
# that satisfy (3.3).

# %% tags=["starter"]
y = [..., ..., ...]
check("7.1", y)

# %% [markdown] tags=["solution"]
# **Solution.** Take $y_3 = 3$, and cancel both variables: $2y_1 + y_2 = 9$ and $y_1 + 2y_2 = 6$
# give $y_1 = 4$ and $y_2 = 1$. The sum is $0 \le -24 - 6 + 27 = -3$. Other answers are right too,
# since (3.3) allows a positive coefficient to be left over.

# %% tags=["solution"]
check("7.1", [4, 1, 3])

# %% [markdown] tags=["exercise"]
# **Exercise 7.2 (trust, but verify).** A solver claims that $\max d^\top x$ subject to
# $Ax \le b,\ x \ge 0$ is unbounded, and hands you $x$ and $r$. Write the function that says whether
# they prove it. The arguments are arrays of whole numbers, so you need no tolerance.


# %% tags=["starter"]
def proves_unbounded(d, A, b, x, r):
    return ...


check("7.2", proves_unbounded)

# %% [markdown] tags=["solution"]
# **Solution.** There are five conditions. The two on $x$ are easy to forget, and the last must be
# strict, or $r = 0$ would prove every feasible program unbounded.


# %% tags=["solution"]
def proves_unbounded(d, A, b, x, r):
    feasible = all(A @ x <= b) and all(x >= 0)
    return feasible and all(A @ r <= 0) and all(r >= 0) and d @ r > 0


check("7.2", proves_unbounded)

# %% [markdown] tags=["exercise"]
# **Exercise 7.3 (the last weight standing).** Ada's family raises its margin, so that her gain is
# $-4x_1 + p\,x_2$. Sweep for a few values of $p$ and watch `finite_for`. Then derive the greatest
# $p$ for which some weight has a finite optimum, and that weight. Which plans are optimal there?

# %% tags=["starter"]
p, lam = ..., ...
check("7.3", (p, lam))

# %% [markdown] tags=["solution"]
# **Solution.** Wood does not improve the objective when $\lambda \ge 1/5$, and gas does not when
# $\lambda p \le 3(1 - \lambda)$, that is, $\lambda \le 3/(p + 3)$. The interval closes to the point
# $1/5$ at $p = 12$. There $d(\lambda) = 0$: Ada's gain is exactly $-4$ times Ben's, so every
# feasible plan is optimal, and efficient too. A grid would find that weight only by luck.

# %% tags=["solution"]
for p in (2, 7, 12, 13):
    result = kh.sweep([-4, p], ben, A, b, maximize=True)
    print(f"p = {p}: {result.status}", np.array(result.finite_for or []))
check("7.3", (12, 1 / 5))

# %% [markdown] tags=["exercise"]
# **Exercise 7.4 (both at once).** Find $A$ and $b$, with two variables, for which
# $\max x_1 + x_2$ subject to $Ax \le b,\ x \ge 0$ has an improving ray and yet is not unbounded.
# What does `kh.solve` call it?

# %% tags=["starter"]
rows, limits = ..., ...
check("7.4", (rows, limits))

# %% [markdown] tags=["solution"]
# **Solution.** It must be infeasible. The rows $x_1 - x_2 \le -1$ and $x_2 - x_1 \le -1$ add up to
# $0 \le -2$, while $r = (1, 1)$ leaves both unchanged and improves the objective. Neither the
# program nor its dual has a solution.

# %% tags=["solution"]
rows, limits = [[1, -1], [-1, 1]], [-1, -1]
print(kh.solve([1, 1], rows, limits, maximize=True).status)
check("7.4", (rows, limits))

# %% [markdown]
# ## What to remember
#
# - Each ending has a certificate: prices for an optimum, multipliers (3.3) for no solution, a plan
#   and a ray for no bound. Checking one takes only a few products.
# - Exactly one of a system and its alternative has a solution, so the paper races them and need not
#   wait for the step bound. Unboundedness takes a third runner.
# - The weights with a finite optimum form one closed interval. A sweep starts from 0, from 1, or
#   from a $\bar\lambda$ that the dual constraints supply.
#
# The sweep is now complete. [Notebook 8](08_allocating_resources.ipynb) puts it to the use for which
# the paper made it: trading a project's time against its cost.

# %% [markdown] tags=["slide"]
# ## What to remember
#
# - Every ending has a **certificate** that is cheap to check.
# - A system or its alternative (3.3) has a solution, never both: race them.
# - The objective enters (3.3) **negated**, and "no bound" needs a ray.
# - The weights with a finite optimum form one closed interval.
# - A sweep starts from 0, from 1, or from a $\bar\lambda$ found in the dual.
