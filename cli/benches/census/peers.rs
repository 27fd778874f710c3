//! Other programs, run on the same graphs. Each is skipped unless a variable says where it is.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use wait4::Wait4;

pub type Edges = Vec<(u32, u32)>;

/// What a program printed, and its CPU seconds.
pub struct Run {
    pub seconds: f64,
    pub output: String,
    /// Whether it was stopped at the limit, so that `seconds` is only a lower bound.
    pub is_cut_short: bool,
}

/// Runs programs in a folder of their own.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().expect("a temporary folder"))
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).expect(name)
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().expect("a folder")).expect(name);
        fs::write(path, text).expect(name);
    }

    /// The quickest of up to five runs, as many as fit in a second.
    pub fn run(&self, program: &Path, arguments: &[&str]) -> Run {
        let mut best = self.run_once(program, arguments);
        for _ in 1..((1.0 / best.seconds) as usize).min(5) {
            best.seconds = best.seconds.min(self.run_once(program, arguments).seconds);
        }
        best
    }

    fn run_once(&self, program: &Path, arguments: &[&str]) -> Run {
        let limit: f64 =
            std::env::var("PEER_SECONDS").map_or(300.0, |text| text.parse().expect("PEER_SECONDS"));
        self.write("work/printed", "");
        let ended = Command::new("sh")
            .args(["-c", &format!("ulimit -t {limit:.0}; exec \"$0\" \"$@\"")])
            .arg(program)
            .args(arguments)
            .current_dir(self.0.path().join("work"))
            .stdout(File::create(self.0.path().join("work/printed")).expect("a file"))
            .stderr(Stdio::null())
            .spawn()
            .and_then(|mut child| child.wait4())
            .expect("a shell");
        let seconds = (ended.rusage.utime + ended.rusage.stime).as_secs_f64();
        let is_cut_short = !ended.status.success();
        assert!(
            !is_cut_short || seconds > 0.9 * limit,
            "{} failed",
            program.display()
        );
        Run {
            seconds,
            output: self.read("work/printed"),
            is_cut_short,
        }
    }
}

fn location(variable: &str) -> Option<PathBuf> {
    std::env::var_os(variable).map(|path| fs::canonicalize(path).expect(variable))
}

fn degrees(edges: &Edges) -> Vec<usize> {
    let mut degrees = BTreeMap::new();
    (edges.iter().flat_map(|&(u, v)| [u, v])).for_each(|v| *degrees.entry(v).or_default() += 1);
    let last = degrees.keys().last().copied().unwrap_or(0);
    (0..=last)
        .map(|v| degrees.get(&v).copied().unwrap_or(0))
        .collect()
}

/// The numbers of vertices and edges, and then the edges.
fn with_heading(edges: &Edges) -> String {
    let mut text = format!("{} {}\n", degrees(edges).len(), edges.len());
    edges
        .iter()
        .for_each(|&(u, v)| writeln!(text, "{} {}", u.min(v), u.max(v)).expect("a string grows"));
    text
}

/// `ESCAPE` is the folder of `count_four` and `count_five`.
pub fn escape(graph: &Edges, k: usize) -> Option<Run> {
    let (program, folder) = (
        location("ESCAPE")?.join(["count_four", "count_five"][k - 4]),
        Folder::new(),
    );
    folder.write("work/graph", &with_heading(graph));
    Some(folder.run(&program, &["graph"]))
}

/// `KCLIST` is the program.
pub fn kclist(graph: &Path, k: usize) -> Option<Run> {
    Some(Folder::new().run(&location("KCLIST")?, &[&k.to_string(), graph.to_str()?]))
}

/// `PIVOTSCALE` is the program, built for one thread.
pub fn pivotscale(graph: &Path, k: usize) -> Option<Run> {
    let (program, folder) = (location("PIVOTSCALE")?, Folder::new());
    folder.write("work/graph.el", &fs::read_to_string(graph).ok()?);
    Some(folder.run(&program, &["-s", "-f", "graph.el", "-c", &k.to_string()]))
}

/// `FASE` is the program.
pub fn fase(graph: &Path, k: usize, is_directed: bool) -> Option<Run> {
    let arguments = ["-s", &k.to_string(), "-i", graph.to_str()?, "-z", "-d"];
    let arguments = &arguments[..5 + usize::from(is_directed)];
    Some(Folder::new().run(&location("FASE")?, arguments))
}

/// `ORCA` is the program. The output is its table.
pub fn orca(graph: &Edges, k: usize) -> Option<Run> {
    let (program, folder) = (location("ORCA")?, Folder::new());
    folder.write("work/graph", &with_heading(graph));
    let run = folder.run(&program, &["node", &k.to_string(), "graph", "orbits"]);
    Some(Run {
        output: folder.read("work/orbits"),
        ..run
    })
}

/// `SCOPE` is the folder of `preprocess.out` and `scope.out`. For a single pattern, the output is
/// how often each vertex is the pattern's vertex 0.
pub fn scope(graph: &Edges, patterns: &[Edges]) -> Option<Run> {
    let (programs, folder) = (location("SCOPE")?, Folder::new());
    folder.write("work/graph", &with_heading(graph));
    folder.write("work/results/0.txt", "");
    for (number, pattern) in patterns.iter().enumerate() {
        folder.write(
            &format!("work/patterns/{number}.txt"),
            &(with_heading(pattern) + "1 0\n"),
        );
    }
    let prepared = folder.run(
        &programs.join("preprocess.out"),
        &["graph", "ordered", "triangles"],
    );
    let query: &[&str] = match patterns {
        [_] => &["-q", "./patterns/0.txt", "-r", "./results/0.txt"],
        _ => &["-q", "./patterns", "-r", "./results", "-b", "-share"],
    };
    let run = folder.run(
        &programs.join("scope.out"),
        &[query, &["-d", "ordered", "-t", "triangles"]].concat(),
    );
    Some(Run {
        seconds: prepared.seconds + run.seconds,
        output: folder.read("work/results/0.txt"),
        ..run
    })
}

/// `FASTEST` is the program, built to stop at ±5% with 99% confidence.
pub fn fastest(graph: &Edges, patterns: &[Edges]) -> Option<Run> {
    let (program, folder) = (location("FASTEST")?, Folder::new());
    let labeled = |edges: &Edges| {
        let degrees = degrees(edges);
        let vertices = degrees
            .iter()
            .enumerate()
            .map(|(v, degree)| format!("v {v} 0 {degree}\n"));
        let lines = vertices.chain(edges.iter().map(|(u, v)| format!("e {u} {v}\n")));
        format!(
            "t {} {}\n{}",
            degrees.len(),
            edges.len(),
            lines.collect::<String>()
        )
    };
    folder.write("dataset/g/g.graph", &labeled(graph));
    let mut list = String::new();
    for (number, pattern) in patterns.iter().enumerate() {
        folder.write(
            &format!("dataset/g/query_graph/{number}"),
            &labeled(pattern),
        );
        list += &format!("{number} 0 1\n");
    }
    folder.write("dataset/g/g_ans.txt", &list);
    Some(folder.run(&program, &["-d", "g", "--STRUCTURE", "X"]))
}

/// `IGRAPH_PYTHON` is a Python that has igraph. The output is the time of the call alone, and
/// the number of connected sets.
pub fn igraph(graph: &Path, k: usize) -> Option<Run> {
    const SCRIPT: &str = "
import igraph, sys, time
graph = igraph.Graph.Read_Edgelist(sys.argv[1], directed=True)
start = time.process_time()
counts = graph.motifs_randesu(int(sys.argv[2]))
print(time.process_time() - start, sum(count for count in counts if count == count))";
    // A Python in a virtual environment must be called by its own path, not by that of its target.
    let python = PathBuf::from(std::env::var_os("IGRAPH_PYTHON")?);
    Some(Folder::new().run(&python, &["-c", SCRIPT, graph.to_str()?, &k.to_string()]))
}
