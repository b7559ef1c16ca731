"""Friction in pipes that run part-full, in the form that the network solver needs.

The friction gradient of a flow Q is S = (Q/K)². The conveyance K depends on the *fill*, which is
the depth of the water over the diameter D. It is zero in an empty pipe and K_full in a full one,
and it stays at K_full when the pipe is under pressure.

The true conveyance of a circle peaks a little below the crown, so some flows would have two
depths. To avoid that, K follows the circle only up to a fill of 0.8, called the *knee*. From there
it runs linearly to K_full at the crown.

`part_full` returns an object that answers the solver's three questions for many pipes at once:
the gradient when full, the fill at normal depth, and the gradient at a given fill. Under Manning's
law or a fixed λ, K/K_full depends on the fill alone, so it is read from a table. Under
Colebrook–White it depends on the flow too, and is computed each time.
"""

from __future__ import annotations

from functools import cache

import numpy as np

from .friction import Friction, full_gradient
from .numerics.arrays import Floats, Numbers
from .section import wetted

KNEE = 0.8  # the fill above which the conveyance is linear

# The power p in K ∝ A·Rᵖ, where A is the wetted area and R the hydraulic radius.
_MANNING_RADIUS_POWER = 2 / 3
_DARCY_RADIUS_POWER = 1 / 2

_TABLE_INTERVALS = 4000  # a multiple of 5, so that the knee is a point of the table
_MINIMUM_FILL = 1e-9  # keeps the conveyance above zero
# Fills are raised by this share, so that a level which rounding has put just under the crown counts
# as at the crown. There, more depth does not reduce the friction.
_CROWN_ROUNDING = 1e-9

# The secant method for the normal depth under Colebrook–White. Its steepness is −d ln S/d ln fill.
_MAXIMUM_SECANT_STEPS = 30
_LOG_FILL_TOLERANCE = 1e-9
_FIRST_STEEPNESS = 3.5
_STEEPNESS_RANGE = (0.3, 8)
_MAXIMUM_KNEE_SHARE = 1 - 1e-12  # of K_full: keeps the slope of the linear part above zero

# The finite differences that give the sensitivities under Colebrook–White.
_RELATIVE_INCREMENT = 1e-6
_MINIMUM_FILL_SENSITIVITY = 1e-3  # a smaller one is only rounding error, at the crown


def _power(base: Floats, exponent: float) -> Floats:
    """Return base**exponent for a base that is not negative, in two thirds of the time of `**`."""
    with np.errstate(divide="ignore"):
        return np.exp(exponent * np.log(base))


class _ConveyanceTable:
    """The share K/K_full against the fill, for K ∝ A·Rᵖ. It can be read in both directions.

    In a nearly empty pipe the share grows as fill^(1.5 + p). The table holds the matching root of
    the share, which is proportional to the fill there. Linear interpolation therefore keeps its
    relative accuracy down to zero. Each direction has evenly spaced entries, and needs no search.
    """

    def __init__(self, radius_power: float) -> None:
        self._exponent = 1.5 + radius_power
        fills = np.linspace(0, 1, _TABLE_INTERVALS + 1)
        knee_index = round(KNEE * _TABLE_INTERVALS)
        area, radius = wetted(fills[1 : knee_index + 1])
        up_to_knee = np.concatenate([[0], area * radius**radius_power])
        self._knee_share = float(up_to_knee[-1])
        above_knee = np.linspace(self._knee_share, 1, _TABLE_INTERVALS - knee_index + 1)[1:]
        shares = np.concatenate([up_to_knee, above_knee])

        # The root at even steps of the fill, and its rise to the next entry.
        self._root = shares ** (1 / self._exponent)
        self._root_rise = np.append(np.diff(self._root), 0)

        # The fill at even steps of the root, as far as the knee, and its rise to the next entry.
        self._root_step = self._root[knee_index] / _TABLE_INTERVALS
        even_roots = np.arange(_TABLE_INTERVALS + 1) * self._root_step
        self._fill = np.interp(even_roots, self._root, fills)
        self._fill_rise = np.append(np.diff(self._fill), 0)

    def loss_factor(self, fill: Floats) -> tuple[Floats, Floats]:
        """Return the factor S/S_full = (K_full/K)² at each fill, and −d ln(factor)/d fill."""
        entries_per_fill = _TABLE_INTERVALS * (1 + _CROWN_ROUNDING)
        position = np.minimum(np.maximum(fill, _MINIMUM_FILL) * entries_per_fill, _TABLE_INTERVALS)
        index = position.astype(np.intp)
        rise = self._root_rise.take(index)
        root = self._root.take(index) + rise * (position - index)
        factor = _power(root, -2 * self._exponent)
        sensitivity = (2 * self._exponent * _TABLE_INTERVALS) * rise / root
        return factor, sensitivity

    def fill(self, share: Floats) -> Floats:
        """Return the fill at which K/K_full equals `share`. It is 1 for a share of 1 or more."""
        knee_share = self._knee_share
        position = _power(np.minimum(share, knee_share), 1 / self._exponent) * (1 / self._root_step)
        index = position.astype(np.intp)
        fill_up_to_knee = self._fill.take(index) + self._fill_rise.take(index) * (position - index)
        share_above_knee = np.minimum(np.maximum(share - knee_share, 0), 1 - knee_share)
        return fill_up_to_knee + share_above_knee * ((1 - KNEE) / (1 - knee_share))


@cache
def _conveyance_table(radius_power: float) -> _ConveyanceTable:
    """Return the table for this power of the hydraulic radius. It is built only once."""
    return _ConveyanceTable(radius_power)


class PowerLawPipes:
    """Pipes under Manning's law or a fixed λ, whose conveyance does not depend on the flow.

    Every array that the methods take or return has one value for each pipe.

    Args:
        law: `Friction.MANNING` or `Friction.FIXED`.
        roughness: Manning's n, or λ, of each pipe.
        diameter: The inner diameter of each pipe, in m.
    """

    def __init__(self, law: Friction, roughness: Floats, diameter: Floats) -> None:
        radius_power = _MANNING_RADIUS_POWER if law == Friction.MANNING else _DARCY_RADIUS_POWER
        self._table = _conveyance_table(radius_power)
        self._gradient_of_unit_flow = full_gradient(law, roughness, diameter, 1.0)

    def full(self, flow: Floats) -> Floats:
        """Return the friction gradient (m/m) of each `flow` (m³/s) when the pipe runs full."""
        return self._gradient_of_unit_flow * flow * flow

    def normal_fill(self, flow: Floats, full: Floats, slope: Floats) -> Floats:
        """Return the fill at normal depth, where the friction gradient equals the pipe's slope.

        Args:
            flow: The flow, in m³/s.
            full: The friction gradient of that flow in a full pipe, from the method `full`.
            slope: The fall of the invert, in m/m. It must be positive.

        Returns:
            The depth over the diameter. It is 1 if the flow needs a full pipe, or more.
        """
        return self._table.fill(np.sqrt(full / slope))

    def gradient(self, flow: Floats, full: Floats, fill: Floats) -> tuple[Floats, Numbers, Floats]:
        """Return the friction gradient at a given fill, and its sensitivities.

        Args:
            flow: The flow Q, in m³/s.
            full: The friction gradient of that flow in a full pipe, from the method `full`.
            fill: The depth over the diameter. Anything over 1 is a full pipe.

        Returns:
            The gradient S in m/m, its sensitivity to the flow d ln S/d ln Q, and its sensitivity to
            the fill −d ln S/d fill.
        """
        factor, fill_sensitivity = self._table.loss_factor(fill)
        flow_sensitivity = 2.0  # S is proportional to Q²
        return full * factor, flow_sensitivity, fill_sensitivity


class ColebrookPipes:
    """Pipes under Colebrook–White, with four hydraulic radii in place of the diameter.

    The methods take and return the same as those of `PowerLawPipes`. Flows must be positive.

    Args:
        roughness: The sand roughness k_s of each pipe, in m.
        diameter: The inner diameter of each pipe, in m.
    """

    def __init__(self, roughness: Floats, diameter: Floats) -> None:
        self._roughness = roughness
        self._diameter = diameter

    def full(self, flow: Floats) -> Floats:
        """Return the friction gradient (m/m) of each `flow` (m³/s) when the pipe runs full."""
        return full_gradient(Friction.COLEBROOK, self._roughness, self._diameter, flow)

    def normal_fill(self, flow: Floats, full: Floats, slope: Floats) -> Floats:
        """Return the fill at normal depth, where the friction gradient equals the pipe's slope."""
        needed_share = np.sqrt(full / slope)  # K/K_full
        fill_below_knee = self._normal_fill_below_knee(flow, slope, needed_share)

        knee_share = np.sqrt(full / self._circle_gradient(flow, KNEE))
        knee_share = np.minimum(knee_share, _MAXIMUM_KNEE_SHARE)
        way_to_crown = np.clip((needed_share - knee_share) / (1 - knee_share), 0, 1)
        fill_above_knee = KNEE + (1 - KNEE) * way_to_crown
        return np.where(needed_share > knee_share, fill_above_knee, fill_below_knee)

    def gradient(self, flow: Floats, full: Floats, fill: Floats) -> tuple[Floats, Numbers, Floats]:
        """Return the friction gradient S at a given fill, d ln S/d ln Q, and −d ln S/d fill."""
        fill = np.maximum(fill, _MINIMUM_FILL)
        gradient = self._blended_gradient(flow, full, fill)

        larger_flow = flow * (1 + _RELATIVE_INCREMENT)
        at_larger_flow = self._blended_gradient(larger_flow, self.full(larger_flow), fill)
        flow_sensitivity = np.log(at_larger_flow / gradient) / _RELATIVE_INCREMENT

        at_larger_fill = self._blended_gradient(flow, full, fill * (1 + _RELATIVE_INCREMENT))
        fill_sensitivity = np.log(gradient / at_larger_fill) / (_RELATIVE_INCREMENT * fill)
        is_significant = fill_sensitivity > _MINIMUM_FILL_SENSITIVITY
        return gradient, flow_sensitivity, np.where(is_significant, fill_sensitivity, 0)

    def _circle_gradient(self, flow: Floats, fill: Numbers) -> Floats:
        """Return the friction gradient in a circle at this fill, with no regard to the knee.

        It is that of a full pipe with the same hydraulic radius and the same velocity.
        """
        area_share, radius_share = wetted(fill)
        equivalent_flow = flow * radius_share**2 / area_share
        equivalent_diameter = self._diameter * radius_share
        return full_gradient(
            Friction.COLEBROOK, self._roughness, equivalent_diameter, equivalent_flow
        )

    def _blended_gradient(self, flow: Floats, full: Floats, fill: Floats) -> Floats:
        """Return the friction gradient, with a conveyance that is linear above the knee."""
        share = np.sqrt(full / self._circle_gradient(flow, np.minimum(fill, KNEE)))
        # In laminar flow a part-full pipe can carry more than a full one. The cap keeps K monotone.
        share = np.minimum(share, 1)
        share += (1 - share) * (np.clip(fill, KNEE, 1) - KNEE) / (1 - KNEE)
        return full / share**2

    def _normal_fill_below_knee(self, flow: Floats, slope: Floats, needed_share: Floats) -> Floats:
        """Return the normal fill in a circle, or the knee if the water would be deeper.

        The secant method starts from Manning's answer. It works on ln S against ln fill, which is
        nearly a straight line.
        """

        def misfit_at(log_fill: Floats) -> Floats:
            return np.log(self._circle_gradient(flow, np.exp(log_fill)) / slope)

        manning_fill = _conveyance_table(_MANNING_RADIUS_POWER).fill(needed_share)
        log_fill = np.log(np.clip(manning_fill, _MINIMUM_FILL, KNEE))
        misfit = misfit_at(log_fill)
        steepness = np.full(len(flow), _FIRST_STEEPNESS)
        for _ in range(_MAXIMUM_SECANT_STEPS):
            target = np.clip(log_fill + misfit / steepness, np.log(_MINIMUM_FILL), np.log(KNEE))
            step = target - log_fill
            log_fill = log_fill + step
            moving = np.abs(step) > _LOG_FILL_TOLERANCE
            if not moving.any():
                break
            previous_misfit = misfit
            misfit = misfit_at(log_fill)
            secant = (previous_misfit - misfit)[moving] / step[moving]
            steepness[moving] = np.clip(secant, *_STEEPNESS_RANGE)
        return np.exp(log_fill)


def part_full(law: Friction, roughness: Floats, diameter: Floats) -> PowerLawPipes | ColebrookPipes:
    """Return the object that computes the part-full friction of some pipes.

    Args:
        law: The friction law.
        roughness: The roughness of each pipe, as this law takes it: n, k_s or λ.
        diameter: The inner diameter of each pipe, in m.
    """
    if law == Friction.COLEBROOK:
        return ColebrookPipes(roughness, diameter)
    return PowerLawPipes(law, roughness, diameter)
