//! Ternary quadratic forms Q(v) = v G v over Z: reduction, isometries and short vectors.
//!
//! A matrix is the list of its rows, and a linear map is the list of the images of the basis, so it acts on the right.
//! A Minkowski-reduced basis of a positive ternary lattice realises the successive minima, and two such bases differ
//! by a matrix with entries 0, 1 and -1 (Seeber). The least Gram matrix among them is therefore canonical.
//!
//! Every product of two entries goes through [`product`], which stops at 2^120. So no sum of a few of them overflows,
//! whether or not the crate was compiled with checks for that.

use std::array::from_fn;

use super::small;

pub type Vector = [i128; 3];
pub type Matrix = [Vector; 3];

pub const IDENTITY: Matrix = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

/// A product below 2^120 in size.
///
/// # Panics
/// If it is larger. The limits on DN keep it in range, and a breach must stop a curve, not falsify it.
#[inline]
pub fn product(a: i128, b: i128) -> i128 {
    // A product of two words is far quicker than one that is checked.
    if (a.unsigned_abs() | b.unsigned_abs()) >> 60 == 0 {
        return i128::from(a as i64).wrapping_mul((b as i64).into());
    }
    a.checked_mul(b).filter(|c| c.unsigned_abs() >> 120 == 0).expect("the quaternion arithmetic is within its range")
}

#[inline]
pub fn dot(u: &Vector, v: &Vector) -> i128 {
    product(u[0], v[0]) + product(u[1], v[1]) + product(u[2], v[2])
}

pub fn wedge(u: &Vector, v: &Vector) -> Vector {
    [[1, 2], [2, 0], [0, 1]].map(|[i, j]| product(u[i], v[j]) - product(u[j], v[i]))
}

/// a u + b v.
pub fn combination(a: i128, u: &Vector, b: i128, v: &Vector) -> Vector {
    from_fn(|i| product(a, u[i]) + product(b, v[i]))
}

pub fn negated(v: &Vector) -> Vector {
    v.map(|entry| -entry)
}

pub fn content(v: &Vector) -> i128 {
    fn gcd(a: i128, b: i128) -> i128 {
        if b == 0 { a.abs() } else { gcd(b, a % b) }
    }
    gcd(gcd(v[0], v[1]), v[2])
}

/// The image of a vector under a linear map.
pub fn apply(v: &Vector, map: &Matrix) -> Vector {
    from_fn(|j| dot(v, &[map[0][j], map[1][j], map[2][j]]))
}

/// The map that applies `first`, then `second`.
pub fn compose(first: &Matrix, second: &Matrix) -> Matrix {
    first.map(|row| apply(&row, second))
}

pub fn determinant(m: &Matrix) -> i128 {
    dot(&m[0], &wedge(&m[1], &m[2]))
}

pub fn adjugate(m: &Matrix) -> Matrix {
    let columns = [wedge(&m[1], &m[2]), wedge(&m[2], &m[0]), wedge(&m[0], &m[1])];
    from_fn(|i| from_fn(|j| columns[j][i]))
}

/// The multiple modulo a prime whose first non-zero coordinate is 1.
pub fn line(vector: &Vector, prime: i64) -> Vector {
    let residues = vector.map(|entry| entry.rem_euclid(prime.into()) as i64);
    let scale = small::inverse_modulo(residues.into_iter().find(|&r| r != 0).unwrap_or(1), prime);
    residues.map(|residue| (residue * scale % prime).into())
}

/// A ternary form, by its Gram matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TernaryForm(pub Matrix);

impl TernaryForm {
    pub fn pairing(&self, u: &Vector, v: &Vector) -> i128 {
        dot(&apply(u, &self.0), v)
    }

    pub fn value(&self, v: &Vector) -> i128 {
        self.pairing(v, v)
    }

    /// The form in another basis.
    pub fn restricted(&self, basis: &Matrix) -> Self {
        Self(compose(basis, &self.0).map(|row| basis.map(|v| dot(&row, &v))))
    }

    /// A Minkowski-reduced basis of the sublattice with the given basis; the form is positive.
    fn minkowski_basis(&self, mut basis: Matrix) -> Matrix {
        loop {
            basis.sort_by_cached_key(|v| self.value(v));
            let before = basis;
            for (i, j) in [(1, 0), (2, 1), (2, 0)] {
                let (pairing, norm) = (self.pairing(&basis[i], &basis[j]), self.value(&basis[j]));
                if 2 * pairing.abs() > norm {
                    basis[i] = combination(1, &basis[i], -(2 * pairing + norm).div_euclid(2 * norm), &basis[j]);
                }
            }
            if basis == before {
                let diagonals = [[1, 1, 1], [1, -1, 1], [-1, 1, 1], [-1, -1, 1]].map(|v| apply(&v, &basis));
                match diagonals.into_iter().find(|v| self.value(v) < self.value(&basis[2])) {
                    Some(shorter) => basis[2] = shorter,
                    None => return basis,
                }
            }
        }
    }

    /// All the positively oriented bases of a sublattice in which this positive form has its canonical Gram matrix.
    pub fn canonical_bases(&self, sublattice: Matrix) -> Vec<Matrix> {
        let reduced = self.minkowski_basis(sublattice);
        let form = self.restricted(&reduced);
        let mut minima: [Vec<Vector>; 3] = Default::default();
        for v in (14..27).map(|code| [code / 9 - 1, code / 3 % 3 - 1, code % 3 - 1]) {
            let value = form.value(&v);
            (0..3).filter(|&i| value == form.0[i][i]).for_each(|i| minima[i].extend([v, negated(&v)]));
        }
        let orientation = determinant(&reduced).signum();
        let (mut least, mut bases) = (Vector::from([i128::MAX; 3]), Vec::new());
        for u in &minima[0] {
            for v in &minima[1] {
                for w in minima[2].iter().filter(|w| dot(&wedge(u, v), w) == orientation) {
                    let key = [form.pairing(u, v), form.pairing(u, w), form.pairing(v, w)];
                    if key < least {
                        least = key;
                        bases.clear();
                    }
                    if key == least {
                        bases.push([*u, *v, *w]);
                    }
                }
            }
        }
        bases.iter().map(|basis| compose(basis, &reduced)).collect()
    }

    /// The p + 1 points of the conic Q = 0 modulo p, sorted, for the Gross lattice of an order that is split at p.
    pub fn isotropic_lines(&self, prime: i64) -> Vec<Vector> {
        let p = i128::from(prime);
        let affine = (0..p).flat_map(|y| (0..p).map(move |z| [1, y, z]));
        let mut plane = affine.chain((0..p).map(|z| [0, 1, z])).chain([[0, 0, 1]]).filter(|v| self.value(v) % p == 0);
        let mut lines: Vec<Vector> = if p == 2 {
            plane.collect()
        } else {
            // Project from one point onto a line that misses it.
            let point = plane.next().expect("a conic over a finite field has a point");
            let pivot = point.iter().position(|&entry| entry != 0).expect("a point is not zero");
            let (u, v) = (IDENTITY[(pivot + 1) % 3], IDENTITY[(pivot + 2) % 3]);
            let second = |w: Vector| combination(self.value(&w) % p, &point, -2 * self.pairing(&point, &w) % p, &w);
            (0..p).map(|t| combination(1, &u, t, &v)).chain([v]).map(|w| line(&second(w), prime)).collect()
        };
        lines.sort_unstable();
        lines
    }

    /// All the vectors on which this positive form takes a value.
    pub fn vectors_of_norm(&self, norm: i128) -> Vec<Vector> {
        // With minors m, and sums of squares: a m22 Q = m22 (ax + g01 y + g02 z)^2 + (m22 y - m12 z)^2 + a det z^2.
        let (g, minors) = (&self.0, adjugate(&self.0));
        let (a, m22, m12, volume) = (g[0][0], minors[2][2], minors[1][2], determinant(g));
        let height = (product(norm, m22) / volume).isqrt();
        let mut vectors = Vec::new();
        for z in -height..=height {
            let room = product(a, norm * m22 - volume * z * z);
            let width = room.isqrt();
            let centre = product(m12, z);
            for y in -(width - centre).div_euclid(m22)..=(width + centre).div_euclid(m22) {
                let square = (room - (m22 * y - centre).pow(2)) / m22;
                let root = square.isqrt();
                if root * root == square {
                    let numerators = [root, -root].map(|r| r - product(g[0][1], y) - product(g[0][2], z));
                    let distinct = &numerators[..if root == 0 { 1 } else { 2 }];
                    vectors.extend(distinct.iter().filter(|&n| n % a == 0).map(|n| [n / a, y, z]));
                }
            }
        }
        vectors
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn bases() -> impl Strategy<Value = Matrix> {
        any::<[[i8; 3]; 3]>()
            .prop_map(|m| m.map(|row| row.map(|entry| i128::from(entry % 4))))
            .prop_filter("singular", |m| determinant(m) != 0)
    }

    #[test]
    fn a_product_out_of_range_is_a_bug_and_no_value() {
        // The sum is below 2^127, so the compiler's own check, if there is one, lets it pass.
        let square = |bits: u32| crate::Error::catch(|| Ok(dot(&[1 << bits; 3], &[-1 << bits; 3])));
        assert_eq!(square(59), Ok(-3 << 118));
        assert!(matches!(square(61), Err(crate::Error::Bug(_))));
    }

    proptest! {
        #![proptest_config(crate::seeded(512))]

        #[test]
        fn the_canonical_form_ignores_the_basis(basis in bases(), shears in any::<[i8; 6]>()) {
            let form = TernaryForm(IDENTITY).restricted(&basis);
            let mut other = IDENTITY;
            for (step, &shear) in shears.iter().enumerate() {
                other[step % 3] = combination(1, &other[step % 3], shear.into(), &other[(step + 1) % 3]);
            }
            let canonical = |start: Matrix| form.restricted(&form.canonical_bases(start)[0]);
            prop_assert_eq!(canonical(IDENTITY), canonical(other));
        }

        #[test]
        fn short_vectors_are_complete(basis in bases(), norm in 0..30i128) {
            let volume = determinant(&basis);
            let cube = (0..11i128.pow(3)).map(|code| [code / 121 - 5, code / 11 % 11 - 5, code % 11 - 5]);
            let inside = |v: &Vector| apply(v, &adjugate(&basis)).iter().all(|entry| entry % volume == 0);
            let expected = cube.filter(|v| dot(v, v) == norm && inside(v)).count();
            prop_assert_eq!(TernaryForm(IDENTITY).restricted(&basis).vectors_of_norm(norm).len(), expected);
        }
    }
}
