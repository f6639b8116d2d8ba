# %%
from khachlib.report import Report

report = Report()  # From the table and the options in this folder.
report.title()

# %% tags=["subtitle"]
report.scope()

# %% tags=["lead"]
report.answer()

# %%
report.reason()

# %% tags=["warning"]
report.warnings()

# %% tags=["key-figures"]
report.comparison()

# %%
report.curve()

# %%
report.findings()

# %% [markdown] tags=["small"]
# The plan assumes that operations are independent, and that each can be stopped, resumed or done in
# another way at no charge. The assumptions are listed in full near the end.

# %% [markdown] tags=["page-break", "intro"]
# ## What finishing sooner costs
#
# Each corner of the curve is a plan that cannot be made faster without costing more. Any point
# between two neighbours can be reached too, by mixing their schedules. A corner's price is the
# extra cost of each unit of time saved in reaching it from the next slower corner. The step pays if
# that time is worth more to you than its price.

# %%
report.corners()

# %% [markdown] tags=["small"]
# The weight λ says how much cost counts against time, from 0 (only time) to 1 (only cost). A corner
# has the least λ × cost + (1 − λ) × time for every λ in its interval.

# %% [markdown]
# ## Where the money goes

# %% tags=["nbval-ignore-output"]
report.costs()

# %% [markdown]
# ## Which limits bind

# %% tags=["nbval-ignore-output"]
report.limits()

# %% [markdown] tags=["intro"]
# ## The schedule
#
# Operations are listed as they start. Each pattern is a mode, one way of doing the operation, and
# is named beside its row. The workbook schedule.xlsx has every bar's exact start and end.

# %% tags=["intro", "nbval-ignore-output"]
report.interruptions()

# %%
report.schedule()

# %% [markdown] tags=["intro"]
# ## How each operation is done
#
# The share is the part of the operation that is done in that mode. *From* and *To* are its first
# start and its last end; *At work* leaves out the pauses between them.

# %% tags=["nbval-ignore-output"]
report.operations()

# %% [markdown]
# ## What the plan assumes
#
# - **Operations are independent.** None has to wait for another, except for a resource.
# - **Stopping is free.** An operation may be interrupted, resumed or switched to another mode at
#   any moment, at no cost and with no loss of time.
# - **Work is proportional.** Running a mode for half of its duration does half of the operation,
#   for half of the mode's cost and consumption.
# - **Resources are steady.** Capacities and prices never change. An idle resource costs nothing.
# - **The table is certain.** The plan has no allowance for delays or overruns.

# %% [markdown]
# ## Notices about the input

# %%
report.notices()

# %% [markdown] tags=["intro"]
# ## How this report was made
#
# The schedule was checked against the input: every operation is completed, and no capacity or
# budget is exceeded.

# %% tags=["small", "nbval-ignore-output"]
report.record()

# %% tags=["page-break"]
report.appendix()
