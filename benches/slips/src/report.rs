//! Prints the table, and single slips.

use crate::mutators::Kind;
use crate::program::Program;
use crate::trial::{Report, Verdict};

pub fn print_heading() {
    println!("| Program | Slips tried | {} | All |", Kind::ALL.map(|(_, heading)| heading).join(" | "));
    println!("|---|---|{}---|", "---|".repeat(Kind::ALL.len()));
}

/// How many were reported, of those that went wrong.
fn score<'v>(verdicts: impl Iterator<Item = &'v Verdict>) -> (usize, usize) {
    verdicts.fold((0, 0), |(reported, all), verdict| (reported + usize::from(verdict.finding.is_some()), all + 1))
}

pub fn print_row(name: &str, reports: &[Report]) {
    let verdicts = || reports.iter().flat_map(|report| &report.verdicts);
    print!("| {name} | {} |", reports.iter().map(|report| report.tried).sum::<usize>());
    for (kind, _) in Kind::ALL {
        let (reported, all) = score(verdicts().filter(|verdict| verdict.slip.kind == kind));
        print!(" {reported} of {all} |");
    }
    match score(verdicts()) {
        (_, 0) => println!(" 0 of 0 |"),
        (reported, all) => println!(" {reported} of {all}, {:.1}% |", 100.0 * reported as f64 / all as f64),
    }
}

pub fn print_verdict(program: &Program, Verdict { slip, fault, seed, finding }: &Verdict) {
    let file = slip.file.strip_prefix(&program.path).unwrap_or(&slip.file);
    let one_line = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let change = match slip.new.as_str() {
        "" => format!("deleted `{}`", one_line(&slip.old)),
        new => format!("`{}` became `{}`", one_line(&slip.old), one_line(new)),
    };
    println!("\n{}/{}:{}: {:?}: {change}", program.name, file.display(), slip.line, slip.kind);
    println!("    in play, with seed {seed}: {fault}");
    println!("    check: {}", finding.as_deref().unwrap_or("nothing new"));
}
