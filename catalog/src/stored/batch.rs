//! The k-sets that are checked together.

use std::ops::Range;

use super::symmetry::Point;

pub const MOST_K: usize = 10;

/// Sets in groups that share their first k − 1 points.
#[derive(Clone, Default)]
pub struct Batch {
    pub groups: Vec<Group>,
    pub lasts: Vec<Point>,
}

#[derive(Clone, Copy)]
pub struct Group {
    pub prefix: [Point; MOST_K],
    /// Where the last points of its sets lie in the batch.
    pub start: u32,
    pub end: u32,
}

impl Group {
    pub fn places(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl Batch {
    pub fn push(&mut self, shared: &[Point], lasts: &[Point]) {
        let (mut prefix, start) = ([0; MOST_K], self.lasts.len() as u32);
        prefix[..shared.len()].copy_from_slice(shared);
        self.lasts.extend_from_slice(lasts);
        let end = self.lasts.len() as u32;
        self.groups.push(Group { prefix, start, end });
    }

    pub fn len(&self) -> usize {
        self.lasts.len()
    }

    /// Whether the last group starts with these points.
    pub fn continues(&self, points: &[Point]) -> bool {
        (self.groups.last()).is_some_and(|group| group.prefix.starts_with(points))
    }

    pub fn clear(&mut self) {
        self.groups.clear();
        self.lasts.clear();
    }

    /// The set whose last point is at this place.
    pub fn set(&self, k: usize, place: usize) -> Vec<Point> {
        let group = (self.groups).partition_point(|group| group.end as usize <= place);
        [&self.groups[group].prefix[..k - 1], &[self.lasts[place]]].concat()
    }
}
