//! The forms of output that the commands offer.

use clap::ValueEnum;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    GpData,
}

/// For a model, or for points on one.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum ModelFormat {
    Text,
    Json,
    Gp,
    Sage,
    Magma,
    #[value(alias = "tex")]
    Latex,
    GpData,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum FibreFormat {
    Text,
    Json,
    Dot,
    Svg,
    GpData,
}

impl ModelFormat {
    /// The format in which an error is reported.
    pub fn records(self) -> Format {
        match self {
            Self::Json => Format::Json,
            Self::GpData => Format::GpData,
            Self::Text | Self::Gp | Self::Sage | Self::Magma | Self::Latex => Format::Text,
        }
    }
}

impl FibreFormat {
    /// The format in which an error is reported.
    pub fn records(self) -> Format {
        match self {
            Self::Json => Format::Json,
            Self::GpData => Format::GpData,
            Self::Text | Self::Dot | Self::Svg => Format::Text,
        }
    }
}
