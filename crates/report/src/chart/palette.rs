//! The colours of jobs. All are light enough for dark labels, and stay apart for the colour-blind.

use crate::view::View;

/// After Paul Tol's "light" scheme, without the grey of idle time, and with unlike colours side by side.
const DISTINCT: [&str; 8] =
    ["#77aadd", "#ee8866", "#eedd88", "#44bb99", "#ffaabb", "#99ddff", "#bbcc33", "#c9b6e4"];

/// From blue to orange, after Paul Tol's "sunset".
const RAMP: [[f64; 3]; 5] = [
    [92., 148., 201.],
    [152., 202., 225.],
    [254., 218., 139.],
    [253., 179., 102.],
    [240., 113., 72.],
];

/// The chosen route beside its alternatives, as its outline on the map.
pub(crate) const CHOSEN: &str = "#1d2939";
/// After Paul Tol's "muted" scheme: darker than any job, so that they carry white numbers.
const ALTERNATIVES: [&str; 6] = ["#117733", "#aa4499", "#332288", "#8a7a12", "#882255", "#2a8577"];

/// The colour of an alternative, counted from 1.
pub(crate) fn of_alternative(number: usize) -> &'static str {
    ALTERNATIVES[(number - 1) % ALTERNATIVES.len()]
}

/// The `data-item` of an alternative, which no job has.
pub(crate) fn item_of_alternative(number: usize) -> String {
    format!("route{number}")
}

/// On a longer route than this, a colour tells where a job lies rather than which it is.
const MOST_DISTINCT: usize = 24;

/// Whether the jobs are coloured by their places along the route.
pub(crate) fn is_ramp(view: &View) -> bool {
    view.walk().is_some_and(|walk| walk.arcs.len() > MOST_DISTINCT)
}

/// The colour of each job, or of each path of a front.
pub(crate) fn colours(view: &View) -> Vec<String> {
    let distinct = |place: usize| DISTINCT[place % DISTINCT.len()].to_owned();
    let along =
        |count: usize| (0..count).map(move |place| ramp(place as f64 / (count - 1).max(1) as f64));
    match (view.walk(), &view.timetable) {
        (Some(walk), _) if is_ramp(view) => along(walk.arcs.len()).collect(),
        (Some(walk), _) => (0..walk.arcs.len()).map(distinct).collect(),
        (None, Some(timetable)) => {
            let mut colours = vec![String::new(); timetable.ids.len()];
            for (place, &job) in timetable.order.iter().enumerate() {
                colours[job] = distinct(place);
            }
            colours
        }
        (None, None) => along(view.walks.len()).collect(),
    }
}

/// The colour at a share of the way, from 0 to 1.
pub(crate) fn ramp(share: f64) -> String {
    let at = share * (RAMP.len() - 1) as f64;
    let low = (at as usize).min(RAMP.len() - 2);
    let mix = |c: usize| RAMP[low][c] + (RAMP[low + 1][c] - RAMP[low][c]) * (at - low as f64);
    let [red, green, blue] = [0, 1, 2].map(|channel| mix(channel).round() as u8);
    format!("#{red:02x}{green:02x}{blue:02x}")
}
