"""Python's numbers as text."""

from __future__ import annotations

import math
from decimal import Decimal
from fractions import Fraction

from .errors import Error

Number = int | Fraction | Decimal | float | complex


def integer_text(number: int) -> str:
    """By way of Decimal, since `str` refuses a long integer."""
    return f"{Decimal(number):f}"


def number_text(number: Number) -> str:
    """A float is taken for the shortest decimal that gives it, so 0.1 is 1/10."""
    if isinstance(number, bool):
        return str(number).lower()
    if isinstance(number, int):
        return integer_text(number)
    if isinstance(number, Fraction):
        return f"{integer_text(number.numerator)}/{integer_text(number.denominator)}"
    if isinstance(number, complex):
        return f"{number_text(number.real)} + ({number_text(number.imag)})*i"
    if math.isnan(number):
        raise Error("nan is not a number")
    return str(number).lower() if isinstance(number, Decimal) else repr(float(number)).replace("inf", "infinity")
