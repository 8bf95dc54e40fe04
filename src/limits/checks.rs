//! Limits on the checks of equations.

/// The level DN for special fibres and for checks of equations.
pub const COMPUTED_LEVEL: i64 = 10_000_000;
/// The primes at which a linear map between two canonical models is sought.
pub const COMPARED_PRIME: i64 = 250;
/// The bits of p-adic precision beyond which such a map is not lifted again.
pub const LIFTED_BITS: usize = 8192;
/// The monomials of the highest degree among the given equations, when such a map is checked by substitution.
pub const SUBSTITUTED_MONOMIALS: usize = 2100;
/// The products of variables with a basis of one degree, in a proof that some forms vanish on no curve.
pub const SECTION_MONOMIALS: usize = 4000;
/// The height up to which a quartic is searched for a rational point, when a 2-descent leaves that open.
pub const POINT_HEIGHT: i64 = 100_000;
