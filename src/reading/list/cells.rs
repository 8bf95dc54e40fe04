//! Cutting a line into cells, and the curve that cells for D, N and W name.

use crate::curve::Curve;
use crate::error::{Result, fail};
use crate::reading::typography::excerpt;

/// Each character of a line with its offset, and whether it stands outside all brackets and quotes.
pub fn outer_characters(line: &str) -> impl Iterator<Item = (usize, char, bool)> {
    let mut depth = 0usize;
    let mut is_quoted = false;
    line.char_indices().map(move |(offset, c)| {
        match c {
            '"' | '“' | '”' => is_quoted = !is_quoted,
            '(' | '[' | '{' | '<' | '⟨' if !is_quoted => depth += 1,
            ')' | ']' | '}' | '>' | '⟩' if !is_quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        (offset, c, depth == 0 && !is_quoted)
    })
}

/// The cells of a line, without their quotes. A space as separator stands for any run of blanks.
pub fn split(line: &str, separator: char) -> Vec<&str> {
    let is_separator = |c: char| c == separator || separator == ' ' && c.is_whitespace();
    let cuts = outer_characters(line).filter(|&(_, c, is_outer)| is_outer && is_separator(c));
    let mut start = 0;
    let mut cells = Vec::new();
    for (end, width) in cuts.map(|(offset, c, _)| (offset, c.len_utf8())).chain([(line.len(), 0)]) {
        let cell = &line[std::mem::replace(&mut start, end + width)..end];
        if separator != ' ' || !cell.is_empty() {
            // A spreadsheet writes ="6" for a number that is to stay text.
            let cell = cell.trim().strip_prefix('=').unwrap_or(cell);
            cells.push(cell.trim_matches(|c: char| c.is_whitespace() || "\"'“”$`".contains(c)));
        }
    }
    cells
}

/// The digits of D or N. Some tools write every number with a decimal point.
fn whole_number<'c>(name: &str, cell: &'c str) -> Result<&'c str> {
    let digits = cell.strip_suffix(".0").or_else(|| cell.strip_suffix(".00")).unwrap_or(cell);
    if digits.is_empty() || !digits.bytes().all(|c| c.is_ascii_digit()) {
        fail!(InvalidInput, "{name} must be a positive integer, in digits only, not '{}'", excerpt(cell));
    }
    Ok(digits)
}

/// The curve of a row. An empty N is 1, and an empty W is trivial.
pub fn curve(discriminant: &str, level: &str, group: &str) -> Result<Curve> {
    let discriminant = whole_number("D", discriminant)?;
    let level = if level.is_empty() { "1" } else { whole_number("N", level)? };
    // Magma may name the universe of a set before a bar.
    let members = group.split_once('|').map_or(group.into(), |(_, members)| format!("[{members}").replace('}', "]"));
    let members = members.strip_suffix(".0").unwrap_or(&members).replace(';', ",");
    let is_trivial = members.chars().all(|c| c.is_whitespace() || "{}[]<>()-\\".contains(c));
    format!("{discriminant}.{level}/{}", if is_trivial { "1" } else { &members }).parse()
}
