//! Read an element's d digits in base q as a polynomial over GF(q); member i is its value at i.
//!
//! Two polynomials agree at no more than d − 1 points, infinity included, so N points hit every
//! k-set between N − C(k,2)(d − 1) and N times. This is the code of Theorem 5 of 2007, at its
//! shortest.

use core::num::NonZeroU32;
use core::slice;

use super::Construction;
#[cfg(not(target_os = "none"))]
use super::blocks;
use super::moves::{copy_shifted, shift_left, split};
use crate::arithmetic::divisor;
use crate::arithmetic::field::Field;
use crate::{Color, ConstructionName, Error, Hits, Shape};

/// The Reed–Solomon family. Member q, if there is one, is the point at infinity.
///
/// A *block* is a run of q elements that differ only in their last digit. At a finite point, a
/// member maps each block onto the whole field, shifted by an offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ReedSolomon {
    shape: Shape,
    points: u32,
    /// q^(d − 1), the place of the leading digit.
    top_place: u32,
    /// `None` for the code that changes nothing.
    field: Option<Field>,
}

impl ReedSolomon {
    /// Needs a prime power q ≥ k as the number of colors, and from 1 to q + 1 points.
    pub fn new(shape: Shape, points: u32) -> Result<Self, Error> {
        let q = shape.colors();
        let field = Field::new(q);
        if field.is_none() || shape.is_splitter() || points == 0 || points - 1 > q {
            let reason = "it needs a prime power q ≥ k of colors, and from 1 to q + 1 points";
            return Err(ConstructionName::ReedSolomon.unsupported(reason));
        }
        let top_place = q.wrapping_pow(Self::degree(shape.n, q));
        Ok(Self {
            shape,
            points,
            top_place,
            field,
        })
    }

    /// The code with every point, for its colors alone.
    #[cfg(feature = "recipes")]
    pub(crate) fn over(field: Option<Field>, n: u32) -> Self {
        let colors = field.map_or(NonZeroU32::MAX, |field| field.order);
        Self {
            shape: Shape { n, k: 1, colors },
            points: colors.get().saturating_add(1),
            top_place: colors.get().pow(Self::degree(n, colors.get())),
            field,
        }
    }

    /// The one member that colors each element with itself.
    pub(crate) fn identity(shape: Shape) -> Self {
        Self {
            shape: Shape {
                colors: divisor(shape.n),
                ..shape
            },
            points: 1,
            top_place: 1,
            field: None,
        }
    }

    pub(crate) fn is_identity(&self) -> bool {
        self.field.is_none()
    }

    /// `None` for the code that changes nothing.
    pub(crate) fn field(&self) -> Option<&Field> {
        self.field.as_ref()
    }

    /// d − 1, for the fewest digits that tell n elements apart.
    pub(crate) fn degree(n: u32, q: u32) -> u32 {
        n.saturating_sub(1).checked_ilog(q).unwrap_or(0)
    }

    /// The most points at which a k-set can fail to be hit.
    pub(crate) fn misses(k: u32, degree: u32) -> u64 {
        u64::from(k * (k - 1) / 2 * degree)
    }

    /// The value at a finite point of the first element of the block that holds `element`.
    fn offset(field: &Field, point: u32, element: u32) -> u32 {
        let (mut digits, mut power, mut sum) = (element / field.order, point, 0);
        while digits > 0 {
            sum = field.add(sum, field.mul(digits % field.order, power));
            (digits, power) = (digits / field.order, field.mul(power, point));
        }
        sum
    }

    /// The number of elements from `first` up to the start of a block.
    fn head(field: &Field, first: u32) -> usize {
        ((field.order.get() - first % field.order) % field.order) as usize
    }

    /// An element's value, and the length of a run from it whose values count up by one or, at
    /// infinity, stay the same.
    #[inline(never)]
    fn run_at(&self, field: &Field, point: u32, element: u32) -> (u32, usize) {
        let (q, digit) = (field.order.get(), element % field.order);
        let value = self.color(&point, element);
        let length = if point >= q {
            self.top_place - element % divisor(self.top_place)
        } else if field.is_prime() || value == digit {
            q.saturating_sub(value.max(digit))
        } else {
            1
        };
        (value, length.max(1) as usize)
    }

    /// Fills `out` up to the end of its first whole block, given the colors of the field's elements
    /// in the second.
    #[inline(never)]
    fn shift_first_block<C: Color>(field: &Field, point: u32, first: u32, out: &mut [C]) {
        let q = field.order.get();
        let (head, blocks) = split(out, Self::head(field, first));
        let (block, rest) = split(blocks, q as usize);
        let unshifted = split(rest, q as usize).0;
        let start = first.wrapping_add(head.len() as u32);
        copy_shifted(
            field,
            Self::offset(field, point, start),
            1,
            unshifted,
            block,
        );
        let offset = Self::offset(field, point, first);
        for (digit, slot) in (first % field.order..q).zip(head) {
            *slot = *unshifted
                .get(field.add(digit, offset) as usize)
                .unwrap_or(slot);
        }
    }

    /// Fills the rest of `out`, given its first `done` colors from the start of a whole block.
    ///
    /// Values are linear in an element's digits in base p. So where a power of p divides the next
    /// element, that many colors are the ones before them, with one digit in base q shifted. Any
    /// digit within that span will do, and the highest moves the longest runs.
    #[inline(never)]
    fn extend<C: Color>(field: &Field, point: u32, first: u32, mut done: u32, out: &mut [C]) {
        let (head, out) = split(out, Self::head(field, first));
        let first = first.wrapping_add(head.len() as u32);
        // Unless a digit carries, every span of one length is shifted by the same step.
        let (mut span, mut place, mut step) = (field.order, NonZeroU32::MIN, point);
        while let Some((known, rest @ [_, ..])) = out.split_at_mut_checked(done as usize) {
            let next = first.wrapping_add(done);
            let offset = |element: u32, place| Self::offset(field, point, element / place);
            let shift = match span.checked_mul(field.characteristic()) {
                Some(longer) if next % longer == 0 && longer.get() <= done => {
                    span = longer;
                    if span.get() / place / field.order == field.order.get() {
                        place = place.saturating_mul(field.order);
                    }
                    step = offset(span.get(), place);
                    continue;
                }
                Some(longer) if next % longer == 0 => field.sub(
                    offset(next, place),
                    offset(next.wrapping_sub(span.get()), place),
                ),
                _ => step,
            };
            let source = split(known, (done - span.get()) as usize).1;
            let target = split(rest, source.len()).0;
            copy_shifted(field, shift, place.get() as usize, source, target);
            done = done.saturating_add(span.get());
        }
    }

    /// Given the colors through an inner member f, makes them those through y ↦ f(y + 1 mod
    /// `period`), and returns how many of them are done. The caller fills the rest.
    #[inline(never)]
    pub(crate) fn slide<C: Color>(
        &self,
        point: u32,
        period: u32,
        first: u32,
        out: &mut [C],
    ) -> usize {
        let Some(field) = self
            .field
            .filter(|field| self.top_place > 1 && point != field.order.get())
        else {
            return shift_left(out, self.top_place as usize);
        };
        let q = field.order.get() as usize;
        let head = Self::head(&field, first);
        let carried = out.get(head).copied().filter(|_| out.len() - head >= q);
        let Some(mut carried) = carried.filter(|_| field.is_prime() && period as usize == q) else {
            return 0;
        };
        // Each block turns by one: move everything, then pass each block's first color to its end.
        shift_left(out, 1);
        let (length, (before, blocks)) = (out.len(), split(out, head));
        let mut seam = q - 1;
        while let Some(slot) = blocks.get_mut(seam) {
            core::mem::swap(slot, &mut carried);
            seam = seam.saturating_add(q);
        }
        // The two ends may be partial blocks, whose new colors were not in the buffer.
        let (block, after) = split(blocks, q);
        let known = Self::offset(&field, point, first.wrapping_add(head as u32));
        for (end, part) in [(head, before), (length, after)] {
            if let Some(slot) = part.last_mut() {
                let value = self.color(&point, first.wrapping_add(end as u32 - 1));
                *slot = *block.get(field.sub(value, known) as usize).unwrap_or(slot);
            }
        }
        length
    }
}

#[cfg(not(target_os = "none"))]
impl ReedSolomon {
    /// Fills `out` at a finite point, given the `colors` of the field's elements.
    fn fill_by_blocks<C: Color>(
        field: &Field,
        point: u32,
        colors: &[C],
        first: u32,
        out: &mut [C],
    ) {
        // Modulo a prime, what follows q whole blocks is quicker in long runs.
        let square = colors.len() * colors.len();
        if !field.is_prime() || !(first as usize).is_multiple_of(square) {
            return blocks::fill(field, point, colors, first, out);
        }
        blocks::fill(field, point, colors, first, split(out, square).0);
        Self::extend(field, point, first, square as u32, out);
    }

    /// Lets `change` rewrite the first block, which holds the colors of the field's elements, and
    /// makes the other blocks from it. Returns whether `out` starts with that block.
    pub(crate) fn change_first_block<C: Color>(
        &self,
        point: u32,
        first: u32,
        out: &mut [C],
        change: impl FnOnce(&mut [C]),
    ) -> bool {
        let q = self.shape.colors();
        let (Some(field), Some(block), true) = (
            &self.field,
            out.get_mut(..q as usize),
            first == 0 && point < q,
        ) else {
            return false;
        };
        change(block);
        if blocks::suits(field, out) {
            let mut colors = [C::narrow(0); blocks::LARGEST_FIELD];
            super::moves::copy(out, &mut colors);
            Self::fill_by_blocks(field, point, &colors[..q as usize], 0, out);
        } else {
            Self::extend(field, point, 0, q, out);
        }
        true
    }
}

impl Construction for ReedSolomon {
    type Count = u64;
    type Member = u32;

    fn shape(&self) -> Shape {
        self.shape
    }

    fn size(&self) -> u64 {
        self.points.into()
    }

    fn hits(&self) -> Hits {
        let misses = Self::misses(
            self.shape.k,
            Self::degree(self.shape.n, self.shape.colors()),
        );
        Hits {
            low: self.size().saturating_sub(misses),
            high: self.size(),
        }
    }

    fn member(&self, index: u64) -> u32 {
        index as u32
    }

    fn color(&self, &point: &u32, element: u32) -> u32 {
        match self.field {
            Some(field) if point < field.order.get() => {
                field.add(element % field.order, Self::offset(&field, point, element))
            }
            _ => element / divisor(self.top_place),
        }
    }

    // This frame stays on the stack while `inner` runs, once for each code. The helpers are never
    // inlined, so that it is small enough for a microcontroller.
    fn fill_through<C: Color>(
        &self,
        &point: &u32,
        first: u32,
        out: &mut [C],
        inner: &dyn Fn(u32, &mut [C]),
    ) {
        let Some(field) = self.field.as_ref().filter(|_| self.top_place > 1) else {
            return inner(first, out);
        };
        let (q, is_finite) = (field.order.get() as usize, point < field.order.get());
        #[cfg(not(target_os = "none"))]
        if is_finite && blocks::suits(field, out) {
            let mut colors = [C::narrow(0); blocks::LARGEST_FIELD];
            let colors = split(&mut colors, q).0;
            inner(0, colors);
            return Self::fill_by_blocks(field, point, colors, first, out);
        }
        // At a finite point, only the first whole block and what precedes it need the inner family.
        let asked = if is_finite {
            Self::head(field, first).saturating_add(q)
        } else {
            out.len()
        };
        let (mut left, rest) = split(out, asked);
        if let Some(second) = rest.get_mut(..q).filter(|_| !field.is_prime()) {
            // A shift in such a field scatters a run, so the second block briefly holds one unshifted.
            inner(0, second);
            Self::shift_first_block(field, point, first, out);
        } else {
            let mut element = first;
            while !left.is_empty() {
                let (value, length) = self.run_at(field, point, element);
                let (run, later) = split(left, length);
                if is_finite {
                    inner(value, run);
                } else if let Some((leader, others)) = run.split_first_mut() {
                    inner(value, slice::from_mut(leader));
                    others.fill(*leader);
                }
                (element, left) = (element.wrapping_add(run.len() as u32), later);
            }
        }
        if is_finite {
            Self::extend(field, point, first, q as u32, out);
        }
    }
}
