//! How much memory the process can have.

use std::fs::read_to_string;
use std::path::Path;

/// Half of the least of the machine's memory, the control group's limit and the limits on address
/// space and on data. Where the system tells none of them, there is no limit.
pub fn default_limit() -> usize {
    let machine = number_after("/proc/meminfo", "MemTotal:").map(|kibibytes| kibibytes << 10);
    let own = read_to_string("/proc/self/limits").unwrap_or_default();
    let [address_space, data] =
        ["Max address space", "Max data size"].map(|label| number_in(&own, label));
    let limits = [machine, control_group(), address_space, data];
    limits.into_iter().flatten().min().map_or(usize::MAX, |bytes| bytes / 2)
}

fn number_after(file: impl AsRef<Path>, label: &str) -> Option<usize> {
    number_in(&read_to_string(file).ok()?, label)
}

fn number_in(text: &str, label: &str) -> Option<usize> {
    text.split_once(label)?.1.split_whitespace().next()?.parse().ok()
}

/// The tightest limit of the process's group and those above it, under either version.
fn control_group() -> Option<usize> {
    let groups = read_to_string("/proc/self/cgroup").ok()?;
    let limit = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (root, file) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            "memory" => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes"),
            _ => return None,
        };
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        groups.filter_map(|group| number_after(Path::new(root).join(group).join(file), "")).min()
    };
    groups.lines().filter_map(limit).min()
}
