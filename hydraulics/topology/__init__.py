"""From drawn lines to a directed tree, with junctions, outlets, directions of flow and inverts.

A user's drawing says where the pipes lie, but not how they connect or which way they flow. This
package works that out. Start with `site.build_site`, which takes these steps:

1. `ground` and `odd_inverts` prepare the levels that were given.
2. `duplicates` finds lines that repeat others, and `joins` connects the remaining lines.
3. `outlets` decides where each network discharges, if need be from the `evidence`. It also
   parts the `systems` that touch, and finds the `second_outlets` of mains.
4. `tree_building` directs every pipe towards its outlet. The result is a `tree.Tree`.
5. `noise` smooths surveyed inverts, and `inverts` estimates those that are not known.

The finished `Site` is then used to measure the drain `spacing` and the drained `areas`, to report
`problems`, and to `repair` the drawing.
"""
