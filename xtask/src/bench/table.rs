//! Markdown tables, printed row by row, and the figures in them.

use super::known::Range;

/// Prints the head of a table whose columns are parted by ` | `. All but the first are numbers.
pub(super) fn head(columns: &str) {
    println!("| {columns} |\n|---|{}", "--:|".repeat(columns.matches(" | ").count()));
}

/// A time to about two significant digits, with its unit.
pub(super) fn time(seconds: f64) -> String {
    let (value, unit) = if seconds < 0.9995 { (1000.0 * seconds, "ms") } else { (seconds, "s") };
    let decimals = usize::from(value < 9.95) + usize::from(value < 0.995);
    format!("{value:.decimals$} {unit}")
}

/// Prints a peer's result and seconds beside ours. Returns the ratio of the times, where the peer
/// has a proof.
pub(super) fn versus(name: &str, peer: (Range, f64), own: (Range, f64)) -> Option<f64> {
    let ratio = peer.0.is_proved().then_some(peer.1 / own.1);
    let shown =
        ratio.map_or(String::new(), |ratio| format!("{ratio:.*}x", usize::from(ratio < 9.95)));
    println!("| {name} | {} | {} | {} | {} | {shown} |", peer.0, time(peer.1), own.0, time(own.1));
    ratio
}

pub(super) fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

pub(super) fn geometric_mean(values: &[f64]) -> f64 {
    mean(&values.iter().map(|value| value.ln()).collect::<Vec<_>>()).exp()
}

pub(super) fn largest(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::NEG_INFINITY, f64::max)
}
