//! The field `proof` of a result that is proved by a height bound, or in genus 1 by its Tate period.

use serde::{Deserialize, Serialize};

use super::space_label;
use crate::arith::polynomial::Polynomial;
use crate::error::Result;
use crate::export::proof::character_label;
use crate::export::record::{Coefficients, Decimal, Fraction, MapRecord, at_most};
use crate::limits;
use crate::model::Model;
use crate::model::covers::function::FunctionField;
use crate::proof::{Column, DiagonalCovers, HeightProof, LeadingTerm, PeriodForm, TateProof, Witness};
use crate::uniformisation::differentials::Setting;

/// Which proof a record holds. One over a star line does not say.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Heights,
    Tate,
}

#[derive(Serialize, Deserialize)]
pub struct HeightRecord {
    kind: Kind,
    pub prime: i64,
    precision_needed: usize,
    precision_held: usize,
    pub disc: i64,
    weight: usize,
    frame: Vec<BlockRecord>,
    differentials: Vec<ColumnRecord>,
    conductors: Vec<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hyperelliptic: Option<CoversRecord>,
}

#[derive(Serialize, Deserialize)]
struct BlockRecord {
    character: i64,
    forms: Vec<PeriodRecord>,
}

#[derive(Serialize, Deserialize)]
struct PeriodRecord {
    conductor: i64,
    genus_character: i64,
    radicand: i64,
    operators: Vec<i64>,
}

#[derive(Serialize, Deserialize)]
struct ColumnRecord {
    character: i64,
    values: Vec<Decimal>,
}

#[derive(Serialize, Deserialize)]
pub struct CoversRecord {
    doubled: PeriodRecord,
    covers: Vec<ScaledCoverRecord>,
    to_model: MapRecord,
}

#[derive(Serialize, Deserialize)]
struct ScaledCoverRecord {
    f: Coefficients,
    scale: Fraction,
}

#[derive(Serialize, Deserialize)]
pub struct TateRecord {
    kind: Kind,
    prime: i64,
    conductor: Decimal,
    loci: Vec<DegreeRecord>,
    periods: Vec<LeadingTermRecord>,
}

#[derive(Serialize, Deserialize)]
struct DegreeRecord {
    disc: i64,
    degree: usize,
}

#[derive(Serialize, Deserialize)]
struct LeadingTermRecord {
    m: i64,
    valuation: i64,
    digit: i64,
}

impl PeriodRecord {
    fn new(PeriodForm { conductor, twist, radicand, operators }: &PeriodForm) -> Self {
        Self { conductor: *conductor, genus_character: *twist, radicand: *radicand, operators: operators.clone() }
    }

    fn form(&self) -> Result<PeriodForm> {
        let operators = at_most(&self.operators, limits::GENUS, "Hecke operators")?.to_vec();
        Ok(PeriodForm { conductor: self.conductor, twist: self.genus_character, radicand: self.radicand, operators })
    }
}

impl CoversRecord {
    fn new(DiagonalCovers { doubled, covers, scales, to_model }: &DiagonalCovers, model: &Model) -> Self {
        let cover = |(f, scale)| ScaledCoverRecord { f: Coefficients::new(f), scale: Fraction::new(scale) };
        Self {
            doubled: PeriodRecord::new(doubled),
            covers: covers.iter().zip(scales).map(cover).collect(),
            to_model: MapRecord::new(&model.with_own_y(covers, to_model), covers.len()),
        }
    }

    fn covers(&self, model: &Model) -> Result<DiagonalCovers> {
        let list = at_most(&self.covers, 2, "covers")?;
        let covers: Vec<Polynomial> =
            list.iter().map(|cover| cover.f.polynomial(limits::DEGREE)).collect::<Result<_>>()?;
        let mut to_model = self.to_model.map(covers.len(), model.covers().len())?;
        if let Some(h) = model.linear_term() {
            let y = &to_model.y[0];
            to_model.y[0] = y.plus(y).plus(&FunctionField(&covers).evaluate(h, &to_model.x)).reduced();
        }
        let scales = list.iter().map(|cover| cover.scale.rational()).collect::<Result<_>>()?;
        Ok(DiagonalCovers { doubled: self.doubled.form()?, covers, scales, to_model })
    }
}

impl HeightRecord {
    pub fn new(proof: &HeightProof, model: &Model) -> Self {
        let Witness { frame, differentials, conductors, covers } = &proof.witness;
        let block = |(space, forms): (usize, &Vec<PeriodForm>)| BlockRecord {
            character: space_label(proof, space),
            forms: forms.iter().map(PeriodRecord::new).collect(),
        };
        let column = |column: &Column| ColumnRecord {
            character: space_label(proof, column.space),
            values: Decimal::list(&column.values),
        };
        Self {
            kind: Kind::Heights,
            prime: proof.setting.graph.prime,
            precision_needed: proof.needed,
            precision_held: proof.held,
            disc: proof.setting.character.order.discriminant,
            weight: proof.bound.weight,
            frame: frame.iter().enumerate().map(block).collect(),
            differentials: differentials.iter().map(column).collect(),
            conductors: conductors.clone(),
            hyperelliptic: covers.as_ref().map(|covers| CoversRecord::new(covers, model)),
        }
    }

    /// The witness that it holds for a model. A character that has no differential gets no space.
    pub fn witness(&self, Setting { curve, spaces, .. }: &Setting, model: &Model) -> Result<Witness> {
        let block = |block: &BlockRecord| block.forms.iter().map(PeriodRecord::form).collect();
        let column = |ColumnRecord { character, values }: &ColumnRecord| {
            let space = spaces.iter().take_while(|space| character_label(curve, space.character) != *character).count();
            Ok(Column { space, values: Decimal::integers(values, limits::GENUS, "values")? })
        };
        let differentials = at_most(&self.differentials, limits::GENUS, "differentials")?;
        Ok(Witness {
            frame: self.frame.iter().map(block).collect::<Result<_>>()?,
            differentials: differentials.iter().map(column).collect::<Result<_>>()?,
            conductors: self.conductors.clone(),
            covers: self.hyperelliptic.as_ref().map(|covers| covers.covers(model)).transpose()?,
        })
    }
}

impl TateRecord {
    pub fn new(proof: &TateProof) -> Self {
        let period =
            |&(m, LeadingTerm { valuation, digit }): &(i64, LeadingTerm)| LeadingTermRecord { m, valuation, digit };
        Self {
            kind: Kind::Tate,
            prime: proof.prime,
            conductor: Decimal::new(&proof.conductor),
            loci: proof.loci.iter().map(|&(disc, degree)| DegreeRecord { disc, degree }).collect(),
            periods: proof.periods.iter().map(period).collect(),
        }
    }
}
