//! The file with which a referee repeats a proof in a stock gp: the claim, and then the script that checks it.

use super::{character_label, own_maps, tower_variables};
use crate::export::formula::{Notation::Program, list};
use crate::export::gp::PREAMBLE;
use crate::model::Model;
use crate::model::covers::equation::standard_variables;
use crate::model::covers::function::Map;
use crate::proof::Proof;

const SCRIPT: &str = include_str!("../../../gp-scripts/proof.gp");

/// A named vector with one entry on each line, under a comment.
fn table(comment: &str, name: &str, entries: impl IntoIterator<Item = String>) -> String {
    let entries: Vec<String> = entries.into_iter().collect();
    match &entries[..] {
        [] | [_] => format!("\\\\ {comment}\n{name} = [{}];", entries.concat()),
        _ => format!("\\\\ {comment}\n{name} = {{[\n  {}\n]}};", entries.join(",\n  ")),
    }
}

fn images(map: &Map, variables: &[String]) -> Vec<String> {
    [&map.x].into_iter().chain(&map.y).map(|function| Program.function(function, variables)).collect()
}

/// The certificate of a proof that a model is its curve.
pub fn certificate(proof: &Proof, model: &Model) -> String {
    let curve = &proof.curve;
    let claim = &proof.tower.claim;
    let on_model = standard_variables(model.covers().len());
    let on_tower = tower_variables(proof);
    let [to_model, from_model] = own_maps(proof, model);

    let declarations =
        on_model[1..].iter().chain(&on_tower[1..]).map(|name| format!(" {name} = varhigher(\"{name}\");"));
    let equations = Program.equations(model).into_iter().map(|(left, right)| format!("{left} - ({right})"));
    let involutions = proof.involutions.iter().map(|(m, action)| {
        format!("[{m}, [{}]]", list(images(&model.map_in_own_coordinates(action, model), &on_model)))
    });
    let covers = proof
        .characters
        .iter()
        .zip(&proof.covers)
        .map(|(&character, f)| format!("[{}, {}]", character_label(proof, character), Program.polynomial(f, "t")));
    let loci = claim.loci.iter().map(|locus| {
        let parts = locus.parts.iter().map(|part| Program.polynomial(&part.form.polynomial, "t"));
        format!("[{}, [{}]]", locus.order.discriminant, list(parts))
    });
    let change = &claim.change;
    [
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
        "\n\\\\ ---- The data of the proof\n".into(),
        format!("TOWER = [{}];", list(&on_tower)),
        table(
            "The double covers z^2 = f(t) of the star line, each as [the primes of its character, f].",
            "COVERS",
            covers,
        ),
        table("The map from those covers to the curve.", "TO_MODEL", images(&to_model, &on_tower)),
        table("Its inverse.", "FROM_MODEL", images(&from_model, &on_model)),
        table("CM loci, each as [d, [the polynomial of its branch points, that of its other points]].", "LOCI", loci),
        "\\\\ t as a function of the coordinate s that the first three loci fix, and the locus that gives the twists."
            .into(),
        format!("CHANGE = [{}, {}; {}, {}];", change.a, change.b, change.c, change.d),
        format!("ANCHOR = {};\n", claim.anchor.discriminant),
        SCRIPT.into(),
        "iferr(prove(), cause, print(\"  gp stopped, and nothing is proved: \", cause); quit(2));\nquit(0);".into(),
    ]
    .join("\n")
}
