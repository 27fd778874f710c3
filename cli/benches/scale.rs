//! How the command grows with the graph: `cargo bench -p evenhue-cli --bench scale`.
//!
//! Times are CPU seconds of the whole process, on one thread.

use std::fs::File;
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use wait4::Wait4;

const COLORINGS: u32 = 16;

/// Chung and Lu's model with exponent 2.5 and mean degree 20, with vertices named in no order.
fn write_power_law_graph(path: &Path, edges: u64) -> std::io::Result<()> {
    const SHUFFLING_PRIME: u64 = 2_654_435_761;
    let vertices = edges / 10;
    let mut random = fastrand::Rng::with_seed(edges);
    let mut end = || (random.f64().powi(3) * vertices as f64) as u64 * SHUFFLING_PRIME % vertices;
    let mut file = BufWriter::new(File::create(path)?);
    (0..edges).try_for_each(|_| writeln!(file, "{} {}", end(), end()))?;
    file.flush()
}

fn start_count(path: &Path) -> std::io::Result<Child> {
    Command::new(env!("CARGO_BIN_EXE_evenhue"))
        .arg("count")
        .arg(path)
        .args([
            "--path",
            "7",
            "--threads",
            "1",
            "--json",
            "--colorings",
            &COLORINGS.to_string(),
        ])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
}

/// The time up to the line that says what was read, which comes once the graph is built.
fn seconds_to_read(path: &Path) -> std::io::Result<f64> {
    let mut count = start_count(path)?;
    let mut report = String::new();
    BufReader::new(count.stderr.take().expect("piped")).read_line(&mut report)?;
    count.kill()?;
    assert!(report.contains("edge list, undirected"), "{report}");
    let usage = count.wait4()?.rusage;
    Ok((usage.utime + usage.stime).as_secs_f64())
}

fn main() -> std::io::Result<()> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("graph.edges");
    println!("7-vertex paths, {COLORINGS} colorings");
    println!("    edges  file MB  read s  read MB/s  count s  ns/edge  peak MiB  bytes/edge");
    for edges in [1_000_000, 10_000_000] {
        write_power_law_graph(&path, edges)?;
        let megabytes = path.metadata()?.len() as f64 / 1e6;
        let read = seconds_to_read(&path)?.min(seconds_to_read(&path)?);

        let mut count = start_count(&path)?;
        let answer: serde_json::Value =
            serde_json::from_reader(count.stdout.take().expect("piped"))?;
        let usage = count.wait4()?.rusage;
        let number = |field: &str| {
            answer[field]
                .as_str()
                .and_then(|text| text.parse::<f64>().ok())
                .expect(field)
        };
        assert!(
            number("edges") > 0.95 * edges as f64 && number("estimate") > 0.0,
            "{answer}"
        );

        let (total, peak) = (
            (usage.utime + usage.stime).as_secs_f64(),
            usage.maxrss as f64,
        );
        println!(
            "{edges:9}  {megabytes:7.1}  {read:6.2}  {:9.0}  {:7.2}  {:7.0}  {:8.0}  {:10.0}",
            megabytes / read,
            total - read,
            total * 1e9 / edges as f64,
            peak / 1024.0 / 1024.0,
            peak / edges as f64
        );
    }
    Ok(())
}
