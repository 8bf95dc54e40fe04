//! The words that programs print around an equation, and that come along when it is pasted.

use crate::error::{Result, fail};
use crate::reading::typography::{blank, excerpt};

/// How the lines of this program's own text output start, when they are about an equation.
const REMARKS: [&str; 4] = ["minimal model:", "Jacobian:", "star line:", "checked:"];
/// The prompts of Sage, Magma, GP and Oscar.
const PROMPTS: [&str; 6] = ["sage: ", "....: ", "> ", "? ", "gp > ", "julia> "];

/// A line without a prompt, or the `%1 =` of GP's history.
fn without_prompt(line: &str) -> String {
    let start = line.trim_start_matches(' ');
    let history = start.strip_prefix('%').map(|rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()));
    let rest = history.and_then(|rest| rest.trim_start_matches(' ').strip_prefix('='));
    let rest = rest.or_else(|| PROMPTS.iter().find_map(|prompt| start.strip_prefix(prompt))).unwrap_or(line);
    blank(&line[..line.len() - rest.len()]) + rest
}

/// Whether a line is the first of a result of this program.
fn is_heading(line: &str) -> bool {
    line.trim_start().starts_with("X_0^") && line.contains(": genus")
}

/// Whether a line names an involution, as against being an equation in w_0, w_1, ...
fn is_involution(line: &str) -> bool {
    let after_name =
        line.trim_start().strip_prefix("w_").map(|rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()));
    after_name.is_some_and(|rest| rest.starts_with(": "))
}

/// The equations in the text that this program prints for a curve.
fn own_equations(text: &str) -> Result<String> {
    if text.lines().filter(|line| is_heading(line)).count() > 1 {
        fail!(InvalidInput, "the text holds several curves; give one at a time, or store them with --format json");
    }
    let has_word = |line: &str| line.split(|c: char| !c.is_alphabetic()).any(|word| word.len() > 3);
    let is_remark = |line: &str| is_involution(line) || has_word(line) && !line.contains("the projective line");
    // The equations stand together, after the heading and before all else.
    let mut lines = text.split_inclusive('\n').peekable();
    let mut kept = String::new();
    while let Some(line) = lines.next_if(|line| is_remark(line) || line.trim().is_empty()) {
        kept += &blank(line);
    }
    kept.extend(lines.take_while(|line| !is_remark(line)));
    Ok(kept)
}

/// Refuses a text that names a field other than Q, after `over` or in Sage's TeX.
fn require_rationals(text: &str) -> Result<()> {
    let plain = text.replace("\\Bold{", "over ").replace("\\mathbb", "").replace(['$', '{', '}'], "");
    for field in plain.split("over ").skip(1).map(str::trim).filter(|field| !field.is_empty()) {
        let name = field.split(|c: char| !c.is_alphanumeric() && !"_(/".contains(c)).next().unwrap_or_default();
        let names = ["q", "qq", "rational", "rationals", "z", "zz", "integer", "integers"];
        if !names.contains(&&*name.to_lowercase()) || field[name.len()..].to_lowercase().starts_with(" function") {
            fail!(InvalidInput, "the curve must be given over Q, not over {}", excerpt(field));
        }
    }
    Ok(())
}

/// The text with only its equations left, each at its line and column.
pub fn equations(text: &str) -> Result<String> {
    let is_remark =
        |line: &str| is_involution(line) || REMARKS.iter().any(|start| line.trim_start().starts_with(start));
    if text.lines().any(|line| is_heading(line) && !line.contains('=') || is_remark(line)) {
        return own_equations(text);
    }
    if text.matches("defined by").count() > 1 {
        fail!(InvalidInput, "the text holds several curves; give one at a time");
    }
    // A printed object is described before `defined by`, and its ring or field may follow the equations.
    let start = text.find("defined by").map_or(0, |start| start + "defined by".len());
    let endings = [" of Multivariate", "\\Bold{", " over "].into_iter().take(if start > 0 { 3 } else { 2 });
    let end = endings.filter_map(|ending| text[start..].find(ending)).min().map_or(text.len(), |end| start + end);
    if end - start < text.len() {
        [&text[..start], &text[end..]].into_iter().try_for_each(require_rationals)?;
        return Ok(blank(&text[..start]) + &text[start..end]);
    }
    Ok(text.split_inclusive('\n').map(without_prompt).collect())
}

/// Whether a text is one of the usual names of the projective line.
pub fn names_the_line(text: &str) -> bool {
    let word: String = text.chars().filter(|c| c.is_alphanumeric()).collect::<String>().to_lowercase();
    let endings = [
        "projectiveline",
        "projectivelinewithcoordinatex",
        "mathbbp1",
        "mathbbp1endalign",
        "projectivespaceofdimension1overrationalfield",
    ];
    // An equation can be followed by words about a line.
    let has_square = ["^2", "^{2}", "²", "**"].iter().any(|square| text.contains(square));
    !has_square && endings.iter().any(|name| word.ends_with(name))
        || ["line", "P^1", "P1", "P¹", "ℙ¹"].contains(&text.trim().trim_matches('$'))
}
