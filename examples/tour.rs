//! An equation, a special fibre, some CM points and a verdict: `cargo run --example tour -- 35/5`.

use shimura::{Curve, Fibre, Solver};

fn main() -> shimura::Result<()> {
    let curve: Curve = std::env::args().nth(1).as_deref().unwrap_or("39").parse()?;
    let solver = Solver::default();

    let solution = solver.solve(&curve)?;
    println!("{curve} has genus {}, and this model is {}: {}", solution.genus(), solution.status(), solution.model());

    let prime: i64 = (2..).find(|p| curve.discriminant() % p == 0).expect("D is above 1");
    let thicknesses: Vec<usize> = Fibre::new(&curve, prime)?.nodes().iter().map(|node| node.thickness).collect();
    println!("its nodes at {prime} have thicknesses {thicknesses:?}");

    for discriminant in [-3, -4, -7, -8] {
        for point in solver.cm_points(&curve, discriminant)?.points() {
            println!("a CM point of discriminant {discriminant} has the residue field of {}", point.field());
        }
    }

    println!("y^2 = x^8 + 1 is {}", solver.verify(&curve, "y^2 = x^8 + 1")?.verdict());
    Ok(())
}
