"""Impulse flushing of the gravity line of a river intake.

This is paper 3 (2016): "Dependences of parameters determination in impulse washout of gravity flow
line in river bed intake on the length of this line". Equation numbers are the paper's, and units
are SI. The text that was available had lost most formulas, so they are rebuilt from its prose.

A vertical column stands on the shore end of the line. A vacuum draws water up the column, and is
then broken through a narrow air tube. The water falls, and swings to and fro through the line. The
peak velocity decides whether sediment is scoured out. The deepest drop in the column decides
whether air gets into the line.

The swing obeys Bernoulli's equation with inertia:

    (L + r·L_c)/g · dV/dt = Z + r²V²/2g − V·|V|/2g · (air + λ·r²·L_c/D_c + λ·L/D + Σζ)
    dZ/dt = −r·V

    V        the velocity in the line, positive towards the river
    Z        the level in the column, over the river's level
    L, D     the line's length and diameter
    D_c      the column's diameter
    r        the line's cross-section over the column's, (D/D_c)²
    L_c      the length of water in the column, max(Z + M, 0), with the line M under the river level
    air      the air tube's loss coefficient, (ρ_air/ρ_water)·(D/D_air)⁴
    λ, Σζ    Darcy's friction factor, and the sum of the local loss coefficients
"""

from __future__ import annotations

from dataclasses import astuple, dataclass, replace
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from .constants import AIR_DENSITY, GRAVITY, WATER_DENSITY
from .numerics.arrays import Floats

HIGHEST_LIFT = 10.1  # m: the atmosphere at sea level, less the vapour pressure at 20 °C
PAPER_STEP = 0.1  # s: the paper's time step

_EXIT_LOSS = 1  # the whole velocity head is lost where the line enters the river
_DIAMETER_ROUNDING = 1e-9  # m: a diameter this near to a limit of the paper's advice is at it

# m/s in the column. It is twice the speed of a free fall from the highest lift, so a solution that
# reaches it has run away.
_RUNAWAY_VELOCITY = 30.0
_STIFF_ABOVE = 100  # the braking number above which an implicit method is needed
_UNLIMITED_DURATION = 1e9  # s: for an integration that ends at an event
_PERIODS_SHOWN = 3  # after the first drop, by default
_SWING_POINTS = 1201  # the times at which `flush` gives the adaptive solution

# The search in `minimum_lift`.
_LOWEST_LIFT = 1e-4  # m
_LIFT_TOLERANCE = 1e-5  # m
_VELOCITY_CAP = 1e3  # m/s: stands in for the infinite peak of a solution that runs away


def screen_loss(bar: float, gap: float, shape: float = 1.79, angle: float = np.pi / 2) -> float:
    """Return the loss coefficient of a bar screen, by Kirschmer's ζ = β·(s/b)^(4/3)·sin α.

    Args:
        bar: The thickness s of the bars, in m.
        gap: The clear distance b between them, in m.
        shape: The bars' shape factor β. The default is that of round bars.
        angle: The angle α between the screen and the flow, in radians.

    Example:
        >>> round(screen_loss(0.006, 0.05), 3)
        0.106
    """
    return float(shape * (bar / gap) ** (4 / 3) * np.sin(angle))


def fittings_loss(
    tee: float = 1.3,
    bend: float = 0.1,
    diffuser: float = 0.1,
    bar: float = 0.006,
    gap: float = 0.05,
) -> float:
    """Return the sum Σζ of the local loss coefficients, with the screen and the exit (eqs. 7, 8).

    The default screen is the paper's. It gives no values for the other three, which are usual ones.

    Args:
        tee: The loss coefficient of the tee under the column.
        bend: The loss coefficient of the 30° bend.
        diffuser: The loss coefficient of the 10° diffuser.
        bar: The thickness of the screen's round bars, in m.
        gap: The clear distance between the bars, in m.
    """
    return tee + bend + diffuser + screen_loss(bar, gap) + _EXIT_LOSS


def recommended_column(diameter: float) -> float:
    """Return the column diameter, in m, that the paper advises for a line's `diameter` (m).

    The column is as wide as a line under 0.3 m, 1.1 times as wide as a line of 0.3 to 0.7 m, and
    1.2 times as wide as a larger one.
    """
    if diameter < 0.3 - _DIAMETER_ROUNDING:
        widening = 1.0
    elif diameter <= 0.7 + _DIAMETER_ROUNDING:
        widening = 1.1
    else:
        widening = 1.2
    return diameter * widening


@dataclass(frozen=True)
class IntakeLine:
    """The gravity line of a river intake, with the vacuum column that flushes it.

    The defaults are the case of paper 3 (2016), which studies lengths of 50 to 200 m. The length,
    the diameters and the lift must be positive, and nothing may be negative.

    Attributes:
        length: The line's length L, in m.
        diameter: The line's inner diameter D, in m.
        column_diameter: The column's inner diameter D_c, in m.
        air_diameter: The inner diameter D_air of the tube that breaks the vacuum, in m.
        lift: The height Z₀ over the river to which the water is drawn up, in m. No vacuum holds
            more than 10.1 m.
        submergence: The depth M of the line under the river's level, in m.
        factor: Darcy's friction factor λ, for both the line and the column.
        local_loss: The sum Σζ of the loss coefficients of the tee, the bend, the diffuser, the
            screen and the exit. The default is 2.606.

    Raises:
        ValueError: If a value is outside its range.

    Example:
        A column as wide as its line swings like a pendulum of length L + M, here 52 m.

        >>> round(IntakeLine(length=50).period, 1)
        14.5
    """

    length: float
    diameter: float = 0.6
    column_diameter: float = 0.6
    air_diameter: float = 0.06
    lift: float = 5.0
    submergence: float = 2.0
    factor: float = 0.023
    local_loss: float = fittings_loss()

    def __post_init__(self) -> None:
        sizes = (self.length, self.diameter, self.column_diameter, self.air_diameter, self.lift)
        if not (min(sizes) > 0 and all(value >= 0 for value in astuple(self))):
            raise ValueError("length, diameters and lift must be positive, and nothing negative")
        if self.lift > HIGHEST_LIFT:
            raise ValueError(f"no vacuum lifts water more than {HIGHEST_LIFT} m")

    @property
    def ratio(self) -> float:
        """The ratio r of the line's cross-section to the column's."""
        return (self.diameter / self.column_diameter) ** 2

    @property
    def period(self) -> float:
        """The period 2π·√((L + r·M)/(g·r)) of a small swing without losses, in s."""
        inertial_length = self.length + self.ratio * self.submergence
        return float(2 * np.pi * np.sqrt(inertial_length / (GRAVITY * self.ratio)))

    def acceleration(self, velocity: float, level: float) -> float:
        """Return the acceleration dV/dt of the water in the line, in m/s² (eqs. 1 to 10).

            (L + r·L_c)/g · dV/dt = Z + r²V²/2g − V·|V|/2g · (air + λ·r²·L_c/D_c + λ·L/D + Σζ)

        L_c = max(Z + M, 0) is the length of water in the column, and the air tube's loss
        coefficient is air = (ρ_air/ρ_water)·(D/D_air)⁴.

        Args:
            velocity: The velocity V in the line, in m/s. It is positive towards the river.
            level: The level Z in the column, in m over the river's level.
        """
        ratio = self.ratio
        column_length = max(level + self.submergence, 0)
        air_loss = AIR_DENSITY / WATER_DENSITY * (self.diameter / self.air_diameter) ** 4
        length_in_diameters = (
            ratio**2 * column_length / self.column_diameter + self.length / self.diameter
        )
        loss_coefficient = air_loss + self.factor * length_in_diameters + self.local_loss
        # The losses always oppose the flow, but the column's velocity head never changes its sign.
        losses = loss_coefficient * velocity * abs(velocity)
        net_drive = GRAVITY * level + ((ratio * velocity) ** 2 - losses) / 2
        return net_drive / (self.length + ratio * column_length)


@dataclass(frozen=True)
class Swing:
    """The motion of the water after the vacuum is broken. `flush` returns it.

    Attributes:
        time: The times since the vacuum was broken, in s.
        velocity: The velocity V in the line at each time, in m/s. It is positive towards the river.
        level: The level Z in the column at each time, in m over the river's level.
        peak_velocity: The highest velocity of the first swing, in m/s.
        deepest_drop: How far the column falls under the river's level in the first swing, in m. If
            that exceeds the line's `submergence`, air gets into the line.
    """

    time: Floats
    velocity: Floats
    level: Floats
    peak_velocity: float
    deepest_drop: float


def _is_stiff(line: IntakeLine) -> bool:
    """Return whether the water is braked within a small part of its fall, as by a narrow tube."""
    braking_at_unit_velocity = line.acceleration(0, line.lift) - line.acceleration(1, line.lift)
    braking_number = braking_at_unit_velocity * line.lift / line.ratio
    return braking_number > _STIFF_ABOVE


def _integrate(line: IntakeLine, duration: float, first_only: bool) -> Any:
    """Integrate the state (V, Z) from rest at the lift, and return the result of `solve_ivp`.

    Its three events are, in order: a peak of the velocity, the bottom of a drop, and a runaway.
    With `first_only` it ends at the bottom of the first drop, and has no dense output.
    """
    ratio = line.ratio

    def derivatives(_time: float, state: Floats) -> tuple[float, float]:
        velocity = float(state[0])
        level = float(state[1])
        return line.acceleration(velocity, level), -ratio * velocity

    # Each event happens where its function crosses zero. The direction −1 means "from above".
    def velocity_peaks(time: float, state: Floats) -> float:
        return derivatives(time, state)[0]

    def flow_reverses(_time: float, state: Floats) -> float:
        return float(state[0])

    def runs_away(_time: float, state: Floats) -> float:
        return _RUNAWAY_VELOCITY - ratio * abs(float(state[0]))

    velocity_peaks.direction = -1  # type: ignore[attr-defined]
    flow_reverses.direction = -1  # type: ignore[attr-defined]
    flow_reverses.terminal = first_only  # type: ignore[attr-defined]
    runs_away.terminal = True  # type: ignore[attr-defined]
    return solve_ivp(
        derivatives,
        (0, duration),
        [0.0, line.lift],
        method="Radau" if _is_stiff(line) else "DOP853",
        rtol=1e-9,
        atol=1e-11,
        first_step=1e-6,
        events=(velocity_peaks, flow_reverses, runs_away),
        dense_output=not first_only,
    )


def first_swing(line: IntakeLine) -> tuple[float, float, float]:
    """Follow the water in a line's column down to its first low point.

    Returns:
        The peak velocity in the line (m/s), the deepest drop under the river's level (m), and the
        time of that drop (s). All three are infinite if the equation runs away, as it can once a
        narrow column has emptied.
    """
    solution = _integrate(line, _UNLIMITED_DURATION, first_only=True)
    _, _, runaway_times = solution.t_events
    if len(runaway_times):
        return np.inf, np.inf, np.inf
    velocity, level = solution.y
    states_at_peaks = solution.y_events[0].reshape(-1, 2)  # two columns, even if there is no peak
    peak_velocity = max(velocity.max(), states_at_peaks[:, 0].max(initial=0))
    deepest_drop = max(-float(level[-1]), 0.0)
    return float(peak_velocity), deepest_drop, float(solution.t[-1])


def flush(line: IntakeLine, *, duration: float | None = None, step: float | None = None) -> Swing:
    """Compute the damped swing of the water after the vacuum in the column is broken.

    This is the method of paper 3 (2016). The water starts from rest, with the column's level Z at
    `line.lift`. The velocity V in the line then follows `IntakeLine.acceleration`, and the level
    follows dZ/dt = −r·V, where r is the line's cross-section over the column's.

    Args:
        line: The intake line with its column.
        duration: The time to cover, in s. By default it ends three periods after the first drop.
        step: A fixed time step, in s, for the paper's own scheme (eqs. 10 to 12; it uses 0.1 s). It
            must be small beside `line.period`. By default the steps adapt to a tight tolerance.

    Returns:
        The velocity and the level against time, with the peak velocity and the deepest drop.

    Raises:
        ValueError: If the column is so narrow that it empties and the equation runs away.

    Example:
        For its line of 50 m, the paper gives about 1.5 m/s and 2.2 m.

        >>> swing = flush(IntakeLine(length=50, local_loss=2.7))
        >>> round(swing.peak_velocity, 2), round(swing.deepest_drop, 2)
        (1.51, 2.29)
    """
    peak_velocity, deepest_drop, time_of_drop = first_swing(line)
    if peak_velocity == np.inf:
        raise ValueError("the column is too narrow: it empties, and the equation runs away")
    duration = duration or time_of_drop + _PERIODS_SHOWN * line.period
    if step is not None:
        return _swing_in_fixed_steps(line, duration, step)

    time = np.linspace(0, duration, _SWING_POINTS)
    velocity, level = _integrate(line, duration, first_only=False).sol(time)
    return Swing(
        time=time,
        velocity=velocity,
        level=level,
        peak_velocity=peak_velocity,
        deepest_drop=deepest_drop,
    )


def _swing_in_fixed_steps(line: IntakeLine, duration: float, step: float) -> Swing:
    """Follow eqs. 10 to 12: each step updates the velocity, and then the level with that value."""
    time = np.arange(0, duration + step, step)
    velocity = np.zeros(len(time))
    level = np.full(len(time), float(line.lift))
    for now in range(1, len(time)):
        before = now - 1
        velocity[now] = velocity[before] + step * line.acceleration(velocity[before], level[before])
        level[now] = level[before] - step * line.ratio * velocity[now]
    return Swing(
        time=time,
        velocity=velocity,
        level=level,
        peak_velocity=float(velocity.max()),
        deepest_drop=float(-level.min()),
    )


def minimum_lift(line: IntakeLine, velocity: float) -> float:
    """Return the minimum lift, in m, at which the peak velocity in a line reaches `velocity` (m/s).

    The line's own lift is ignored. The result is NaN if no vacuum can hold the lift that is needed.
    """

    def excess_velocity(lift: float) -> float:
        peak_velocity, _, _ = first_swing(replace(line, lift=lift))
        return min(peak_velocity, _VELOCITY_CAP) - velocity

    if excess_velocity(HIGHEST_LIFT) < 0:
        return float("nan")
    if excess_velocity(_LOWEST_LIFT) > 0:
        return _LOWEST_LIFT
    return float(brentq(excess_velocity, _LOWEST_LIFT, HIGHEST_LIFT, xtol=_LIFT_TOLERANCE))
