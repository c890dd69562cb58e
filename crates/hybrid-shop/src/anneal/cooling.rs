//! Temperatures and chances, in plain arithmetic that gives the same result on every machine.

use fastrand::Rng;

use crate::params::anneal as params;

/// A temperature that adapts itself, so that a wanted share of the worsening steps is taken. It
/// needs no knowledge of the objective or of the size of the times.
pub(super) struct Thermostat {
    /// It is zero until the first worsening step gives it a scale.
    temperature: f64,
    /// The wanted share at the start and at the end of the cooling.
    shares: [f64; 2],
}

impl Thermostat {
    pub(super) fn new(shares: [f64; 2]) -> Self {
        Self { temperature: 0.0, shares }
    }

    /// Whether to take a step that raises the cost by so much.
    pub(super) fn accepts(&mut self, rise: f64, progress: f64, rng: &mut Rng) -> bool {
        if rise <= 0.0 {
            return true;
        } else if self.temperature == 0.0 {
            self.temperature = rise / 16.0;
        }
        let is_taken = rise < self.temperature * exponential(rng.f64());
        let wanted = between(self.shares, progress);
        self.temperature *= 1.0 + params::ADAPTATION * (wanted - f64::from(is_taken));
        is_taken
    }
}

/// The value that falls by an even factor from the first to the second as `progress` goes from 0 to 1.
pub(super) fn between([first, last]: [f64; 2], progress: f64) -> f64 {
    first * exp(-progress * exponential(1.0 - last / first))
}

/// About -ln(1 - x), which makes an even draw from 0 to 1 an exponential one.
pub(crate) fn exponential(x: f64) -> f64 {
    let root = (0..5).fold(1.0 - x, |power, _| power.sqrt());
    16.0 * (1.0 / root - root)
}

/// e to the x, to some nine digits. It is zero where that would be nearly too small for a float.
pub(crate) fn exp(x: f64) -> f64 {
    let twos = (x * std::f64::consts::LOG2_E).round();
    if !(-1000.0..=1000.0).contains(&twos) {
        return if x < 0.0 { 0.0 } else { f64::INFINITY };
    }
    let rest = x - twos * std::f64::consts::LN_2;
    let series = (1..=8).rev().fold(1.0, |sum, term| 1.0 + sum * rest * (1.0 / f64::from(term)));
    series * f64::from_bits(((twos as i64 + 1023) as u64) << 52)
}
