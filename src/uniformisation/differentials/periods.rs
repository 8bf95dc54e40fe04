//! Toric periods: sums of Taylor coefficients over the orbit of a CM point, weighted by a Hecke character.
//!
//! Let P have CM by the maximal order of K, and let a_m be the coefficient of w^(m - 1) dw in its natural parameter. For
//! a differential f over Q, a_m(f) is algebraic up to the m-th power of one p-adic period, and the Galois group moves it
//! along the class group (Shimura reciprocity). So for a genus character e of the order of conductor q, the sum over
//! its classes of Psi^(m/t) chi_e a_m(f) lies in Omega^(m/t) sqrt(e) K, for m = t and 2t, with one Omega for all q and e.
//!
//! The points of prime conductor q are the images of those of conductor 1 under the isogenies of degree q, which are
//! the isotropic lines modulo q that are not orthogonal to the vector v of the point. The genus character of q is the
//! Legendre symbol of B(v, n) B(n, r), for n on the line and a fixed isotropic vector r.

use std::collections::HashSet;

use super::hecke_character::{ClassGenerator, HeckeCharacter};
use super::integrals::{Germ, Integrals};
use crate::arith::padic::{Generator, Local, PadicAlgebra};
use crate::arith::small;
use crate::arith::ternary::{self, Matrix, Vector, apply};
use crate::quaternion::embedding::Locus;
use crate::quaternion::ideal::LeftIdeal;
use crate::quaternion::order::Quaternion;
use crate::uniformisation::charts::Atlas;
use crate::uniformisation::points::representative;
use crate::uniformisation::precision::{Fault, Trial};

/// The point of one ideal class.
#[derive(Clone)]
pub struct ClassPoint {
    pub germ: Germ,
    /// The value of Psi at the ideal.
    pub weight: Local,
    /// The generators of which the ideal is a product, each with its transport.
    path: Vec<(i64, Matrix)>,
}

/// The orbit of a point of conductor 1 under the class group.
pub struct ClassOrbit<'a> {
    atlas: &'a Atlas<'a>,
    pub character: &'a HeckeCharacter,
    generator: Generator,
    /// One for each class, the principal one first.
    pub points: Vec<ClassPoint>,
}

/// One weighted sum, for each differential.
pub struct Period {
    pub conductor: i64,
    /// The discriminant e of the genus character.
    pub twist: i64,
    pub values: Vec<Local>,
}

/// The first coefficients of each differential at a point without a stabiliser.
pub struct Sample {
    pub jets: Vec<Vec<Local>>,
    /// The points of the star curve that it stands for: 1, or 2 with its conjugate.
    pub degree: usize,
}

/// The part of the Hecke orbit of a CM point at which the differentials have been evaluated.
pub struct HeckeOrbit<'a> {
    integrals: &'a Integrals<'a>,
    pub character: &'a HeckeCharacter,
    classes: ClassOrbit<'a>,
    pub conductors: Vec<i64>,
    /// Those of weight t, and those of weight 2t.
    pub periods: [Vec<Period>; 2],
    /// They are distinct points of the star curve.
    pub samples: Vec<Sample>,
    sampled: HashSet<(usize, Vector)>,
}

/// A point, and the genus character of its conductor there.
pub struct OrbitPoint {
    pub class: usize,
    sign: i64,
    pub germ: Germ,
}

fn add_multiple(total: &mut Vec<Local>, sign: i64, terms: impl Iterator<Item = Local>) {
    let terms = terms.map(|term| if sign < 0 { -&term } else { term });
    if total.is_empty() {
        total.extend(terms);
    } else {
        total.iter_mut().zip(terms).for_each(|(sum, term)| *sum = &*sum + term);
    }
}

impl<'a> ClassOrbit<'a> {
    /// The orbit of the first point that is found, where `generator` is that of the maximal order.
    pub fn new(atlas: &'a Atlas<'a>, character: &'a HeckeCharacter, generator: &Generator) -> Trial<Self> {
        let graph = atlas.graph;
        let embedding = |vertex: usize| {
            Some((vertex, *Locus::whole(character.order).vectors(&graph.vertices[vertex].order, graph.level).first()?))
        };
        let (vertex, vector) =
            (0..graph.vertices.len()).find_map(embedding).ok_or(Fault::Contradiction("a CM locus has no point"))?;
        let germ = Germ::new(atlas, vertex, vector, generator);
        let start = ClassPoint { germ, weight: generator.integer(1), path: Vec::new() };
        let mut orbit = Self { atlas, character, generator: *generator, points: vec![start] };
        for step in &character.generators {
            for index in 0..orbit.points.len() * (step.order - 1) {
                orbit.points.push(orbit.translate(&orbit.points[index], step)?);
            }
        }
        Ok(orbit)
    }

    /// The point of the product of an ideal with a generator of the class group.
    pub fn translate(
        &self,
        ClassPoint { germ, weight, path }: &ClassPoint,
        step: &ClassGenerator,
    ) -> Trial<ClassPoint> {
        let [real, imaginary] =
            [&step.value.real, &step.value.imaginary].map(|part| self.generator.field.rational(part));
        let value = self.generator.root().scaled(&imaginary?).plus_scalar(&real?);
        let element = Quaternion { trace: (-step.ideal.b).into(), pure: germ.vector };
        let isogeny =
            self.atlas.graph.isogeny(germ.vertex, LeftIdeal { generator: element, norm: step.ideal.a.into() })?;
        let path = [&path[..], &[(step.ideal.a, isogeny.transport)]].concat();
        Ok(ClassPoint { germ: germ.along(self.atlas, &isogeny), weight: weight * &value, path })
    }

    /// 1, and then the primes that can serve as conductors.
    pub fn conductors(&self) -> impl Iterator<Item = i64> + use<> {
        let avoided = [2, self.atlas.graph.discriminant, self.atlas.graph.level, self.character.order.discriminant];
        let avoided =
            Vec::from_iter(avoided.into_iter().chain(self.character.generators.iter().map(|step| step.ideal.a)));
        [1].into_iter().chain(small::primes().filter(move |q| avoided.iter().all(|n| n % q != 0)))
    }

    /// An orbit of the class group of the order of one of those conductors.
    pub fn of_conductor(&self, q: i64) -> Trial<Vec<OrbitPoint>> {
        let classes = self.points.iter().enumerate();
        if q == 1 {
            return Ok(classes.map(|(class, point)| OrbitPoint { class, sign: 1, germ: point.germ.clone() }).collect());
        }
        let graph = self.atlas.graph;
        let symbol = |n: i128| small::kronecker((n % i128::from(q)) as i64, q);
        let first = graph.vertices[self.points[0].germ.vertex].order.form.isotropic_lines(q)[0];
        let mut points = Vec::new();
        for (class, ClassPoint { germ, path, .. }) in classes {
            // Each transport multiplies the reference by its norm, which gives the character of q at the ideal.
            let reference =
                path.iter().fold(first, |r, (_, transport)| apply(&r, transport).map(|c| c % i128::from(q)));
            let order = &graph.vertices[germ.vertex].order;
            for line in order.form.isotropic_lines(q) {
                let sign = match symbol(order.form.pairing(&line, &reference)) {
                    0 => symbol(2 * order.form.pairing(&germ.vector, &reference)),
                    sign => sign * symbol(order.form.pairing(&germ.vector, &line)),
                };
                if sign != 0 {
                    let isogeny = graph.isogeny(germ.vertex, LeftIdeal::of_line(order, line, q))?;
                    points.push(OrbitPoint { class, sign, germ: germ.along(self.atlas, &isogeny) });
                }
            }
        }
        Ok(points)
    }

    /// The periods whose weight is a multiple of t, from the points of one conductor and the jets at each.
    pub fn periods(&self, q: i64, multiple: usize, points: &[(OrbitPoint, Vec<Vec<Local>>)]) -> Vec<Period> {
        let mut sums: Vec<Vec<Local>> = vec![Vec::new(); self.points.len()];
        for (point, jets) in points {
            let terms = jets.iter().map(|jet| jet[multiple * self.character.weight - 1].clone());
            add_multiple(&mut sums[point.class], point.sign, terms);
        }
        for (class, sums) in self.points.iter().zip(&mut sums) {
            let weight = class.weight.pow(multiple);
            sums.iter_mut().for_each(|sum| *sum = &*sum * &weight);
        }
        let period = |genus: i64| {
            let mut values = Vec::new();
            for (class, terms) in self.points.iter().zip(&sums) {
                let sign = class.path.iter().map(|&(norm, _)| small::kronecker(genus, norm)).product();
                add_multiple(&mut values, sign, terms.iter().cloned());
            }
            Period { conductor: q, twist: genus * if q % 4 == 1 { q } else { -q }, values }
        };
        self.character.genus_characters().into_iter().map(period).collect()
    }
}

impl<'a> HeckeOrbit<'a> {
    /// The points of conductor 1, where `generator` is that of the maximal order.
    pub fn new(integrals: &'a Integrals<'a>, character: &'a HeckeCharacter, generator: &Generator) -> Trial<Self> {
        let mut orbit = Self {
            integrals,
            character,
            classes: ClassOrbit::new(integrals.atlas, character, generator)?,
            conductors: Vec::new(),
            periods: Default::default(),
            samples: Vec::new(),
            sampled: HashSet::new(),
        };
        orbit.extend()?;
        Ok(orbit)
    }

    /// Adds the points of the next conductor.
    pub fn extend(&mut self) -> Trial<()> {
        let q = self.classes.conductors().nth(self.conductors.len()).expect("there are infinitely many primes");
        let mut points = Vec::new();
        for point in self.classes.of_conductor(q)? {
            let jets = self.integrals.jets(&point.germ, 2 * self.character.weight)?;
            points.push((point, jets));
        }
        self.conductors.push(q);
        for (multiple, periods) in (1..).zip(&mut self.periods) {
            periods.extend(self.classes.periods(q, multiple, &points));
        }
        for (OrbitPoint { germ, .. }, jets) in points.into_iter().filter(|_| q > 1) {
            let [own, conjugate] = [germ.vector, ternary::negated(&germ.vector)]
                .map(|v| representative(self.integrals.atlas.graph, germ.vertex, &v));
            if self.sampled.insert(own.min(conjugate)) {
                self.samples.push(Sample { jets, degree: if own == conjugate { 1 } else { 2 } });
            }
        }
        Ok(())
    }
}
