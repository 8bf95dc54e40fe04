//! Which Shimura curves an equation is.
//!
//! 1. The gonality bounds the level.
//! 2. A curve of positive genus has bad reduction at every prime of D, where the reduction of its Jacobian is a torus
//!    (Cerednik, Drinfeld). So no prime at which the given equations are smooth divides D.
//! 3. The quotients of the right genus are sieved by their numbers of points, from the trace formula.
//! 4. Those that are left are verified.

use super::sieve::Sieve;
use super::{Subject, Verdict, Verification};
use crate::curve::Curve;
use crate::curve::candidates::Candidates;
use crate::curve::genus::Ramification;
use crate::error::{Error, Result, fail};
use crate::model::given::GivenCurve;
use crate::quadratic::class_numbers::ClassNumberTable;
use crate::solve::Solver;
use crate::verify::Traces;
use crate::{limits, progress};

/// The result of a search for an equation among the Shimura curves.
#[derive(Clone, Debug)]
pub struct Identification {
    genus: usize,
    level: Option<i64>,
    searched: usize,
    matches: Vec<Verification>,
    lookalikes: Vec<Curve>,
    undecided: Vec<(Curve, Error)>,
}

impl Identification {
    /// The genus of the equation.
    pub fn genus(&self) -> usize {
        self.genus
    }

    /// The bound on DN up to which the curves were searched; None if the search took in every curve.
    pub fn level(&self) -> Option<i64> {
        self.level
    }

    /// The number of curves of this genus whose points were counted. The others were ruled out by their D.
    pub fn searched(&self) -> usize {
        self.searched
    }

    /// The curves that the equation is, or is consistent with, by increasing D and then N.
    pub fn matches(&self) -> &[Verification] {
        &self.matches
    }

    /// The curves that it is not, though they have as many points modulo each prime of the sieve.
    pub fn lookalikes(&self) -> &[Curve] {
        &self.lookalikes
    }

    /// The curves that passed the sieve and could not be compared with it, each with the reason.
    pub fn undecided(&self) -> &[(Curve, Error)] {
        &self.undecided
    }
}

/// The quotients of some genus of each of some curves.
pub(super) fn quotients_of_genus(curves: &[Curve], genus: usize) -> impl Iterator<Item = Vec<Curve>> {
    let largest = curves.iter().map(|curve| curve.discriminant() * curve.level()).max().unwrap_or(1);
    let table = ClassNumberTable::new(4 * largest as usize);
    curves.iter().map(move |top| {
        let ramification = Ramification::with_class_numbers(top, |order| Ok(table.get(order)));
        let ramification = ramification.expect("the table has every class number");
        let mut quotients = if ramification.star_genus() <= genus { top.quotients() } else { Vec::new() };
        quotients.retain(|curve| ramification.genus(&curve.group) == genus);
        quotients
    })
}

impl Solver {
    /// The Shimura curves that an equation is, among those with DN up to a level. Without one, every curve is searched
    /// if the genus is at most 4, and otherwise those with DN at most 10,000.
    ///
    /// ```
    /// let found = shimura::Solver::default().identify("y^2 = -2x^6 + 19x^4 - 24x^2 - 169", None)?;
    /// assert_eq!((found.matches()[0].curve().to_string(), found.level()), ("26".to_string(), None));
    /// # Ok::<(), shimura::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text is not an equation of a supported shape, or passes a limit. Finding no curve is no error.
    pub fn identify(&self, equation: &str, max_level: Option<i64>) -> Result<Identification> {
        Error::catch(|| self.search(&GivenCurve::read(equation)?, max_level))
    }

    fn search(&self, given: &GivenCurve, max_level: Option<i64>) -> Result<Identification> {
        let sieve = Sieve::new(given)?;
        let genus = sieve.genus;
        let max_level = max_level.unwrap_or(if genus <= limits::IDENTIFIED_GENUS {
            limits::LISTED_LEVEL
        } else {
            limits::IDENTIFIED_LEVEL
        });
        if max_level > limits::LISTED_LEVEL {
            fail!(OutOfReach, "the bound on DN is above the limit of {} for a search", limits::LISTED_LEVEL);
        }
        let Candidates { curves, is_complete } = Candidates::new(genus, max_level, |p| sieve.may_ramify(p));
        let mut result = Identification {
            genus,
            level: (!is_complete).then_some(max_level),
            searched: 0,
            matches: Vec::new(),
            lookalikes: Vec::new(),
            undecided: Vec::new(),
        };

        progress::stage(|| format!("counting the points of the curves of genus {genus}"));
        let mut survivors = Vec::new();
        for (index, quotients) in quotients_of_genus(&curves, genus).enumerate() {
            progress::advance(index, curves.len());
            let traces = Traces::default();
            result.searched += quotients.len();
            for curve in quotients {
                survivors.extend(sieve.passes(&curve, &traces)?.then_some(curve));
            }
        }

        for curve in survivors {
            match Subject::new(self, given.clone(), &curve).and_then(|subject| subject.against(&curve)) {
                Ok(verification) if verification.verdict() != Verdict::Wrong => result.matches.push(verification),
                Ok(_) => result.lookalikes.extend((genus > 0).then_some(curve)),
                Err(error) => result.undecided.push((curve, error)),
            }
        }
        Ok(result)
    }
}
