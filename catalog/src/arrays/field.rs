//! A small field, as the library numbers its elements.

use evenhue::catalog::{Array, Layout};

pub struct Field {
    pub q: usize,
    /// a·x + y, at (a·q + y)·q + x.
    lines: Vec<u8>,
}

impl Field {
    /// `None` unless q is a prime power. The table is read off linear maps of two digits.
    pub fn new(q: usize) -> Option<Self> {
        let p = (2..=q).find(|&p| q.is_multiple_of(p))?;
        let mut lines = vec![0; q * q * q];
        for (a, line) in (0..).zip(lines.chunks_mut(q * q)) {
            let digits = [b'0' + a, b'1'];
            Array::new(1, q as u8, (q * q) as u32, Layout::Linear, &digits).fill(0, 0, line);
        }
        (p.pow(q.ilog(p)) == q).then_some(Self { q, lines })
    }

    /// a·x + y.
    pub fn line(&self, a: u8, x: u8, y: u8) -> u8 {
        self.lines[(usize::from(a) * self.q + usize::from(y)) * self.q + usize::from(x)]
    }

    /// So many digits of a number, from the lowest.
    pub fn digits(&self, number: usize, count: usize) -> Vec<u8> {
        (0..count as u32)
            .map(|place| (number / self.q.pow(place) % self.q) as u8)
            .collect()
    }

    /// One vector of each line through 0: those whose highest nonzero digit is 1.
    pub fn directions(&self, dimension: usize) -> impl Iterator<Item = usize> {
        (0..dimension as u32).flat_map(|place| self.q.pow(place)..2 * self.q.pow(place))
    }
}
