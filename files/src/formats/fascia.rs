//! FASCIA: a line with n, a line with m, perhaps n labels, then m edges numbered from 0.

use crate::error::Parsed;
use crate::limits::declared_vertices;
use crate::lines::{check_count, content_lines, ends_early};
use crate::listing::{Listing, Way};
use crate::names::Names;
use crate::options::ReadOptions;

pub fn recognizes(text: &str) -> bool {
    content_lines(text)
        .take(2)
        .filter(|line| line.numbers::<1>("").is_ok())
        .count()
        == 2
}

pub fn read(text: &str, options: &ReadOptions) -> Parsed<Listing> {
    let mut lines = content_lines(text).peekable();
    let mut next = || {
        lines
            .next()
            .ok_or_else(|| ends_early(text, "the numbers of vertices and edges"))
    };
    let (first, second) = (next()?, next()?);
    let [vertices] = first.numbers("the number of vertices")?;
    let [edges] = second.numbers("the number of edges")?;
    declared_vertices(vertices, text, first.number)?;

    let mut listing = Listing::new(options);
    let labels: Names = std::iter::from_fn(|| lines.next_if(|line| line.words().count() == 1))
        .map(|line| line.text)
        .collect();
    if !labels.is_empty() {
        check_count(text, first, vertices, labels.len(), "vertices with labels")?;
        listing.labels = Some(labels);
    }
    for line in lines {
        let ends: [usize; 2] = line.numbers("two vertices")?;
        if ends.iter().any(|&end| end >= vertices) {
            return Err(line.expected(&format!("two vertices below {vertices}")));
        }
        listing.add(ends.map(|end| end as u32), Way::Unstated, None, line.number);
    }
    check_count(text, second, edges, listing.edges.len(), "edges")?;
    listing.names = (0..vertices).collect();
    Ok(listing)
}
