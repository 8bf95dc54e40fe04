//! Models, and the functions, maps and involutions on them, in records and back.

use serde::{Deserialize, Deserializer, Serialize, de};
use serde_json::Value;

use super::{Coefficients, Decimal, Natural, OneOf, at_most, located, object};
use crate::arith::Integer;
use crate::arith::bits::BitSet;
use crate::arith::form::Form;
use crate::arith::polynomial::Polynomial;
use crate::error::{Result, fail};
use crate::limits;
use crate::model::Model;
use crate::model::covers::function::{Function, Map, Monomial};
use crate::model::given::GivenCurve;
use crate::model::morphism::Morphism;
use crate::model::projective::DiagonalInvolution;

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "kebab-case")]
pub enum ModelRecord {
    Line,
    Hyperelliptic(HyperellipticRecord),
    FibreProduct(FibreProductRecord),
    Canonical(CanonicalRecord),
}

#[derive(Serialize, Deserialize)]
pub struct HyperellipticRecord {
    f: Coefficients,
    h: Option<Coefficients>,
}

#[derive(Serialize, Deserialize)]
pub struct FibreProductRecord {
    f: Vec<Coefficients>,
}

#[derive(Serialize, Deserialize)]
pub struct CanonicalRecord {
    genus: Natural,
    equations: Vec<FormRecord>,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "an object")]
pub struct FormRecord {
    /// Each lists its variables.
    monomials: Vec<Vec<Natural>>,
    coefficients: Vec<Decimal>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(expecting = "an object")]
pub struct FunctionRecord {
    pub terms: Vec<TermRecord>,
    denominator: Coefficients,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(expecting = "an object")]
pub struct TermRecord {
    /// The exponent of each y.
    y: Vec<Natural>,
    coefficients: Coefficients,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(expecting = "an object")]
pub struct MapRecord {
    pub x: FunctionRecord,
    y: Vec<FunctionRecord>,
}

/// On a cover of a line an involution has `x` and `y`, and on a canonical model `signs`.
#[derive(Serialize, Deserialize)]
#[serde(expecting = "an object")]
pub struct InvolutionRecord {
    m: Natural,
    #[serde(skip_serializing_if = "Option::is_none")]
    x: Option<FunctionRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    y: Option<Vec<FunctionRecord>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    signs: Option<Vec<i64>>,
}

/// The derived reader of a tagged enum would lose the path to a faulty field.
impl<'de> Deserialize<'de> for ModelRecord {
    fn deserialize<D: Deserializer<'de>>(source: D) -> std::result::Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(rename_all = "kebab-case")]
        enum Kind {
            Line,
            Hyperelliptic,
            FibreProduct,
            Canonical,
        }
        #[derive(Deserialize)]
        #[serde(expecting = "an object")]
        struct Tag {
            r#type: Kind,
        }
        let value = Value::deserialize(source)?;
        let model = located::<Tag>(&value).and_then(|tag| match tag.r#type {
            Kind::Line => Ok(Self::Line),
            Kind::Hyperelliptic => located(&value).map(Self::Hyperelliptic),
            Kind::FibreProduct => located(&value).map(Self::FibreProduct),
            Kind::Canonical => located(&value).map(Self::Canonical),
        });
        model.map_err(de::Error::custom)
    }
}

impl ModelRecord {
    pub fn new(model: &Model) -> Self {
        match model {
            Model::Line => Self::Line,
            Model::Hyperelliptic { f, h } => {
                Self::Hyperelliptic(HyperellipticRecord { f: Coefficients::new(f), h: Some(Coefficients::new(h)) })
            }
            Model::FibreProduct { f } => {
                Self::FibreProduct(FibreProductRecord { f: f.iter().map(Coefficients::new).collect() })
            }
            Model::Canonical { genus, equations } => Self::Canonical(CanonicalRecord {
                genus: Natural::of(*genus),
                equations: equations.iter().map(FormRecord::new).collect(),
            }),
        }
    }

    pub fn model(&self) -> Result<Model> {
        let polynomial = |f: &Coefficients| f.polynomial(limits::DEGREE);
        Ok(match self {
            Self::Line => Model::Line,
            Self::Hyperelliptic(HyperellipticRecord { f, h }) => Model::Hyperelliptic {
                f: polynomial(f)?,
                h: h.as_ref().map(polynomial).transpose()?.unwrap_or_default(),
            },
            Self::FibreProduct(FibreProductRecord { f }) => Model::FibreProduct {
                f: at_most(f, limits::EQUATIONS, "equations")?.iter().map(polynomial).collect::<Result<_>>()?,
            },
            Self::Canonical(CanonicalRecord { genus, equations }) => Model::Canonical {
                genus: genus.count(),
                equations: Result::from_iter(
                    at_most(equations, limits::FORMS, "equations")?.iter().map(FormRecord::form),
                )?,
            },
        })
    }
}

impl FormRecord {
    pub fn new(form: &Form) -> Self {
        Self {
            monomials: form.terms().map(|(monomial, _)| monomial.iter().copied().map(Natural::of).collect()).collect(),
            coefficients: form.terms().map(|(_, coefficient)| Decimal::new(coefficient)).collect(),
        }
    }

    fn form(&self) -> Result<Form> {
        if self.monomials.len() != self.coefficients.len() {
            fail!(InvalidInput, "a stored equation must have one coefficient for each of its 'monomials'");
        }
        let term = |(monomial, coefficient): (&Vec<Natural>, &Decimal)| {
            GivenCurve::require_degree(monomial.len())?;
            Ok((monomial.iter().map(|variable| variable.count()).collect(), coefficient.integer()?))
        };
        self.monomials.iter().zip(&self.coefficients).map(term).collect::<Result<Vec<_>>>().map(Form::new)
    }
}

impl FunctionRecord {
    /// A function on a curve with so many covers.
    pub fn new(function: &Function, covers: usize) -> Self {
        let term = |(&monomial, coefficient): (&Monomial, &Polynomial)| TermRecord {
            y: (0..covers).map(|index| Natural(monomial.involves(index).into())).collect(),
            coefficients: Coefficients::new(coefficient),
        };
        Self { terms: function.terms.iter().map(term).collect(), denominator: Coefficients::new(&function.denominator) }
    }

    pub fn function(&self, covers: usize) -> Result<Function> {
        let term = |TermRecord { y, coefficients }: &TermRecord| {
            if y.len() != covers || y.iter().any(|exponent| exponent.0 > 1) {
                fail!(InvalidInput, "the field 'y' of a term must have an exponent 0 or 1 for each y of the model");
            }
            let monomial = Monomial::from_bits(y.iter().rev().fold(0, |bits, exponent| 2 * bits + exponent.0 as u32));
            Ok((monomial, coefficients.polynomial(limits::MAP_DEGREE)?))
        };
        let terms: Vec<_> =
            at_most(&self.terms, limits::MAP_TERMS, "terms")?.iter().map(term).collect::<Result<_>>()?;
        let denominator = self.denominator.polynomial(limits::MAP_DEGREE)?;
        if denominator.is_zero() {
            fail!(InvalidInput, "the field 'denominator' must be a non-zero polynomial");
        }
        Ok(Function::new(terms, denominator).reduced())
    }
}

/// A map from a curve with so many covers to one with `images` covers.
fn read_map(x: &FunctionRecord, y: &[FunctionRecord], covers: usize, images: usize) -> Result<Map> {
    if y.len() != images {
        fail!(InvalidInput, "the field 'y' of a map must have one function for each y of the model");
    }
    Ok(Map { x: x.function(covers)?, y: y.iter().map(|y| y.function(covers)).collect::<Result<_>>()? })
}

impl MapRecord {
    /// A map from a curve with so many covers.
    pub fn new(map: &Map, covers: usize) -> Self {
        Self {
            x: FunctionRecord::new(&map.x, covers),
            y: map.y.iter().map(|y| FunctionRecord::new(y, covers)).collect(),
        }
    }

    /// None unless it is between covers of a line.
    pub fn of(morphism: &Morphism) -> Option<Self> {
        Some(Self::new(&morphism.in_own_coordinates()?, morphism.source().covers().len()))
    }

    /// The formula of any map.
    pub fn of_any(morphism: &Morphism) -> impl Serialize + use<> {
        let quotient = |[top, bottom]: &[Form; 2]| {
            object!(numerator = FormRecord::new(top), denominator = FormRecord::new(bottom))
        };
        let quotients = |all: Vec<_>| object!(x = quotient(&all[0]), y = Vec::from_iter(all[1..].iter().map(quotient)));
        match (morphism.matrix(), morphism.quotients()) {
            (Some(rows), _) => OneOf::First(object!(matrix = Decimal::matrix(rows))),
            (_, Some(all)) => OneOf::Second(OneOf::First(quotients(all))),
            _ => OneOf::Second(OneOf::Second(Self::of(morphism))),
        }
    }

    pub fn map(&self, covers: usize, images: usize) -> Result<Map> {
        read_map(&self.x, &self.y, covers, images)
    }
}

impl InvolutionRecord {
    pub fn new((m, involution): &(i64, Morphism)) -> Self {
        let (x, y) = MapRecord::of(involution).map(|MapRecord { x, y }| (x, y)).unzip();
        let sign = |(index, row): (usize, &Vec<Integer>)| if row[index].is_one() { 1 } else { -1 };
        Self {
            m: Natural(*m),
            x,
            y,
            signs: involution.matrix().map(|rows| rows.iter().enumerate().map(sign).collect()),
        }
    }

    pub fn limited(list: &[Self]) -> Result<&[Self]> {
        at_most(list, limits::STORED_INVOLUTIONS, "involutions")
    }

    pub fn map(&self, covers: usize) -> Result<(i64, Map)> {
        let Self { m, x: Some(x), y: Some(y), signs: None } = self else {
            fail!(InvalidInput, "an involution of this model must have the fields 'x' and 'y', and no 'signs'");
        };
        Ok((m.0, read_map(x, y, covers, covers)?))
    }

    pub fn signs(&self, genus: usize) -> Result<DiagonalInvolution> {
        match self {
            Self { m, x: None, y: None, signs: Some(signs) }
                if signs.len() == genus && signs.iter().all(|sign| [1, -1].contains(sign)) =>
            {
                Ok(DiagonalInvolution { m: m.0, signs: signs.clone() })
            }
            _ => fail!(InvalidInput, "an involution of a canonical model must have 'signs': 1 or -1 for each variable"),
        }
    }
}
