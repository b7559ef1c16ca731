"""Friction in pipes that run part-full, in the form that the network solver needs.

The friction gradient is S = (Q/K)². The conveyance K of a circle peaks below the crown, which
would give two depths for one flow. So from 0.8 D to D it runs linearly to its full-bore value.
"""

from __future__ import annotations

from functools import cache

import numpy as np

from .friction import Friction, full_gradient
from .numerics.arrays import Floats, Numbers
from .section import wetted

KNEE = 0.8
_TABLE = 4000  # intervals; a multiple of 5, so that the knee is a node
_LEAST_FILL = 1e-9


def _power(base: Floats, exponent: float) -> Floats:
    """For a base that is not negative. It takes two thirds of the time of `**`."""
    with np.errstate(divide="ignore"):
        return np.exp(exponent * np.log(base))


class _Shape:
    """K/K_full against fill for K ∝ A·Rᵖ, tabulated both ways.

    The table holds the root of K/K_full that is proportional to fill in a nearly empty pipe,
    so that linear interpolation keeps its relative accuracy down to zero.
    """

    def __init__(self, radius_power: float) -> None:
        self.power = 1.5 + radius_power
        grid = np.linspace(0, 1, _TABLE + 1)
        area, radius = wetted(grid[1 : round(KNEE * _TABLE) + 1])
        lower = np.concatenate([[0], area * radius**radius_power])
        self.knee = float(lower[-1])
        share = np.concatenate([lower, np.linspace(self.knee, 1, len(grid) - len(lower) + 1)[1:]])
        self._root = share ** (1 / self.power)
        self._rise = np.append(np.diff(self._root), 0)
        self._root_step = self._root[len(lower) - 1] / _TABLE
        self._fill = np.interp(np.arange(_TABLE + 1) * self._root_step, self._root, grid)
        self._fill_rise = np.append(np.diff(self._fill), 0)

    def loss_factor(self, fill: Floats) -> tuple[Floats, Floats]:
        """(K_full/K)², and −d ln of it per unit of fill."""
        # A level that rounding has put just under the crown is at it, where depth eases nothing.
        position = np.minimum(np.maximum(fill, _LEAST_FILL) * (_TABLE * (1 + 1e-9)), _TABLE)
        index = position.astype(np.intp)
        rise = self._rise.take(index)
        root = self._root.take(index) + rise * (position - index)
        return _power(root, -2 * self.power), (2 * self.power * _TABLE) * rise / root

    def fill(self, share: Floats) -> Floats:
        """The fill at which K/K_full is `share`; 1 from full-bore upwards."""
        position = _power(np.minimum(share, self.knee), 1 / self.power) * (1 / self._root_step)
        index = position.astype(np.intp)
        below = self._fill.take(index) + self._fill_rise.take(index) * (position - index)
        above = np.minimum(np.maximum(share - self.knee, 0), 1 - self.knee)
        return below + above * ((1 - KNEE) / (1 - self.knee))


_shape = cache(_Shape)


class PowerPipes:
    """Pipes under Manning's law or a fixed λ, where K does not depend on the flow."""

    def __init__(self, law: Friction, roughness: Floats, diameter: Floats) -> None:
        self._shape = _shape(2 / 3 if law == Friction.MANNING else 1 / 2)
        self._resistance = full_gradient(law, roughness, diameter, 1.0)

    def full(self, flow: Floats) -> Floats:
        """The gradient when running full."""
        return self._resistance * flow * flow

    def normal_fill(self, flow: Floats, full: Floats, slope: Floats) -> Floats:
        """The fill at which friction equals a positive `slope`, given the gradient when full."""
        return self._shape.fill(np.sqrt(full / slope))

    def gradient(self, flow: Floats, full: Floats, fill: Floats) -> tuple[Floats, Numbers, Floats]:
        """S, with its sensitivities d ln S/d ln Q and −d ln S/d fill."""
        factor, easing = self._shape.loss_factor(fill)
        return full * factor, 2.0, easing


class ColebrookPipes:
    """Pipes under Colebrook–White, with four hydraulic radii in place of the diameter.

    The methods are those of `PowerPipes`.
    """

    def __init__(self, roughness: Floats, diameter: Floats) -> None:
        self._roughness, self._diameter = roughness, diameter

    def full(self, flow: Floats) -> Floats:
        return full_gradient(Friction.COLEBROOK, self._roughness, self._diameter, flow)

    def _open(self, flow: Floats, fill: Numbers) -> Floats:
        area, radius = wetted(fill)
        same_speed = flow * radius**2 / area
        diameter = self._diameter * radius
        return full_gradient(Friction.COLEBROOK, self._roughness, diameter, same_speed)

    def _blended(self, flow: Floats, full: Floats, fill: Floats) -> Floats:
        # In laminar flow a part-full pipe can beat a full one; the cap keeps K monotone.
        share = np.minimum(np.sqrt(full / self._open(flow, np.minimum(fill, KNEE))), 1)
        share += (1 - share) * (np.clip(fill, KNEE, 1) - KNEE) / (1 - KNEE)
        return full / share**2

    def normal_fill(self, flow: Floats, full: Floats, slope: Floats) -> Floats:
        needed = np.sqrt(full / slope)
        log_fill = np.log(np.clip(_shape(2 / 3).fill(needed), _LEAST_FILL, KNEE))
        misfit = np.log(self._open(flow, np.exp(log_fill)) / slope)
        rate = np.full(len(flow), 3.5)
        for _ in range(30):  # secant steps: ln S is nearly straight in ln fill
            step = np.clip(log_fill + misfit / rate, np.log(_LEAST_FILL), np.log(KNEE)) - log_fill
            log_fill = log_fill + step
            moving = np.abs(step) > 1e-9
            if not moving.any():
                break
            previous, misfit = misfit, np.log(self._open(flow, np.exp(log_fill)) / slope)
            rate[moving] = np.clip((previous - misfit)[moving] / step[moving], 0.3, 8)
        knee = np.minimum(np.sqrt(full / self._open(flow, KNEE)), 1 - 1e-12)
        above = np.clip((needed - knee) / (1 - knee), 0, 1)
        return np.where(needed > knee, KNEE + (1 - KNEE) * above, np.exp(log_fill))

    def gradient(self, flow: Floats, full: Floats, fill: Floats) -> tuple[Floats, Numbers, Floats]:
        nudge = 1e-6
        fill = np.maximum(fill, _LEAST_FILL)
        loss = self._blended(flow, full, fill)
        more = flow * (1 + nudge)
        by_flow = np.log(self._blended(more, self.full(more), fill) / loss) / nudge
        easing = np.log(loss / self._blended(flow, full, fill * (1 + nudge))) / (nudge * fill)
        return loss, by_flow, np.where(easing > 1e-3, easing, 0)  # less is rounding, at the crown


def part_full(law: Friction, roughness: Floats, diameter: Floats) -> PowerPipes | ColebrookPipes:
    """The part-full friction of these pipes."""
    if law == Friction.COLEBROOK:
        return ColebrookPipes(roughness, diameter)
    return PowerPipes(law, roughness, diameter)
