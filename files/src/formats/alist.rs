//! MacKay's alist: an LDPC code's parity checks, read as its Tanner graph.
//!
//! After the sizes, the greatest degrees and the two lists of degrees come the checks of each
//! variable, then the variables of each check. Zeros pad the lines.

use crate::error::{Error, Parsed, quoted};
use crate::input::{Fields, Fit, Input, Reader};
use crate::listing::{Listing, Way, first_difference};
use crate::names::Names;
use crate::options::Format;
use crate::room;
use crate::syntax::lines::{Line, content_lines, ends_early};

pub const READER: Reader = Reader {
    format: Format::new("alist", &["alist"]),
    fit: |input| {
        recognizes(input.text)
            .then(|| Fit::marked("two lines of sizes are followed by as many degrees"))
    },
    read,
    fields: Fields::Fixed,
};

fn recognizes(text: &str) -> bool {
    let mut lines = content_lines(text);
    let mut pair = || lines.next()?.numbers::<2>("").ok();
    let (Some(sizes), Some(_)) = (pair(), pair()) else {
        return false;
    };
    // Lines of up to two degrees would be edges just as well.
    sizes[0].max(sizes[1]) > 2
        && sizes.iter().all(|&size| {
            lines
                .next()
                .is_some_and(|line| line.words().count() == size)
        })
}

fn read(input: &Input) -> Parsed<Listing> {
    let text = input.text;
    let mut lines = content_lines(text).peekable();
    let mut next = |what: &str| lines.next().ok_or_else(|| ends_early(text, what));
    let header = next("the sizes")?;
    let [variables, checks] = header.numbers("the numbers of variables and checks")?;
    input.declared_vertices(variables.saturating_add(checks), header.number)?;
    next("the greatest degrees")?.numbers::<2>("the two greatest degrees")?;
    room::ensure(32 * (variables + checks))?;
    let variable_degrees = degrees(next("the degrees")?, variables)?;
    let check_degrees = degrees(next("the degrees")?, checks)?;

    let mut listing = input.listing();
    // A line with no neighbors is blank or all zeros, and may be gone.
    let mut next_list = |degree, count, what| match degree {
        0 => Ok((
            lines
                .next_if(|line| line.words().all(|word| word == "0"))
                .map_or(0, |line| line.number),
            Vec::new(),
        )),
        _ => lines
            .next()
            .ok_or_else(|| ends_early(text, what))
            .and_then(|line| Ok((line.number, neighbors(line, degree, count)?))),
    };
    let mut variable_lines = Vec::new();
    for (variable, degree) in (0..).zip(variable_degrees) {
        let (line, neighbors) = next_list(degree, checks, "the checks of every variable")?;
        variable_lines.push(line.max(header.number));
        for check in neighbors {
            listing.add([variable, variables as u32 + check], Way::Both, None, line)?;
        }
    }
    let mut mirrored = Vec::new();
    for (check, degree) in (variables as u32..).zip(check_degrees) {
        let (_, neighbors) = next_list(degree, variables, "the variables of every check")?;
        room::take(16 * neighbors.len())?;
        mirrored.extend(neighbors.into_iter().map(|variable| [variable, check]));
    }
    if let Some(line) = lines.next() {
        return Err(line.expected("the end of the file"));
    }
    if let Some([variable, check]) = first_difference(listing.edges.clone(), mirrored) {
        let line = variable_lines[variable as usize];
        let (variable, check) = (variable + 1, check + 1 - variables as u32);
        return Err(Error::at(
            line,
            format!("of variable {variable} and check {check}, only one lists the other"),
        ));
    }
    listing.is_two_mode = true;
    listing.names = Names::two_sides([("v", variables), ("c", checks)])?;
    Ok(listing)
}

fn degrees(line: Line, count: usize) -> Parsed<Vec<usize>> {
    let degrees = line.words().map(str::parse).collect::<Result<Vec<_>, _>>();
    degrees
        .ok()
        .filter(|degrees| degrees.len() == count)
        .ok_or_else(|| line.expected(&format!("{count} degrees")))
}

fn neighbors(line: Line, degree: usize, count: usize) -> Parsed<Vec<u32>> {
    let listed = line.words().filter(|&word| word != "0");
    let neighbors = listed
        .map(|word| line.vertex(Some(word), count))
        .collect::<Parsed<Vec<_>>>()?;
    if neighbors.len() != degree {
        return Err(line.error(format!(
            "the header gives this line {degree} neighbors, but it is {}",
            quoted(line.text)
        )));
    }
    Ok(neighbors)
}
