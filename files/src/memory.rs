//! Amounts of memory, and how much of it this process may use.

use std::fmt;
use std::fs;
use std::path::Path;
use std::str::FromStr;

use crate::error::Error;
use crate::recent::Recent;

/// An amount of memory. It is parsed from a size such as `512M` or `1.5G`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bytes(pub u64);

const UNITS: [&str; 5] = ["B", "KiB", "MiB", "GiB", "TiB"];

/// The limit where the system tells nothing.
const FALLBACK: Bytes = Bytes(8 << 30);

impl Bytes {
    /// Three quarters of the least of the machine's memory, the limits of this process's control
    /// groups, and its own limits on address space and data.
    pub fn default_limit() -> Self {
        Self::default_limit_among(1)
    }

    /// The default limit of each of the `processes` that share this machine. They divide its
    /// memory and that of their control groups, but each has an address space of its own.
    pub fn default_limit_among(processes: usize) -> Self {
        static ALONE: Recent<Bytes> = Recent::unknown();
        let processes = processes.max(1) as u64;
        let ask = || {
            let limit = least_limit(Path::new("/"), processes);
            let limit = limit.or_else(|| Some(machine_memory()? / processes));
            Self(limit.map_or(FALLBACK.0 / processes, |bytes| bytes / 4 * 3))
        };
        if processes == 1 {
            ALONE.get(ask)
        } else {
            ask()
        }
    }

    /// What is left of this limit once `held` bytes are taken.
    pub fn left_after(self, held: u64) -> usize {
        self.0.saturating_sub(held).min(isize::MAX as u64) as usize
    }
}

impl FromStr for Bytes {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
        let power = match unit.to_ascii_lowercase().as_str() {
            "" | "b" => Some(0),
            "k" | "kb" | "kib" => Some(1),
            "m" | "mb" | "mib" => Some(2),
            "g" | "gb" | "gib" => Some(3),
            "t" | "tb" | "tib" => Some(4),
            _ => None,
        };
        let bytes = power
            .zip(number.trim().parse::<f64>().ok())
            .map(|(power, number)| number * 1024_f64.powi(power));
        bytes
            .filter(|&bytes| bytes >= 1.0)
            .map(|bytes| Self(bytes as u64))
            .ok_or_else(|| Error::new("expected a size such as 512M or 1.5G"))
    }
}

/// Rounds up, so that an amount that a job needs is enough when given back as a limit.
impl fmt::Display for Bytes {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let power = (self.0.max(1).ilog(1024) as usize).min(UNITS.len() - 1);
        let tenths = (u128::from(self.0) * 10).div_ceil(1 << (10 * power));
        write!(formatter, "{} {}", tenths as f64 / 10.0, UNITS[power])
    }
}

/// The machine's memory, on the systems that have no `/proc` to tell it.
#[cfg(any(windows, target_os = "macos"))]
fn machine_memory() -> Option<u64> {
    system_memory::Snapshot::get()
        .ok()
        .map(|memory| memory.total)
}

#[cfg(not(any(windows, target_os = "macos")))]
fn machine_memory() -> Option<u64> {
    None
}

fn least_limit(root: &Path, processes: u64) -> Option<u64> {
    let read = |path: &Path| fs::read_to_string(root.join(path)).unwrap_or_default();
    let number_after = |path: &str, key: &str| {
        let text = read(Path::new(path));
        text.lines().find_map(|line| {
            line.strip_prefix(key)?
                .split_whitespace()
                .next()?
                .parse::<u64>()
                .ok()
        })
    };
    let machine = number_after("proc/meminfo", "MemTotal:");
    let mut shared = vec![machine.map(|kibibytes| kibibytes.saturating_mul(1024))];
    for line in read(Path::new("proc/self/cgroup")).lines() {
        // Above `memory.high` a process is not killed, but slowed until it is of no use.
        let (folder, files, group): (String, &[_], _) =
            match line.splitn(3, ':').collect::<Vec<_>>()[..] {
                [_, "", group] => (
                    "sys/fs/cgroup".into(),
                    &["memory.max", "memory.high"],
                    group,
                ),
                // Controllers that are mounted together share a folder, which "memory" usually links to.
                [_, controllers, group] if controllers.split(',').any(|it| it == "memory") => {
                    let own = format!("sys/fs/cgroup/{controllers}");
                    let folder = if root.join(&own).exists() {
                        own
                    } else {
                        "sys/fs/cgroup/memory".into()
                    };
                    (folder, &["memory.limit_in_bytes"], group)
                }
                _ => continue,
            };
        // A group is bound by the limits of the groups above it.
        for group in Path::new(group.trim_start_matches('/')).ancestors() {
            let limit = |file| {
                read(&Path::new(&folder).join(group).join(file))
                    .trim()
                    .parse()
                    .ok()
            };
            shared.extend(files.iter().map(limit));
        }
    }
    let shares = shared.into_iter().flatten().map(|bytes| bytes / processes);
    let own =
        ["Max address space", "Max data size"].map(|key| number_after("proc/self/limits", key));
    shares.chain(own.into_iter().flatten()).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_parse_and_print() {
        assert_eq!("1.5G".parse(), Ok(Bytes(3 << 29)));
        assert_eq!("64 MiB".parse(), Ok(Bytes(64 << 20)));
        for bad in ["", "0", "-1G", "nan", "3 apples"] {
            assert!(bad.parse::<Bytes>().is_err(), "{bad}");
        }
        for bytes in [1, 1023, 1025, 123_456_789, 5 << 40].map(Bytes) {
            assert!(bytes.to_string().parse::<Bytes>().unwrap() >= bytes);
        }
    }

    #[test]
    fn the_tightest_limit_wins() {
        let root = tempfile::tempdir().unwrap();
        let limit_with = |path: &str, text: &str| {
            let path = root.path().join(path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
            least_limit(root.path(), 1)
        };
        assert_eq!(
            limit_with("proc/self/cgroup", "4:memory:/old\n0::/job/step\n"),
            None
        );
        assert_eq!(limit_with("proc/meminfo", "MemTotal:  8 kB\n"), Some(8192));
        assert_eq!(
            limit_with("sys/fs/cgroup/job/step/memory.max", "max\n"),
            Some(8192)
        );
        assert_eq!(
            limit_with("sys/fs/cgroup/job/memory.max", "5000\n"),
            Some(5000)
        );
        assert_eq!(
            limit_with("sys/fs/cgroup/memory/old/memory.limit_in_bytes", "4000\n"),
            Some(4000)
        );
        assert_eq!(
            limit_with(
                "proc/self/limits",
                "Max address space  3000  unlimited  bytes\n"
            ),
            Some(3000)
        );
        assert_eq!(least_limit(root.path(), 2), Some(2000));
        assert_eq!(
            limit_with("sys/fs/cgroup/job/step/memory.high", "2500\n"),
            Some(2500)
        );
        assert_eq!(
            limit_with("proc/self/limits", "Max address space  900  900  bytes\n"),
            Some(900)
        );
        assert_eq!(least_limit(root.path(), 2), Some(900));
        limit_with("proc/self/cgroup", "3:cpu,memory:/old\n");
        assert_eq!(
            limit_with("sys/fs/cgroup/memory/old/memory.limit_in_bytes", "800\n"),
            Some(800)
        );
        assert_eq!(
            limit_with(
                "sys/fs/cgroup/cpu,memory/old/memory.limit_in_bytes",
                "700\n"
            ),
            Some(700)
        );
    }
}
