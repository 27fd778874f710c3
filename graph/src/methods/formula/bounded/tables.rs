//! The loops that fill tables. Each is written once, for single numbers and for lanes.
//!
//! They only add and multiply, in an order that no instruction set changes.

use bytemuck::{Pod, Zeroable, cast_slice_mut, must_cast};

use super::expression::Node;
use crate::Error;
use crate::math::simd::{Kernel, Line, Simd};
use crate::methods::formula::ranked::{Ranked, Rows};
use crate::model::workspace::{Workspace, aligned_words, total_words, words};

/// The roots of a block.
pub(super) const LANES: usize = 8;

#[derive(Clone, Copy)]
pub(super) enum Table<'a> {
    One,
    Fixed(&'a [f64]),
    Rooted(&'a [Line]),
}

/// Arithmetic on the entries of one kind of table.
trait Entries: Copy {
    type Value: Copy;
    type Stored: Pod;

    fn splat(self, number: f64) -> Self::Value;
    fn read(self, table: Table<'_>, index: usize) -> Self::Value;
    fn load(self, stored: &Self::Stored) -> Self::Value;
    fn store(self, value: Self::Value) -> Self::Stored;
    fn add(self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn mul(self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn is_zero(self, value: Self::Value) -> bool;

    #[inline(always)]
    fn weigh(self, value: Self::Value, table: Table<'_>, index: usize) -> Self::Value {
        match table {
            Table::One => value,
            _ => self.mul(value, self.read(table, index)),
        }
    }

    #[inline(always)]
    fn add_to(self, stored: &mut Self::Stored, value: Self::Value) {
        *stored = self.store(self.add(self.load(stored), value));
    }
}

#[derive(Clone, Copy)]
struct Single;

#[rustfmt::skip]
impl Entries for Single {
    type Value = f64;
    type Stored = f64;

    #[inline(always)] fn splat(self, number: f64) -> f64 { number }
    #[inline(always)] fn load(self, stored: &f64) -> f64 { *stored }
    #[inline(always)] fn store(self, value: f64) -> f64 { value }
    #[inline(always)] fn add(self, a: f64, b: f64) -> f64 { a + b }
    #[inline(always)] fn mul(self, a: f64, b: f64) -> f64 { a * b }
    #[inline(always)] fn is_zero(self, value: f64) -> bool { value == 0.0 }

    #[inline(always)]
    fn read(self, table: Table<'_>, index: usize) -> f64 {
        match table {
            Table::One => 1.0,
            Table::Fixed(numbers) => numbers[index],
            Table::Rooted(_) => unreachable!("a node with a rooted operand is rooted"),
        }
    }
}

#[derive(Clone, Copy)]
struct Lanes<S>(S);

#[rustfmt::skip]
impl<S: Simd> Entries for Lanes<S> {
    type Value = S::Vector;
    type Stored = Line;

    #[inline(always)] fn splat(self, number: f64) -> S::Vector { self.load(&must_cast([number; LANES])) }
    #[inline(always)] fn load(self, stored: &Line) -> S::Vector { self.0.load(stored) }
    #[inline(always)] fn store(self, value: S::Vector) -> Line { self.0.to_line(value) }
    #[inline(always)] fn add(self, a: S::Vector, b: S::Vector) -> S::Vector { self.0.add_f64(a, b) }
    #[inline(always)] fn mul(self, a: S::Vector, b: S::Vector) -> S::Vector { self.0.mul_f64(a, b) }

    #[inline(always)]
    fn is_zero(self, value: S::Vector) -> bool {
        let lanes: [u64; LANES] = must_cast(self.store(value));
        lanes.iter().fold(0, |any, lane| any | lane) == 0
    }

    #[inline(always)]
    fn read(self, table: Table<'_>, index: usize) -> S::Vector {
        match table {
            Table::One => self.splat(1.0),
            Table::Fixed(numbers) => self.splat(numbers[index]),
            Table::Rooted(lines) => self.load(&lines[index]),
        }
    }
}

/// The ends of the walks from one vertex. Between uses, `values` and `marks` are all 0.
pub(super) struct Frontier<'a> {
    values: &'a mut [f64],
    marks: &'a mut [u32],
    /// The first `len` are the marked vertices. There is one place to spare.
    vertices: &'a mut [u32],
    len: usize,
}

impl<'a> Frontier<'a> {
    pub(super) fn words(n: usize) -> usize {
        total_words([
            aligned_words::<Line>(n),
            words::<u32>(n),
            words::<u32>(n + 1),
        ])
    }

    pub(super) fn new(n: usize, space: &mut Workspace<'a>) -> Result<Self, Error> {
        let values = space.take_aligned(n * LANES)?;
        values.fill(0.0);
        Ok(Self {
            values,
            marks: space.take_filled(n, 0)?,
            vertices: space.take(n + 1)?,
            len: 0,
        })
    }

    /// Adds the walks that end at `v`, each made longer by one arc.
    #[inline(always)]
    fn extend<E: Entries>(&mut self, e: E, rows: &Rows, v: u32, walks: E::Value, arcs: Table<'_>) {
        let (values, mut len) = (cast_slice_mut::<f64, E::Stored>(self.values), self.len);
        for (arc, &u) in rows.arcs(v).zip(rows.row(v)) {
            e.add_to(&mut values[u as usize], e.weigh(walks, arcs, arc));
            self.vertices[len] = u;
            len += 1 - core::mem::replace(&mut self.marks[u as usize], 1) as usize;
        }
        self.len = len;
    }

    /// Takes out the vertex that came last, with its walks.
    #[inline(always)]
    fn pop<E: Entries>(&mut self, e: E) -> Option<(u32, E::Value)> {
        self.len = self.len.checked_sub(1)?;
        let v = self.vertices[self.len];
        let stored = &mut cast_slice_mut::<f64, E::Stored>(self.values)[v as usize];
        let walks = e.load(stored);
        (*stored, self.marks[v as usize]) = (Zeroable::zeroed(), 0);
        Some((v, walks))
    }
}

/// Filling the table of one node.
pub(super) struct Fill<'f, 'a> {
    pub(super) graph: &'f Ranked<'f>,
    pub(super) roots: &'f [u32],
    pub(super) node: &'f Node,
    pub(super) is_rooted: bool,
    pub(super) operands: &'f [Table<'f>],
    pub(super) result: &'f mut [f64],
    pub(super) frontiers: &'f mut [Frontier<'a>; 2],
}

impl Kernel for Fill<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        match self.is_rooted {
            true => self.fill(Lanes(simd)),
            false => self.fill(Single),
        }
    }
}

impl Fill<'_, '_> {
    #[inline(always)]
    fn fill<E: Entries>(self, e: E) {
        use Table::{Fixed, One, Rooted};
        let (graph, rows, result) = (self.graph, &self.graph.rows, self.result);
        match (self.node, self.operands) {
            (Node::Pin, _) => {
                result.fill(0.0);
                for (lane, &root) in self.roots.iter().enumerate() {
                    result[root as usize * LANES + lane] = 1.0;
                }
            }
            (Node::AtRoot(_), &[table]) => {
                result.fill(0.0);
                for (lane, &root) in result.iter_mut().zip(self.roots) {
                    *lane = Single.read(table, root as usize);
                }
            }
            (Node::Label(label), _) => {
                for (entry, own) in result.iter_mut().zip(&graph.labels) {
                    *entry = u8::from(own == label).into();
                }
            }
            (&Node::Link(link), _) => {
                for (entry, own) in result.iter_mut().zip(graph.links.iter().flatten()) {
                    *entry = u8::from(own & link == link).into();
                }
            }
            (Node::Product(_), &[a, b]) => {
                for (index, entry) in cast_slice_mut(result).iter_mut().enumerate() {
                    *entry = e.store(e.weigh(e.read(a, index), b, index));
                }
            }
            // The usual cases get loops of their own, which need not ask what the tables are.
            (Node::Gather(_), &[One, Rooted(from)]) => gather(e, rows, One, Rooted(from), result),
            (Node::Gather(_), &[One, Fixed(from)]) => gather(e, rows, One, Fixed(from), result),
            (Node::Gather(_), &[arcs, from]) => gather(e, rows, arcs, from, result),
            (Node::Scatter(_), &[arcs, from]) => scatter(e, rows, arcs, from, result),
            (Node::Total(_), &[a, b, c]) => {
                let mut sum = e.splat(0.0);
                for v in 0..rows.len() {
                    sum = e.add(sum, e.weigh(e.weigh(e.read(b, v), a, v), c, v));
                }
                cast_slice_mut(result)[0] = e.store(sum);
            }
            (Node::Detour(_), &[first, middle, last]) => {
                triangles(
                    e,
                    graph,
                    [first, middle, last],
                    self.frontiers[0].marks,
                    result,
                );
            }
            (Node::Detour(_), path) => detours(e, graph, path, self.frontiers, result),
            _ => unreachable!("a node has its operands, and the table of ones is never filled"),
        }
    }
}

/// The sum over the neighbors of `v`. Two partial sums keep the adder busy.
#[inline(always)]
fn row_sum<E: Entries>(
    e: E,
    rows: &Rows,
    v: u32,
    term: impl Fn(usize, usize) -> E::Value,
) -> E::Value {
    let (mut arc, (pairs, rest)) = (rows.arcs(v).start, rows.row(v).as_chunks::<2>());
    let [mut even, mut odd] = [e.splat(0.0); 2];
    for &[first, second] in pairs {
        even = e.add(even, term(arc, first as usize));
        odd = e.add(odd, term(arc + 1, second as usize));
        arc += 2;
    }
    if let &[last] = rest {
        even = e.add(even, term(arc, last as usize));
    }
    e.add(even, odd)
}

#[inline(always)]
fn gather<E: Entries>(e: E, rows: &Rows, arcs: Table<'_>, from: Table<'_>, result: &mut [f64]) {
    for (v, entry) in rows.vertices().zip(cast_slice_mut(result)) {
        *entry = e.store(row_sum(
            e,
            rows,
            v,
            #[inline(always)]
            |arc, u| e.weigh(e.read(from, u), arcs, arc),
        ));
    }
}

#[inline(always)]
fn scatter<E: Entries>(e: E, rows: &Rows, arcs: Table<'_>, from: Table<'_>, result: &mut [f64]) {
    result.fill(0.0);
    let result = cast_slice_mut(result);
    for v in rows.vertices() {
        let value = e.read(from, v as usize);
        if !e.is_zero(value) {
            for (arc, &u) in rows.arcs(v).zip(rows.row(v)) {
                e.add_to(&mut result[u as usize], e.weigh(value, arcs, arc));
            }
        }
    }
}

/// Detours of two edges. The busier end of an edge marks its neighbors, and the other end's shorter
/// row is scanned for the marks, once for both arcs.
#[inline(always)]
fn triangles<E: Entries>(
    e: E,
    graph: &Ranked<'_>,
    [first, middle, last]: [Table<'_>; 3],
    marks: &mut [u32],
    result: &mut [f64],
) {
    let (rows, result) = (&graph.rows, cast_slice_mut(result));
    for u in graph.stop.cut(rows.vertices()) {
        let (start, row) = (rows.arcs(u).start, rows.row(u));
        (1..)
            .zip(row)
            .for_each(|(place, &w)| marks[w as usize] = place);
        for (there, &v) in rows.arcs(u).zip(rows.row_below(u, u)) {
            let ([mut forth, mut back], mut here) = ([e.splat(0.0); 2], 0);
            for (from_v, &w) in rows.arcs(v).zip(rows.row(v)) {
                here = if w == u { from_v } else { here };
                if let Some(place) = marks[w as usize].checked_sub(1) {
                    let (from_u, weight) = (start + place as usize, e.read(middle, w as usize));
                    forth = e.add(forth, e.weigh(e.weigh(weight, first, from_u), last, from_v));
                    back = e.add(back, e.weigh(e.weigh(weight, first, from_v), last, from_u));
                }
            }
            (result[there], result[here]) = (e.store(forth), e.store(back));
        }
        row.iter().for_each(|&w| marks[w as usize] = 0);
    }
}

/// Longer detours. The walks from each vertex go all the way but the last edge, which its
/// neighbors then gather.
#[inline(always)]
fn detours<E: Entries>(
    e: E,
    graph: &Ranked<'_>,
    path: &[Table<'_>],
    [ends, next]: &mut [Frontier<'_>; 2],
    result: &mut [f64],
) {
    let (rows, result) = (&graph.rows, cast_slice_mut(result));
    let (mut ends, mut next) = (ends, next);
    let (onward, _) = path[1..].as_chunks::<2>();
    let Some((&[last_weight, last_arcs], onward)) = onward.split_last() else {
        return;
    };
    for u in graph.stop.cut(rows.vertices()) {
        ends.extend(e, rows, u, e.splat(1.0), path[0]);
        for &[weight, arcs] in onward {
            while let Some((v, walks)) = ends.pop(e) {
                let walks = e.weigh(walks, weight, v as usize);
                if !e.is_zero(walks) {
                    next.extend(e, rows, v, walks, arcs);
                }
            }
            core::mem::swap(&mut ends, &mut next);
        }
        let walks: &[E::Stored] = bytemuck::cast_slice(ends.values);
        for (arc, &v) in rows.arcs(u).zip(rows.row(u)) {
            result[arc] = e.store(row_sum(
                e,
                rows,
                v,
                #[inline(always)]
                |arc, w| e.weigh(e.weigh(e.load(&walks[w]), last_weight, w), last_arcs, arc),
            ));
        }
        while ends.pop(e).is_some() {}
    }
}
