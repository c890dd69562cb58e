//! Refuses an input before it outgrows the memory.
//!
//! A failed allocation aborts the process, and a control group kills it without a word. So each
//! step of reading that needs much memory asks here first.

use std::fs::read_to_string;
use std::path::Path;

use pathshop_message::{Error, Result, fault};

/// A need below this many bytes is not worth the look at the system's files.
const SMALL: usize = 1 << 20;
/// The bytes kept free for messages, buffers and stacks.
const SPARE: usize = 8 << 20;

/// Checks that this many more bytes can be had.
pub fn need(bytes: usize) -> Result<()> {
    if bytes < SMALL {
        return Ok(());
    }
    let wanted = bytes.saturating_add(SPARE);
    match available() {
        Some(free) if free < wanted => Err(exhausted(wanted, Some(free))),
        Some(_) => Ok(()),
        // Where the system does not say, a trial allocation finds a limit on the address space.
        None => Vec::<u8>::new().try_reserve_exact(wanted).map_err(|_| exhausted(wanted, None)),
    }
}

/// Makes room for `more` items. A list that must grow does so by half, so that growth takes
/// linear time.
#[inline]
pub fn reserve<T>(list: &mut Vec<T>, more: usize) -> Result<()> {
    if list.capacity() - list.len() >= more {
        return Ok(());
    }
    let more = more.max(list.len() / 2);
    let bytes = more.saturating_mul(size_of::<T>());
    need(bytes)?;
    list.try_reserve_exact(more).map_err(|_| exhausted(bytes, None))
}

/// Watches something that grows a little at a time, in lists that double when they are full.
#[derive(Clone, Debug, Default)]
pub struct Growth {
    /// The size at which the memory is looked at again.
    next_look: usize,
}

impl Growth {
    /// Checks that something of about this many bytes has room to double.
    #[inline]
    pub fn check(&mut self, bytes: usize) -> Result<()> {
        if bytes < self.next_look {
            return Ok(());
        }
        let step = bytes / 8;
        self.next_look = bytes + step;
        need(bytes + step)
    }
}

#[cold]
fn exhausted(wanted: usize, free: Option<usize>) -> Error {
    let free = free.map_or("that much is not".to_owned(), |free| format!("{} MiB are", free >> 20));
    fault!(
        Limit,
        "it is too large for the memory: the next step of reading needs {} MiB, and {free} free; \
         cut the instance down, or allow more memory",
        wanted.div_ceil(1 << 20)
    )
}

/// The least memory that the machine, the control groups and `ulimit` leave. Only Linux tells it.
fn available() -> Option<usize> {
    let file = |path| read_to_string(path).unwrap_or_default();
    let (machine, status) = (file("/proc/meminfo"), file("/proc/self/status"));
    let limits = file("/proc/self/limits");
    let swap = field(&machine, "SwapFree:").unwrap_or(0);
    let left = |limit, used| Some(field(&limits, limit)?.saturating_sub(field(&status, used)?));
    [
        field(&machine, "MemAvailable:").map(|free| free + swap),
        left("Max address space", "VmSize:"),
        left("Max data size", "VmData:"),
        left_in_groups(&file("/proc/self/cgroup"), Path::new("/sys/fs/cgroup")),
    ]
    .into_iter()
    .flatten()
    .min()
}

/// The least that the process's control group and those above it leave, in either version.
fn left_in_groups(membership: &str, root: &Path) -> Option<usize> {
    let left_in_line = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (root, files) = match controllers {
            "" => (root.to_owned(), ["memory.max", "memory.current", ""]),
            "memory" => {
                (root.join("memory"), ["memory.limit_in_bytes", "memory.usage_in_bytes", "total_"])
            }
            _ => return None,
        };
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        groups.filter_map(|group| left_in_group(&root.join(group), files)).min()
    };
    membership.lines().filter_map(left_in_line).min()
}

fn left_in_group(group: &Path, [limit, usage, prefix]: [&str; 3]) -> Option<usize> {
    let file = |name| read_to_string(group.join(name)).unwrap_or_default();
    let (limit, usage) = (field(&file(limit), "")?, field(&file(usage), "")?);
    // The cache of files counts as used, but gives way.
    let statistics = file("memory.stat");
    let cache = ["active_file ", "inactive_file "]
        .map(|name| field(&statistics, &format!("{prefix}{name}")).unwrap_or(0));
    Some(limit.saturating_sub(usage.saturating_sub(cache[0] + cache[1])))
}

/// The bytes on the line that begins with `name`. `None` for words such as `unlimited`.
fn field(text: &str, name: &str) -> Option<usize> {
    let mut words = text.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace();
    let number: usize = words.next()?.parse().ok()?;
    Some(if words.next() == Some("kB") { number.saturating_mul(1024) } else { number })
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::{left_in_groups, need};
    use pathshop_message::ErrorKind;

    #[test]
    fn the_tightest_group_decides_and_its_cache_gives_way() {
        let root = tempfile::tempdir().unwrap();
        for (path, text) in [
            ("outer/memory.max", "1000\n"),
            ("outer/memory.current", "900\n"),
            ("outer/memory.stat", "anon 600\ninactive_file 200\nactive_file 100\n"),
            ("outer/inner/memory.max", "max\n"),
            ("outer/inner/memory.current", "5\n"),
            ("memory/old/memory.limit_in_bytes", "70\n"),
            ("memory/old/memory.usage_in_bytes", "20\n"),
        ] {
            let path = root.path().join(path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        assert_eq!(left_in_groups("0::/outer/inner\n", root.path()), Some(400));
        assert_eq!(left_in_groups("4:memory:/old\n1:cpu:/\n0::/\n", root.path()), Some(50));
        assert_eq!(left_in_groups("0::/\n", root.path()), None);
    }

    #[test]
    fn more_than_any_machine_has_is_refused() {
        assert_eq!(need(usize::MAX / 2).unwrap_err().kind(), ErrorKind::Limit);
    }
}
