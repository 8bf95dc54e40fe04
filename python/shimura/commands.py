"""Each command of the program as a function. `shimura help COMMAND` says what its options mean."""

import builtins
import dataclasses
import itertools
import json
import numbers
import operator
from collections.abc import Callable, Iterable, Iterator
from typing import Any, Concatenate, Literal, ParamSpec, SupportsIndex, TypeVar, cast, overload

from . import results, to_sage
from .errors import Error, InvalidInput
from .models import Model, Point
from .polynomials import number
from .program import Call
from .record import Result

Label = str | SupportsIndex | Result
R = TypeVar("R", bound=Result)
Options = ParamSpec("Options")
List = builtins.list

# So many labels go to one process, which keeps its arguments within the limit of the system.
_LABELS_AT_ONCE = 2000


def _label(label: Label) -> str:
    if isinstance(label, Result):
        return label.label
    if isinstance(label, str | SupportsIndex):
        return label if isinstance(label, str) else number(operator.index(label))
    # The number 6.10 would be the label 6.1.
    raise InvalidInput(f'a label is a string such as "6.11/2", not a {type(label).__name__}; for many, use batch')


def _point(point: object, label: Label, model: str | None = None) -> str:
    if isinstance(point, Point):
        return point.argument()
    if isinstance(point, str | numbers.Rational):
        return str(point)
    if type(point).__module__.startswith("sage.schemes."):
        return to_sage.argument(point, equation(label, model=model).model)
    raise InvalidInput("a point is one of a result or of Sage, a rational number, or a text such as '(2, 3)'")


def _results(kind: type[R], call: Call, is_labelled: bool = False) -> Iterator[R | Error]:
    """With `is_labelled` the arguments are labels, and each result remembers a call for its own alone."""
    for record in call.records():
        if isinstance(record, Error):
            yield record
            continue
        result = kind(record)
        result._call = dataclasses.replace(call, arguments=[result.label]) if is_labelled else call
        yield result


def _all(kind: type[R], call: Call) -> List[R]:
    found = []
    for result in _results(kind, call):
        if isinstance(result, Error):
            raise result
        found.append(result)
    return found


@dataclasses.dataclass
class _Many:
    labels: Iterable[Label]

    def results(self, kind: type[R], command: str, options: dict[str, object]) -> Iterator[R | Error]:
        labels = iter(self.labels)
        while some := [_label(label) for label in itertools.islice(labels, _LABELS_AT_ONCE)]:
            yield from _results(kind, Call(command, some, options), is_labelled=True)


def _about(kind: type[R], command: str, label: Label, *, many: bool = False, **options: object) -> Any:
    """The result about a curve, or with `many` its results; or the iterator, when `batch` asks."""
    if isinstance(label, _Many):
        return label.results(kind, command, options)
    found = _all(kind, Call(command, [_label(label)], options))
    return found if many else found[0]


def batch(
    command: Callable[Concatenate[Label, Options], R],
    labels: Iterable[Label],
    *arguments: Options.args,
    **options: Options.kwargs,
) -> Iterator[R | Error]:
    """The results of `equation`, `points`, `info` or `cm` for many curves, in order and as they are ready.

    A curve that fails gives its exception as a value, and the batch goes on. The work stops with an interrupt, and when
    the iterator is dropped.
    """
    batched: List[object] = [equation, points, info, cm]
    if not any(command is known for known in batched) or isinstance(labels, str):
        raise InvalidInput("a batch takes equation, points, info or cm, and then a collection of labels")
    return cast(Iterator[R | Error], command(cast(Label, _Many(labels)), *arguments, **options))


def equation(
    label: Label,
    *,
    prove: bool = False,
    model: str | None = None,
    method: str | None = None,
    prime: int | None = None,
    digits: int | None = None,
    verify: bool = True,
) -> results.Equation:
    """The equation of a curve, with its involutions."""
    options = {"prove": prove, "model": model, "method": method, "prime": prime, "digits": digits}
    result: results.Equation = _about(results.Equation, "equation", label, many=False, no_verify=not verify, **options)
    return result


def kurihara() -> List[results.Equation]:
    """The ten curves of Molina's Table 2, each with the `map` to its `printed` equation."""
    return _all(results.Equation, Call("kurihara"))


def explain(label: Label, *, prove: bool = False, model: str | None = None, method: str | None = None) -> str:
    """The computation of an equation, step by step."""
    return Call("explain", [_label(label)], {"prove": prove, "model": model, "method": method}).text("text")


def certificate(label: Label, *, prove: bool = False, model: str | None = None) -> str:
    """A file that checks the equation in a stock gp, or repeats its proof."""
    return Call("certificate", [_label(label)], {"prove": prove, "model": model}).text(None) + "\n"


def fibre(label: Label, prime: int, *, blow_down: bool = False) -> results.Fibre:
    """The special fibre at a prime that divides DN once."""
    return _all(results.Fibre, Call("fibre", [_label(label)], {"prime": prime, "blow_down": blow_down}))[0]


@overload
def cm(label: Label, disc: int, *, model: str | None = None) -> results.Locus: ...
@overload
def cm(label: Label, *, rational: Literal[True], model: str | None = None) -> List[results.Locus]: ...
def cm(label: Label, disc: int | None = None, *, rational: bool = False, model: str | None = None) -> Any:
    """The CM points of a discriminant; or the rational ones, as a locus for each discriminant."""
    return _about(results.Locus, "cm", label, many=rational, disc=disc, rational=rational, model=model)


def expansion(label: Label, terms: int | None = None) -> results.Expansion:
    """A basis of the differentials, as power series at a CM point."""
    return _all(results.Expansion, Call("expansion", [_label(label)], {"terms": terms}))[0]


def info(label: Label, *, jacobian: bool = False, geometry: bool = False) -> results.Info:
    """The genus, the fixed points and the quotients; on request the Jacobian, the gonality and the automorphisms."""
    return cast(results.Info, _about(results.Info, "info", label, jacobian=jacobian, geometry=geometry))


def points(label: Label, *, height: int | None = None, prove: bool = False, model: str | None = None) -> results.Points:
    """The local points and the rational points."""
    return cast(results.Points, _about(results.Points, "points", label, height=height, prove=prove, model=model))


def count(label: Label, q: int, *, weil: bool = False) -> results.Count:
    """The number of points over the field of q elements, and on request the Weil polynomial."""
    return _all(results.Count, Call("count", [_label(label), number(operator.index(q))], {"weil": weil}))[0]


def list(
    *, max_level: int | None = None, genus: int | None = None, star_genus: int | None = None, quotients: bool = False
) -> List[results.Listed]:
    """The curves up to a level, or all those of a genus. Each serves as a label."""
    options = {"max_level": max_level, "genus": genus, "star_genus": star_genus, "quotients": quotients}
    return _all(results.Listed, Call("list", [], options))


def _given(equation: str | Model | results.Equation) -> str:
    return str(equation.model if isinstance(equation, results.Equation) else equation)


def verify(label: Label, equation: str | Model | results.Equation) -> results.Verification:
    """Whether an equation is a curve. Of a result of `equation`, every field is checked. A wrong one is no error."""
    text = json.dumps(equation.json) if isinstance(equation, results.Equation) else _given(equation)
    return _all(results.Verification, Call("verify", [_label(label)], {"file": "-"}, text))[0]


def identify(equation: str | Model | results.Equation, *, max_level: int | None = None) -> List[results.Verification]:
    """The Shimura curves that an equation is."""
    call = Call("identify", [], {"file": "-", "max_level": max_level}, _given(equation))
    return _all(results.Verification, call)


def map(
    source: Label, target: Label, *, degeneracy: int | None = None, point: object = None, model: str | None = None
) -> results.CurveMap:
    """The map to a quotient or to a lower level, or the image of a point under it."""
    argument = None if point is None else _point(point, source, model)
    options = {"degeneracy": degeneracy, "point": argument, "model": model}
    return _all(results.CurveMap, Call("map", [_label(source), _label(target)], options))[0]


def hecke(label: Label, prime: int) -> results.ModularPolynomial:
    """The modular polynomial of a curve that is a line."""
    return _all(results.ModularPolynomial, Call("hecke", [_label(label)], {"prime": prime}))[0]


def igusa(label: Label) -> List[results.Igusa]:
    """The map to the moduli of abelian surfaces, for each polarisation."""
    return _all(results.Igusa, Call("igusa", [_label(label)]))


def surface(label: Label, point: object) -> List[results.Surface]:
    """The abelian surface at a rational point, for each polarisation."""
    return _all(results.Surface, Call("surface", [_label(label)], {"point": _point(point, label)}))
