"""Impulse flushing of a river intake's gravity line. SI units.

Paper 3 (2016). Water is drawn up a column by a vacuum, the vacuum is broken through an air tube,
and the column swings. With V in the line, Z the column's level over the river, r the line's area
over the column's, and L_c = max(Z + M, 0) the length of water in the column:

    (L + r·L_c)/g · dV/dt = Z + r²V²/2g − V·|V|/2g · (air + λ·r²·L_c/D_c + λ·L/D + Σζ)
    dZ/dt = −r·V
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
_RUNAWAY = 30.0  # m/s in the column: twice the speed of a free fall from the highest lift
PAPER_STEP = 0.1  # s


def screen_loss(bar: float, gap: float, shape: float = 1.79, angle: float = np.pi / 2) -> float:
    """Kirschmer's ζ = β·(s/b)^(4/3)·sin α of a bar screen. β is 1.79 for round bars.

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
    """Σζ of eqs. 7–8: tee, 30° bend, 10° diffuser, screen and exit. Defaults are usual values."""
    return tee + bend + diffuser + screen_loss(bar, gap) + 1


def recommended_column(diameter: float) -> float:
    """The column diameter that the paper advises for a line of this diameter."""
    return diameter * (1.0 if diameter < 0.3 - 1e-9 else 1.1 if diameter <= 0.7 + 1e-9 else 1.2)


@dataclass(frozen=True)
class IntakeLine:
    """An intake line with its vacuum column. The defaults are the paper's case.

    `lift` is Z₀, `submergence` is M, `factor` is λ, and `local_loss` is Σζ.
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
        return (self.diameter / self.column_diameter) ** 2

    @property
    def period(self) -> float:
        """Of a small swing without losses."""
        inertia = self.length + self.ratio * self.submergence
        return float(2 * np.pi * np.sqrt(inertia / (GRAVITY * self.ratio)))

    def acceleration(self, velocity: float, level: float) -> float:
        """Eqs. 1–10: dV/dt."""
        ratio, column = self.ratio, max(level + self.submergence, 0)
        air = AIR_DENSITY / WATER_DENSITY * (self.diameter / self.air_diameter) ** 4
        pipes = ratio**2 * column / self.column_diameter + self.length / self.diameter
        lost = (air + self.factor * pipes + self.local_loss) * velocity * abs(velocity)
        drive = GRAVITY * level + ((ratio * velocity) ** 2 - lost) / 2
        return drive / (self.length + ratio * column)


@dataclass(frozen=True)
class Swing:
    """V (towards the river) and Z (over the river) in time, and the extremes of the first swing."""

    time: Floats
    velocity: Floats
    level: Floats
    peak_velocity: float
    deepest_drop: float


def _integrate(line: IntakeLine, duration: float, first_only: bool) -> Any:
    ratio = line.ratio

    def change(_time: float, state: Floats) -> tuple[float, float]:
        velocity, level = float(state[0]), float(state[1])
        return line.acceleration(velocity, level), -ratio * velocity

    def peak(time: float, state: Floats) -> float:
        return change(time, state)[0]

    def turn(_time: float, state: Floats) -> float:
        return float(state[0])

    def runaway(_time: float, state: Floats) -> float:
        return _RUNAWAY - ratio * abs(float(state[0]))

    runaway.terminal = True  # type: ignore[attr-defined]
    peak.direction = turn.direction = -1  # type: ignore[attr-defined]
    turn.terminal = first_only  # type: ignore[attr-defined]
    options = {
        "rtol": 1e-9,
        "first_step": 1e-6,
        "atol": 1e-11,
        "events": (peak, turn, runaway),
        "dense_output": not first_only,
    }
    # A narrow air tube brakes the water within a small part of its fall, which is a stiff problem.
    braking = line.acceleration(0, line.lift) - line.acceleration(1, line.lift)
    method = "Radau" if braking * line.lift / ratio > 100 else "DOP853"
    return solve_ivp(change, (0, duration), [0.0, line.lift], method, **options)


def first_swing(line: IntakeLine) -> tuple[float, float, float]:
    """The peak velocity, the deepest drop under the river, and the time of that drop.

    All are infinite where the equation runs away, as it can once a narrow column has emptied.
    """
    run = _integrate(line, 1e9, first_only=True)
    if len(run.t_events[2]):
        return np.inf, np.inf, np.inf
    peak = max(run.y[0].max(), run.y_events[0].reshape(-1, 2)[:, 0].max(initial=0))
    return float(peak), max(-float(run.y[1, -1]), 0.0), float(run.t[-1])


def flush(line: IntakeLine, *, duration: float | None = None, step: float | None = None) -> Swing:
    """The damped swing, by default for three periods after the first drop.

    With a `step` in seconds it takes the paper's fixed steps (eqs. 10–12; it uses 0.1 s).

    >>> swing = flush(IntakeLine(length=50, local_loss=2.7))
    >>> round(swing.peak_velocity, 2), round(swing.deepest_drop, 2)
    (1.51, 2.29)
    """
    peak, drop, when = first_swing(line)
    if peak == np.inf:
        raise ValueError("the column is too narrow: it empties, and the equation runs away")
    duration = duration or when + 3 * line.period
    if step is None:
        time = np.linspace(0, duration, 1201)
        velocity, level = _integrate(line, duration, first_only=False).sol(time)
        return Swing(time, velocity, level, peak, drop)
    time = np.arange(0, duration + step, step)
    velocity, level = np.zeros(len(time)), np.full(len(time), float(line.lift))
    for now in range(1, len(time)):
        gained = step * line.acceleration(velocity[now - 1], level[now - 1])
        velocity[now] = velocity[now - 1] + gained
        level[now] = level[now - 1] - step * line.ratio * velocity[now]
    return Swing(time, velocity, level, float(velocity.max()), float(-level.min()))


def least_lift(line: IntakeLine, velocity: float) -> float:
    """The lift whose peak velocity is `velocity`; NaN if no vacuum can hold that much."""

    def surplus(lift: float) -> float:
        return min(first_swing(replace(line, lift=lift))[0], 1e3) - velocity

    if surplus(HIGHEST_LIFT) < 0:
        return float("nan")
    return 1e-4 if surplus(1e-4) > 0 else float(brentq(surplus, 1e-4, HIGHEST_LIFT, xtol=1e-5))
