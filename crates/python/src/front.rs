//! A Pareto front as Python's lists.

use std::collections::HashMap;

use combined::solution::Draft;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::instance::Instance;

/// The totals of a path, and the ids of its vertices and of its arcs.
pub(crate) type Point<'py> = (Vec<f64>, Vec<Bound<'py, PyString>>, Vec<Bound<'py, PyString>>);

/// The front, if the search was for one. `instance` has the names for the paths of the draft.
pub(crate) fn points<'a, 'py>(
    py: Python<'py>,
    draft: &'a Draft,
    instance: Option<&'a Instance>,
) -> Option<Vec<Point<'py>>> {
    // The paths overlap for the most part, so they share one string for each id.
    let mut strings = HashMap::new();
    let mut shared = |ids: &mut dyn Iterator<Item = &'a str>| -> Vec<_> {
        ids.map(|id| strings.entry(id).or_insert_with(|| PyString::new(py, id)).clone()).collect()
    };
    let mut points = Vec::new();
    for point in draft.solution.front.as_ref()? {
        let vertices = shared(&mut point.path.vertices.iter().map(String::as_str));
        let arcs = shared(&mut point.path.arcs.iter().map(String::as_str));
        points.push((point.totals.clone(), vertices, arcs));
    }
    if let Some(combined::Instance::Network(network)) = instance.map(|it| &it.0.instance) {
        for path in draft.paths() {
            let vertices = shared(&mut path.vertices().iter().map(|&it| network.vertex(it).id));
            let arcs = shared(&mut path.arcs().iter().map(|&it| network.arc(it).id));
            points.push((path.totals().to_vec(), vertices, arcs));
        }
    }
    Some(points)
}
