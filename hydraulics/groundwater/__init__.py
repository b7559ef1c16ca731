"""The water table that drains and ditches leave in a field.

Water flows sideways through the soil, over an impermeable layer (the *barrier*), by Dupuit's
equation. The field is cut into square cells, and the unknown of each is its *thickness*: the height
of the water table over the barrier. The soil, the pipes and the ponds in closed hollows are solved
together. Read the modules in this order:

1. `conditions`, `land`, `grid` and `fields` say what is to be solved, and build a model of it.
2. `soil`, `drain_inflow`, `pipework`, `fixed_levels` and `ponds` each hold one way in which a cell
   gains or loses water. `interpolation` ties lines to cells, `ditch_points` prepares the ditches,
   and `hollows` finds the hollows.
3. `equations`, `pond_equations`, `linear_solver` and `newton` find the levels at which every cell
   and every pond balances.
4. `water_table` and `recession` give the steady state and the fall after rain.
5. `wet_land` outlines the land that stays wet. `new_drains`, `cures`, `causes` and `wet_areas` say
   why it does.
6. `hollow_list` describes the hollows, and `drain_flows` assesses the pipes for their water.
"""
