//! Cuts a text into instances, each a line of sizes and the rows below it.

use pathshop_message::{Result, fault, quoted};
use pathshop_table_reader::cell::whole_number;
use pathshop_table_reader::input::lines;
use pathshop_table_reader::{Kind, Rows, limits};

/// One instance, not yet checked.
#[derive(Default)]
pub(super) struct Block<'a> {
    pub(super) name: Option<&'a str>,
    pub(super) line: usize,
    pub(super) jobs: usize,
    pub(super) machines: usize,
    /// Whether it has the seed and bounds, or the caption, of Taillard's files.
    pub(super) is_taillard: bool,
    /// Whether a caption `Machines` leads a second matrix, as in Taillard's job shops.
    pub(super) has_routings: bool,
    pub(super) rows: Vec<(usize, Vec<&'a str>)>,
    /// Whether a caption says that the sizes are those of the jobs and then of the machines.
    pub(super) says_sizes: bool,
    /// What a row is by the custom of its form.
    pub(super) usual: Option<Rows>,
    /// The line and the words of a row that holds a due date for each job.
    pub(super) due_dates: Option<(usize, Vec<&'a str>)>,
    /// The line and the caption of further numbers after the times, such as due dates or answers.
    pub(super) appendix: Option<(usize, String)>,
}

/// The words of a line before any remark.
pub(super) fn words(line: &str) -> Vec<&str> {
    line.split(['#', '%']).next().unwrap_or_default().split_whitespace().collect()
}

/// A row with a slip in it is still a row, so that the slip is an error.
pub(super) fn is_numbers(words: &[&str]) -> bool {
    let numbers = words.iter().filter(|word| word.parse::<f64>().is_ok()).count();
    let is_prose =
        words.first().is_none_or(|word| word.starts_with(char::is_alphabetic) && word.len() > 3);
    numbers * 2 >= words.len() && numbers > 0 && !is_prose
}

/// `n m`, perhaps followed by seeds and bounds.
fn sizes(words: &[&str]) -> Option<[usize; 2]> {
    let numbers: Vec<usize> =
        words.iter().take(7).map(|word| whole_number(word).ok()).collect::<Option<_>>()?;
    (2..=6).contains(&numbers.len()).then(|| [numbers[0], numbers[1]])
}

/// Whether the first numbers are sizes, and no row of a table.
pub(crate) fn is_shop(text: &str, wanted: Option<Kind>) -> bool {
    let (mut caption, mut rows) = ("", Vec::new());
    for (_, line) in lines(text).take(1000) {
        let words = words(line);
        if is_numbers(&words) && (!rows.is_empty() || words[0].parse::<f64>().is_ok()) {
            rows.push(words);
        } else if rows.is_empty() && !words.is_empty() {
            caption = line;
        }
    }
    let [first, second, rest @ ..] = &rows[..] else {
        return rows
            .first()
            .is_some_and(|only| only.len() == 2 && caption.is_empty() && sizes(only).is_some());
    };
    let says_sizes = ["jobs", "machines"].iter().all(|word| caption.to_lowercase().contains(word));
    let columns =
        if caption.contains('\t') { caption.split('\t').count() } else { words(caption).len() };
    let is_header =
        !says_sizes && columns == first.len() && rest.last().unwrap_or(second).len() == columns;
    match (sizes(first), first.len(), second.len()) {
        _ if is_header => false,
        (None, 1, 1) => rest.first().is_some_and(|third| {
            let sizes = sizes(&[first[0], second[0]]);
            third.len() > 1
                && !sizes.is_some_and(|sizes| is_edge_list(text, sizes, third.len(), wanted))
        }),
        (None, ..) => false,
        // Rows as long as the line of sizes: it is one only where they are as many as it says.
        (Some([jobs, machines]), length, width) if length == width && !says_sizes => {
            let all = || {
                lines(text)
                    .map(|(_, line)| words(line))
                    .filter(|words| !words.is_empty())
                    .map(|words| is_numbers(&words))
            };
            // Other instances, or answers, may follow under a caption.
            let first_run =
                all().skip_while(|&is_row| !is_row).take_while(|&is_row| is_row).count();
            let shapes = [[jobs, machines], [machines, jobs], [jobs, machines.saturating_mul(2)]];
            let counts = [first_run, all().filter(|&is_row| is_row).count()];
            let fits =
                counts.iter().any(|count| shapes.contains(&[count.saturating_sub(1), width]));
            fits && wanted != Some(Kind::Network)
        }
        (Some(sizes), _, width) => !is_edge_list(text, sizes, width, wanted),
    }
}

/// Whether the sizes are those of the vertices and the arcs, and each row begins with two vertices.
fn is_edge_list(
    text: &str,
    [vertices, arcs]: [usize; 2],
    width: usize,
    wanted: Option<Kind>,
) -> bool {
    let numbers = || lines(text).map(|(_, line)| words(line)).filter(|words| is_numbers(words));
    let rows = || numbers().skip(1).skip_while(|words| words.len() == 1);
    let is_vertex = |word: &&str| word.parse::<usize>().is_ok_and(|vertex| vertex <= vertices);
    // Such rows may also be those of machines, or pairs of a machine and a time.
    let fits_shop = width == vertices || vertices == arcs && width == 2 * arcs;
    let is_wanted = wanted.map_or(!fits_shop && vertices / 2 <= arcs, |kind| kind == Kind::Network);
    is_wanted
        && width > 2
        && rows().all(|row| {
            row.len() == width && row[..2].iter().all(is_vertex) && (row[0] != row[1] || !fits_shop)
        })
        && (rows().count() == arcs || wanted.is_some() && rows().count() != vertices)
}

pub(super) fn split(text: &str) -> Result<Vec<Block<'_>>> {
    let (mut blocks, mut name): (Vec<Block>, _) = (Vec::new(), None);
    let mut all = lines(text).map(|(number, line)| (number, words(line)));
    let (mut follows_prose, mut caption, mut is_in_appendix) = (false, String::new(), false);
    while let Some((line, mut words)) = all.next() {
        let block = blocks.last_mut();
        if !is_numbers(&words) || block.is_none() && words[0].parse::<f64>().is_err() {
            let lower = words.join(" ").to_lowercase();
            match (&words[..], block) {
                ([word, given], _) if word.eq_ignore_ascii_case("instance") => name = Some(*given),
                (_, Some(block)) if block.rows.is_empty() => {
                    block.is_taillard |= lower.starts_with("processing times");
                }
                (_, Some(block)) => {
                    block.has_routings |= lower.trim_end_matches([' ', ':']) == "machines";
                }
                _ => {}
            }
            if !words.is_empty() {
                (follows_prose, is_in_appendix, caption) = (true, false, words.join(" "));
            }
            continue;
        }
        let is_new = |block: &Block| {
            let is_narrow = block.rows.first().is_some_and(|(_, row)| row.len() != words.len());
            sizes(&words).is_some()
                && !block.has_routings
                && !block.rows.is_empty()
                && (follows_prose || is_narrow && block.is_full())
        };
        match block {
            Some(block)
                if is_in_appendix
                    || follows_prose
                        && block.is_full()
                        && !block.has_routings
                        && !begins_instance(&words, all.clone()) =>
            {
                block.appendix.get_or_insert((line, caption.clone()));
                is_in_appendix = true;
            }
            Some(block) if follows_prose && block.is_full() && words.len() == 1 => {
                words.extend(all.next().into_iter().flat_map(|(_, words)| words));
                blocks.push(Block::new(name.take(), line, &words)?);
            }
            Some(block) if !is_new(block) => block.rows.push((line, words)),
            _ => {
                if words.len() == 1 {
                    let next = all.find(|(_, words)| is_numbers(words));
                    words.extend(next.into_iter().flat_map(|(_, words)| words));
                }
                let block = Block::new(name.take(), line, &words)?;
                let caption = caption.to_lowercase();
                let says_sizes = caption
                    .find("job")
                    .zip(caption.find("machine"))
                    .is_some_and(|(jobs, machines)| jobs < machines);
                blocks.push(Block { says_sizes, ..block });
            }
        }
        follows_prose = false;
    }
    if blocks.is_empty() {
        return Err(fault!("it has no line of sizes; begin with the numbers of jobs and machines"));
    }
    Ok(blocks)
}

/// Whether these numbers are sizes that the next row of numbers fits.
fn begins_instance<'a>(
    words: &[&'a str],
    below: impl Iterator<Item = (usize, Vec<&'a str>)>,
) -> bool {
    let mut rows = below.map(|(_, words)| words).filter(|words| is_numbers(words));
    let mut words = words.to_vec();
    if words.len() == 1 {
        words.extend(rows.next().filter(|second| second.len() == 1).unwrap_or_default());
    }
    let Some([jobs, machines]) = sizes(&words) else { return false };
    rows.next().is_some_and(|row| [jobs, machines, machines.saturating_mul(2)].contains(&row.len()))
}

impl<'a> Block<'a> {
    pub(super) fn new(name: Option<&'a str>, line: usize, words: &[&str]) -> Result<Self> {
        let Some([jobs @ (1..), machines @ (1..)]) = sizes(words) else {
            let sizes = quoted(&words.join(" "));
            let error = fault!("{sizes} is not the numbers of jobs and machines");
            return Err(error.and("give at least one of each").on_line(line));
        };
        let within = limits::items(jobs, "jobs").and_then(|()| limits::machines(machines));
        within.map_err(|error| error.on_line(line))?;
        Ok(Self { name, line, jobs, machines, is_taillard: words.len() > 3, ..Self::default() })
    }

    fn is_full(&self) -> bool {
        let (rows, width) = (self.rows.len(), self.rows.first().map_or(0, |(_, row)| row.len()));
        rows == self.jobs && [self.machines, 2 * self.machines].contains(&width)
            || rows == self.machines && width == self.jobs
    }
}
