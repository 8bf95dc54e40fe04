//! The characters of typeset mathematics, as they arrive from a PDF or a word processor.

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";

fn digit_in(alphabet: &str, c: char) -> Option<char> {
    alphabet.chars().position(|digit| digit == c).map(|value| char::from(b'0' + value as u8))
}

/// The keyboard character that a typeset one stands for.
fn keyboard(c: char) -> char {
    match u32::from(c) {
        0x2010..=0x2015 | 0x2212 | 0xFE63 => '-',
        0xB7 | 0xD7 | 0x2022 | 0x2217 | 0x2219 | 0x22C5 | 0x22C6 => '*',
        0x2044 | 0x2215 => '/',
        0x2329 | 0x27E8 | 0x3008 => '<',
        0x232A | 0x27E9 | 0x3009 => '>',
        0x2C6 => '^',
        0x201C | 0x201D => '"',
        0x2018 | 0x2019 => '\'',
        0x1D714 => 'ω',
        // Full-width forms, and the mathematical alphabets: italic, bold and so on.
        code @ 0xFF01..=0xFF5E => char::from((code - 0xFEE0) as u8),
        code @ 0x1D400..=0x1D6A3 => char::from(b'a' + ((code - 0x1D400) % 26) as u8),
        _ if c.is_whitespace() && c != '\n' => ' ',
        _ => c,
    }
}

/// Hands over the text in keyboard characters, each with the index of the character that it came from. A run of
/// superscript or subscript digits becomes `^{..}` or `_{..}`, and invisible characters go.
fn for_each_plain(text: &str, mut take: impl FnMut(char, usize)) {
    let invisible = |c: char| matches!(u32::from(c), 0xAD | 0x200B..=0x200F | 0x2060..=0x2063 | 0xFEFF);
    let mut characters = text.chars().enumerate().filter(|&(_, c)| !invisible(c)).peekable();
    while let Some((index, c)) = characters.next() {
        let mut scripts = [('^', SUPERSCRIPTS), ('_', SUBSCRIPTS)].into_iter();
        let Some((mark, alphabet)) = scripts.find(|(_, alphabet)| !c.is_ascii() && alphabet.contains(c)) else {
            take(keyboard(c), index);
            continue;
        };
        let run = std::iter::from_fn(|| characters.next_if(|&(_, c)| alphabet.contains(c))).map(|(_, c)| c);
        let digits = [c].into_iter().chain(run).filter_map(|c| digit_in(alphabet, c));
        [mark, '{'].into_iter().chain(digits).chain(['}']).for_each(|c| take(c, index));
    }
}

/// The text in keyboard characters.
pub fn plain(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for_each_plain(text, |c, _| plain.push(c));
    plain
}

/// A message with a line and a column, and a caret under them. The offset counts the bytes of the plain text.
pub fn locate(text: &str, offset: usize, message: &str) -> String {
    const CONTEXT: usize = 35;
    let mut passed = 0;
    let mut source = None;
    for_each_plain(text, |c, index| {
        source = source.or((passed >= offset).then_some(index));
        passed += c.len_utf8();
    });
    let start = source.and_then(|index| text.char_indices().nth(index));
    let (before, after) = text.split_at(start.map_or(text.trim_end().len(), |(byte, _)| byte));
    let line = 1 + before.matches('\n').count();
    let line_start = before.rsplit('\n').next().unwrap_or_default();
    let column = line_start.chars().count();
    let shown = line_start.chars().skip(column.saturating_sub(CONTEXT));
    let shown = shown.chain(after.chars().take_while(|&c| c != '\n').take(CONTEXT));
    let shown: String = shown.map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("{message}, at line {line}, column {}\n  {shown}\n  {}^", column + 1, " ".repeat(column.min(CONTEXT)))
}

/// The start of a user's text, fit to be quoted in a message.
pub fn excerpt(text: &str) -> String {
    const SHOWN: usize = 60;
    let start: String = text.chars().take(SHOWN).map(|c| if c.is_control() { '?' } else { c }).collect();
    if text.chars().nth(SHOWN).is_some() { start + "..." } else { start }
}

/// Spaces in place of a text, so that what follows keeps its line and column.
pub fn blank(text: &str) -> String {
    text.chars().map(|c| if c == '\n' { c } else { ' ' }).collect()
}
