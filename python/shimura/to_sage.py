"""Sage's own objects, built from the integers of a record. No text is evaluated, and Sage is imported late."""

import math
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from .errors import InvalidInput

if TYPE_CHECKING:
    from .models import Map, Model, Point

# Sage's Curve first proves that the ideal is prime, which above this genus can take minutes.
_CURVE_GENUS = 4


def _is_conic(model: "Model") -> bool:
    return model.type == "hyperelliptic" and len(model.f) <= 3 and not model.h


def _reversed(f: Any, degree: int) -> Any:
    return f.parent()([f[i] for i in range(degree, -1, -1)])


def curve(model: "Model", at_infinity: bool = False) -> Any:
    """The model, or its chart in 1/x and the y/x^n."""
    from sage.rings.rational_field import QQ
    from sage.schemes.affine.affine_space import AffineSpace
    from sage.schemes.curves.constructor import Curve
    from sage.schemes.elliptic_curves.constructor import EllipticCurve
    from sage.schemes.hyperelliptic_curves.constructor import HyperellipticCurve
    from sage.schemes.plane_conics.constructor import Conic
    from sage.schemes.projective.projective_space import ProjectiveSpace

    names = model.variables
    if model.type == "line":
        return ProjectiveSpace(QQ, 1, ["x", "z"])
    if model.type == "canonical":
        space = ProjectiveSpace(QQ, len(names) - 1, names)
        forms = [form(space.gens()) for form in model.equations or []]
        return Curve(forms, space) if len(names) <= _CURVE_GENUS else space.subscheme(forms)
    if model.type == "fibre-product":
        space = AffineSpace(QQ, len(names), names)
        sides = [_reversed(f.sage(), len(f) // 2 * 2) if at_infinity else f.sage() for f in model.f]
        return Curve([y**2 - f(space.gen(0)) for y, f in zip(space.gens()[1:], sides, strict=True)], space)
    f = model.f.sage()
    h = f.parent()(list(model.h or []))
    if _is_conic(model):
        return Conic(QQ, [-f[2], 0, -f[1], 1, 0, -f[0]], names="x,y,z")
    if model.is_weierstrass:
        return EllipticCurve([h[1], f[2], h[0], f[1], f[0]])
    n = ((4 * f + h**2).degree() + 1) // 2
    return HyperellipticCurve(_reversed(f, 2 * n), _reversed(h, n)) if at_infinity else HyperellipticCurve(f, h)


def point(point: "Point") -> Any:
    from sage.rings.number_field.number_field import NumberField
    from sage.rings.rational_field import QQ

    model = point.model
    field = QQ if point.degree == 1 else NumberField(point.field.sage(), "a")
    is_infinite = point.coordinates[0] == math.inf
    entries = [
        c(field.gen()) if callable(c) else QQ((c.numerator, c.denominator)) for c in point.coordinates[is_infinite:]
    ]
    has_chart = is_infinite and not (model.type == "line" or model.is_weierstrass or _is_conic(model))
    if is_infinite:
        entries = [0, *entries] if has_chart else [0, 1, 0] if model.is_weierstrass else [1, *entries, 0]
    scheme = curve(model, has_chart)
    return (scheme if field is QQ else scheme.change_ring(field))(entries)


def argument(point: Any, model: "Model") -> str:
    """A rational point of Sage's curve for a model, as the program reads it."""
    from sage.rings.rational_field import QQ

    equations = point.codomain().defining_polynomials()
    if equations != curve(model).defining_polynomials() or any(c not in QQ for c in point):
        raise InvalidInput("this is no rational point of the curve that `equation(label).sage()` gives")
    entries = [Fraction(int(QQ(c).numerator()), int(QQ(c).denominator())) for c in point]
    if model.type == "canonical":
        return " : ".join(map(str, entries))
    is_plane = model.type == "line" or model.is_weierstrass or _is_conic(model)
    # A symmetric curve is its own chart at infinity, so x = 0 could stand for either place.
    is_doubtful = not is_plane and entries[0] == 0 and equations == curve(model, True).defining_polynomials()
    scale = 1 if model.type == "fibre-product" else entries.pop()
    if scale == 0 and (model.type == "line" or model.is_weierstrass):
        return "infinity"
    if is_doubtful or scale == 0 or (scale != 1 and not is_plane):
        raise InvalidInput("this point of Sage may lie at infinity; give it as a text, such as '(infinity, 1)'")
    return ", ".join(map(str, model.published([entry / scale for entry in entries])))


def morphism(map: "Map") -> Any:
    from sage.schemes.generic.homset import SchemeHomset_generic

    source, target = curve(map.source), curve(map.target)
    ring = source.ambient_space().coordinate_ring()
    coordinates = list(ring.fraction_field().gens())
    if map.source.type in ("line", "hyperelliptic"):
        coordinates = [coordinate / coordinates[-1] for coordinate in coordinates[:-1]]
    images = map(coordinates)
    if map.target.type != "fibre-product":
        images += [] if map.target.type == "canonical" else [ring.fraction_field().one()]
        denominator = ring.one()
        for image in images:
            denominator = denominator.lcm(image.denominator())
        images = [ring(image * denominator) for image in images]
    # Conics and elliptic curves have a `hom` of their own, which takes only linear maps or isogenies.
    return SchemeHomset_generic(source, target)(images, check=False)
