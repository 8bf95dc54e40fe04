//! The file with which a referee repeats a proof in a stock gp: the claim, and then the scripts that check it.

use super::{character_label, heights, own_maps, tower_variables};
use crate::error::Result;
use crate::export::formula::{Notation::Program, coordinates, list};
use crate::export::gp::PREAMBLE;
use crate::model::Model;
use crate::model::covers::function::Map;
use crate::proof::{Proof, QuotientProof};
use crate::solve::Solution;

const TREE: &str = include_str!("../../../gp-scripts/tree.gp");
const TOWER: &str = include_str!("../../../gp-scripts/proof.gp");

/// What one kind of proof adds to the claim.
pub struct Witnessed {
    /// t, and the z of its covers.
    pub variables: Vec<String>,
    pub data: Vec<String>,
    pub scripts: &'static [&'static str],
}

/// A named vector with one entry on each line, under a comment.
pub fn table(comment: &str, name: &str, entries: impl IntoIterator<Item = String>) -> String {
    let entries: Vec<String> = entries.into_iter().collect();
    match &entries[..] {
        [] | [_] => format!("\\\\ {comment}\n{name} = [{}];", entries.concat()),
        _ => format!("\\\\ {comment}\n{name} = {{[\n  {}\n]}};", entries.join(",\n  ")),
    }
}

pub fn images(map: &Map, variables: &[String]) -> Vec<String> {
    [&map.x].into_iter().chain(&map.y).map(|function| Program.function(function, variables)).collect()
}

fn tower(proof: &QuotientProof, model: &Model) -> Witnessed {
    let claim = &proof.tower.claim;
    let variables = tower_variables(proof.covers.len());
    let [to_model, from_model] = own_maps(proof, model);
    let covers = proof.characters.iter().zip(&proof.covers);
    let covers =
        covers.map(|(&chi, f)| format!("[{}, {}]", character_label(&proof.curve, chi), Program.polynomial(f, "t")));
    let loci = claim.loci.iter().map(|locus| {
        let parts = locus.parts.iter().map(|part| Program.polynomial(&part.form.polynomial, "t"));
        format!("[{}, [{}]]", locus.order.discriminant, list(parts))
    });
    let change = &claim.change;
    let data = vec![
        format!("TOWER = [{}];", list(&variables)),
        table(
            "The double covers z^2 = f(t) of the star line, each as [the primes of its character, f].",
            "COVERS",
            covers,
        ),
        table("The map from those covers to the curve.", "TO_MODEL", images(&to_model, &variables)),
        table("Its inverse.", "FROM_MODEL", images(&from_model, &coordinates(model))),
        table("CM loci, each as [d, [the polynomial of its branch points, that of its other points]].", "LOCI", loci),
        "\\\\ t as a function of the coordinate s that the first three loci fix, and the locus that gives the twists."
            .into(),
        format!("CHANGE = [{}, {}; {}, {}];", change.a, change.b, change.c, change.d),
        format!("ANCHOR = {};", claim.anchor.discriminant),
    ];
    Witnessed { variables, data, scripts: &[TOWER] }
}

/// The certificate of the proof of a solution, unless gp could not check it.
pub fn certificate(solution: &Solution, proof: &Proof) -> Result<String> {
    let (curve, model) = (solution.curve(), solution.model());
    let Witnessed { variables, data, scripts } = match proof {
        Proof::Tower(proof) => tower(proof, model),
        Proof::Heights(proof) => heights::certificate::heights(proof, model)?,
        Proof::Tate(_) => heights::certificate::tate(),
    };
    let on_model = coordinates(model);
    let declarations = on_model.iter().chain(&variables[1..]).filter(|&name| name != "x");
    let declarations = declarations.map(|name| format!(" {name} = varhigher(\"{name}\");"));
    let equations = Program.equations(model).into_iter().map(|(left, right)| match &right[..] {
        "0" => left,
        _ => format!("{left} - ({right})"),
    });
    let involutions = solution.involutions().into_iter().map(|(m, w)| format!("[{m}, [{}]]", list(Program.images(&w))));
    let mut lines = vec![
        format!("\\\\ A proof of the equations of {}, from shimura {}.", curve.name(), env!("CARGO_PKG_VERSION")),
        "\\\\ Run it with: gp -q -f FILE < /dev/null".into(),
        "\\\\ It exits with status 0 if every step holds, with 1 if one fails, and with 2 if gp itself stops.\n".into(),
        PREAMBLE.into(),
        format!("[x, t, s, u, a, w];{}\n", declarations.collect::<String>()),
        "\\\\ ---- The claim\n".into(),
        format!("D = {}; N = {}; W = [{}];", curve.discriminant(), curve.level(), list(curve.subgroup())),
        format!("MODEL = [{}];", list(&on_model)),
        table("The curve is the smooth model of the one on which these vanish.", "EQUATIONS", equations),
        table("Each m, with the image of a point under w_m.", "INVOLUTIONS", involutions),
    ];
    lines.extend((!data.is_empty()).then(|| format!("\n\\\\ ---- The data of the proof\n\n{}", data.join("\n"))));
    lines.extend(["", TREE].iter().chain(scripts).map(ToString::to_string));
    lines.push(
        "iferr(prove(), cause, print(\"  gp stopped, and nothing is proved: \", cause); quit(2));\nquit(0);".into(),
    );
    Ok(lines.join("\n"))
}
