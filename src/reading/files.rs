//! Files as people on any system save them: the one place where bytes become lines of text.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::typography::blank;
use crate::error::{Error, Result, fail};
use crate::limits;

/// The bytes of a file, within the limits on its size and on that of a line.
fn read_bytes(mut source: impl Read, name: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut line_start = 0;
    loop {
        let start = bytes.len();
        match source.by_ref().take(1 << 16).read_to_end(&mut bytes) {
            Ok(0) => return Ok(bytes),
            Ok(_) => {
                line_start =
                    bytes[start..].iter().rposition(|byte| b"\n\r".contains(byte)).map_or(line_start, |end| start + end)
            }
            Err(error) => fail!(InvalidInput, "cannot read {name}: {error}"),
        }
        if bytes.len() - line_start > limits::LINE_BYTES {
            fail!(OutOfReach, "{name} has a line longer than the limit of {} bytes", limits::LINE_BYTES);
        }
        if bytes.len() > limits::FILE_BYTES {
            fail!(OutOfReach, "{name} is larger than the limit of {} MiB", limits::FILE_BYTES >> 20);
        }
    }
}

/// Text from UTF-8 or UTF-16, with or without a byte-order mark. Anything else is read as Windows-1252; only comments
/// and a few typeset characters can differ between code pages, and a wrong character is a syntax error.
fn decode(bytes: &[u8], name: &str) -> Result<String> {
    let zeros_at =
        |parity: usize| 4 * bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count() > bytes.len();
    let encoding = match (zeros_at(0), zeros_at(1)) {
        (false, true) => encoding_rs::UTF_16LE,
        (true, false) => encoding_rs::UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => encoding_rs::UTF_8,
        _ => encoding_rs::WINDOWS_1252,
    };
    let (text, _, is_damaged) = encoding.decode(bytes);
    if is_damaged || text.contains('\0') {
        fail!(InvalidInput, "{name} is not text in UTF-8 or UTF-16; save it as UTF-8");
    }
    Ok(text
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace(['\r', '\u{85}', '\u{2028}', '\u{2029}', '\u{c}'], "\n")
        .replace(['\u{feff}', '\u{1a}'], ""))
}

/// The text of a file, or of standard input for `-`, with `\n` between its lines.
pub fn read_text(path: &Path) -> Result<String> {
    if path == Path::new("-") {
        return decode(&read_bytes(io::stdin().lock(), "standard input")?, "standard input");
    }
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| Error::InvalidInput(format!("cannot read {name}: {error}")))?;
    decode(&read_bytes(file, &name)?, &name)
}

/// Whether a `#` before some text makes it the error that a spreadsheet leaves in a cell, such as `#N/A` or `#REF!`.
/// Taken for a comment, that would silently drop a row or the end of one.
fn is_spreadsheet_error(text: &str) -> bool {
    let name = text.split(|c: char| !(c.is_uppercase() || c == '/' || c == '0')).next().unwrap_or_default();
    ["N/A", "NV", "N/D"].contains(&name) || name.len() > 2 && text[name.len()..].starts_with(['!', '?'])
}

/// The lines of a text, each without its comment.
///
/// `#` starts a comment anywhere, and `//` and `%` do at the start of a word, except in GP's `%1 =` and between the two
/// numbers of a fraction. Macaulay2's `--` does where a statement can start. So does GP's `\\`, and before a word too,
/// unless the text is TeX, where it breaks a line. A line of JSON has no comment, and a Markdown fence is nothing else.
fn uncommented_lines(text: &str) -> impl Iterator<Item = &str> {
    let is_tex = ["\\begin{", "$", "\\[", "&"].iter().any(|mark| text.contains(mark));
    text.lines().map(move |line| {
        let is_comment = |&(index, _): &(usize, char)| {
            let (before, rest) = line.split_at(index);
            let starts_word = before.is_empty() || before.ends_with([' ', '\t', ';']);
            let starts_statement = before.trim_end().chars().next_back().is_none_or(|c| c == ';');
            let after = rest.get(2..).unwrap_or_default().trim_start();
            let is_digit = |c: char| c.is_ascii_digit();
            match rest.as_bytes() {
                [b'#', ..] => !is_spreadsheet_error(&rest[1..]) && !before.ends_with('{'),
                [b'%', ..] => starts_word && !rest[1..].trim_start_matches(is_digit).starts_with(" = "),
                [b'/', b'/', ..] => {
                    let is_fraction = before.trim_end().ends_with(is_digit) && after.starts_with(is_digit);
                    starts_word && !(is_fraction && before.contains(['^', '=']))
                }
                [b'-', b'-', ..] => starts_statement,
                [b'\\', b'\\', ..] if !is_tex && (!after.starts_with(['+', '-', '(']) || after.starts_with("--")) => {
                    starts_statement || after.chars().take(3).filter(|c| c.is_alphabetic()).count() == 3
                }
                _ => false,
            }
        };
        if line.starts_with("```") {
            return "";
        }
        let is_json = line.trim_start().starts_with(['{', '"']) && line.contains("\":");
        let mut marks = line.char_indices().filter(|&(_, c)| !is_json && matches!(c, '#' | '/' | '%' | '-' | '\\'));
        &line[..marks.find(is_comment).map_or(line.len(), |(index, _)| index)]
    })
}

/// The text without its comments, those between `/*` and `*/` too; what remains keeps its line and column.
pub fn uncommented(text: &str) -> String {
    let lines = uncommented_lines(text).collect::<Vec<_>>().join("\n");
    let mut kept = String::with_capacity(lines.len());
    let mut rest = &lines[..];
    while let Some((start, length)) = rest.find("/*").and_then(|start| Some((start, rest[start + 2..].find("*/")? + 4)))
    {
        kept += &rest[..start];
        kept += &blank(&rest[start..start + length]);
        rest = &rest[start + length..];
    }
    kept + rest
}

/// The lines that hold something, with their numbers from 1, and with the blanks that may stand for empty cells.
pub fn content_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(uncommented_lines(text)).filter(|(_, line)| !line.trim().trim_matches([',', ';', '"']).is_empty())
}

#[cfg(test)]
mod tests {
    use super::uncommented;

    #[test]
    fn a_comment_never_swallows_mathematics() {
        assert_eq!(uncommented("y^2 = x \\\\ from a table"), "y^2 = x ");
        for kept in [
            "%1 = x^6 + 1",
            "y^2 = x^6//2 + 1",
            "y^2 = x^6\n\\\\ + 1",
            "$y^2 = x\n\\\\ z^2 = x + 1$",
            "y^2 = x^6 \\\\ + 1",
        ] {
            assert_eq!(uncommented(kept), kept);
        }
        assert_eq!(uncommented("\\\\ 26\nC = [x^6 + 1]; \\\\ GP\nx # a\nx // b\n% c"), "\nC = [x^6 + 1]; \nx \nx \n");
        assert_eq!(uncommented("x /* a\nb */ + 1 /*/"), "x     \n     + 1 /*/");
    }
}
