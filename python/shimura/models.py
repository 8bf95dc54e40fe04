"""Models, and the points, functions and maps on them. Each is in the coordinates of the JSON `model`."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from . import to_sage
from .polynomials import Form, Polynomial, number, power, write_sum
from .program import Json
from .record import Record, convert, display, words


class Model(Record):
    """An equation, of the `type` "line", "hyperelliptic", "fibre-product" or "canonical".

    A hyperelliptic one is y^2 + h y = f. A fibre product is y_i^2 = f[i], and a canonical one has `equations`.
    """

    type: str
    f: Any
    h: Polynomial | None
    genus: int | None
    equations: list[Form] | None

    def __init__(self, json: Json) -> None:
        super().__init__(json)
        self.f = convert(list[Polynomial] if self.type == "fibre-product" else Polynomial, self.f)

    @property
    def variables(self) -> list[str]:
        if self.type == "canonical":
            return [f"x{i}" for i in range(self.genus or 0)]
        if self.type == "fibre-product":
            return ["x", *(f"y{i + 1}" for i in range(len(self.f)))]
        return ["x"] if self.type == "line" else ["x", "y"]

    @property
    def is_weierstrass(self) -> bool:
        return self.type == "hyperelliptic" and self.f[3:] == [1] and len(self.h or []) <= 2

    def published(self, coordinates: Sequence[Any]) -> list[Any]:
        """A rational point as the program's text has it: with the square completed, but for a Weierstrass equation."""
        if not self.h or self.is_weierstrass:
            return list(coordinates)
        (x, y), top = coordinates, max(len(self.f) // 2, len(self.h) - 1)
        return [x, 2 * y + (sum(self.h[top:]) if x == math.inf else self.h(x))]

    def lines(self, latex: bool = False) -> list[str]:
        """The equations."""
        if self.type == "line":
            return [r"\mathbb{P}^1" if latex else "P^1"]
        if self.type == "canonical":
            return [form.write(latex) + " = 0" for form in self.equations or []]
        sides = zip(self.variables[1:], self.f if self.type == "fibre-product" else [self.f], strict=True)
        linear = [(c, [power("x", i, latex), "y"]) for i, c in enumerate(self.h or [])][::-1]
        return [f"{write_sum([(1, [power(y, 2, latex)]), *linear], latex)} = {f.write('x', latex)}" for y, f in sides]

    def __repr__(self) -> str:
        return ", ".join(self.lines())

    def _repr_latex_(self) -> str:
        return display(self.lines(True))

    def sage(self) -> Any:
        """The projective line, or Sage's conic, elliptic curve, hyperelliptic curve, curve or subscheme."""
        return to_sage.curve(self)


class Element(Record):
    """An element of a number field Q(a): the quotient of two polynomials in a."""

    coefficients: Polynomial
    denominator: Polynomial

    def __call__(self, a: Any) -> Any:
        return self.coefficients(a) / self.denominator(a)

    def write(self, latex: bool = False) -> str:
        return _quotient(self.coefficients.write("a", latex), self.denominator.write("a", latex), latex)

    def __repr__(self) -> str:
        return self.write()


def _quotient(top: str, bottom: str, latex: bool) -> str:
    return top if bottom == "1" else rf"\frac{{{top}}}{{{bottom}}}" if latex else f"({top})/({bottom})"


class Point(Record):
    """A Galois orbit, by one of its points over the `field`. `disc` is that of its CM order, where it is marked.

    The `coordinates` are fractions in degree 1, and else of the class `Element`. An infinite x is `math.inf`, and then
    each y stands for y/x^n, where its equation has degree 2n or 2n - 1 once the square is completed.
    """

    degree: int
    field: Polynomial
    x: Polynomial | str | None
    coordinates: Any
    disc: int | None
    model: Model

    def __init__(self, json: Json) -> None:
        super().__init__(json)
        given = self.coordinates
        if isinstance(given, list):
            entries: list[Any] = [{"coefficients": entry, "denominator": ["1"]} for entry in given]
        else:
            entries = [given["x"], *given["y"]]
        elements = [math.inf if entry == "infinity" else Element(entry) for entry in entries]
        self.coordinates = [e(Fraction(0)) if isinstance(e, Element) and self.degree == 1 else e for e in elements]

    def _write(self, coordinates: Sequence[Any], latex: bool) -> str:
        def entry(value: Any) -> str:
            if isinstance(value, float):
                return r"\infty" if latex else "infinity"
            return value.write(latex) if isinstance(value, Element) else number(value, latex)

        text = (", " if self.x is not None else " : ").join(map(entry, coordinates))
        return text if len(coordinates) == 1 else rf"\left({text}\right)" if latex else f"({text})"

    def write(self, latex: bool = False) -> str:
        field = words(" where ", latex) + self.field.write("a", latex) + " = 0" if self.degree > 1 else ""
        mark = words(f", CM by {self.disc}", latex) if self.disc else ""
        return self._write(self.coordinates, latex) + field + mark

    def argument(self) -> str:
        """The point as the program reads it."""
        return self._write(self.model.published(self.coordinates) if self.degree == 1 else self.coordinates, False)

    def __repr__(self) -> str:
        return self.write()

    def _repr_latex_(self) -> str:
        return f"${self.write(True)}$"

    def sage(self) -> Any:
        """A point of `model.sage()` over its field, or of the chart in 1/x and y/x^n if that has no place for it."""
        return to_sage.point(self)


class Term(Record):
    """A polynomial in x, times each y with its exponent."""

    y: list[int]
    coefficients: Polynomial


class Function(Record):
    """The sum of some `terms` over a polynomial in x; on a canonical model, a `numerator` over another form."""

    terms: list[Term] | None
    numerator: Form | None
    denominator: Any

    def __init__(self, json: Json) -> None:
        super().__init__(json)
        self.denominator = convert(Form if self.numerator else Polynomial, self.denominator)

    def __call__(self, point: Sequence[Any]) -> Any:
        """The value at coordinates in any field."""
        if self.numerator:
            return self.numerator(point) / self.denominator(point)
        x, *ys = point
        terms = (t.coefficients(x) * math.prod(y**e for y, e in zip(ys, t.y, strict=True)) for t in self.terms or [])
        return sum(terms) / self.denominator(x)

    def write(self, latex: bool = False) -> str:
        if self.numerator:
            return _quotient(self.numerator.write(latex), self.denominator.write(latex), latex)
        summands = []
        for term in reversed(self.terms or []):
            ys = [power("y" if len(term.y) == 1 else f"y{i + 1}", e, latex) for i, e in enumerate(term.y)]
            summands += [(c, [power("x", i, latex), *ys]) for i, c in enumerate(term.coefficients)][::-1]
        return _quotient(write_sum(summands, latex), self.denominator.write("x", latex), latex)

    def __repr__(self) -> str:
        return self.write()


class Map(Record):
    """A map from `source` to `target`: by functions `x` and `y`, by a `matrix`, or by the `signs` of w_m."""

    m: int | None
    x: Function | None
    y: list[Function] | None
    matrix: list[list[int]] | None
    signs: list[int] | None
    source: Model
    target: Model

    def _rows(self) -> list[list[int]]:
        signs = self.signs or []
        return self.matrix or [[sign * (i == j) for j in range(len(signs))] for i, sign in enumerate(signs)]

    def __call__(self, point: Sequence[Any]) -> list[Any]:
        """The formula at coordinates in any field; integers are taken as fractions."""
        point = [Fraction(entry) if isinstance(entry, int) else entry for entry in point]
        if self.x:
            return [function(point) for function in [self.x, *(self.y or [])]]
        return [sum(c * entry for c, entry in zip(row, point, strict=True)) for row in self._rows()]

    def write(self, latex: bool = False) -> str:
        arrow = r"\mapsto" if latex else "->"
        if source := getattr(self, "source", None):
            names = (power(name, 1, latex) for name in source.variables)
            arrow = f"({(' : ' if source.type == 'canonical' else ', ').join(names)}) {arrow}"
        if self.x:
            return f"{arrow} ({', '.join(function.write(latex) for function in [self.x, *(self.y or [])])})"
        forms = (write_sum(((c, [power(f"x{j}", 1, latex)]) for j, c in enumerate(row)), latex) for row in self._rows())
        return f"{arrow} ({' : '.join(forms)})"

    def __repr__(self) -> str:
        return f"w_{self.m}: {self.write()}" if self.m else self.write()

    def _repr_latex_(self) -> str:
        return f"${self.write(True)}$"

    def sage(self) -> Any:
        """A morphism of schemes from `source.sage()` to `target.sage()`."""
        return to_sage.morphism(self)
