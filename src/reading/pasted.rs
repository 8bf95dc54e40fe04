//! The words that programs print around an equation, and that come along when it is pasted.

/// How the other lines of this program's own text output start.
const LABELS: [&str; 8] =
    ["X_0^", "minimal model:", "Jacobian:", "no point over", "a double cover", "w_", "star line:", "checked:"];

/// Spaces in place of a text, so that what follows keeps its line and column.
fn blank(text: &str) -> String {
    text.chars().map(|c| if c == '\n' { c } else { ' ' }).collect()
}

/// The length of a start such as GP's `%1 =`, or `f(x) =`, that only names a polynomial.
fn name_length(text: &str) -> Option<usize> {
    let (name, value) = text.split_once('=')?;
    let is_history = name.trim().strip_prefix('%').is_some_and(|number| number.bytes().all(|c| c.is_ascii_digit()));
    let is_function =
        matches!(name.trim().as_bytes(), [f, b'(', x, b')'] if f.is_ascii_alphabetic() && x.is_ascii_alphabetic());
    (is_history || is_function && !value.contains('=')).then_some(name.len() + 1)
}

/// The text with only its equations left.
pub fn equations(text: &str) -> String {
    let is_labelled = |line: &str| {
        line.contains(':') && line.contains("genus")
            || LABELS[1..].iter().any(|label| line.trim_start().starts_with(label))
    };
    let is_equation = |line: &str| line.trim_start().starts_with('y') || line.contains("the projective line");
    if text.lines().any(is_equation) && text.lines().any(|line| is_labelled(line) && !is_equation(line)) {
        let kept = |line: &str| {
            if LABELS.iter().any(|label| line.trim_start().starts_with(label)) { blank(line) } else { line.into() }
        };
        return text.split_inclusive('\n').map(kept).collect();
    }
    // Sage names the field before the equation, and Magma after it.
    if let Some((before, after)) = text.split_once("defined by") {
        return blank(before) + &blank("defined by") + after.split(" over ").next().unwrap_or(after);
    }
    let (name, rest) = text.split_at(name_length(text).unwrap_or(0));
    blank(name) + rest
}

/// Whether a text is one of the usual names of the projective line.
pub fn names_the_line(text: &str) -> bool {
    let word: String = text.chars().filter(|c| c.is_alphanumeric()).collect::<String>().to_lowercase();
    let endings = [
        "projectiveline",
        "projectivelinewithcoordinatex",
        "mathbbp1",
        "mathbbp1endalign",
        "projectivespaceqq1",
        "projectivespacerationals1",
    ];
    // An equation can be followed by words about a line.
    let has_square = ["^2", "^{2}", "²", "**"].iter().any(|square| text.contains(square));
    !has_square && endings.iter().any(|name| word.ends_with(name))
        || ["line", "P^1", "P1", "P¹", "ℙ¹"].contains(&text.trim().trim_matches('$'))
}
