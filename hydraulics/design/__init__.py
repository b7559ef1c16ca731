"""Design on a whole site: grades, pipe sizes and tapered drains.

- `grading` finds inverts that keep the `limits` of grade, cover and depth. It solves the linear
  program in `grade_program`.
- `staking` checks graded inverts against the ground, and lists the stations to stake.
- `sizing` chooses catalogue pipes for the `demand` along the network, by the search in `cheapest`.
- `finishing` grades and sizes in turn, until the two agree.
- `runs` names and stations the pipes of a design as a machine lays them.
- `laying` uses grading to estimate the inverts of existing drains.
- `tapering` designs drains that widen downstream, after paper 2.
"""
