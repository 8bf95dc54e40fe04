"""Polynomials and forms over Z, with their text and their LaTeX."""

import itertools
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from .record import Record, integer


def number(value: int | Fraction, latex: bool = False) -> str:
    """A rational number of any length."""
    top, bottom = (f"{Decimal(part):f}" for part in (abs(value.numerator), value.denominator))
    size = top if bottom == "1" else rf"\frac{{{top}}}{{{bottom}}}" if latex else f"{top}/{bottom}"
    return "-" + size if value < 0 else size


def power(name: str, exponent: int, latex: bool) -> str:
    """A power of a variable such as x or y2, which is empty for the exponent 0."""
    base = f"{name[0]}_{{{name[1:]}}}" if latex and name[1:] else name
    return (
        "" if exponent == 0 else base if exponent == 1 else f"{base}^{{{exponent}}}" if latex else f"{base}^{exponent}"
    )


def write_sum(terms: Iterable[tuple[int | Fraction, Sequence[str]]], latex: bool) -> str:
    """A sum of coefficients times products of factors."""
    text = ""
    for coefficient, factors in terms:
        factors = [factor for factor in factors if factor]
        if coefficient != 0:
            size = [] if abs(coefficient) == 1 and factors else [number(coefficient, latex).lstrip("-")]
            sign = (" - " if text else "-") if coefficient < 0 else " + " if text else ""
            text += sign + (" " if latex else "*").join([*size, *factors])
    return text or "0"


class Polynomial(list[int]):
    """The list of its coefficients, constant term first."""

    @classmethod
    def from_json(cls, json: list[str]) -> "Polynomial":
        return cls(map(integer, json))

    def __call__(self, x: Any) -> Any:
        """The value at an element of any ring."""
        value = 0 * x
        for coefficient in reversed(self):
            value = value * x + coefficient
        return value

    def write(self, variable: str = "x", latex: bool = False) -> str:
        return write_sum(((c, [power(variable, i, latex)]) for i, c in reversed(list(enumerate(self)))), latex)

    def __str__(self) -> str:
        return self.write()

    def _repr_latex_(self) -> str:
        return f"${self.write(latex=True)}$"

    def sage(self, variable: str = "x") -> Any:
        """An element of Sage's Q[x]."""
        from sage.rings.rational_field import QQ

        return QQ[variable](list(self))


class Form(Record):
    """A homogeneous polynomial in x0, x1, ... A monomial lists its variables."""

    monomials: list[list[int]]
    coefficients: list[int]

    def __call__(self, point: Sequence[Any]) -> Any:
        """The value at a point over any ring."""
        total = 0 * point[0]
        for monomial, term in zip(self.monomials, self.coefficients, strict=True):
            for index in monomial:
                term = point[index] * term
            total += term
        return total

    def write(self, latex: bool = False) -> str:
        products = ([power(f"x{i}", len(list(run)), latex) for i, run in itertools.groupby(m)] for m in self.monomials)
        return write_sum(zip(self.coefficients, products, strict=True), latex)

    def __repr__(self) -> str:
        return self.write()
