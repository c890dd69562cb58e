//! Reads the name of a family's member.

use std::str::FromStr;

use super::error::NameError;
use super::shapes::Shape;
use super::times::Times;

const MAX_ARCS: u128 = 20_000_000;
const MAX_MACHINES: usize = 1000;
const MAX_TIMES: u128 = 200_000_000;

pub(super) struct Name<'a> {
    /// The name without its crews, which seeds the random numbers.
    pub(super) plain: &'a str,
    pub(super) shape: Shape,
    pub(super) times: Times,
    pub(super) machines: usize,
    /// The number of crews at each stage.
    pub(super) crews: Vec<u32>,
}

impl<'a> Name<'a> {
    pub(super) fn of(name: &'a str) -> Result<Self, NameError> {
        read(name).map_err(|mend| NameError::new(name, mend))
    }
}

fn read(name: &str) -> Result<Name<'_>, &'static str> {
    const PATTERN: &str = "write SHAPE-TIMES-mM-sSEED, as in grid20-uniform-m3-s1, or one of \
                           taillard, fd-worst, par-worst, par-revision and partition";
    let ending = name.rsplit_once("-c").filter(|(plain, _)| plain.matches('-').count() == 3);
    let plain = ending.map_or(name, |(plain, _)| plain);
    let [shape, times, machines, seed] = plain.split('-').collect::<Vec<_>>()[..] else {
        return Err(PATTERN);
    };
    let (machines, _) =
        number::<usize>(machines, "m").zip(number::<u64>(seed, "s")).ok_or(PATTERN)?;
    let shape = read_shape(shape)
        .ok_or("the shapes are gridN and geoN from 2, and layersLxW and ladderN from 1")?;
    let times = match (times, shape, machines) {
        ("uniform", ..) => Times::Uniform,
        ("length", ..) => Times::Length,
        ("split", ..) => Times::Split,
        ("heavy", ..) => Times::Heavy,
        ("partition", Shape::Ladder(_), 2) => Times::Partition,
        ("partition", ..) => return Err("partition goes with ladderN and m2 only"),
        _ => return Err("the times are uniform, length, split, heavy and partition"),
    };
    if !(1..=MAX_MACHINES).contains(&machines) {
        return Err("ask for 1 to 1000 machines");
    }
    if shape.most_arcs() > MAX_ARCS.min(MAX_TIMES / machines as u128) {
        return Err("ask for at most 20 million arcs, and 200 million times in all");
    }
    let count = |digit: char| digit.to_digit(10).filter(|&count| count > 0);
    let crews = ending.map_or(Some(vec![1; machines]), |(_, it)| it.chars().map(count).collect());
    let crews = crews
        .filter(|crews| crews.len() == machines)
        .ok_or("after -c, write a digit from 1 to 9 for each machine, as in -m3-s1-c212")?;
    Ok(Name { plain, shape, times, machines, crews })
}

fn read_shape(text: &str) -> Option<Shape> {
    let size = |text, word, least| number::<u32>(text, word).filter(|&size| size >= least);
    let layers = || {
        let (depth, width) = text.split_once('x')?;
        Some(Shape::Layers(size(depth, "layers", 1)?, size(width, "", 1)?))
    };
    (size(text, "grid", 2).map(Shape::Grid))
        .or_else(|| size(text, "geo", 2).map(Shape::Geo))
        .or_else(|| size(text, "ladder", 1).map(Shape::Ladder))
        .or_else(layers)
}

fn number<T: FromStr>(text: &str, prefix: &str) -> Option<T> {
    text.strip_prefix(prefix).filter(|digits| !digits.starts_with('+'))?.parse().ok()
}
