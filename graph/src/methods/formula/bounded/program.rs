//! Putting nodes in order, giving each a place in memory, and running them.
//!
//! A place is used again once its table has been read for the last time. Tables that are not rooted
//! and that blocks read are filled by a *setup*, once for all threads.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use bytemuck::cast_slice;

use super::expression::{Expressions, Id, Node, ONE};
use super::tables::{Fill, Frontier, LANES, Table};
use crate::Error;
use crate::math::simd::Level;
use crate::methods::formula::ranked::Ranked;
use crate::methods::formula::small_graph::SmallGraph;
use crate::model::workspace::{Workspace, aligned_words, total_words};

/// A node whose values at the roots of one tier are wanted.
#[derive(Clone, Copy)]
pub(super) struct Output {
    pub(super) node: Id,
    pub(super) tier: usize,
    /// The caller's sum that they go to, and their factor there.
    pub(super) sum: usize,
    pub(super) factor: f64,
}

/// Takes an output, and its value at each root of a block or else at each vertex.
type Visit<'v> = &'v mut dyn FnMut(&Output, Table<'_>);

#[derive(Clone, Copy)]
enum Place {
    One,
    Setup(usize),
    Fixed(usize),
    Rooted(usize),
}

struct Instruction {
    node: Node,
    is_rooted: bool,
    operands: Vec<Place>,
    start: usize,
    len: usize,
}

/// Each instruction fills a table, or reads one as an output.
enum Action {
    Fill(Instruction),
    Report(Output, Place),
}

#[derive(Default)]
struct Schedule {
    actions: Vec<Action>,
    /// The numbers that its tables take.
    len: usize,
}

pub(super) struct Program {
    setup: Schedule,
    /// The outputs that are not rooted, which are reported for all tiers at once.
    fixed: Schedule,
    tiers: Vec<Schedule>,
    /// The vertices of a frontier; 0 if there is no detour.
    frontier_len: usize,
}

impl Program {
    pub(super) fn new(nodes: &Expressions, outputs: &[Output], tiers: usize) -> Self {
        let is_rooted = |id: Id| nodes.facts(id).is_rooted;
        let all = in_order(nodes, outputs.iter().map(|output| output.node), |_| false);
        let read_by_blocks = all.iter().filter(|&&id| is_rooted(id));
        let read_by_blocks = read_by_blocks.flat_map(|&id| nodes.node(id).operands());
        let kept: BTreeSet<Id> = read_by_blocks
            .copied()
            .filter(|&id| !is_rooted(id))
            .collect();

        let mut given = BTreeMap::from([(ONE, Place::One)]);
        let (setup, places) = Schedule::new(nodes, &[], &kept, &given);
        for (id, place) in places {
            if let Place::Fixed(start) = place {
                given.insert(id, Place::Setup(start));
            }
        }
        let schedule = |tier: Option<usize>| {
            let is_wanted =
                |output: &&Output| is_rooted(output.node).then_some(output.tier) == tier;
            let outputs: Vec<_> = outputs.iter().filter(is_wanted).copied().collect();
            Schedule::new(nodes, &outputs, &BTreeSet::new(), &given).0
        };
        let has_detour = all
            .iter()
            .any(|&id| matches!(nodes.node(id), Node::Detour(_)));
        Self {
            setup,
            fixed: schedule(None),
            tiers: (0..tiers).map(Some).map(schedule).collect(),
            frontier_len: if has_detour { nodes.vertices } else { 0 },
        }
    }

    /// The words that all threads read.
    pub(super) fn shared_words(&self) -> usize {
        aligned_words::<f64>(self.setup.len)
    }

    /// The words of one [`Machine`].
    pub(super) fn own_words(&self) -> usize {
        let frontier = Frontier::words(self.frontier_len);
        total_words([aligned_words::<f64>(self.own_len()), frontier, frontier])
    }

    /// Fills the tables that all threads read, with the help of one thread's words.
    pub(super) fn set_up<'a>(
        &'a self,
        graph: &'a Ranked<'a>,
        level: Level,
        shared: &'a mut [u64],
        own: &mut [u64],
    ) -> Result<Ready<'a>, Error> {
        let tables = Workspace::new(shared).take_aligned(self.setup.len)?;
        let mut ready = Ready {
            program: self,
            graph,
            level,
            setup: &[],
        };
        let mut machine = ready.machine(own)?;
        ready.run(
            &self.setup,
            &[],
            tables,
            &mut machine.frontiers,
            &mut |_, _| (),
        )?;
        ready.setup = tables;
        Ok(ready)
    }

    fn own_len(&self) -> usize {
        self.tiers
            .iter()
            .map(|tier| tier.len)
            .fold(self.fixed.len, usize::max)
    }
}

/// A program that has been set up.
#[derive(Clone, Copy)]
pub(super) struct Ready<'a> {
    program: &'a Program,
    graph: &'a Ranked<'a>,
    level: Level,
    setup: &'a [f64],
}

/// The memory of one thread.
pub(super) struct Machine<'a> {
    tables: &'a mut [f64],
    frontiers: [Frontier<'a>; 2],
}

impl Ready<'_> {
    pub(super) fn machine<'m>(&self, own: &'m mut [u64]) -> Result<Machine<'m>, Error> {
        let (space, n) = (&mut Workspace::new(own), self.program.frontier_len);
        Ok(Machine {
            tables: space.take_aligned(self.program.own_len())?,
            frontiers: [Frontier::new(n, space)?, Frontier::new(n, space)?],
        })
    }

    /// Reports the outputs that are not rooted.
    pub(super) fn run_fixed(
        &self,
        machine: &mut Machine<'_>,
        visit: Visit<'_>,
    ) -> Result<(), Error> {
        self.run(
            &self.program.fixed,
            &[],
            machine.tables,
            &mut machine.frontiers,
            visit,
        )
    }

    /// Reports the rooted outputs of a tier, for one block of its roots.
    pub(super) fn run_block(
        &self,
        tier: usize,
        roots: &[u32],
        machine: &mut Machine<'_>,
        visit: Visit<'_>,
    ) -> Result<(), Error> {
        self.run(
            &self.program.tiers[tier],
            roots,
            machine.tables,
            &mut machine.frontiers,
            visit,
        )
    }

    fn run(
        &self,
        schedule: &Schedule,
        roots: &[u32],
        tables: &mut [f64],
        frontiers: &mut [Frontier<'_>; 2],
        visit: Visit<'_>,
    ) -> Result<(), Error> {
        for action in self.graph.stop.cut(schedule.actions.iter()) {
            let instruction = match action {
                Action::Fill(instruction) => instruction,
                Action::Report(output, place) => {
                    visit(output, self.table(*place, |start| &tables[start..]));
                    continue;
                }
            };
            let (before, rest) = tables.split_at_mut(instruction.start);
            let (result, after) = rest.split_at_mut(instruction.len);
            let end = instruction.start + instruction.len;
            let from = |start: usize| match start.checked_sub(end) {
                Some(later) => &after[later..],
                None => &before[start..],
            };
            let mut operands = [Table::One; 2 * SmallGraph::MAX_VERTICES];
            for (operand, &place) in operands.iter_mut().zip(&instruction.operands) {
                *operand = self.table(place, from);
            }
            self.level.run(Fill {
                graph: self.graph,
                roots,
                node: &instruction.node,
                is_rooted: instruction.is_rooted,
                operands: &operands[..instruction.operands.len()],
                result,
                frontiers,
            });
        }
        self.graph.stop.check()
    }

    /// A table, and whatever lies behind it.
    fn table<'t>(&'t self, place: Place, from: impl Fn(usize) -> &'t [f64]) -> Table<'t> {
        match place {
            Place::One => Table::One,
            Place::Setup(start) => Table::Fixed(&self.setup[start..]),
            Place::Fixed(start) => Table::Fixed(from(start)),
            Place::Rooted(start) => Table::Rooted(cast_slice(from(start))),
        }
    }
}

impl Schedule {
    /// Evaluates what is not `given`, and tells where the `kept` tables are at the end.
    fn new(
        nodes: &Expressions,
        outputs: &[Output],
        kept: &BTreeSet<Id>,
        given: &BTreeMap<Id, Place>,
    ) -> (Self, BTreeMap<Id, Place>) {
        let wanted = outputs
            .iter()
            .map(|output| output.node)
            .chain(kept.iter().copied());
        let order = in_order(nodes, wanted, |id| given.contains_key(&id));
        let mut last_reads = BTreeMap::from_iter(order.iter().map(|&id| (id, id)));
        for &id in &order {
            for operand in nodes.node(id).operands() {
                last_reads.entry(*operand).and_modify(|reader| *reader = id);
            }
        }
        let mut reports = BTreeMap::<Id, Vec<Output>>::new();
        let mut schedule = Self::default();
        for &output in outputs {
            match given.get(&output.node) {
                Some(&place) => schedule.actions.push(Action::Report(output, place)),
                None => reports.entry(output.node).or_default().push(output),
            }
        }

        let len = |id: Id| {
            let facts = nodes.facts(id);
            facts
                .len
                .saturating_mul(if facts.is_rooted { LANES } else { 1 })
        };
        let room = |id: Id| len(id).div_ceil(LANES).max(1).saturating_mul(LANES);
        let (mut places, mut free) = (BTreeMap::new(), BTreeMap::<usize, Vec<usize>>::new());
        for &id in &order {
            let (node, is_rooted) = (nodes.node(id), nodes.facts(id).is_rooted);
            let start = free
                .get_mut(&room(id))
                .and_then(Vec::pop)
                .unwrap_or(schedule.len);
            schedule.len = schedule.len.max(start.saturating_add(room(id)));
            let place = if is_rooted {
                Place::Rooted(start)
            } else {
                Place::Fixed(start)
            };
            let place_of = |id: &Id| given.get(id).copied().unwrap_or_else(|| places[id]);
            schedule.actions.push(Action::Fill(Instruction {
                node: node.clone(),
                is_rooted,
                operands: node.operands().iter().map(place_of).collect(),
                start,
                len: len(id),
            }));
            let reports = reports.remove(&id).into_iter().flatten();
            schedule
                .actions
                .extend(reports.map(|output| Action::Report(output, place)));
            places.insert(id, place);
            for read in node.operands().iter().chain([&id]) {
                if last_reads.get(read) == Some(&id)
                    && !kept.contains(read)
                    && let Some(Place::Fixed(start) | Place::Rooted(start)) = places.remove(read)
                {
                    free.entry(room(*read)).or_default().push(start);
                }
            }
        }
        (schedule, places)
    }
}

/// The nodes that are needed, each once and after its operands.
fn in_order(
    nodes: &Expressions,
    wanted: impl Iterator<Item = Id>,
    is_given: impl Fn(Id) -> bool,
) -> Vec<Id> {
    let (mut order, mut is_seen, mut pending) =
        (Vec::new(), alloc::vec![false; nodes.len()], Vec::new());
    for id in wanted {
        pending.push((id, false));
        while let Some((id, has_operands)) = pending.pop() {
            if has_operands {
                order.push(id);
            } else if !core::mem::replace(&mut is_seen[id as usize], true) && !is_given(id) {
                pending.push((id, true));
                pending.extend(
                    nodes
                        .node(id)
                        .operands()
                        .iter()
                        .map(|&operand| (operand, false)),
                );
            }
        }
    }
    order
}
