//! Rules, boxes and menus for a terminal.

use super::texts::repeated;
use crate::steps_language::error::{Outcome, Stop};
use crate::steps_language::notation;
use crate::steps_language::run::Run;
use crate::steps_language::value::Value;

/// A horizontal rule.
pub fn line(_: &mut Run<'_>, [width, style]: [Value; 2]) -> Outcome<Value> {
    let width = width.size_for("line")?;
    let stroke = match &*notation::shown(&style)?.to_lowercase() {
        "single" => "─",
        "double" => "═",
        "dashed" => "╌",
        "thick" => "━",
        _ => {
            let hint = r#"the styles are "single", "double", "dashed" and "thick""#;
            return Err(Stop::failure(format!("{} is not a style of line", style.describe()), hint));
        }
    };
    repeated(stroke, width).map(Value::from)
}

/// A title in a box.
pub fn banner(_: &mut Run<'_>, [title, width]: [Value; 2]) -> Outcome<Value> {
    let title = notation::shown(&title)?;
    let length = title.chars().count();
    let inside = width.size_for("banner")?.max(length + 4) - 2;
    let rule = repeated("═", inside)?;
    let spare = inside - length;
    let left = (spare + inside % 2) / 2;
    let (before, after) = (" ".repeat(left), " ".repeat(spare - left));
    Value::checked_text(format!("╔{rule}╗\n║{before}{title}{after}║\n╚{rule}╝"))
}

/// A bar and a percentage.
pub fn progress_bar(_: &mut Run<'_>, [done, total, width]: [Value; 3]) -> Outcome<Value> {
    let (done, total) = (done.number_for("progress_bar")?, total.number_for("progress_bar")?);
    let width = width.size_for("progress_bar")?;
    let percent = if total > 0.0 { (done / total * 100.0).clamp(0.0, 100.0) } else { 0.0 };
    let filled = ((percent / 100.0 * width as f64) as usize).min(width);
    Value::checked_text(format!("[{}{}] {}%", repeated("█", filled)?, repeated("░", width - filled)?, percent as u8))
}

/// Displays a rule with a label in the middle.
pub fn divider(run: &mut Run<'_>, [label, width]: [Value; 2]) -> Outcome<Value> {
    let (label, width) = (notation::shown(&label)?, width.size_for("divider")?);
    let text = if label.is_empty() {
        repeated("─", width)?
    } else {
        let side = repeated("─", width.saturating_sub(label.chars().count() + 2) / 2)?;
        format!("{side} {label} {side}")
    };
    run.display(&Value::from(text)).map(|()| Value::Nothing)
}

/// Displays a numbered list.
pub fn menu(run: &mut Run<'_>, [items]: [Value; 1]) -> Outcome<Value> {
    for (item, number) in items.list_for("menu")?.items.borrow().iter().zip(1..) {
        run.display(&Value::from(format!("  {number}. {}", notation::shown(item)?)))?;
    }
    Ok(Value::Nothing)
}
