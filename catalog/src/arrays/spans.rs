//! Whether k vectors over a small field are independent, by tables of Gaussian elimination.
//!
//! A *symbol* numbers a direction, from 1; 0 is the zero vector. Taking a vector modulo a pivot gives a
//! symbol of one dimension less. So k vectors are independent if the last is not 0 in the end.

use super::field::Field;

const MOST_K: usize = 8;
const MOST_TABULATED: usize = 1_400;

pub type Symbol = u32;
pub type Set = [u16; MOST_K];

/// The symbols of one dimension.
#[derive(Default)]
struct Space {
    vectors: Vec<[u8; MOST_K]>,
    /// By a vector's number.
    symbols: Vec<Symbol>,
    /// By pivot and symbol, unless there are too many.
    quotients: Vec<u16>,
}

pub struct Spans {
    pub k: usize,
    field: Field,
    negatives: Vec<u8>,
    /// By dimension.
    spaces: Vec<Space>,
}

impl Spans {
    pub fn new(k: usize, q: usize) -> Option<Self> {
        let field = Field::new(q).filter(|_| {
            (3..=MOST_K).contains(&k) && q <= 13 && (q as u64).pow(k as u32) < 1 << 24
        })?;
        let negatives = (0..q as u8)
            .filter_map(|x| (0..q as u8).find(|&y| field.line(1, x, y) == 0))
            .collect();
        let mut spans = Self {
            k,
            field,
            negatives,
            spaces: vec![Space::default()],
        };
        for dimension in 1..=k {
            let mut space = Space {
                symbols: vec![0; q.pow(dimension as u32)],
                ..Space::default()
            };
            for (symbol, number) in
                (0..).zip([0].into_iter().chain(spans.field.directions(dimension)))
            {
                let vector = spans.field.digits(number, MOST_K);
                for scalar in 1..q as u8 {
                    let multiple = vector.iter().map(|&x| spans.field.line(scalar, x, 0));
                    space.symbols[spans.number(multiple)] = symbol;
                }
                space.vectors.push(std::array::from_fn(|at| vector[at]));
            }
            let count = space.vectors.len();
            spans.spaces.push(space);
            if (2..=MOST_TABULATED).contains(&count) && dimension > 1 {
                let quotient = |at: usize| {
                    spans.eliminate(dimension, (at / count) as Symbol, (at % count) as Symbol)
                        as u16
                };
                spans.spaces[dimension].quotients = (0..count * count).map(quotient).collect();
            }
        }
        Some(spans)
    }

    fn number(&self, vector: impl DoubleEndedIterator<Item = u8>) -> usize {
        vector.rfold(0, |number, x| number * self.field.q + usize::from(x))
    }

    pub fn directions(&self) -> usize {
        self.spaces[self.k].vectors.len() - 1
    }

    pub fn vector(&self, symbol: Symbol) -> &[u8] {
        &self.spaces[self.k].vectors[symbol as usize][..self.k]
    }

    pub fn symbol(&self, vector: impl DoubleEndedIterator<Item = u8>) -> Symbol {
        self.spaces[self.k].symbols[self.number(vector)]
    }

    fn eliminate(&self, dimension: usize, pivot: Symbol, symbol: Symbol) -> Symbol {
        let [pivot, vector] =
            [pivot, symbol].map(|symbol| &self.spaces[dimension].vectors[symbol as usize]);
        let Some(place) = pivot.iter().rposition(|&x| x != 0) else {
            return 0;
        };
        let factor = self.negatives[usize::from(vector[place])];
        let rest = (0..dimension)
            .filter(|&at| at != place)
            .map(|at| self.field.line(factor, pivot[at], vector[at]));
        self.spaces[dimension - 1].symbols[self.number(rest)]
    }

    /// Takes the symbols modulo the pivot. A pivot of 0 makes all of them 0.
    #[inline(always)]
    fn reduce(&self, dimension: usize, pivot: Symbol, symbols: &mut [Symbol]) {
        let (quotients, count) = (
            &self.spaces[dimension].quotients,
            self.spaces[dimension].vectors.len(),
        );
        match quotients.get(pivot as usize * count..) {
            Some(row) if !row.is_empty() => symbols
                .iter_mut()
                .for_each(|symbol| *symbol = row[*symbol as usize].into()),
            _ => symbols
                .iter_mut()
                .for_each(|symbol| *symbol = self.eliminate(dimension, pivot, *symbol)),
        }
    }

    /// Takes all symbols modulo the first k − 1. Each later one is then 0 unless it completes a basis.
    #[inline(always)]
    pub fn reduce_all(&self, symbols: &mut [Symbol]) {
        for at in 0..self.k - 1 {
            self.reduce(self.k - at, symbols[at], &mut symbols[at + 1..]);
        }
    }

    pub fn is_independent(&self, row: &[Symbol], set: &Set) -> bool {
        let mut symbols = set.map(|x| row[usize::from(x)]);
        self.reduce_all(&mut symbols[..self.k]);
        symbols[self.k - 1] != 0
    }

    /// Visits the sets that are dependent in all these rows, and whose least point `step` divides.
    pub fn for_each_dependent(
        &self,
        rows: &[Vec<Symbol>],
        points: usize,
        step: usize,
        visit: &mut dyn FnMut(&Set),
    ) {
        let dependent = vec![0; points];
        let mut walk = Walk {
            spans: self,
            points,
            step,
            set: [0; MOST_K],
            dependent,
            visit,
        };
        let mut depths = vec![rows.concat(); self.k - 1];
        walk.extend(0, 0, &mut depths);
    }
}

struct Walk<'a> {
    spans: &'a Spans,
    points: usize,
    step: usize,
    set: Set,
    /// For each point before the last, the last points that every row so far makes dependent.
    dependent: Vec<u64>,
    visit: &'a mut dyn FnMut(&Set),
}

impl Walk<'_> {
    /// `depths[0]` has each row's symbols modulo the `length` chosen points, from the point `first` on.
    fn extend(&mut self, length: usize, first: usize, depths: &mut [Vec<Symbol>]) {
        let (k, points) = (self.spans.k, self.points);
        let [symbols, deeper @ ..] = depths else {
            return;
        };
        if length + 2 == k {
            return self.finish(first, symbols);
        }
        for x in (first..=points + length - k).step_by(if length == 0 { self.step } else { 1 }) {
            self.set[length] = x as u16;
            for (row, next) in symbols
                .chunks_exact(points)
                .zip(deeper[0].chunks_exact_mut(points))
            {
                next[x + 1..].copy_from_slice(&row[x + 1..]);
                self.spans.reduce(k - length, row[x], &mut next[x + 1..]);
            }
            self.extend(length + 1, x + 1, deeper);
        }
    }

    /// Takes the last points 64 at a time.
    fn finish(&mut self, first: usize, symbols: &[Symbol]) {
        let (k, points) = (self.spans.k, self.points);
        for start in (first..points).step_by(64) {
            let end = points.min(start + 64);
            let dependent = &mut self.dependent[first..end];
            dependent.fill(u64::MAX >> (start + 64 - end));
            for row in symbols.chunks_exact(points) {
                // For each symbol of the plane, the last points that have it.
                let mut masks = [0u64; 16];
                (0..)
                    .zip(&row[start..end])
                    .for_each(|(bit, &symbol)| masks[symbol as usize % 16] |= 1 << bit);
                let zeros = std::mem::replace(&mut masks[0], u64::MAX);
                for (dependent, &symbol) in dependent.iter_mut().zip(&row[first..]) {
                    *dependent &= masks[symbol as usize % 16] | zeros;
                }
            }
            for (y, &lasts) in (first..).zip(&*dependent) {
                let mut lasts =
                    lasts & u64::MAX.unbounded_shl((y + 1).saturating_sub(start) as u32);
                while lasts != 0 {
                    self.set[k - 2] = y as u16;
                    self.set[k - 1] = start as u16 + lasts.trailing_zeros() as u16;
                    (self.visit)(&self.set);
                    lasts &= lasts - 1;
                }
            }
        }
    }
}
