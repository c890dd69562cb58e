//! Finds room for labels: never on each other, and off the lines if possible.

use ordered_float::OrderedFloat;

/// The cost of a cell that no name may cover.
pub(super) const FORBIDDEN: f64 = 1e6;
const CELL: f64 = 3.0;

/// What it costs to write on each small square of the map.
pub(super) struct Labels {
    columns: usize,
    rows: usize,
    costs: Vec<f64>,
}

impl Labels {
    pub(super) fn new(width: f64, height: f64) -> Self {
        let (columns, rows) = ((width / CELL) as usize, (height / CELL) as usize);
        Self { columns, rows, costs: vec![0.0; columns * rows] }
    }

    pub(super) fn avoid(&mut self, a: [f64; 2], b: [f64; 2], cost: f64) {
        let steps = (((b[0] - a[0]).abs() + (b[1] - a[1]).abs()) / CELL).ceil().max(1.0);
        for share in (0..=steps as u32).map(|step| f64::from(step) / steps) {
            self.mark([0, 1].map(|axis| a[axis] + share * (b[axis] - a[axis])), [3.0, 3.0], cost);
        }
    }

    pub(super) fn reserve(&mut self, centre: [f64; 2], size: [f64; 2]) {
        self.mark(centre, size, FORBIDDEN);
    }

    /// The centre of a chip halfway along a line, where it leaves both ends in sight.
    pub(super) fn chip(&mut self, line: &[[f64; 2]], size: [f64; 2]) -> Option<[f64; 2]> {
        let (a, b, centre) = (line[0], line[line.len() - 1], halfway(line));
        let fits = (0..2).any(|axis| (b[axis] - a[axis]).abs() >= size[axis] + 24.0);
        fits.then(|| self.reserve(centre, size)).map(|()| centre)
    }

    /// Where to anchor a name beside `spot`, and by which of its sides. A `needed` name takes the
    /// least bad place where there is no good one.
    pub(super) fn name(
        &mut self,
        spot: [f64; 2],
        size: [f64; 2],
        needed: bool,
    ) -> Option<([f64; 2], &'static str)> {
        const OFFSETS: [[f64; 2]; 8] = [
            [0., -18.],
            [0., 18.],
            [12., 0.],
            [-12., 0.],
            [8., -15.],
            [-8., -15.],
            [8., 15.],
            [-8., 15.],
        ];
        let side = |offset: f64| if offset == 0.0 { 0.0 } else { offset.signum() };
        let centre = |[dx, dy]: [f64; 2]| [spot[0] + dx + side(dx) * size[0] / 2.0, spot[1] + dy];
        let priced = OFFSETS.into_iter().map(|offset| (self.cost(centre(offset), size), offset));
        let (cost, offset) = priced.min_by_key(|&(cost, _)| OrderedFloat(cost))?;
        (needed || cost < FORBIDDEN).then(|| {
            self.reserve(centre(offset), size.map(|length| length + 4.0));
            let anchor = ["end", "middle", "start"][(side(offset[0]) + 1.0) as usize];
            ([spot[0] + offset[0], spot[1] + offset[1]], anchor)
        })
    }

    fn cost(&self, centre: [f64; 2], size: [f64; 2]) -> f64 {
        let off_the_map = 10.0 * FORBIDDEN;
        self.cells(centre, size).map(|cell| cell.map_or(off_the_map, |cell| self.costs[cell])).sum()
    }

    fn mark(&mut self, centre: [f64; 2], size: [f64; 2], cost: f64) {
        for cell in self.cells(centre, size).flatten() {
            self.costs[cell] = self.costs[cell].max(cost);
        }
    }

    /// The cells under a box, with `None` for those off the map.
    fn cells(
        &self,
        centre: [f64; 2],
        size: [f64; 2],
    ) -> impl Iterator<Item = Option<usize>> + use<> {
        let edge =
            |axis: usize, side: f64| ((centre[axis] + side * size[axis]) / CELL).floor() as isize;
        let (across, down) = (edge(0, -0.5)..=edge(0, 0.5), edge(1, -0.5)..=edge(1, 0.5));
        let (columns, rows) = (self.columns as isize, self.rows as isize);
        let cell = move |x, y| {
            ((0..columns).contains(&x) && (0..rows).contains(&y))
                .then(|| (y * columns + x) as usize)
        };
        down.flat_map(move |y| across.clone().map(move |x| cell(x, y)))
    }
}

pub(super) fn halfway(line: &[[f64; 2]]) -> [f64; 2] {
    let length = |pair: &[[f64; 2]]| (pair[1][0] - pair[0][0]).hypot(pair[1][1] - pair[0][1]);
    let mut left = line.windows(2).map(length).sum::<f64>() / 2.0;
    for pair in line.windows(2) {
        if left < length(pair) {
            let share = left / length(pair);
            return [0, 1].map(|axis| (1.0 - share) * pair[0][axis] + share * pair[1][axis]);
        }
        left -= length(pair);
    }
    line[0]
}
