//! Lists of curves in brackets, as Magma, Sage and GP write them: `[* 6, 11, {2} *]`, `[6, 11]` or `<6, 11>`.
//!
//! A *row* is a bracket whose first entry is a number. The brackets around the rows, and a name for them, are ignored.

use super::{Listed, cells};
use crate::curve::Curve;
use crate::error::{Error, Result, fail};
use crate::limits;

const OPENING: [char; 4] = ['[', '<', '(', '{'];
const CLOSING: [char; 4] = [']', '>', ')', '}'];
const QUOTES: [char; 2] = ['"', '\''];

/// The list in a line, without `name :=` before it; None if the line is no part of a list.
pub fn list_in(line: &str) -> Option<&str> {
    let is_name = |name: &str| name.trim_end_matches([':', ' ']).chars().all(|c| c.is_alphanumeric() || c == '_');
    let list = line.split_once('=').filter(|(name, _)| is_name(name)).map_or(line, |(_, list)| list.trim_start());
    let is_end = list.trim_start_matches(['*', ',', ' ']).starts_with(CLOSING);
    let is_quotient = list.contains('/') && !list.contains(QUOTES);
    (list.starts_with(OPENING) && !is_quotient || is_end || list.is_empty()).then_some(list)
}

/// Whether a line of code gives a name to something other than a curve or a list, such as a ring.
pub fn is_setup(line: &str) -> bool {
    let value = line.split_once('=').map_or("", |(_, value)| value.trim().trim_end_matches(';'));
    value.starts_with(char::is_alphabetic) && !value.contains(';') && value.parse::<Curve>().is_err()
}

fn curve(row: &str) -> Result<Curve> {
    let is_group = |cell: &str| cell.starts_with(OPENING) || ["star", "*"].contains(&cell);
    match cells::split(row.trim().trim_end_matches('*'), ',')[..] {
        [discriminant] => cells::curve(discriminant, "", ""),
        [discriminant, group] if is_group(group) => cells::curve(discriminant, "", group),
        [discriminant, level] => cells::curve(discriminant, level, ""),
        [discriminant, level, group, ..] if is_group(group) => cells::curve(discriminant, level, group),
        _ => fail!(
            InvalidInput,
            "a row is [D, N] or [D, N, W], with W in brackets, such as {{2}}; a bare third number could be a \
             generator, a genus or another D"
        ),
    }
}

/// The offset of the bracket that closes a row, and otherwise None; `depth` counts the brackets that are open in it.
fn closing(text: &str, depth: &mut usize) -> Option<usize> {
    let closes = |&(_, c): &(usize, char)| {
        *depth = *depth + usize::from(OPENING.contains(&c)) - usize::from(CLOSING.contains(&c));
        *depth == 0
    };
    text.char_indices().find(closes).map(|(offset, _)| offset)
}

/// The rows that start in `rest`, which is part of the first of some lines, and the number of lines that they take.
pub fn read<'t>(lines: &[(usize, &'t str)], mut rest: &'t str) -> (Vec<Listed>, usize) {
    let is_frame = |c: char| c.is_whitespace() || OPENING.contains(&c) || CLOSING.contains(&c) || "*,;".contains(c);
    let starts_row = |line: &str| line.trim_start().trim_start_matches(|c: char| c.is_ascii_digit()).starts_with(',');
    let mut rows = Vec::new();
    let mut current = 0;
    loop {
        // 1. Pass the brackets and commas between two rows. Magma may put the first number on the next line.
        let mut content = rest.trim_start_matches(is_frame);
        let is_opened = rest[..rest.len() - content.len()].trim_end_matches([' ', '\t', '*']).ends_with(OPENING);
        if content.is_empty() {
            match lines.get(current + 1) {
                Some(&(_, next)) if is_opened && starts_row(next) => content = next,
                _ => return (rows, current + 1),
            }
            current += 1;
        }
        let line = lines[current].0;

        // 2. A label in quotes.
        if let Some((label, after)) = content.strip_prefix(QUOTES).and_then(|quoted| quoted.split_once(QUOTES)) {
            rows.push(Listed::new(line, label, label.parse()));
            rest = after;
            continue;
        }

        // 3. A row, up to its closing bracket.
        let mut depth = 1;
        let mut text = String::new();
        let later = lines[current + 1..].iter().map(|&(_, line)| line);
        let end = [content].into_iter().chain(later).take(limits::ROW_LINES).enumerate().find_map(|(count, piece)| {
            let end = closing(piece, &mut depth);
            text += &piece[..end.unwrap_or(piece.len())];
            text.push(' ');
            Some((count, &piece[end?..]))
        });
        let Some((count, after)) = end.filter(|_| is_opened) else {
            let fault = Error::InvalidInput("expected a row in brackets, such as [6, 11] or [6, 11, {2, 3}]".into());
            rows.push(Listed::new(line, content, Err(fault)));
            return (rows, current + 1);
        };
        rows.push(Listed::new(line, &format!("[{}]", text.trim_end_matches([' ', '*'])), curve(&text)));
        current += count;
        rest = after;
    }
}
