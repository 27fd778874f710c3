//! What all methods share: the task, the traits, and the way that work is divided and added up.

mod answer;
mod footprint;
mod method;
mod tally;
mod task;
mod threads;

pub use self::answer::{Answer, VertexAnswer};
pub(crate) use self::footprint::Footprint;
pub(crate) use self::method::{
    Goal, Method, NO_ROOM, RULE_WORDS, Rule, Width, run_in_own_memory, strength,
};
pub use self::tally::Tally;
pub(crate) use self::task::{Task, with_own_memory};
pub(crate) use self::threads::{Claim, Shares};
pub use crate::model::method_name::CountMethod;
