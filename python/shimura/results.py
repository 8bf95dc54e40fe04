"""The result of each command. The attributes are the fields of its JSON record, which the manual describes."""

from fractions import Fraction
from typing import Any

from .errors import OutOfReach
from .models import Function, Map, Model, Point
from .polynomials import Form, Polynomial, number, power, write_sum
from .program import Json
from .record import Record, Result, words


def _attach(model: Model | None, *points: Point | None) -> None:
    for point in points:
        if point and model:
            point.model = model


def _join(source: Model | None, target: Model | None, *maps: Map | None) -> None:
    for morphism in maps:
        if morphism and source and target:
            morphism.source, morphism.target = source, target


class Check(Record):
    name: str
    passed: bool
    detail: str


class Equation(Result):
    """A model of a curve, with its involutions and the evidence for it."""

    genus: int
    model: Model
    method: str
    status: str
    checks: list[Check]
    involutions: list[Map]
    star_map: Function | None
    no_points_at: list[int] | None
    jacobian_model: Model | None
    index_form: Json | None
    proof: Json | None
    proof_gap: Json | None
    printed: Model | None
    map: Map | None
    steps: list[Json] | None

    def __init__(self, json: Json) -> None:
        super().__init__(json)
        _join(self.model, self.model, *self.involutions)
        _join(self.model, self.printed, self.map)

    def _lines(self, latex: bool) -> list[str]:
        return [*self.model.lines(latex), words(f"genus {self.genus}, {self.status}", latex)]

    def sage(self) -> Any:
        """The model as Sage's own curve."""
        return self.model.sage()


class Node(Record):
    ends: list[int]
    thickness: int


class Fibre(Result):
    """A special fibre. In a notebook it is its picture."""

    prime: int
    blown_down: bool
    components: int
    genera: list[int]
    nodes: list[Node]
    weierstrass_points: list[Json]

    def _lines(self, latex: bool) -> list[str]:
        return [words(f"at {self.prime}: {self.components} components, {len(self.nodes)} nodes", latex)]

    def _repr_latex_(self) -> str | None:
        return None if self._repr_svg_() else super()._repr_latex_()

    def _repr_svg_(self) -> str | None:
        try:
            return self.export("svg")
        except OutOfReach:
            return None


class _Points(Result):
    points: list[Point]
    model: Model | None

    def __init__(self, json: Json) -> None:
        super().__init__(json)
        _attach(self.model, *self.points)

    def _lines(self, latex: bool) -> list[str]:
        equations = self.model.lines(latex) if self.model else []
        return [*equations, *(point.write(latex) for point in self.points), *super()._lines(latex)]

    def sage(self) -> list[Any]:
        """The points as Sage's own."""
        return [point.sage() for point in self.points]


class Locus(_Points):
    """The CM points of one discriminant, or the `reason` why there are none."""

    disc: int
    reason: str | None


class Points(_Points):
    """The places without points, where 0 is the real one, and the rational points."""

    genus: int
    no_points_at: list[int]
    undecided_at: list[int]
    answer: str
    method: str
    reason: str
    rests_on: str
    height: int | None


class Sign(Record):
    m: int
    sign: int


class Differential(Record):
    """sqrt(c) f(v) dv, or sqrt(c/v) f(v) dv if it is ramified, for the `radicand` c and the series f."""

    signs: list[Sign]
    radicand: int
    ramified: bool
    coefficients: list[Fraction]

    def write(self, latex: bool = False) -> str:
        radicand = number(self.radicand) + "/v" * self.ramified
        root = "" if radicand == "1" else rf"\sqrt{{{radicand}}}" if latex else f"sqrt({radicand})*"
        series = write_sum(((c, [power("v", i, latex)]) for i, c in enumerate(self.coefficients)), latex)
        return f"{root}({series} + O({power('v', len(self.coefficients), latex)})) dv"


class Expansion(Result):
    genus: int
    disc: int | None
    stabiliser: int | None
    differentials: list[Differential]

    def _lines(self, latex: bool) -> list[str]:
        return [differential.write(latex) for differential in self.differentials]


class HeckePolynomial(Record):
    prime: int
    polynomial: Polynomial


class Factor(Record):
    """A simple factor of a Jacobian. `rank` is None unless it is proved."""

    level: int
    dimension: int
    multiplicity: int
    signs: list[list[Sign]]
    hecke: list[HeckePolynomial]
    analytic_rank: int | None
    rank: int | None
    rank_status: str


class Gonality(Record):
    """A lower and an upper bound, over Q and over its closure."""

    rational: list[int]
    geometric: list[int]


class Geometry(Record):
    gonality: Gonality
    automorphisms: int | str | None
    generators: list[Map] | None
    bielliptic: bool | str | None
    evidence: Json


class Quotient(Record):
    label: str
    genus: int


class Info(Result):
    genus: int
    star_genus: int
    involutions: list[Json]
    quotients: list[Quotient]
    methods: list[Json]
    rational_points: Json | None
    jacobian: list[Factor] | None
    geometry: Geometry | None


class Listed(Result):
    genus: int
    star_genus: int

    def __repr__(self) -> str:
        return self.label


class Count(Result):
    q: int
    points: int
    weil: Polynomial | None

    def _lines(self, latex: bool) -> list[str]:
        weil = [self.weil.write("x", latex)] if self.weil else []
        return [words(f"{number(self.points)} points over the field of {number(self.q)} elements", latex), *weil]


class Verification(Result):
    """A verdict: "isomorphic", "consistent" or "wrong"."""

    verdict: str
    checks: list[Check]
    read_as: str
    remarks: list[str]
    variables: list[str] | None
    map: Json | None
    model: Model | None
    twist: list[int] | None
    isomorphic_to: list[str] | None


class CurveMap(Result):
    """The `map` between two models, or the `image` of a `point` under it."""

    target: str
    degeneracy: int
    degree: int
    status: str
    model: Model
    target_model: Model
    map: Map | None
    point: Point | None
    image: Point | None

    def __init__(self, json: Json) -> None:
        super().__init__(json)
        _join(self.model, self.target_model, self.map)
        _attach(self.model, self.point)
        _attach(self.target_model, self.image)

    def _lines(self, latex: bool) -> list[str]:
        return [*(value.write(latex) for value in (self.map, self.image) if value), *super()._lines(latex)]

    def sage(self) -> Any:
        """The map, or the image of the point, as Sage's own."""
        value = self.map or self.image
        return value.sage() if value else None


class ModularPolynomial(Result):
    """Row i of `polynomial` is the coefficient of x^i, a polynomial in y."""

    prime: int
    status: str
    polynomial: list[Polynomial]

    def _lines(self, latex: bool) -> list[str]:
        rows = enumerate(self.polynomial)
        terms = [(c, [power("x", i, latex), power("y", j, latex)]) for i, row in rows for j, c in enumerate(row)]
        return [write_sum(reversed(terms), latex), *super()._lines(latex)]

    def sage(self) -> Any:
        """An element of Sage's Q[x, y]."""
        from sage.rings.rational_field import QQ

        x, y = QQ["x", "y"].gens()
        return sum(row(y) * x**i for i, row in enumerate(self.polynomial))


class Igusa(Result):
    """Four Siegel modular forms on a model. Each is a `Function`, or a `Form` on a canonical model."""

    polarisation: list[int]
    model: Model
    psi4: Any
    psi6: Any
    X10: Any
    X12: Any
    status: str
    checks: list[Check]

    def __init__(self, json: Json) -> None:
        super().__init__(json)
        self.psi4, self.psi6, self.X10, self.X12 = (
            Function({"terms": form, "denominator": ["1"]}) if isinstance(form, list) else Form(form)
            for form in (self.psi4, self.psi6, self.X10, self.X12)
        )

    def _lines(self, latex: bool) -> list[str]:
        names = [r"\psi_4", r"\psi_6", "X_{10}", "X_{12}"] if latex else ["psi4", "psi6", "X10", "X12"]
        forms = zip(names, (self.psi4, self.psi6, self.X10, self.X12), strict=True)
        heading = words(f"polarisation {self.polarisation}, {self.status}", latex)
        return [heading, *self.model.lines(latex), *(f"{name} = {form.write(latex)}" for name, form in forms)]

    def sage(self) -> list[Any]:
        """The four forms, as polynomials over Q in the variables of the model."""
        from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
        from sage.rings.rational_field import QQ

        ring = PolynomialRing(QQ, self.model.variables)
        return [ring(form(ring.gens())) for form in (self.psi4, self.psi6, self.X10, self.X12)]


class Product(Record):
    """The j-invariants of two elliptic curves are the roots of `polynomial`."""

    polynomial: Polynomial
    j: list[Fraction] | None


class Surface(Result):
    """An abelian surface: the Jacobian of a `curve`, one with no curve over Q by `no_points_at`, or a `product`."""

    point: Point
    polarisation: list[int]
    siegel_forms: list[int]
    igusa_clebsch: list[int]
    curve: Model | None
    no_points_at: list[int] | None
    product: Product | None
    undecided: str | None
    status: str
    checks: list[Check]

    def _lines(self, latex: bool) -> list[str]:
        lines = [f"polarisation {self.polarisation}, {self.status}"]
        lines += [f"Igusa-Clebsch invariants {', '.join(map(number, self.igusa_clebsch))}"]
        lines += [f"Mestre's conic has no point at {self.no_points_at}"] if self.no_points_at else []
        lines += [self.undecided] if self.undecided else []
        product = [self.product.polynomial.write("j", latex) + " = 0"] if self.product else []
        return [*(words(line, latex) for line in lines), *product, *(self.curve.lines(latex) if self.curve else [])]

    def sage(self) -> Any:
        """The curve of genus 2 as Sage's own, or None if there is none over Q."""
        return self.curve.sage() if self.curve else None
