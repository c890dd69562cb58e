//! A two-person zero-sum game: the small linear programme behind the choice of multipliers.

use ordered_float::OrderedFloat;

/// Entries of the tableau, which lie near one, count as zero below this.
const TOLERANCE: f64 = 1e-11;
/// Keeps a divisor above zero.
const TINY: f64 = 1e-300;
/// The simplex method takes about two pivots a row. Far more mean that it cycles.
const MOST_PIVOTS_PER_ROW: usize = 20;
/// Filling the tableau takes as long as so many pivots.
const SETUP_IN_PIVOTS: u64 = 8;

/// The optimal mixed strategies of a matrix game.
#[derive(Clone, Debug)]
pub struct GameSolution {
    /// The mix of rows that makes the least column largest. It sums to 1.
    pub rows: Vec<f64>,
    /// The mix of columns that makes the largest row least. It sums to 1.
    pub columns: Vec<f64>,
    /// That least column.
    pub value: f64,
    /// The work that it took.
    pub work: u64,
}

impl GameSolution {
    /// Solves the game with `entry(row, column)` by the simplex method on a condensed tableau.
    ///
    /// Any mix of rows gives a valid bound, so rounding errors here can only cost time.
    pub fn new(rows: usize, columns: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        Self::of_tableau(Self::tableau(rows, columns, entry), columns, &mut |_| true)
    }

    /// The entries of a game, with a last column for the right-hand side and a last row for the objective.
    pub fn tableau(rows: usize, columns: usize, entry: impl Fn(usize, usize) -> f64) -> Vec<f64> {
        let mut tableau = vec![1.0; (rows + 1) * (columns + 1)];
        for (row, cells) in tableau.chunks_exact_mut(columns + 1).take(rows).enumerate() {
            (0..columns).for_each(|column| cells[column] = entry(row, column));
        }
        tableau
    }

    /// Solves such a game. It tells `go_on` the work of each step, and ends early where that says so.
    pub fn of_tableau(
        mut tableau: Vec<f64>,
        columns: usize,
        go_on: &mut dyn FnMut(u64) -> bool,
    ) -> Self {
        // Maximise the sum of y subject to A y <= 1, with A moved into [1, 2].
        let width = columns + 1;
        let rows = tableau.len() / width - 1;
        let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
        for cells in tableau.chunks_exact(width).take(rows) {
            cells[..columns].iter().for_each(|&cell| (low, high) = (low.min(cell), high.max(cell)));
        }
        let range = (high - low).max(TINY);
        for cells in tableau.chunks_exact_mut(width).take(rows) {
            cells[..columns].iter_mut().for_each(|cell| *cell = 1.0 + (*cell - low) / range);
        }
        tableau[rows * width..].fill(-1.0);
        tableau[rows * width + columns] = 0.0;

        // What each row and each column of the tableau stands for: a column's y, or a row's slack.
        let mut basic: Vec<usize> = (columns..columns + rows).collect();
        let mut free: Vec<usize> = (0..columns).collect();
        let pivot_work = tableau.len() as u64 / 2;
        let mut pivots = 0;
        go_on(SETUP_IN_PIVOTS * pivot_work);
        while pivots < MOST_PIVOTS_PER_ROW * (rows + 1)
            && let Some((row, column)) = choose_pivot(&tableau, rows, width)
            && go_on(pivot_work)
        {
            pivot(&mut tableau, width, row, column);
            std::mem::swap(&mut basic[row], &mut free[column]);
            pivots += 1;
        }

        // The columns' mix is the solution, and the rows' mix is that of the dual programme.
        let mut mixes = vec![TINY; columns + rows];
        let prices =
            free.iter().zip(&tableau[rows * width..]).filter(|(variable, _)| **variable >= columns);
        let levels = basic
            .iter()
            .zip(tableau[columns..].iter().step_by(width))
            .filter(|(variable, _)| **variable < columns);
        prices.chain(levels).for_each(|(&variable, share)| mixes[variable] += share.max(0.0));
        let mut row_mix = mixes.split_off(columns);
        for mix in [&mut mixes, &mut row_mix] {
            let sum: f64 = mix.iter().sum();
            mix.iter_mut().for_each(|share| *share /= sum);
        }
        let value = (1.0 / tableau[rows * width + columns] - 1.0) * range + low;
        let work = (pivots as u64 + SETUP_IN_PIVOTS) * pivot_work;
        Self { rows: row_mix, columns: mixes, value, work }
    }
}

/// The row and the column of the next pivot, by Dantzig's rule; `None` at the optimum.
fn choose_pivot(tableau: &[f64], rows: usize, width: usize) -> Option<(usize, usize)> {
    let prices = &tableau[rows * width..][..width - 1];
    let column = (0..prices.len()).min_by_key(|&column| OrderedFloat(prices[column]))?;
    if prices[column] > -TOLERANCE {
        return None;
    }
    let ratio = |row: usize| tableau[row * width + width - 1] / tableau[row * width + column];
    let limiting = (0..rows).filter(|row| tableau[row * width + column] > TOLERANCE);
    Some((limiting.min_by_key(|&row| OrderedFloat(ratio(row)))?, column))
}

/// Exchanges the variables of a row and a column.
fn pivot(tableau: &mut [f64], width: usize, row: usize, column: usize) {
    let (above, rest) = tableau.split_at_mut(row * width);
    let (pivot_row, below) = rest.split_at_mut(width);
    let inverse = 1.0 / std::mem::replace(&mut pivot_row[column], 1.0);
    pivot_row.iter_mut().for_each(|cell| *cell *= inverse);
    for cells in above.chunks_exact_mut(width).chain(below.chunks_exact_mut(width)) {
        let factor = std::mem::take(&mut cells[column]);
        cells.iter_mut().zip(&*pivot_row).for_each(|(cell, by)| *cell -= factor * by);
    }
}
