//! Tables of curves, whose header names the columns.

use super::cells;
use crate::curve::Curve;
use crate::error::{Result, fail};
use crate::reading::typography::excerpt;

const SEPARATORS: [char; 6] = ['\t', ';', ',', '|', '&', ' '];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Column {
    Label,
    Discriminant,
    Level,
    Group,
    /// One that is known to say nothing about which curve is meant.
    Remark,
    Unknown,
}

impl Column {
    fn named(cell: &str) -> Self {
        match &*cell.chars().filter(|c| c.is_alphanumeric()).collect::<String>().to_lowercase() {
            "label" | "labels" | "curve" | "curves" => Self::Label,
            "d" | "disc" | "discriminant" => Self::Discriminant,
            "n" | "level" => Self::Level,
            "w" | "group" | "subgroup" | "generators" | "gens" | "involutions" => Self::Group,
            "" | "g" | "genus" | "stargenus" | "dn" | "note" | "notes" | "comment" | "equation" | "model" => {
                Self::Remark
            }
            _ => Self::Unknown,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Table {
    separator: char,
    columns: Vec<Column>,
    /// Why its rows cannot be read.
    fault: Option<String>,
    /// A column that is ignored, though it may be the missing N or W.
    pub doubtful_column: Option<String>,
}

/// A line without the end of a row in TeX.
fn without_row_end(line: &str) -> &str {
    let line = line.trim_end_matches([' ', '\n']);
    let line = line.strip_suffix("\\hline").unwrap_or(line).trim_end_matches(' ');
    line.strip_suffix("\\\\").unwrap_or(line)
}

/// Whether a line only draws or sets up a table, in Markdown, TeX or a spreadsheet's export.
pub fn is_rule(line: &str) -> bool {
    let commands = ["\\hline", "\\toprule", "\\midrule", "\\bottomrule"];
    line.chars().all(|c| c.is_whitespace() || "-=+|:,;\"".contains(c))
        || commands.contains(&line)
        || ["\\begin{tabular}", "\\end{tabular}", "sep="].iter().any(|start| line.starts_with(start))
}

impl Table {
    /// The table of which a line is the header.
    pub fn with_header(line: &str) -> Option<Self> {
        let line = without_row_end(line);
        let attempt = |separator: char| {
            let cells = cells::split(line, separator);
            let columns: Vec<Column> = cells.iter().map(|cell| Column::named(cell)).collect();
            let count = |kind: Column| columns.iter().filter(|&&column| column == kind).count();
            let has_key = count(Column::Label) + count(Column::Discriminant) > 0;
            // Words with spaces between them are more likely a title, unless most are the names of columns.
            let is_prose = separator == ' ' && 2 * count(Column::Unknown) >= columns.len()
                || cells.iter().any(|cell| cell.starts_with(|c: char| c.is_ascii_digit()) || cell.contains('='));
            if !has_key || is_prose || columns.len() == 1 && separator != ' ' {
                return None;
            }
            let keys = [Column::Label, Column::Discriminant, Column::Level, Column::Group];
            let repeated = (0..columns.len()).find(|&i| keys.contains(&columns[i]) && count(columns[i]) > 1);
            let fault = repeated.map(|i| format!("the header has two columns that mean '{}'", excerpt(cells[i])));
            let is_complete = count(Column::Label) > 0 || count(Column::Level) > 0 && count(Column::Group) > 0;
            let unknown = columns.iter().position(|&column| column == Column::Unknown).filter(|_| !is_complete);
            Some(Self { separator, fault, doubtful_column: unknown.map(|i| excerpt(cells[i])), columns })
        };
        SEPARATORS.into_iter().find_map(attempt)
    }

    /// Whether its lines are plain labels under a heading.
    pub fn is_plain(&self) -> bool {
        self.columns.len() == 1
    }

    /// The curve of a row, and its label if that is all that names it.
    pub fn curve<'l>(&self, line: &'l str) -> Result<(Curve, Option<&'l str>)> {
        if let Some(fault) = &self.fault {
            fail!(InvalidInput, "{fault}");
        }
        let cells = cells::split(without_row_end(line), self.separator);
        let filled = cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        // Spaces do not show which cell is missing, unless it can only be the last.
        let may_be_short = self.separator != ' '
            || cells.len() + 1 == self.columns.len() && self.columns.last() == Some(&Column::Group);
        if filled > self.columns.len() || cells.len() < self.columns.len() && !may_be_short {
            fail!(
                InvalidInput,
                "the row has {filled} cells and the header has {}; put several generators in braces or in quotes",
                self.columns.len()
            );
        }
        let cell = |kind: Column| {
            let index = self.columns.iter().position(|&column| column == kind)?;
            Some(cells.get(index).copied().unwrap_or_default())
        };
        let [level, group] = [Column::Level, Column::Group].map(cell);
        let numbered = cell(Column::Discriminant)
            .map(|discriminant| cells::curve(discriminant, level.unwrap_or_default(), group.unwrap_or_default()));
        let Some(label) = cell(Column::Label).filter(|label| !label.is_empty() || numbered.is_none()) else {
            return numbered.expect("a header has a label or D").map(|curve| (curve, None));
        };
        let named: Curve = label.parse()?;
        let Some(numbered) = numbered.transpose()? else {
            if level.is_some() || group.is_some() {
                fail!(InvalidInput, "a table with a column N or W needs a column D");
            }
            return Ok((named, Some(label)));
        };
        let agrees = named.discriminant() == numbered.discriminant()
            && (level.is_none() || named.level() == numbered.level())
            && (group.is_none() || named.subgroup() == numbered.subgroup());
        if !agrees {
            fail!(InvalidInput, "the label says {named}, but the other columns say {numbered}");
        }
        Ok((named, level.is_none().then_some(label)))
    }
}
