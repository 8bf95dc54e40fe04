//! Writes the page of the manual that lists the hyperelliptic Shimura curves: `cargo run --example hyperelliptic`.

use shimura::{Curve, Model, Options, Solution, Solver};

/// Ogg's list of the hyperelliptic curves ends well below this level.
const LEVEL: i64 = 600;

/// Whether a model of genus above 1 is a double cover of a line or of a conic.
fn is_hyperelliptic(model: &Model) -> bool {
    match model {
        Model::Hyperelliptic { .. } => true,
        Model::FibreProduct { f } => f.len() == 2 && f[0].degree() <= 2,
        _ => false,
    }
}

/// Whether the star curve has genus 0. By Ogg's theorem it has for every hyperelliptic X_0^D(N).
fn is_over_a_line(curve: &Curve) -> bool {
    format!("{curve}/star").parse().and_then(|star: Curve| star.genus()) == Ok(0)
}

/// The page, in Markdown.
pub fn page() -> String {
    let mut options = Options::default();
    options.prove = true;
    let solver = Solver::new(options);
    let curves = (2..=LEVEL).flat_map(|d| (1..=LEVEL / d).filter_map(move |n| Curve::new(d, n, &[]).ok()));
    let solutions = curves.filter(is_over_a_line).filter_map(|curve| solver.solve(&curve).ok());
    let row = |solution: Solution| -> String {
        // The text form gives the factored equations after its heading.
        let text = solution.to_string();
        let equations: Vec<String> =
            text.lines().filter(|line| line.starts_with("  y")).map(|line| format!("`{}`", line.trim())).collect();
        format!(
            "| {} | {} | {} | {} | {} |\n",
            solution.curve(),
            solution.genus(),
            solution.status(),
            solution.method(),
            equations.join("<br>")
        )
    };
    let rows: Vec<String> =
        solutions.filter(|solution| solution.genus() > 1 && is_hyperelliptic(solution.model())).map(row).collect();
    format!(
        "# The {} hyperelliptic Shimura curves\n\n\
         These are the curves X_0^D(N) with D > 1 that are hyperelliptic over the algebraic closure, by their\n\
         labels `D.N`. One with two equations is a double cover of a conic that has no rational point.\n\
         `shimura equation LABEL --prove` adds the involutions and the minimal model, and gives the status below by\n\
         [the proof over a star line](proofs.md). Those marked index-form are also proved by Molina's method.\n\n\
         `make pages` writes this page, and a test keeps it true.\n\n\
         | label | genus | status | method | equation |\n|---|---|---|---|---|\n{}",
        rows.len(),
        rows.concat()
    )
}

fn main() {
    print!("{}", page());
}
