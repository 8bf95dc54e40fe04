//! The data with which a stock gp repeats a proof by a height bound or a Tate period.

use super::space_label;
use crate::error::{Result, fail};
use crate::export::formula::{Notation::Program, list};
use crate::export::proof::certificate::{Witnessed, images, table};
use crate::export::proof::tower_variables;
use crate::limits;
use crate::model::Model;
use crate::proof::{DiagonalCovers, HeightProof, PeriodForm, Witness};

const DISCS: &str = include_str!("../../../../gp-scripts/discs.gp");
const MOMENTS: &str = include_str!("../../../../gp-scripts/moments.gp");
const HEIGHTS: &str = include_str!("../../../../gp-scripts/heights.gp");
const TATE: &str = include_str!("../../../../gp-scripts/tate.gp");

fn form(PeriodForm { conductor, twist, radicand, operators }: &PeriodForm) -> String {
    format!("[{conductor}, {twist}, {radicand}, [{}]]", list(operators))
}

/// The witness of a proof by a height bound, unless gp could not check it.
pub fn heights(proof: &HeightProof, model: &Model) -> Result<Witnessed> {
    if proof.setting.genus > limits::CERTIFIED_GENUS {
        fail!(
            OutOfReach,
            "gp could not finish this proof: the genus is {}, above the limit of {}",
            proof.setting.genus,
            limits::CERTIFIED_GENUS
        );
    }
    let Witness { frame, differentials, conductors, covers } = &proof.witness;
    let blocks = frame.iter().enumerate();
    let blocks =
        blocks.map(|(space, forms)| format!("[{}, [{}]]", space_label(proof, space), list(forms.iter().map(form))));
    let columns = differentials
        .iter()
        .map(|column| format!("[{}, [{}]]", space_label(proof, column.space), list(&column.values)));
    let mut data = vec![
        format!("\\\\ The prime of D at which the digits are computed.\nPRIME = {};", proof.setting.graph.prime),
        format!("\\\\ The discriminant of the CM field.\nFIELD = {};", proof.setting.character.order.discriminant),
        table(
            "Each character with its forms [conductor, genus character, radicand, Hecke operators].",
            "FRAME",
            blocks,
        ),
        table(
            "Each differential, as [its character, the values of the forms over their roots].",
            "DIFFERENTIALS",
            columns,
        ),
        format!(
            "\\\\ The equations are tested at the points of these conductors.\nCONDUCTORS = [{}];",
            list(conductors)
        ),
    ];
    let variables = tower_variables(covers.as_ref().map_or(0, |covers| covers.covers.len()));
    match covers {
        None => data.push("COVERS = [];".into()),
        Some(DiagonalCovers { doubled, covers, scales, to_model }) => data.extend([
            format!("\\\\ The form of twice the weight.\nDOUBLED = {};", form(doubled)),
            format!("TOWER = [{}];", list(&variables)),
            table(
                "The double covers z^2 = f(t), each as [f, the square of R].",
                "COVERS",
                covers.iter().zip(scales).map(|(f, scale)| format!("[{}, {scale}]", Program.polynomial(f, "t"))),
            ),
            table(
                "The map from those covers to the curve.",
                "TO_MODEL",
                images(&model.with_own_y(covers, to_model), &variables),
            ),
        ]),
    }
    Ok(Witnessed { variables, data, scripts: &[DISCS, MOMENTS, HEIGHTS] })
}

/// A proof in genus 1 needs no witness.
pub fn tate() -> Witnessed {
    Witnessed { variables: tower_variables(0), data: Vec::new(), scripts: &[DISCS, TATE] }
}
