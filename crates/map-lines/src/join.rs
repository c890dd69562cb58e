//! Makes a network of lines: a vertex wherever a line ends or meets another, and arcs between.

use std::collections::HashMap;

use petgraph::unionfind::UnionFind;

use crate::{Point, System, key, snap};

/// The arcs of each line, and the vertices that they join.
pub struct Joined {
    /// The pieces of each line, from its start to its end.
    pub pieces: Vec<Vec<Piece>>,
    /// The position of each vertex.
    pub positions: Vec<Point>,
}

/// A part of a line between two vertices.
pub struct Piece {
    /// The numbers of the vertices at its start and at its end.
    pub ends: [usize; 2],
    /// The points that it runs through, with both ends.
    pub points: Vec<Point>,
}

/// The lines as lists of numbered points.
pub(crate) struct Drawing {
    pub(crate) points: Vec<Point>,
    pub(crate) lines: Vec<Vec<usize>>,
    /// For each point, whether a line ends there or meets another.
    pub(crate) is_junction: Vec<bool>,
    /// Junctions that are one vertex, though they lie a little apart.
    pub(crate) merged: UnionFind<usize>,
}

/// Lines join where they share a point, or come within `snap` metres. Lines that merely cross, as
/// at a bridge, do not.
pub fn join(lines: &[&[Point]], snap: f64, system: System) -> Joined {
    let mut drawing = Drawing::new(lines);
    if snap > 0.0 {
        snap::close_gaps(&mut drawing, snap, system);
    }
    let (mut vertices, mut positions) = (vec![None; drawing.points.len()], Vec::new());
    let mut vertex = |point: usize| {
        *vertices[drawing.merged.find(point)].get_or_insert_with(|| {
            positions.push(drawing.points[point]);
            positions.len() - 1
        })
    };
    let mut pieces = Vec::new();
    for line in &drawing.lines {
        let junctions: Vec<_> =
            (0..line.len()).filter(|&at| drawing.is_junction[line[at]]).collect();
        let piece = |pair: &[usize]| Piece {
            ends: [vertex(line[pair[0]]), vertex(line[pair[1]])],
            points: line[pair[0]..=pair[1]].iter().map(|&point| drawing.points[point]).collect(),
        };
        pieces.push(junctions.windows(2).map(piece).collect());
    }
    Joined { pieces, positions }
}

impl Drawing {
    fn new(shapes: &[&[Point]]) -> Self {
        let (mut numbers, mut points, mut is_junction) = (HashMap::new(), Vec::new(), Vec::new());
        let mut lines = Vec::new();
        for shape in shapes {
            let mut line: Vec<usize> = Vec::new();
            for &point in *shape {
                let number = *numbers.entry(key(point)).or_insert(points.len());
                if number == points.len() {
                    points.push(point);
                    is_junction.push(false);
                } else if line.last() == Some(&number) {
                    continue;
                } else {
                    is_junction[number] = true;
                }
                line.push(number);
            }
            // A line of no length is a loop.
            line.resize(line.len().max(2), line[0]);
            for end in [line[0], line[line.len() - 1]] {
                is_junction[end] = true;
            }
            lines.push(line);
        }
        Self { merged: UnionFind::new(points.len()), points, lines, is_junction }
    }
}
