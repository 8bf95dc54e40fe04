//! What theory says about a curve: its genus, its real points, its involutions and its quotients; and which methods
//! apply to it.

use crate::arith::small::REAL_PLACE;
use crate::curve::Curve;
use crate::curve::genus::Ramification;
use crate::error::{Error, Result, fail, within_reach};
use crate::fibre::local_points;
use crate::geometry::Geometry;
use crate::index_form::Setting;
use crate::model::{Model, Shape};
use crate::quaternion::atkin_lehner::Involution;
use crate::solve::jacobian::Jacobian;
use crate::solve::rational_points::RationalPoints;
use crate::solve::{Method, Solver};
use crate::uniformisation::differentials::require_genus;
use crate::uniformisation::star_line::require_star_genus_zero;

/// With more independent involutions than this, only the quotients by one involution are listed.
const LISTED_RANK: usize = 5;

/// The invariants of a curve. It prints as the program's text output.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Info {
    /// The curve.
    pub curve: Curve,
    /// Its genus.
    pub genus: usize,
    /// The genus of its quotient by every involution.
    pub star_genus: usize,
    /// For each involution w_m, the m, and each discriminant of its fixed points with their number.
    pub fixed_points: Vec<(i64, Vec<(i64, usize)>)>,
    /// The proper quotients, with their genera. Of more than 32 involutions, only those by one or by all are listed.
    pub quotients: Vec<(Curve, usize)>,
    /// Each method, with the hypothesis that fails if it does not apply.
    pub methods: Vec<(Method, Option<String>)>,
    pub(crate) has_real_points: bool,
    /// In genus 1, what is known of the rational points of the model, or the limit that stands in the way.
    pub(crate) rational_points: Option<std::result::Result<(RationalPoints, Model), String>>,
    /// Empty at first. It is written with the rest once it is set, to the value of [`Solver::jacobian`].
    pub jacobian: Option<Jacobian>,
    /// The same for the value of [`Solver::geometry`].
    pub geometry: Option<Geometry>,
}

fn listed_quotients(curve: &Curve) -> Vec<Curve> {
    if curve.rank() - curve.group.rank() <= LISTED_RANK {
        return curve.quotients().split_off(1);
    }
    curve.remaining_involutions().into_iter().map(|w| curve.modulo(w)).chain([curve.star()]).collect()
}

fn refusal<T>(hypotheses: std::result::Result<T, impl ToString>) -> Option<String> {
    hypotheses.err().map(|refusal| refusal.to_string())
}

impl Solver {
    /// The hypotheses of the expansions.
    fn require_expansions(&self, curve: &Curve, ramification: &Ramification) -> Result<()> {
        require_genus(ramification.genus(&curve.group))?;
        if ramification.star_genus() == 0 && !self.family(curve)?.embeds_canonically(curve)? {
            fail!(OutOfReach, "over a star line the expansions give only canonical models, and {curve} has none");
        }
        Ok(())
    }

    /// The rational points of a curve of genus 1, with the checked model that they lie on.
    fn points_in_genus_one(&self, curve: &Curve) -> Result<(RationalPoints, Model)> {
        if let (Shape::Covers(form), ..) = self.checked(&*self.family(curve)?, curve)?
            && let Some(points) = self.rational_points(curve, &form)?
        {
            return Ok((points, form.model));
        }
        fail!(CheckFailed, "the model of {curve} does not have genus 1")
    }

    /// The genus, the real points, the fixed points and the quotients of a curve.
    ///
    /// ```
    /// let info = shimura::Solver::default().info(&"39".parse()?)?;
    /// assert_eq!(info.fixed_points[2], (39, vec![(-39, 4), (-156, 4)]));
    /// # Ok::<(), shimura::Error>(())
    /// ```
    ///
    /// # Errors
    /// In genus 1, if the model fails a check.
    pub fn info(&self, curve: &Curve) -> Result<Info> {
        Error::catch(|| {
            let ramification = Ramification::of(curve)?;
            let genus = ramification.genus(&curve.group);
            let fixed_points = |w: Involution| {
                let loci = ramification.fixed_on_quotient(&curve.group, w).into_iter();
                let loci =
                    loci.map(|fixed| (fixed.locus.order.discriminant, fixed.count as usize / curve.group.order()));
                (curve.divisor(w), loci.collect())
            };
            let with_genus = |quotient: Curve| (quotient.clone(), ramification.genus(&quotient.group));
            Ok(Info {
                curve: curve.clone(),
                genus,
                star_genus: ramification.star_genus(),
                fixed_points: curve.remaining_involutions().into_iter().map(fixed_points).collect(),
                quotients: listed_quotients(curve).into_iter().map(with_genus).collect(),
                methods: vec![
                    (Method::IndexForm, refusal(Setting::new(curve, &ramification))),
                    (Method::PAdic, refusal(require_star_genus_zero(curve, &ramification))),
                    (Method::Expansions, refusal(self.require_expansions(curve, &ramification))),
                ],
                has_real_points: local_points::has_points(curve, REAL_PLACE)? == Some(true),
                rational_points: (genus == 1).then(|| within_reach(self.points_in_genus_one(curve))).transpose()?,
                jacobian: None,
                geometry: None,
            })
        })
    }
}
