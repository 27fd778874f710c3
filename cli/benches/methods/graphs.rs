//! The graphs that are measured, as files.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

type Edges = Vec<(u64, u64)>;

/// A real graph from the folder that `EVENHUE_GRAPHS` names, or one that is made from its name.
pub fn file(name: &str, folder: &Path) -> Option<PathBuf> {
    let path = folder.join(format!("{name}.edges"));
    if path.exists() {
        return Some(path);
    }
    let Some(edges) = generate(name) else {
        let real = std::env::var_os("EVENHUE_GRAPHS")?;
        return Some(Path::new(&real).join(format!("plain/{name}.edges")));
    };
    let mut file = BufWriter::new(File::create(&path).ok()?);
    (edges
        .iter()
        .try_for_each(|(u, v)| writeln!(file, "{u} {v}")))
    .ok()?;
    file.flush().ok().map(|()| path)
}

fn generate(name: &str) -> Option<Edges> {
    let (kind, sizes) = name.split_once('-')?;
    let sizes: Vec<u64> = sizes
        .split('-')
        .map(|size| size.parse().ok())
        .collect::<Option<_>>()?;
    Some(match (kind, &sizes[..]) {
        ("clique", &[n]) => clique(0, n),
        ("bipartite", &[left, right]) => (0..left)
            .flat_map(|u| (left..left + right).map(move |v| (u, v)))
            .collect(),
        ("torus", &[side, spot]) => [torus(side), clique(side.pow(3), spot)].concat(),
        ("random", &[vertices, edges]) => skewed(vertices, edges, 1),
        ("skewed", &[vertices, edges]) => skewed(vertices, edges, 2),
        _ => return None,
    })
}

fn clique(first: u64, size: u64) -> Edges {
    (first..first + size)
        .flat_map(|u| (first..u).map(move |v| (u, v)))
        .collect()
}

fn torus(side: u64) -> Edges {
    let next =
        |v: u64, stride: u64| v - v / stride % side * stride + (v / stride + 1) % side * stride;
    (0..side.pow(3))
        .flat_map(|v| [1, side, side * side].map(|stride| (v, next(v, stride))))
        .collect()
}

/// Random edges, whose ends favor the low vertices the more, the higher the `power`.
fn skewed(vertices: u64, edges: u64, power: i32) -> Edges {
    let mut random = fastrand::Rng::with_seed(edges);
    let mut end = || (random.f64().powi(power) * vertices as f64) as u64;
    (0..edges).map(|_| (end(), end())).collect()
}
