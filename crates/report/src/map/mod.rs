//! The network around the route, on its coordinates or laid out.

mod alternatives;
mod frame;
mod labels;
mod layout;
mod region;
mod stops;

use std::collections::{HashMap, HashSet};
use std::fmt::Write;

use frame::Frame;
use labels::Labels;
use maud::{Markup, html};
use pathshop_model::Network;
pub(crate) use region::has_coordinates;
use region::{Point, Region};

use crate::chart::canvas::{Drawing, polyline, px};
use crate::chart::palette::colours;
use crate::names::{pixels, short};
use crate::view::{View, Walk, sample};

/// A network of at most this many vertices is shown whole, with every vertex named.
const SMALL: usize = 60;
/// The routes are thinned to about this many points in all, and so are the arcs around them.
const MOST_POINTS: usize = 80_000;

/// A map of this width, and of the height within `heights` that suits its shape.
pub(crate) fn draw(view: &View, width: f64, heights: [f64; 2]) -> Option<Drawing> {
    let (network, ends) = (view.network?, view.ends()?);
    let region = Region::around(view, network, ends);
    let real = has_coordinates(view);
    let points =
        if real { region.coordinates(view, network) } else { layout::arrange(&region, ends) };
    let small = network.vertices().len() <= SMALL;
    let focus = if small || !real { region.vertices.len() } else { region.on_route };
    let narrowing = if real { region::narrowing(network, &points) } else { 1.0 };
    let narrow = |[x, y]: [f64; 2]| [x * narrowing, y];
    let arcs_in_focus = if small { region.arcs.len() } else { region.arcs_on_route };
    let bends = region.arcs[..arcs_in_focus].iter().flat_map(|&arc| network.shape(arc));
    let bends = bends.filter(|_| real);
    let in_focus = points[..focus].iter().flatten().chain(bends);
    let frame = Frame::fit(in_focus.map(|&point| narrow(point)), width, heights, !real);
    let spot = |(&vertex, point): (_, Point)| Some((vertex, frame.place(narrow(point?))));
    let spots = region.vertices.iter().zip(points).filter_map(spot).collect();
    let map = Map { view, network, spots, frame, narrowing: real.then_some(narrowing), small };
    let mut labels = Labels::new(width, map.frame.height);
    let [alternatives, numbers] = alternatives::draw(&map, &mut labels);
    let shapes = html! {
        rect class="land" width=(width) height=(map.frame.height) rx="8" {}
        (map.background(&region, &mut labels))
        (alternatives)
        @match view.walk() {
            Some(walk) => (map.route(walk, &mut labels)),
            None => (map.front(&mut labels)),
        }
        (stops::draw(view, &region, &map.spots, small, &mut labels))
        (numbers)
    };
    Some(Drawing { width, height: map.frame.height, shapes })
}

/// The spots that an arc is drawn through, at least two.
type Polyline = Vec<[f64; 2]>;

struct Map<'a> {
    view: &'a View<'a>,
    network: &'a Network,
    /// Where each vertex is drawn.
    spots: HashMap<usize, [f64; 2]>,
    frame: Frame,
    /// What the network's x is multiplied by; `None` where the map is laid out.
    narrowing: Option<f64>,
    small: bool,
}

impl Map<'_> {
    /// The arcs in sight, as one shape. Parallel arcs bow out to either side.
    fn background(&self, region: &Region, labels: &mut Labels) -> Markup {
        let (mut data, mut drawn, mut twins) = (String::new(), HashSet::new(), HashMap::new());
        let mut points_left = MOST_POINTS;
        for (number, arc) in region.arcs.iter().map(|&arc| (arc, self.network.arc(arc))) {
            let (Some(&a), Some(&b)) = (self.spots.get(&arc.from), self.spots.get(&arc.to)) else {
                continue;
            };
            // The nearest arcs come first, so it is the farthest that lose their bends.
            if points_left > 0 && self.has_shape(number) {
                let line = self.line(number, [arc.from, arc.to], points_left);
                if line.windows(2).any(|pair| self.frame.shows(pair[0], pair[1])) {
                    let piece = polyline(line.iter().copied());
                    points_left = points_left.saturating_sub(piece.matches(' ').count());
                    data += &piece;
                    line.windows(2)
                        .filter(|_| self.small)
                        .for_each(|it| labels.avoid(it[0], it[1], 1.0));
                }
                continue;
            }
            let forward = arc.from < arc.to;
            let (a, b) = if forward { (a, b) } else { (b, a) };
            // On a real map, an arc and one that is listed the other way are the same street.
            let has_ways = self.network.is_directed() || self.narrowing.is_some();
            let way = (arc.from.min(arc.to), arc.from.max(arc.to), forward && has_ways);
            let twin: u32 = *twins.entry(way).and_modify(|count| *count += 1).or_default();
            let pixel = [a, b].map(|spot| spot.map(|length| length.round() as i64));
            if self.frame.shows(a, b)
                && twin < 5
                && pixel[0] != pixel[1]
                && drawn.insert((pixel, twin))
            {
                let bow =
                    0.3 * f64::from(twin.div_ceil(2)) * if twin % 2 == 1 { 1.0 } else { -1.0 };
                let via = [
                    (a[0] + b[0]) / 2.0 + bow * (b[1] - a[1]),
                    (a[1] + b[1]) / 2.0 - bow * (b[0] - a[0]),
                ];
                let bend = if twin == 0 {
                    "L".to_owned()
                } else {
                    format!("Q{} {} ", px(via[0]), px(via[1]))
                };
                let _ = write!(data, "M{} {}{bend}{} {}", px(a[0]), px(a[1]), px(b[0]), px(b[1]));
                if self.small {
                    labels.avoid(a, b, 1.0);
                }
            }
        }
        html! { path class="line network" stroke-width=(if self.small { 2.5 } else { 0.9 }) d=(data) {} }
    }

    fn route(&self, walk: &Walk, labels: &mut Labels) -> Markup {
        let (lines, colours) = (self.trace(walk, MOST_POINTS, labels), colours(self.view));
        let jobs = walk.arcs.len();
        let thickness = if jobs > 40 { 4.0 } else { 6.5 };
        // A very long route is drawn in stretches, each in the colour of its first job.
        let linked = self.view.rows_shown(jobs) == jobs;
        let stride = if linked { 1 } else { jobs.div_ceil(200) };
        html! {
            path class="line casing" stroke-width=(thickness + 2.6) d=(self.joined(&lines, walk)) {}
            g class="line route" stroke-width=(thickness) {
                @for job in (0..jobs).step_by(stride) {
                    path data-item=[linked.then_some(job)] stroke=(colours[job])
                        d=(self.joined(&lines[job..jobs.min(job + stride)], walk)) {}
                }
            }
            @for (job, line) in lines.iter().enumerate().filter(|_| jobs <= 40) {
                @let id = short(self.network.arc(walk.arcs[job]).id, 14);
                @let width = px(pixels(&id, 11.0) + 10.0);
                @if let Some([x, y]) = labels.chip(line, [width, 17.0]) {
                    rect class="chip" data-item=(job) x=(px(x - width / 2.0)) y=(px(y - 8.5))
                        width=(width) height="17" rx="8.5" fill=(colours[job]) {}
                    text class="tag" x=(px(x)) y=(px(y + 3.8)) { (id) }
                }
            }
        }
    }

    fn front(&self, labels: &mut Labels) -> Markup {
        let (walks, colours) = (&self.view.walks, colours(self.view));
        let longest = walks.iter().map(|walk| walk.vertices.len()).max().unwrap_or(1);
        let shown: Vec<_> = self.view.paths_shown().collect();
        let count = shown.len().min(MOST_POINTS / longest).max(1);
        let items = sample(shown.len(), count).map(|place| shown[place]);
        html! {
            g class="line route" stroke-width="4" {
                @for item in items {
                    path data-item=(item) stroke=(colours[item]) d=(self.joined(&self.trace(&walks[item], MOST_POINTS / count, labels), &walks[item])) {}
                }
            }
        }
    }

    /// The line of each arc of a path, of about so many points in all. Labels will keep clear of them.
    fn trace(&self, walk: &Walk, points: usize, labels: &mut Labels) -> Vec<Polyline> {
        let line = |(&arc, ends): (_, &[usize])| {
            self.line(arc, [ends[0], ends[1]], points / walk.arcs.len())
        };
        let lines: Vec<_> = walk.arcs.iter().zip(walk.vertices.windows(2)).map(line).collect();
        // In a small network, a name across the route is better than none.
        let cost = if self.small { 20.0 } else { labels::FORBIDDEN };
        for pair in lines.iter().flat_map(|line| line.windows(2)) {
            labels.avoid(pair[0], pair[1], cost);
        }
        lines
    }

    fn has_shape(&self, arc: usize) -> bool {
        self.narrowing.is_some() && !self.network.shape(arc).is_empty()
    }

    /// An arc from one of its ends to the other, through at most so many points of its shape.
    fn line(&self, arc: usize, [from, to]: [usize; 2], most: usize) -> Polyline {
        let course = if self.has_shape(arc) { self.network.course(arc, from) } else { Vec::new() };
        let place = |[x, y]: [f64; 2]| self.frame.place([x * self.narrowing.unwrap_or(1.0), y]);
        let bends = sample(course.len(), most).map(|point| place(course[point]));
        [self.spots[&from]].into_iter().chain(bends).chain([self.spots[&to]]).collect()
    }

    /// The `d` of consecutive lines of a path, which is a dot where the path has no arc.
    fn joined(&self, lines: &[Polyline], walk: &Walk) -> String {
        let first = lines.first().map_or(self.spots[&walk.vertices[0]], |line| line[0]);
        polyline([first].into_iter().chain(lines.iter().flat_map(|line| &line[1..]).copied()))
    }
}
