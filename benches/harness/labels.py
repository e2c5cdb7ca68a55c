"""Tests the label of an identity with mpmath, on a grid that has points on the cuts."""

from itertools import product
from random import Random

import mpmath

from .identities import Domain, Identity, in_python

mpmath.mp.dps = 60
TOLERANCE = mpmath.mpf(10) ** -25
# The grid of several complex variables is sampled.
MOST_POINTS = 1000

PARTS = (-3.75, -2, -0.5, 0, 0.125, 0.75, 3, 7)
POINTS: dict[Domain, list[complex]] = {
    Domain.COMPLEX: [complex(real, imaginary) for real in PARTS for imaginary in PARTS],
    Domain.REAL: list(PARTS),
    Domain.POSITIVE: [part for part in PARTS if part > 0],
    Domain.NEGATIVE: [part for part in PARTS if part < 0],
    Domain.INTEGER: list(range(-3, 4)),
}


def unwinding_number(z: mpmath.mpc) -> mpmath.mpf:
    """The tolerance keeps rounding from pushing a point on the edge of a strip into the next."""
    return mpmath.ceil((z.imag - mpmath.pi) / (2 * mpmath.pi) - TOLERANCE)


def holds_on_grid(identity: Identity) -> bool:
    """Whether the sides agree at each point of the grid where both are finite."""
    difference = compile(in_python(identity.difference({"i": "j"}), "mpf"), "identity", "eval")
    functions = {**vars(mpmath), "K": unwinding_number}
    domains = identity.domains
    grid = list(product(*(POINTS[domain] for domain in domains.values())))
    for point in Random(0).sample(grid, min(len(grid), MOST_POINTS)):
        try:
            value = eval(difference, functions, dict(zip(domains, map(mpmath.mpmathify, point))))
        except ZeroDivisionError:
            continue
        if mpmath.isfinite(value) and abs(value) > TOLERANCE:
            return False
    return True
