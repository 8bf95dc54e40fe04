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

use super::hecke_character::HeckeCharacter;
use super::integrals::{Germ, Integrals};
use crate::arith::padic::{Generator, Local, PadicAlgebra};
use crate::arith::small;
use crate::arith::ternary::{self, Matrix, Vector, apply};
use crate::quaternion::embedding::Locus;
use crate::quaternion::ideal::LeftIdeal;
use crate::quaternion::order::Quaternion;
use crate::uniformisation::points::representative;
use crate::uniformisation::precision::{Fault, Trial};

/// The point of one ideal class.
struct ClassPoint {
    germ: Germ,
    /// The value of Psi at the ideal.
    weight: Local,
    /// The generators of which the ideal is a product, each with its transport.
    path: Vec<(i64, Matrix)>,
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
    classes: Vec<ClassPoint>,
    pub conductors: Vec<i64>,
    /// Those of weight t, and those of weight 2t.
    pub periods: [Vec<Period>; 2],
    /// They are distinct points of the star curve.
    pub samples: Vec<Sample>,
    sampled: HashSet<(usize, Vector)>,
}

/// For each weight and differential, a sum of Taylor coefficients.
type Sums = [Vec<Local>; 2];

fn add_multiple(total: &mut Vec<Local>, sign: i64, terms: impl Iterator<Item = Local>) {
    let terms = terms.map(|term| if sign < 0 { -&term } else { term });
    if total.is_empty() {
        total.extend(terms);
    } else {
        total.iter_mut().zip(terms).for_each(|(sum, term)| *sum = &*sum + term);
    }
}

impl<'a> HeckeOrbit<'a> {
    /// The points of conductor 1, where `generator` is that of the maximal order.
    pub fn new(integrals: &'a Integrals<'a>, character: &'a HeckeCharacter, generator: &Generator) -> Trial<Self> {
        let (atlas, graph) = (integrals.atlas, integrals.atlas.graph);
        let embedding = |vertex: usize| {
            Some((vertex, *Locus::whole(character.order).vectors(&graph.vertices[vertex].order, graph.level).first()?))
        };
        let (vertex, vector) =
            (0..graph.vertices.len()).find_map(embedding).ok_or(Fault::Contradiction("a CM locus has no point"))?;
        let start = ClassPoint {
            germ: Germ::new(atlas, vertex, vector, generator),
            weight: generator.integer(1),
            path: Vec::new(),
        };
        let mut classes = vec![start];
        for step in &character.generators {
            let [real, imaginary] = [&step.value.real, &step.value.imaginary].map(|part| atlas.field().rational(part));
            let value = generator.root().scaled(&imaginary?).plus_scalar(&real?);
            for index in 0..classes.len() * (step.order - 1) {
                let ClassPoint { germ, weight, path } = &classes[index];
                let element = Quaternion { trace: (-step.ideal.b).into(), pure: germ.vector };
                let isogeny =
                    graph.isogeny(germ.vertex, LeftIdeal { generator: element, norm: step.ideal.a.into() })?;
                let path = [&path[..], &[(step.ideal.a, isogeny.transport)]].concat();
                classes.push(ClassPoint { germ: germ.along(atlas, &isogeny), weight: weight * &value, path });
            }
        }
        let mut orbit = Self {
            integrals,
            character,
            classes,
            conductors: Vec::new(),
            periods: Default::default(),
            samples: Vec::new(),
            sampled: HashSet::new(),
        };
        let own = |class: &ClassPoint| {
            let mut sums = Sums::default();
            orbit.add_point(&mut sums, 1, &integrals.jets(&class.germ, 2 * character.weight)?);
            Ok(sums)
        };
        let sums = orbit.classes.iter().map(own).collect::<Trial<Vec<Sums>>>()?;
        orbit.add_periods(1, &sums);
        Ok(orbit)
    }

    fn add_point(&self, sums: &mut Sums, sign: i64, jets: &[Vec<Local>]) {
        for (multiple, total) in (1..).zip(sums) {
            add_multiple(total, sign, jets.iter().map(|jet| jet[multiple * self.character.weight - 1].clone()));
        }
    }

    /// Adds the periods of one conductor, from the sum above each class.
    fn add_periods(&mut self, conductor: i64, sums: &[Sums]) {
        self.conductors.push(conductor);
        for (index, periods) in self.periods.iter_mut().enumerate() {
            let weighted = self.classes.iter().zip(sums).map(|(class, sums)| {
                let weight = class.weight.pow(index + 1);
                sums[index].iter().map(|sum| sum * &weight).collect()
            });
            let weighted: Vec<Vec<Local>> = weighted.collect();
            for genus in self.character.genus_characters() {
                let mut values = Vec::new();
                for (class, terms) in self.classes.iter().zip(&weighted) {
                    let sign = class.path.iter().map(|&(norm, _)| small::kronecker(genus, norm)).product();
                    add_multiple(&mut values, sign, terms.iter().cloned());
                }
                periods.push(Period {
                    conductor,
                    twist: genus * if conductor % 4 == 1 { conductor } else { -conductor },
                    values,
                });
            }
        }
    }

    /// Adds the points of the next prime conductor.
    pub fn extend(&mut self) -> Trial<()> {
        let (atlas, graph) = (self.integrals.atlas, self.integrals.atlas.graph);
        let avoided = [2, graph.discriminant, graph.level, self.character.order.discriminant].into_iter();
        let avoided: Vec<i64> = avoided.chain(self.character.generators.iter().map(|step| step.ideal.a)).collect();
        let is_new = |q: &i64| avoided.iter().all(|n| n % q != 0) && !self.conductors.contains(q);
        let q = small::primes().find(is_new).expect("there are infinitely many primes");
        let symbol = |n: i128| small::kronecker((n % i128::from(q)) as i64, q);
        let first = graph.vertices[self.classes[0].germ.vertex].order.form.isotropic_lines(q)[0];

        let mut sums: Vec<Sums> = Vec::new();
        for class in &self.classes {
            // Each transport multiplies the reference by its norm, which gives the character of q at the ideal.
            let reference =
                class.path.iter().fold(first, |r, (_, transport)| apply(&r, transport).map(|c| c % i128::from(q)));
            let (order, mut sum) = (&graph.vertices[class.germ.vertex].order, Sums::default());
            for line in order.form.isotropic_lines(q) {
                let is_reference = symbol(order.form.pairing(&line, &reference)) == 0;
                let sign = match is_reference {
                    true => symbol(2 * order.form.pairing(&class.germ.vector, &reference)),
                    false => {
                        symbol(order.form.pairing(&class.germ.vector, &line))
                            * symbol(order.form.pairing(&line, &reference))
                    }
                };
                if sign == 0 {
                    continue;
                }
                let germ =
                    class.germ.along(atlas, &graph.isogeny(class.germ.vertex, LeftIdeal::of_line(order, line, q))?);
                let jets = self.integrals.jets(&germ, 2 * self.character.weight)?;
                self.add_point(&mut sum, sign, &jets);
                let [own, conjugate] =
                    [germ.vector, ternary::negated(&germ.vector)].map(|v| representative(graph, germ.vertex, &v));
                if self.sampled.insert(own.min(conjugate)) {
                    self.samples.push(Sample { jets, degree: if own == conjugate { 1 } else { 2 } });
                }
            }
            sums.push(sum);
        }
        self.add_periods(q, &sums);
        Ok(())
    }
}
