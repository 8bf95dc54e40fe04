//! Equations of Shimura curves X_0^D(N) and their Atkin-Lehner quotients.
//!
//! Name a [`Curve`], and ask a [`Solver`] for its [`Model`], for its CM points, or whether an equation is that curve.
//! A [`Fibre`] is the reduction of a curve at a prime that divides DN once.
//!
//! ```
//! use shimura::{Model, Solver, Status};
//!
//! let solution = Solver::default().solve(&"206".parse()?)?;
//! let Model::Hyperelliptic { f, .. } = solution.model() else { unreachable!("X_0^206 is hyperelliptic") };
//! assert_eq!((solution.genus(), f.degree(), solution.status()), (9, 20, Status::Verified));
//! # Ok::<(), shimura::Error>(())
//! ```
//!
//! Every curve of genus at most 40 is in reach of p-adic uniformisation, and so is every curve whose quotient by all the
//! involutions is a line. The model is [proved](Status::Proved) on [request](Options::prove), and
//! without one where the method of Molina, *Equations of hyperelliptic Shimura curves*, applies.
//!
//! ```
//! use shimura::{Model, Solver};
//!
//! let solution = Solver::default().solve(&"91".parse()?)?;
//! let Model::Canonical { genus, equations, .. } = solution.model() else { unreachable!("it is not hyperelliptic") };
//! assert_eq!((*genus, equations.len()), (7, 10));
//! # Ok::<(), shimura::Error>(())
//! ```
//!
//! The library prints nothing. It starts one thread, which owns PARI, and may be called from any other.

// The program names the library as any other user does.
extern crate self as shimura;

mod arith;
mod cli;
mod curve;
mod error;
mod export;
mod fibre;
mod geometry;
mod identify;
mod index_form;
mod info;
mod intersection;
mod limits;
mod linear;
mod maps;
mod memory;
mod model;
mod moduli;
mod number_field;
mod pari;
mod points;
mod progress;
mod proof;
mod quadratic;
mod quaternion;
mod reading;
mod solve;
mod stored;
mod uniformisation;
mod verify;

pub use arith::form::Form;
pub use arith::polynomial::Polynomial;
pub use arith::{Integer, Rational};
/// The allocator of the program, and no part of the library's interface.
#[doc(hidden)]
pub use cli::GuardedAllocator;
/// The entry point of the program, and no part of the library's interface.
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use curve::Curve;
pub use curve::census::{Census, CensusEntry};
pub use error::{Error, Result};
pub use export::explanation::Explanation;
pub use export::fibre::SpecialFibre;
pub use export::format::{Export, Format};
pub use export::points::RationalLoci;
pub use fibre::{Fibre, Node};
pub use geometry::{Automorphisms, Finding, Geometry, Gonality};
pub use identify::{Identification, Verdict, Verification};
pub use info::Info;
pub use maps::{CurveMap, MappedPoint, ModularPolynomial};
pub use model::Model;
pub use model::morphism::{Morphism, RationalFunction};
pub use model::point::{Coordinates, Point};
pub use moduli::{ModuliMap, Surface, SurfaceKind};
pub use number_field::Fraction;
pub use pari::version as pari_version;
pub use points::{Answer, Points, RationalPoint, Reason};
pub use progress::Progress;
pub use reading::files::read_text;
pub use reading::list::Listed;
pub use solve::count::{FieldSize, PointCount};
pub use solve::jacobian::{Jacobian, JacobianFactor};
pub use solve::kurihara::Reproduction;
pub use solve::{CmLocus, CmPoint, Method, ModelChoice, Options, Solution, Solver, Status};
pub use stored::Stored;
pub use uniformisation::differentials::power_series::{Differential, SeriesBasis};
pub use verify::Check;

/// Property tests run the same cases every time.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(39);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
