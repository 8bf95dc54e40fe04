//! Refusing work for which there is too little memory.
//!
//! The room that is left is the least that any of these allows: the limits of the process on its address space and on
//! its data, the limit of each control group above it, and the free memory and swap of the machine. Linux tells all of
//! them in files. Where a file is missing, as on other systems, it sets no bound.

use std::fs;
use std::path::Path;

use crate::error::{Result, fail};

/// Smaller needs are not worth a look at the files.
const NEGLIGIBLE_BYTES: usize = 16 << 20;

/// The bytes that one bound leaves.
#[derive(Debug, PartialEq, Eq)]
struct Room {
    bytes: usize,
    bound: &'static str,
}

/// The files of one version of control groups.
struct Hierarchy {
    /// The controller by which `/proc/self/cgroup` names it.
    controller: &'static str,
    mount: &'static str,
    limit: &'static str,
    usage: &'static str,
    /// The entries of `memory.stat` for cached files, which count as used but give way.
    caches: [&'static str; 2],
}

const HIERARCHIES: [Hierarchy; 2] = [
    Hierarchy {
        controller: "",
        mount: "sys/fs/cgroup",
        limit: "memory.max",
        usage: "memory.current",
        caches: ["inactive_file ", "active_file "],
    },
    Hierarchy {
        controller: "memory",
        mount: "sys/fs/cgroup/memory",
        limit: "memory.limit_in_bytes",
        usage: "memory.usage_in_bytes",
        caches: ["total_inactive_file ", "total_active_file "],
    },
];

/// The first number after a key at the start of a line of a file, in bytes. None also for `unlimited` or `max`.
fn entry(file: &Path, key: &str) -> Option<usize> {
    let text = fs::read_to_string(file).ok()?;
    let mut words = text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace();
    let number: usize = words.next()?.parse().ok()?;
    Some(if words.next() == Some("kB") { number.saturating_mul(1024) } else { number })
}

impl Hierarchy {
    /// The least room in the group of this process and in those above it.
    fn room(&self, root: &Path) -> Option<usize> {
        let memberships = fs::read_to_string(root.join("proc/self/cgroup")).ok()?;
        let own = memberships.lines().find_map(|line| {
            let (controllers, path) = line.split_once(':')?.1.split_once(":/")?;
            controllers.split(',').any(|name| name == self.controller).then_some(path)
        })?;
        let room_in = |group: &Path| {
            let folder = root.join(self.mount).join(group);
            let limit = entry(&folder.join(self.limit), "")?;
            let cached: usize = self.caches.iter().filter_map(|key| entry(&folder.join("memory.stat"), key)).sum();
            Some(limit.saturating_sub(entry(&folder.join(self.usage), "")?.saturating_sub(cached)))
        };
        Path::new(own).ancestors().filter_map(room_in).min()
    }
}

/// The tightest bound, from the files under a root.
fn room(root: &Path) -> Option<Room> {
    let system = |file: &str, key: &str| entry(&root.join("proc").join(file), key);
    let process =
        |limit: &str, usage: &str| Some(system("self/limits", limit)?.saturating_sub(system("self/status", usage)?));
    let machine = system("meminfo", "MemAvailable:").map(|free| free + system("meminfo", "SwapFree:").unwrap_or(0));
    let bounds = [
        (process("Max address space", "VmSize:"), "under the limit on address space (ulimit -v)"),
        (process("Max data size", "VmData:"), "under the limit on data (ulimit -d)"),
        (HIERARCHIES.iter().filter_map(|hierarchy| hierarchy.room(root)).min(), "in the control group"),
        (machine, "on the machine"),
    ];
    bounds.into_iter().filter_map(|(bytes, bound)| Some(Room { bytes: bytes?, bound })).min_by_key(|room| room.bytes)
}

/// Refuses, before it starts, some work that will need about so many more bytes than are in use.
pub fn require(bytes: usize, work: impl FnOnce() -> String) -> Result<()> {
    if bytes > NEGLIGIBLE_BYTES
        && let Some(Room { bytes: left, bound }) = room(Path::new("/"))
        && left < bytes
    {
        fail!(
            OutOfReach,
            "too little memory: {} needs about {} MiB, and {} MiB are left {bound}",
            work(),
            bytes >> 20,
            left >> 20
        );
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_bound_counts() {
        let root = tempfile::tempdir().unwrap();
        let after = |files: &[(&str, &str)]| {
            for (name, text) in files {
                let path = root.path().join(name);
                fs::create_dir_all(path.parent().unwrap()).unwrap();
                fs::write(path, text).unwrap();
            }
            room(root.path()).map(|room| room.bytes)
        };
        assert_eq!(after(&[]), None);
        assert_eq!(after(&[("proc/meminfo", "MemTotal: 99 kB\nMemAvailable:  8 kB\nSwapFree: 2 kB\n")]), Some(10240));
        let limits = "Max data size  unlimited  unlimited  bytes\nMax address space  9216  unlimited  bytes\n";
        let status = "VmSize:\t1 kB\nVmData:\t1 kB\n";
        assert_eq!(after(&[("proc/self/limits", limits), ("proc/self/status", status)]), Some(8192));
        let unified = [
            ("proc/self/cgroup", "4:cpu,memory:/old\n0::/job/step\n"),
            ("sys/fs/cgroup/job/step/memory.max", "max\n"),
            ("sys/fs/cgroup/job/memory.max", "7000\n"),
            ("sys/fs/cgroup/job/memory.current", "3000\n"),
            ("sys/fs/cgroup/job/memory.stat", "anon 2000\ninactive_file 600\nactive_file 400\n"),
        ];
        assert_eq!(after(&unified), Some(5000));
        let legacy = [
            ("sys/fs/cgroup/memory/old/memory.limit_in_bytes", "4000\n"),
            ("sys/fs/cgroup/memory/old/memory.usage_in_bytes", "4500\n"),
        ];
        assert_eq!(after(&legacy), Some(0));
    }
}
