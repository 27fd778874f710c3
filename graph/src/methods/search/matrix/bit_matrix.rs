//! The arcs among some vertices of a subgraph, with a row of bits for each.

use super::classes::Classes;
use crate::Error;
use crate::math::cost::search::WORDS_PER_STEP;
use crate::model::pattern::bits;
use crate::model::workspace::{Workspace, total_words, words};
use crate::prepare::order::MAX;
use crate::prepare::subgraph::Subgraph;

/// The column of a vertex that is no member.
const OUTSIDE: u16 = u16::MAX;

/// A set of members, whose words are kept elsewhere.
#[derive(Clone, Copy, Default)]
pub(super) struct Set {
    /// Where the word for the first 64 columns is, or would be.
    pub(super) at: u32,
    /// The words outside this range are empty, whatever they hold.
    pub(super) start: u16,
    pub(super) end: u16,
    pub(super) size: u32,
}

pub(super) struct BitMatrix<'a> {
    /// The vertex of each column. They ascend, so columns compare as their vertices do.
    members: &'a mut [u32],
    len: usize,
    /// The words of a row.
    pub(super) width: usize,
    /// The outward rows, and with direction the inward rows after them.
    rows: &'a mut [u64],
    pub(super) is_directed: bool,
    /// The members that have each role, and the roles that any of them has.
    pub(super) roles: [(Set, u16); MAX],
    /// The column of each vertex of the subgraph.
    columns: &'a mut [u16],
    /// While members are gathered, each vertex's arcs to them, and the vertices that have any.
    arcs: &'a mut [u8],
    touched: &'a mut [u32],
}

impl<'a> BitMatrix<'a> {
    pub(super) fn words(vertices: usize, is_directed: bool, capacity: usize) -> usize {
        let capacity = capacity.min(vertices);
        total_words([
            words::<u32>(capacity),
            row_words(capacity, is_directed),
            words::<u16>(vertices),
            words::<u8>(vertices),
            words::<u32>(vertices),
        ])
    }

    pub(super) fn new(
        vertices: usize,
        is_directed: bool,
        capacity: usize,
        space: &mut Workspace<'a>,
    ) -> Result<Self, Error> {
        let capacity = capacity.min(vertices);
        Ok(Self {
            members: space.take(capacity)?,
            len: 0,
            width: 0,
            rows: space.take(row_words(capacity, is_directed))?,
            is_directed,
            roles: Default::default(),
            columns: space.take_filled(vertices, OUTSIDE)?,
            arcs: space.take_filled(vertices, 0)?,
            touched: space.take(vertices)?,
        })
    }

    pub(super) fn capacity(&self) -> usize {
        self.members.len()
    }

    #[inline(always)]
    pub(super) fn vertex(&self, column: usize) -> u32 {
        self.members[column]
    }

    #[inline(always)]
    pub(super) fn column(&self, vertex: u32) -> usize {
        self.columns[vertex as usize].into()
    }

    /// The outward row of a member for side 0, and the inward row for side 1.
    #[inline(always)]
    pub(super) fn row(&self, side: usize, column: usize) -> &[u64] {
        &self.rows[(side * self.len + column) * self.width..][..self.width]
    }

    /// Makes every vertex a member. They must fit.
    pub(super) fn gather_all(&mut self, subgraph: &Subgraph<'_>) {
        self.clear();
        subgraph.vertices().for_each(|v| _ = self.admit(v));
    }

    /// Makes members of the `placed` vertices, and of all that a copy with those can have. It tells
    /// whether they fit, and otherwise holds the nearest.
    ///
    /// By induction, the images of the nearer layers are members. So the image of a level has as
    /// many arcs to members as the level has to those layers.
    pub(super) fn gather(
        &mut self,
        subgraph: &Subgraph<'_>,
        classes: &Classes,
        placed: &[u32],
        steps: &mut u64,
    ) -> bool {
        self.clear();
        let mut fits = placed.iter().all(|&v| self.admit(v));
        let ceiling = classes.layers(placed).map(|layer| layer.ceiling).max();
        let (ceiling, mut scanned, mut touched) = (ceiling.unwrap_or(0), 0, 0);
        for layer in classes.layers(placed) {
            if !fits {
                break;
            }
            for &member in &self.members[scanned..self.len] {
                for &side in subgraph.sides() {
                    let row = subgraph.rows(side).below(member, ceiling);
                    for &v in row {
                        let arcs = &mut self.arcs[v as usize];
                        if *arcs == 0 {
                            self.touched[touched] = v;
                            touched += 1;
                        }
                        *arcs = arcs.saturating_add(1);
                    }
                    *steps += 2 + row.len() as u64 / 4;
                }
            }
            scanned = self.len;
            fits = (0..touched).all(|index| {
                let v = self.touched[index];
                let is_wanted = self.arcs[v as usize] >= layer.arcs
                    && v < layer.ceiling
                    && subgraph.plays(v, layer.roles);
                !is_wanted || self.admit(v)
            });
            *steps += touched as u64 / 2;
        }
        (self.touched[..touched].iter()).for_each(|&v| self.arcs[v as usize] = 0);
        fits
    }

    /// Numbers the members, fills their rows, and writes the members of each role at the
    /// start of `sets`. Returns the steps taken.
    pub(super) fn fill(&mut self, subgraph: &Subgraph<'_>, sets: &mut [u64]) -> u64 {
        let (len, width) = (self.len, self.len.div_ceil(64));
        let members = &mut self.members[..len];
        members.sort_unstable();
        (0..)
            .zip(&*members)
            .for_each(|(column, &v)| self.columns[v as usize] = column);
        self.width = width;
        let rows = &mut self.rows[..row_words(len, self.is_directed)];
        rows.fill(0);
        // Each arc is read at its lesser end, which has few greater neighbors.
        let mut arcs = 0;
        for (column, &v) in members.iter().enumerate() {
            for &side in subgraph.sides() {
                let own = side as usize * len;
                let opposite = if self.is_directed { len - own } else { 0 };
                // Members are picked out without a branch, which could not be predicted.
                let (row, mut found) = (subgraph.rows(side).row(v).iter().rev(), 0);
                for &u in row.take_while(|&&u| u > v) {
                    let other = self.columns[u as usize];
                    self.touched[found] = other.into();
                    (found, arcs) = (found + usize::from(other != OUTSIDE), arcs + 1);
                }
                for other in self.touched[..found].iter().map(|&other| other as usize) {
                    rows[(own + column) * width + other / 64] |= 1 << (other % 64);
                    rows[(opposite + other) * width + column / 64] |= 1 << (column % 64);
                }
            }
        }
        let steps = 16 + 4 * len as u64 + arcs / 2 + rows.len() as u64 / WORDS_PER_STEP / 2;
        self.fill_roles(subgraph, sets);
        steps
    }

    /// Most members have all roles or few, so it starts from the first member's and flips the rest.
    fn fill_roles(&mut self, subgraph: &Subgraph<'_>, sets: &mut [u64]) {
        let (members, width) = (&self.members[..self.len], self.width);
        let usual = members.first().map_or(0, |&v| subgraph.roles[v as usize]);
        for (p, (set, shared)) in self.roles.iter_mut().enumerate() {
            let has_role = usual >> p & 1 == 1;
            for (index, word) in sets[p * width..][..width].iter_mut().enumerate() {
                let all = u64::MAX >> (64 * (index + 1)).saturating_sub(members.len());
                *word = if has_role { all } else { 0 };
            }
            *set = Set {
                at: (p * width) as u32,
                start: 0,
                end: width as u16,
                size: if has_role { members.len() as u32 } else { 0 },
            };
            *shared = if has_role { usual } else { 0 };
        }
        for (column, &v) in members.iter().enumerate() {
            let roles = subgraph.roles[v as usize];
            for p in bits(roles ^ usual) {
                sets[p * width + column / 64] ^= 1 << (column % 64);
                let size = &mut self.roles[p].0.size;
                *size = if roles >> p & 1 == 1 {
                    *size + 1
                } else {
                    *size - 1
                };
            }
            if roles != usual {
                bits(roles).for_each(|p| self.roles[p].1 |= roles);
            }
        }
    }

    fn clear(&mut self) {
        for &v in &self.members[..core::mem::take(&mut self.len)] {
            self.columns[v as usize] = OUTSIDE;
        }
    }

    /// Makes `v` a member, and tells whether there was room.
    #[inline]
    fn admit(&mut self, v: u32) -> bool {
        if self.columns[v as usize] == OUTSIDE {
            let Some(slot) = self.members.get_mut(self.len) else {
                return false;
            };
            (*slot, self.columns[v as usize]) = (v, 0);
            self.len += 1;
        }
        true
    }
}

fn row_words(members: usize, is_directed: bool) -> usize {
    (members * members.div_ceil(64)) << usize::from(is_directed)
}
