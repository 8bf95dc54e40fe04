//! What the bounds on the truncations of the tails assume of the charts, checked modulo p^2.
//!
//! Let u be the parameter of an edge. If the conditions here hold, the disc |u| < p arrives at the far vertex as the
//! residue disc that leads back. The other parameters of that vertex are then at most 1 on it, and so are its own terms
//! 1/(gz - a). By Cauchy's estimate, p^k divides the coefficient of u^k in each power of those parameters and in each
//! of those terms. That is the hypothesis on the operator and the seed under which n terms give n digits.

use std::collections::HashSet;

use crate::arith::padic::{Padic, PrecisionLoss};
use crate::arith::small;
use crate::uniformisation::charts::{Atlas, Homography};
use crate::uniformisation::precision::{Trial, require};

/// The entries a, b, c, d of an integral matrix modulo p^2.
fn residues(m: &Homography, p: i64) -> Result<[i64; 4], PrecisionLoss> {
    let residue = |entry: &Padic| Ok(entry.digits(1)?[0] as i64 % (p * p));
    let [[a, b], [c, d]] = &m.0;
    Ok([residue(a)?, residue(b)?, residue(c)?, residue(d)?])
}

/// Checks that the maps of an atlas move the residue discs as its graph says.
pub fn check(atlas: &Atlas) -> Trial<()> {
    let p = atlas.graph.prime;
    let determinant = |[a, b, c, d]: [i64; 4]| (a * d - b * c) % (p * p);

    // 1. At a vertex every map is invertible over Z_p, and each residue disc holds the pole of one parameter.
    for (symmetries, parameters) in atlas.symmetries.iter().zip(&atlas.parameters) {
        for map in symmetries.iter().chain(parameters) {
            require(determinant(residues(map, p)?) % p != 0, "a map at a vertex is singular modulo p")?;
        }
        let mut poles = HashSet::new();
        for parameter in parameters {
            let [_, _, c, d] = residues(parameter, p)?;
            poles.insert((c % p != 0).then(|| d * small::inverse_modulo(c, p) % p));
        }
        require(poles.len() == parameters.len() && poles.len() as i64 == p + 1, "two directions share a disc")?;
    }

    // 2. Along an edge, pu is a coordinate on the residue disc that leads back.
    for (index, edge) in atlas.graph.edges.iter().enumerate() {
        let entries = residues(&atlas.parameters[edge.target][edge.back].after(&atlas.arrival(index)), p)?;
        let [a, _, c, d] = entries.map(|entry| entry % p);
        require([a, c, d] == [0; 3] && determinant(entries) != 0, "an edge does not lead to a neighbour and back")?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::padic::PadicField;
    use crate::quaternion::graph::OrderGraph;
    use crate::uniformisation::precision::Fault;

    #[test]
    fn an_altered_atlas_is_refused() {
        for prime in [2, 7] {
            let graph = OrderGraph::new(14, 5, prime).unwrap();
            let field = PadicField::new(prime as u64, 2);
            let altered = |alter: fn(&mut Atlas)| {
                let mut atlas = Atlas::new(field, &graph).unwrap();
                alter(&mut atlas);
                check(&atlas)
            };
            assert_eq!(altered(|_| ()), Ok(()));
            let alterations: [fn(&mut Atlas); 4] = [
                |atlas| atlas.symmetries[0][0] = atlas.crossings[0].clone(),
                |atlas| atlas.parameters[0][1] = atlas.parameters[0][0].clone(),
                |atlas| atlas.parameters[0].swap(0, 1),
                |atlas| atlas.crossings[0] = atlas.symmetries[0][0].clone(),
            ];
            for alter in alterations {
                assert!(matches!(altered(alter), Err(Fault::Contradiction(_))));
            }
        }
    }
}
