//! Notices a graph that looks like the result of reading a file in the wrong way.

use evenhue_graph::Direction;

use crate::error::Parsed;
use crate::hint::{self, Message};
use crate::input::Fields;
use crate::simple::Simple;
use crate::{message, room};

/// Smaller graphs may have any shape, and their owners can see them whole.
const FEWEST_LISTED: usize = 12;

/// The warning, if there is a cause for one. `fields` says what the format lets the user choose.
pub fn warning(simple: &Simple, fields: Fields) -> Parsed<Option<Message>> {
    room::ensure(4 * simple.graph.graph().vertex_count())?;
    let advice = match fields {
        Fields::Columns => message![hint::COLUMNS, " chooses other ends"],
        _ => message![hint::INPUT_FORMAT, " chooses another format"],
    };
    Ok(sign(simple).map(|sign| {
        message![
            format!("this may be a misread, since {sign}; if so, "),
            advice
        ]
    }))
}

fn sign(simple: &Simple) -> Option<String> {
    let graph = simple.graph.graph();
    let listed = graph.edge_count() + simple.loops + simple.repeats;
    if listed < FEWEST_LISTED {
        return None;
    } else if 10 * simple.repeats >= 9 * listed {
        return Some(format!(
            "{} of the {listed} edges as listed are repeats",
            simple.repeats
        ));
    } else if 2 * simple.loops > listed {
        return Some(format!(
            "{} of the {listed} edges as listed are loops",
            simple.loops
        ));
    } else if graph.edge_count() > 2 * graph.vertex_count() {
        return None;
    }
    let mut degrees: Vec<u32> = graph
        .offsets()
        .windows(2)
        .map(|row| row[1] - row[0])
        .collect();
    if graph.direction() == Direction::Directed {
        graph
            .targets()
            .iter()
            .for_each(|&head| degrees[head as usize] += 1);
    }
    let joined = degrees.iter().filter(|&&degree| degree > 0).count();
    let leaves = degrees.iter().filter(|&&degree| degree == 1).count();
    let is_leaf = |vertex: &u32| degrees[*vertex as usize] == 1;
    let is_stars = || {
        (0..degrees.len() as u32).all(|it| is_leaf(&it) || graph.neighbors(it).iter().all(is_leaf))
    };
    (10 * leaves >= 9 * joined || is_stars()).then(|| {
        format!("{leaves} of the {joined} vertices with edges have just one, as row numbers, times or ids would")
    })
}
