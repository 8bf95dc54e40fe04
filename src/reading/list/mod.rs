//! Files that list curves: labels or JSON records one a line, a table under a header, or rows in brackets.
//!
//! A fault in one line leaves the others to be read.

mod cells;
mod rows;
mod table;

use std::collections::HashSet;

use table::Table;

use super::files;
use super::typography::{excerpt, plain};
use crate::arith::small;
use crate::curve::Curve;
use crate::error::{Result, fail};
use crate::limits;

/// A header is looked for in so many lines at the start, and the words above it are a title.
const TITLE_LINES: usize = 10;

/// One curve of a list.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Listed {
    /// The number of its line, from 1; or 0 if it stands in no file.
    pub line: usize,
    /// The start of what was written, fit for a message.
    pub text: String,
    /// The curve, or why the text names none.
    pub curve: Result<Curve>,
    /// Why it may not be the curve that was meant.
    pub warning: Option<String>,
}

/// Whether a line goes on, after what could be a label, with a second column.
///
/// On the command line a space may part two generators. In a file it is more likely to part two columns.
fn has_second_column(line: &str) -> bool {
    let ends_cell =
        |text: &str| plain(text).trim_end().ends_with(|c: char| c.is_ascii_digit() || "}$\"'*>])".contains(c));
    let mut previous = ' ';
    cells::outer_characters(line).any(|(offset, c, is_outer)| {
        let last = std::mem::replace(&mut previous, c);
        let is_gap = c.is_whitespace() && !last.is_whitespace();
        let is_after_quote = last == '"' && ",;".contains(c);
        if !is_outer || !is_gap && !is_after_quote || !ends_cell(&line[..offset]) {
            return false;
        }
        let next =
            line[offset..].trim_start_matches(|c: char| c.is_whitespace() || is_after_quote && ",;\"".contains(c));
        let has_tab = line[offset..line.len() - next.len()].contains('\t');
        let is_number = next.trim_start_matches(['"', '$', '-']).starts_with(|c: char| c.is_ascii_digit());
        !next.is_empty() && (is_number || is_after_quote || has_tab && !next.starts_with(['/', ',', ';']))
    })
}

/// The curve of a line that is to hold one label.
fn label(line: &str) -> Result<Curve> {
    let curve = line.parse::<Curve>();
    let after_number = line.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.' || c == '"');
    let is_row = curve.is_err() && after_number.starts_with([',', ';']) && after_number.len() > 1;
    if line.len() <= limits::LABEL_BYTES && (is_row || has_second_column(line)) {
        fail!(
            InvalidInput,
            "the line has a second column; put commas between generators, or give the table a header such as D,N,W \
             or label,genus"
        );
    }
    curve
}

struct Reader<'t, R> {
    lines: Vec<(usize, &'t str)>,
    next: usize,
    record: R,
    table: Option<Table>,
    /// A warning about the header, for the first row.
    header_warning: Option<String>,
    /// The labels D.N so far that a spreadsheet could have shortened.
    decimals: HashSet<(i64, i64)>,
}

impl<R: Fn(&str) -> Result<Curve>> Reader<'_, R> {
    /// A spreadsheet takes the label 21.10 for a number, and writes 21.1.
    fn lost_zero(&mut self, label: &str, curve: &Curve) -> Option<String> {
        let label = label.trim_matches(['"', ',', ';', ' ']);
        if !label.contains('.') || !label.bytes().all(|c| c.is_ascii_digit() || c == b'.') {
            return None;
        }
        let could_be_longer = small::gcd(curve.discriminant(), 10) == 1;
        let is_repeated = could_be_longer && !self.decimals.insert((curve.discriminant(), curve.level()));
        let doubt =
            format!("a spreadsheet turns {label}0 into {label}, so store labels as text, or use columns D and N");
        match curve.level() {
            1 => Some(format!("{label} is read as {curve}; {doubt}")),
            _ => is_repeated.then(|| format!("{label} is listed twice; {doubt}")),
        }
    }

    /// The curves of the next line, and of those that belong with it.
    fn step(&mut self) -> Option<Vec<Listed>> {
        let &(line, untrimmed) = self.lines.get(self.next)?;
        let text = untrimmed.trim();
        self.next += 1;
        let listed = |curve, warning| Some(vec![Listed { warning, ..Listed::new(line, text, curve) }]);
        if text.starts_with("{\"") {
            return listed((self.record)(text), None);
        }
        if table::is_rule(text) {
            return Some(Vec::new());
        }
        if let Some(table) = Table::with_header(untrimmed) {
            self.header_warning = table.doubtful_column.as_ref().map(|name| {
                format!("the column '{name}' is ignored; a curve is named by the columns D, N and W, or by label")
            });
            self.table = Some(table).filter(|table| !table.is_plain());
            return Some(Vec::new());
        }
        let found = match &self.table {
            Some(table) => table.curve(untrimmed),
            None => label(text).map(|curve| (curve, Some(text))),
        };
        match (found, rows::list_in(text).filter(|_| self.table.is_none())) {
            (Ok((curve, label)), _) => {
                let warning = label.and_then(|label| self.lost_zero(label, &curve));
                listed(Ok(curve), self.header_warning.take().or(warning))
            }
            (Err(error), None) => listed(Err(error), self.header_warning.take()),
            (Err(_), Some(list)) => {
                let (rows, taken) = rows::read(&self.lines[self.next - 1..], list);
                self.next += taken - 1;
                Some(rows)
            }
        }
    }
}

/// The curves that a text lists, in order. `record` gives the curve of a line of JSON.
pub fn curves(text: &str, record: impl Fn(&str) -> Result<Curve>) -> impl Iterator<Item = Listed> {
    let lines: Vec<(usize, &str)> = files::content_lines(text).collect();
    let could_be_title = |line: &str| {
        line.trim_start_matches([' ', '"']).starts_with(char::is_alphabetic) && line.parse::<Curve>().is_err()
            || table::is_rule(line.trim())
    };
    let is_header = |line: &str| Table::with_header(line).is_some();
    let candidates = lines.iter().take(TITLE_LINES).take_while(|(_, line)| is_header(line) || could_be_title(line));
    let header = candidates.enumerate().filter(|(_, (_, line))| is_header(line)).last();
    let next =
        header.map_or_else(|| lines.iter().take_while(|(_, line)| rows::is_setup(line)).count(), |(index, _)| index);
    let mut reader = Reader { lines, next, record, table: None, header_warning: None, decimals: HashSet::new() };
    std::iter::from_fn(move || reader.step()).flatten()
}

impl Listed {
    fn new(line: usize, text: &str, curve: Result<Curve>) -> Self {
        Self { line, text: excerpt(text), curve, warning: None }
    }

    /// A label that stands alone.
    pub fn of_label(label: &str) -> Self {
        Self::new(0, label, label.parse())
    }
}
