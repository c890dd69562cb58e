//! Shares a time or a cost among equal pieces, so that they add up to it exactly.
//!
//! A third is no decimal, and sixteen digits of it would leave the searches no room for exact sums.
//! So such pieces are rounded to one decimal grid, on which they differ by at most one step.

use ticks::Exact;

/// The grid keeps this many digits of the largest piece.
const DIGITS: i32 = 10;
/// A piece that is far smaller than the largest still keeps this many of its own.
const FEWEST_DIGITS: i32 = 6;

pub(super) struct Grid {
    /// The power of ten that is its step.
    exponent: i32,
}

impl Grid {
    /// The grid for jobs that are cut into these `counts` of pieces, given the `largest` value of each.
    pub(super) fn of(counts: &[usize], largest: impl Fn(usize) -> f64) -> Self {
        let pieces = counts.iter().enumerate().map(|(job, &count)| largest(job) / count as f64);
        Self { exponent: last_of(DIGITS, pieces.fold(f64::MIN_POSITIVE, f64::max)) }
    }

    /// The share of the piece with this `number`, from 1, among so many.
    pub(super) fn share(&self, whole: f64, number: usize, count: usize) -> f64 {
        if count == 1 {
            return whole;
        }
        let even = Exact::of(whole).over(Exact::of(count as f64)).to_f64();
        let is_short = || format!("{even:.0$e}", DIGITS as usize - 1).parse() == Ok(even);
        if even < 1e-290 || is_short() {
            return even;
        }
        let exponent = self.exponent.min(last_of(FEWEST_DIGITS, even));
        let step: f64 = format!("1e{exponent}").parse().unwrap_or(1.0);
        let up_to = |pieces: usize| match pieces == count {
            true => Exact::of(whole),
            false => Exact::of((even * pieces as f64 / step).round()).times(Exact::of(step)),
        };
        up_to(number).plus(up_to(number - 1).times(Exact::of(-1.0))).to_f64()
    }
}

/// The part of a value that lies between two shares of it. Parts that follow each other add up to
/// the whole exactly, and have few enough digits for exact sums.
pub(crate) fn part_of(whole: f64, span: [f64; 2]) -> f64 {
    if !whole.is_normal() || span == [0.0, 1.0] {
        return whole;
    }
    let step: f64 = format!("1e{}", last_of(FEWEST_DIGITS, whole.abs())).parse().unwrap_or(1.0);
    let [start, end] = span.map(|share| match (whole * share / step).round() {
        steps if share < 1.0 && steps * step < whole => Exact::of(steps).times(Exact::of(step)),
        _ => Exact::of(whole),
    });
    end.plus(start.times(Exact::of(-1.0))).to_f64().max(0.0)
}

/// The power of ten of the last of a value's first few `digits`.
fn last_of(digits: i32, value: f64) -> i32 {
    value.log10().floor() as i32 + 1 - digits
}
