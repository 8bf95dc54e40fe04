//! The GP scripts that ship with the program, and results as GP values.

mod value;

pub use value::GpValue;

use super::record::SolutionRecord;
use super::text;
use crate::solve::Solution;

/// Calls the program from GP.
pub const LIBRARY: &str = include_str!("../../../gp-scripts/shimura.gp");
/// Checks a result in GP alone.
pub const CROSSCHECK: &str = include_str!("../../../gp-scripts/crosscheck.gp");
/// Cross-checks the ten curves of Table 2.
pub const TABLE: &str = include_str!("../../../gp-scripts/table2.gp");

/// A file that states a result and checks it in a stock gp.
pub fn certificate(solution: &Solution) -> String {
    let GpValue::Map(fields) = GpValue::new(&SolutionRecord::new(solution)) else { unreachable!("a record is a map") };
    let is_stated = |key: &GpValue| !matches!(key, GpValue::Text(name) if name == "checks" || name == "schema");
    let rows: Vec<String> =
        fields.iter().filter(|(key, _)| is_stated(key)).map(|(key, value)| format!("  {key}, {value:#}")).collect();
    [
        format!("\\\\ {}", text::heading(solution)),
        format!(
            "\\\\ A certificate from shimura {}. Run it with: gp -q -f FILE < /dev/null",
            env!("CARGO_PKG_VERSION")
        ),
        "\\\\ It prints each check of the data below, and exits with status 0 only if all of them pass.\n".into(),
        "default(recover, 0);\ndefault(debugmem, 0);\ndefault(parisizemax, 2^31);\n".into(),
        format!("{{\nCURVE = Map([\n{}\n]);\n}}\n", rows.join(";\n")),
        CROSSCHECK.into(),
        "quit(check_status(() -> shimuracheck(CURVE)));".into(),
    ]
    .join("\n")
}
