//! The definitions of the terms and symbols in an explanation. Each is given after the first step that uses it.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use crate::solve::Method;

/// A definition is broken into lines of at most so many characters.
const WIDTH: usize = 116;

#[derive(Serialize)]
pub struct Term {
    term: &'static str,
    meaning: &'static str,
    /// A text uses the term if it holds one of these, which are parted by `|`.
    #[serde(skip)]
    marks: &'static str,
}

const fn term(term: &'static str, marks: &'static str, meaning: &'static str) -> Term {
    Term { term, meaning, marks }
}

#[rustfmt::skip]
const GENERAL: &[Term] = &[
    term("X_0^D(N)/W", "X_0^", "the Shimura curve of the Eichler order of level N in the indefinite quaternion algebra \
        over Q of discriminant D, modulo a group W of Atkin-Lehner involutions; N = 1 is not written"),
    term("w_m", "w_", "the Atkin-Lehner involution of a divisor m of DN that is prime to DN/m; w_1 is the identity"),
    term("star curve", "star curve|star line|star map", "the quotient by all the w_m; in genus 0 it is the star line"),
    term("Eichler order", "X_0^", "an intersection of two maximal orders; its level is its index in either"),
    term("definite algebra", "definite algebra", "the quaternion algebra over Q that is ramified at infinity and at \
        the primes of D/p, where p is the prime of D at which the curve is uniformised"),
    term("type", " type", "an isomorphism class of orders"),
    term("mass formula", "mass formula", "Eichler's value for the sum of 1/(number of units) over the ideal classes; \
        reaching it shows that none is missing"),
    term("Gross lattice", "Gross lattice", "the elements of trace 0 in Z + 2E, for a quaternion order E. It determines \
        E, and is shown by the Gram matrix of the reduced norm"),
    term("CM point", "CM |optimal embedding|pole at discriminant", "a point whose abelian surface has complex \
        multiplication by an imaginary quadratic order. A negative discriminant names that order, and its CM points"),
    term("class number", "class number", "the order of Pic(R), the group of classes of invertible ideals of a quadratic \
        order R"),
    term("optimal embedding", "embedding", "an embedding of a quadratic order into a quaternion order that extends \
        to no larger quadratic order; up to conjugacy these are the CM points"),
    term("character", "character", "a homomorphism from the group of the w_m to {1, -1}"),
    term("tail", " tail", "the power series that sums, in the coordinate of a vertex, all the terms of a sum over the \
        p-adic uniformising group whose poles lie beyond one edge"),
    term("recognised", "recognised", "found as the smallest fraction with the known p-adic digits; the bits to spare \
        are those that the fraction explains beyond its own size"),
    term("Shimura reciprocity", "reciprocity", "the law by which Galois acts on CM points through ideal classes"),
    term("canonical curve", "canonical curve", "the image of the curve under a basis x0, x1, ... of its differentials, \
        in the projective space P^(genus - 1)"),
    term("t", "From t to x|coordinate is t", "the coordinate on the star line, the same for every quotient of X_0^D(N)"),
    term("z, z1, z2, ...", "z^2 = t|: z^2|acts trivially", "square roots of polynomials in t; each gives a double cover of the \
        star line"),
    term("x, y", "y^2|y1^2|coordinate x", "the affine coordinates of an equation; several y are numbered y1, y2, ..."),
    term("trace formula", "trace formula", "Eichler's formula for the traces of the Hecke operators, which gives the \
        genus and the numbers of points from class numbers alone"),
    term("F_p, F_(p^2)", "F_p|F_(", "the fields with p and p^2 elements"),
    term("good reduction", "good outside|Good reduction", "the curve has a model that stays smooth modulo the prime"),
    term("Q_p", "Q_", "the field of p-adic numbers"),
    term("bad fibres", "bad fibres", "the reductions at the primes of D, which the graph of orders predicts"),
    term("twist by w_m", "their twists|labels:", "the curve that becomes this one over a quadratic extension, whose \
        Galois group acts through w_m; its numbers of points tell which m an involution has"),
    term("Hilbert function", "Hilbert function", "the dimension of the forms of each degree, modulo the equations"),
];

#[rustfmt::skip]
const INDEX_FORM: &[Term] = &[
    term("hyperelliptic involution", "hyperelliptic involution", "one whose quotient has genus 0. The curve is then \
        y^2 = F(x)"),
    term("Weierstrass points", "Weierstrass point", "the fixed points of that involution, which are the roots of F; each \
        is named by its CM discriminant"),
    term("p[d]", "p[", "the irreducible factor of F whose roots have CM by the order of discriminant d"),
    term("lifted", "lifted", "found as a double cover of a quotient whose equation is known"),
    term("R", "R of discriminant|R + e I", "the quadratic order of the CM point. It is ramified or inert as the prime \
        of the step is in it"),
    term("Pic(R)", "Pic(R)", "its class group, which permutes the CM points"),
    term("O", "O = R", "a maximal order of the indefinite algebra of discriminant D, with an optimal embedding of R"),
    term("S", "S = R", "a maximal order of the definite algebra that is ramified at the prime of the step, with an \
        optimal embedding of R: the endomorphisms of a supersingular elliptic curve"),
    term("End(O (x)_R S)", "(x)_R", "the endomorphisms of Ribet's bimodule, the tensor product of O and S over R. They \
        are those of the reduction of the CM point, and tell where it lands"),
    term("j, e, I", "R + e I", "the algebra is K + jK, where K is the field of R and j conjugates it; e is j plus an \
        element of K, and I = <a, b> is the ideal of R with the Z-basis a, b"),
    term("reduced discriminant", "reduced discriminant", "the discriminant of the algebra times the level of the order"),
    term("component, node", "component", "the fibre at a prime of D is a union of projective lines, numbered from 0. \
        They cross at nodes, and `node 0 - 1` joins the lines 0 and 1"),
    term("thickness", "thickness", "the n in the local equation uv = p^n of a node"),
    term("blown down", "blown down", "with the components contracted that meet the rest in at most two points"),
    term("points at infinity", "points at infinity", "the two points above x = infinity. They meet modulo the primes of \
        the leading coefficient of F, and each meeting gives a power of its prime to that of one factor"),
    term("ring class field", "ring class field", "the abelian extension of the field of R with group Pic(R), over which \
        the CM points are defined"),
    term("Res", "Res(", "the resultant of two polynomials"),
    term("index form", "Index forms", "the form whose value at an algebraic integer a is the index of Z[a] in the ring \
        of integers. Solving it gives every candidate: a polynomial with the right field and discriminant"),
    term("r", "r + x", "any integer"),
    term("survivor", "survivor", "an equation whose factors also have the right resultants"),
    term("z", "conic z^2", "the coordinate of the conic X_0^D/<w_D> over the x-line of the quotient"),
];

#[rustfmt::skip]
const STAR_LINE: &[Term] = &[
    term("the graph at p", "The graph at", "the Bruhat-Tits tree of PGL_2(Q_p) modulo the group that uniformises the star \
        curve. A vertex is a type of orders, and an automorphism is one of that order"),
    term("edge to v (w_m)", "edges to", "an orbit of the p + 1 neighbouring orders, which have the type v. Identifying \
        one with the order of v acts on the curve as w_m. Each edge is listed from both ends"),
    term("s", "coordinate s", "the coordinate on the star line that three sets of CM points fix: it is infinite at the \
        first, and has the means 0 and 1 over the others"),
    term("reduced coordinate", "reduced coordinate", "one in which the branch loci have small coefficients"),
    term("branch locus", "branch loci", "the images on the star line of the fixed points of w_m with one CM \
        discriminant, given by the polynomial in t that vanishes there"),
    term("twist", "twists", "the constant factor in the equation of a double cover, which its branch loci leave open"),
    term("fibre", "its fibres", "the field of the two points of a cover above that CM point; it is split if they are \
        rational"),
];

/// The terms that an explanation of a method may use. The steps of the expansions and of a proof define their own too.
pub fn of_method(method: Method) -> impl Iterator<Item = &'static Term> {
    let special = match method {
        Method::IndexForm => INDEX_FORM,
        Method::PAdic => STAR_LINE,
        Method::Auto | Method::Expansions => &[],
    };
    GENERAL.iter().chain(special)
}

impl Term {
    pub fn occurs_in(&self, text: &str) -> bool {
        self.marks.split('|').any(|mark| text.contains(mark))
    }
}

/// `term: meaning`, on indented lines.
impl Display for Term {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let mut line = format!("    {}:", self.term);
        for word in self.meaning.split(' ') {
            if line.len() + word.len() >= WIDTH {
                writeln!(out, "{}", std::mem::replace(&mut line, " ".repeat(7)))?;
            }
            line.extend([" ", word]);
        }
        out.write_str(&line)
    }
}
