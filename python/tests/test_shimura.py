"""The package against the real program, which `SHIMURA` names. The tests for Sage run where it can be imported."""

import doctest
import importlib.util
import math
import os
import signal
import subprocess
import unittest
from fractions import Fraction
from unittest import mock

import shimura
from shimura.polynomials import Polynomial, number
from shimura.record import integer

KINDS = ["6/2", "6", "14/7", "6.5/3", "35/5", "57", "91/91", "91/7", "91"]


def lies_on(model, point):
    if model.type == "canonical":
        return all(form(point) == 0 for form in model.equations)
    x, y = point
    return y**2 + model.h(x) * y == model.f(x)


class Commands(unittest.TestCase):
    def test_every_command_is_a_function(self):
        usage = subprocess.run([shimura.program.path(), "--help"], capture_output=True, text=True).stdout
        commands = {line.split()[0] for line in usage.split("Commands:\n")[1].split("\n\n")[0].splitlines()}
        self.assertEqual(
            {name for name in commands if not hasattr(shimura, name)}, {"gp", "completions", "man", "help"}
        )

    def test_every_field_is_an_attribute_and_every_result_displays(self):
        found = [shimura.equation(label, prove=label == "35/5") for label in KINDS] + [
            shimura.fibre(55, 5, blow_down=True),
            shimura.cm(39, -7),
            shimura.cm(39, -3),
            shimura.cm("91/7", -8),
            shimura.points("35/5"),
            shimura.expansion("91/91", 3),
            shimura.info("91/91", jacobian=True, geometry=True),
            shimura.count(26, 9, weil=True),
            shimura.list(max_level=6)[0],
            shimura.verify(26, "y^2 = 2x^6 - 19x^4 + 24x^2 + 169"),
            shimura.map("91/7", "91/star"),
            shimura.hecke("6/star", 5),
            *shimura.igusa(14),
            *shimura.surface("10/star", Fraction(-6, 5)),
        ]
        for result in found:
            self.assertEqual([name for name in result.json if not hasattr(result, name)], [])
            self.assertIn(result.label, repr(result))
            if isinstance(result, shimura.results.Fibre):
                self.assertTrue(result._repr_svg_().startswith("<svg") and result._repr_latex_() is None)
            else:
                latex = result._repr_latex_()
                self.assertTrue(f"X_0^{{{result.D}}}" in latex and latex.count("{") == latex.count("}"), latex)

    def test_the_examples_print_what_they_show(self):
        page = doctest.testfile(os.path.join(os.path.dirname(__file__), "../../docs/python.md"), module_relative=False)
        self.assertEqual([(run.failed, run.attempted > 0) for run in (page, doctest.testmod(shimura))], [(0, True)] * 2)

    def test_numbers_are_pythons(self):
        self.assertEqual(shimura.count("15.16/5", 13**5).points, 382088)
        self.assertEqual(shimura.cm("6/star", -19).points[0].coordinates, [Fraction(1024, 2187)])
        self.assertEqual(shimura.points(14).no_points_at, [0, 7])
        self.assertEqual(shimura.expansion("91/91", 2).differentials[0].coefficients[0].denominator, 1)
        self.assertEqual(integer(number(-(7**9000))), -(7**9000))
        self.assertEqual(Polynomial([-1, 0, 1, -12]).write(), "-12*x^3 + x^2 - 1")

    def test_a_model_is_read_back_as_it_prints(self):
        for label in KINDS:
            result = shimura.equation(label)
            self.assertEqual(
                [shimura.verify(label, given).verdict for given in (result, result.model)], ["isomorphic"] * 2
            )
        self.assertEqual([found.label for found in shimura.identify("[0, 1, 1, -7, 5]", max_level=100)], ["91/star"])

    def test_involutions_keep_points_on_the_curve(self):
        for label in ["91/91", "91/7"]:
            curve = shimura.equation(label)
            points = [point.coordinates for point in shimura.points(label, height=10).points]
            finite = [point for point in points if point[0] != math.inf and (point[0] or curve.genus == 3)]
            self.assertTrue(finite and all(lies_on(curve.model, curve.involutions[0](point)) for point in finite))
            self.assertFalse(lies_on(curve.model, [*finite[0][:-1], 1000]))

    def test_a_point_of_one_result_is_an_argument_of_another(self):
        for label, target in [("91/91", "91/star"), ("35/5", "35/star"), ("14/7", "14/star"), ("91/7", "91/star")]:
            for point in shimura.points(label, height=10).points:
                self.assertEqual(shimura.map(label, target, point=point).point.coordinates, point.coordinates)

    def test_errors_carry_the_message_of_the_program(self):
        for call, kind, message in [
            (lambda: shimura.equation(30), shimura.InvalidInput, "even number of distinct primes"),
            (lambda: shimura.equation(9998), shimura.OutOfReach, "the genus is 417"),
            (lambda: shimura.equation("--help"), shimura.InvalidInput, ""),
            (lambda: shimura.equation("6\0"), shimura.InvalidInput, "null"),
            (lambda: shimura.equation(6.10), shimura.InvalidInput, "not a float"),
            (lambda: shimura.equation(6, method="; true"), shimura.InvalidInput, "invalid value"),
            (lambda: shimura.certificate(9998), shimura.OutOfReach, "the genus is 417"),
            (lambda: shimura.verify(26, "y^2 = x^"), shimura.InvalidInput, "column"),
            (lambda: shimura.surface("14/star", [1]), shimura.InvalidInput, "a point is"),
        ]:
            self.assertRaisesRegex(kind, message, call)
        with mock.patch.dict(os.environ, SHIMURA="/no/such/program"):
            self.assertRaisesRegex(shimura.Error, "cannot start", shimura.equation, 6)


class Batches(unittest.TestCase):
    def test_a_batch_keeps_its_order_and_goes_on_past_a_failure(self):
        first, failure, last = shimura.batch(shimura.equation, iter([6, "30", shimura.info("35/w5")]))
        self.assertEqual((first.label, type(failure), failure.label), ("6", shimura.InvalidInput, "30"))
        self.assertEqual(last.export("gp"), shimura.equation("35/5").export("gp"))

    def test_an_interrupt_or_a_dropped_iterator_ends_the_program(self):
        children, start = [], subprocess.Popen

        def watched(*arguments, **options):
            children.append(start(*arguments, **options))
            return children[-1]

        def interrupt(*_):
            raise KeyboardInterrupt

        labels = [6] + ["6.467/2"] * 50
        with mock.patch("subprocess.Popen", watched):
            results = shimura.batch(shimura.equation, labels)
            self.assertEqual(next(results).genus, 0)
            del results
            previous = signal.signal(signal.SIGALRM, interrupt)
            signal.setitimer(signal.ITIMER_REAL, 0.3)
            self.assertRaises(KeyboardInterrupt, list, shimura.batch(shimura.equation, labels))
            signal.signal(signal.SIGALRM, previous)
        self.assertEqual([child.returncode for child in children], [-signal.SIGKILL] * 2)


@unittest.skipUnless(importlib.util.find_spec("sage"), "Sage is not installed")
class Sage(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        importlib.import_module(
            "passagemath_schemes" if importlib.util.find_spec("passagemath_schemes") else "sage.all"
        )

    def test_curves_are_sages_own(self):
        self.assertEqual(shimura.equation("91/star").sage().conductor(), 91)
        self.assertFalse(shimura.equation(6).sage().has_rational_point())
        self.assertEqual([shimura.equation(label).sage().genus() for label in ["26", "91/7"]], [2, 3])
        self.assertEqual(shimura.hecke("6/star", 5).sage().degrees(), (6, 6))

    def test_sage_accepts_every_point(self):
        loci = [("6/2", -24), (6, -4), ("14/7", -56), ("14/7", -11), (39, -7), ("91/91", -11), (57, -4), (91, -8)]
        for label, disc in loci:
            locus = shimura.cm(label, disc)
            degrees = [point.codomain().base_ring().degree() for point in locus.sage()]
            self.assertTrue(degrees and degrees == [point.degree for point in locus.points], label)

    def test_a_point_of_sage_has_the_image_of_the_point_that_it_came_from(self):
        for source, target in [("35/5", "35/star"), ("91/star", "91/star"), ("6/2", "6/star"), ("91/7", "91/star")]:
            finite = [point for point in shimura.points(source, height=10).points if point.x != "infinity"]
            self.assertTrue(finite, source)
            images = [shimura.map(source, target, point=point).json for point in (finite[-1], finite[-1].sage())]
            self.assertEqual(*images)
        foreign = shimura.points("91/star").points[0].sage()
        self.assertRaisesRegex(shimura.InvalidInput, "no rational point of", shimura.surface, "35/5", foreign)

    def test_the_siegel_forms_are_polynomials(self):
        forms = shimura.igusa("6/star")[0]
        self.assertEqual([f(2) for f in forms.sage()], [f([2]) for f in (forms.psi4, forms.psi6, forms.X10, forms.X12)])

    def test_maps_satisfy_the_equations_of_their_targets(self):
        maps = [shimura.equation(label).involutions[0] for label in KINDS[1:-1]]
        maps += [shimura.map(*pair).map for pair in [("91/91", "91/star"), ("91/7", "91/star"), ("57", "57/3")]]
        for morphism in (found.sage() for found in maps):
            ideal = morphism.domain().defining_ideal()
            self.assertTrue(any(image.numerator() not in ideal for image in morphism.defining_polynomials()))
            for equation in morphism.codomain().defining_polynomials():
                self.assertIn(equation(*morphism.defining_polynomials()).numerator(), ideal)
