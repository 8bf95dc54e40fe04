//! The words that programs print around an equation, and that come along when it is pasted.

use crate::error::{Result, fail};
use crate::reading::typography::{blank, excerpt};

/// How the lines of this program's own text output start, when they are about an equation.
const REMARKS: [&str; 6] = ["minimal model:", "Jacobian:", "no point over", "a double cover", "star line:", "checked:"];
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

/// What stands after `defined by`. Sage names the field before the equations, and Magma before or after them.
fn defined_by(before: &str, after: &str) -> Result<String> {
    let (equations, ending) = after.split_at(after.find(" over ").unwrap_or(after.len()));
    let is_rational = |field: &&str| {
        ["Rational", "Q", "Integer", "Z"].iter().any(|name| {
            field.strip_prefix(name).is_some_and(|rest| name.len() > 1 || !rest.starts_with(char::is_lowercase))
        })
    };
    let mut fields = [before, ending].into_iter().filter_map(|part| Some(part.rsplit_once("over ")?.1));
    if let Some(field) = fields.find(|field| !is_rational(field)) {
        fail!(InvalidInput, "the curve must be given over Q, not over {}", excerpt(field.trim()));
    }
    if after.contains("defined by") {
        fail!(InvalidInput, "the text holds several curves; give one at a time");
    }
    Ok(blank(before) + &blank("defined by") + equations)
}

/// The text with only its equations left, each at its line and column.
pub fn equations(text: &str) -> Result<String> {
    let is_remark =
        |line: &str| is_involution(line) || REMARKS.iter().any(|start| line.trim_start().starts_with(start));
    if text.lines().any(|line| is_heading(line) && !line.contains('=') || is_remark(line)) {
        return own_equations(text);
    }
    if let Some((before, after)) = text.split_once("defined by") {
        return defined_by(before, after);
    }
    // Sage prints an ideal before its ring.
    let text = text
        .split_once(" of Multivariate Polynomial Ring")
        .filter(|(_, ring)| ring.contains("Rational"))
        .map_or(text, |parts| parts.0);
    Ok(text.split_inclusive('\n').map(without_prompt).collect())
}

/// Whether a text is one of the usual names of the projective line.
pub fn names_the_line(text: &str) -> bool {
    let word: String = text.chars().filter(|c| c.is_alphanumeric()).collect::<String>().to_lowercase();
    let endings = ["projectiveline", "projectivelinewithcoordinatex", "mathbbp1", "mathbbp1endalign"];
    // An equation can be followed by words about a line.
    let has_square = ["^2", "^{2}", "²", "**"].iter().any(|square| text.contains(square));
    !has_square && endings.iter().any(|name| word.ends_with(name))
        || ["line", "P^1", "P1", "P¹", "ℙ¹"].contains(&text.trim().trim_matches('$'))
}
