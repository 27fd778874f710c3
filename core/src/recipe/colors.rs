//! The members of each step. Every part fills a run of its elements, mostly by filling runs of its
//! children's.

use super::choices::{antichain_weight, subset};
use super::step::line_digits;
use super::{Goal, Part, Step};
use crate::arithmetic::field::Field;
use crate::catalog::{ARRAYS, Listing, fill_entry};
use crate::parts::{Construction, ReedSolomon};
use crate::{Color, Property};

impl Part<'_> {
    /// Writes a member's colors of the elements from `first` on. Both must be in range.
    pub(crate) fn fill<C: Color>(&self, member: u64, first: u32, out: &mut [C]) {
        if out.is_empty() {
            return;
        }
        let (goal, Goal { k, colors, .. }) = (self.goal, self.goal);
        match (self.step, &self.children()[..]) {
            (Step::Blocks { to }, [child]) => {
                self.fill_blocks(to.into(), child, member, first, out)
            }
            (Step::Code { .. } | Step::Catalog { .. } | Step::Array { .. }, [child]) => {
                self.fill_front(child, member, first, out);
            }
            (Step::Modulo, _) => each(first, out, |x| x % colors),
            (Step::Digits, _) => {
                let place = colors.pow(member as u32);
                each(first, out, |x| x / place % colors);
            }
            (Step::Intervals, _) => fill_intervals(goal, member, first, out),
            (Step::Product { .. }, [whole, fewer, pairs]) => {
                for_each_copy(whole.goal.n, first, out, |copy, x, run| {
                    let Some(extra) = member.checked_sub(whole.size) else {
                        return whole.fill(member, x, run);
                    };
                    fewer.fill(extra / pairs.size, x, run);
                    let colors = fewer.goal.colors;
                    pairs.recolor(extra % pairs.size, copy * colors, colors, run);
                });
            }
            (Step::Clones { copies, .. }, [whole, others]) => {
                fill_clones(copies.into(), whole, others, member, first, out);
            }
            (Step::Halves { .. }, halves @ [one, ..]) => {
                self.fill_halves(one, halves.last().unwrap_or(one), member, first, out);
            }
            (Step::Sum, _) => {
                let sum = digits(member, colors, k).map(u64::from).sum::<u64>() % u64::from(colors);
                let digit = |x: u32| digits(member, colors, k).nth(x as usize);
                each(first, out, |x| digit(x).unwrap_or(sum as u32));
            }
            (Step::Polynomials { q }, _) => fill_polynomial(goal, q.into(), member, first, out),
            (Step::Lines { q }, _) => fill_line(goal, q.into(), member, first, out),
            (Step::Doubling, [triples, pairs]) => {
                for_each_copy(triples.goal.n, first, out, |copy, x, run| {
                    let Some(extra) = member.checked_sub(triples.size) else {
                        return triples.fill(member, x, run);
                    };
                    pairs.fill(extra % pairs.size, x, run);
                    let shift = u64::from(copy) * (extra / pairs.size + 1);
                    change(run, |color| {
                        ((u64::from(color) + shift) % u64::from(colors)) as u32
                    });
                });
            }
            (Step::Cover { entry }, _) => {
                let array = &ARRAYS[usize::from(entry)];
                array.fill(member as u32, first, out);
                if colors < array.colors.into() {
                    change(out, |color| color % colors);
                }
            }
            (Step::Antichain, _) => self.fill_antichain(member as u32, first, out),
            (Step::Choices, _) => fill_choice(goal, member, first, out),
            (_, children) => children
                .iter()
                .for_each(|only| only.fill(member, first, out)),
        }
    }

    /// Replaces each color c, which is below `count` ≤ 256, by the color of the element `first` + c.
    fn recolor<C: Color>(&self, member: u64, first: u32, count: u32, out: &mut [C]) {
        if let [only] = out {
            return self.fill(member, first + (*only).into(), out);
        }
        let mut table = [C::narrow(0); 256];
        self.fill(member, first, &mut table[..count as usize]);
        change(out, |color| table[usize::from(color as u8)].into());
    }

    fn fill_front<C: Color>(&self, child: &Self, member: u64, first: u32, out: &mut [C]) {
        let (round, member) = self.goal.round_of(member, child.size);
        let colors = match self.step {
            Step::Code { q, .. } => q.into(),
            Step::Catalog { entry, .. } => {
                Listing::of(entry.into()).map_or(0, |it| it.colors.into())
            }
            Step::Array { entry, .. } => ARRAYS[usize::from(entry)].colors.into(),
            _ => 0,
        };
        let mapped = self.goal.n - (child.goal.n - colors);
        let (out, spare) = split_before(mapped, first, out);
        child.fill(member, colors + first.saturating_sub(mapped), spare);
        match self.step {
            _ if out.is_empty() => return,
            Step::Catalog { entry, .. } => fill_entry(entry.into(), round as u32, first, out),
            Step::Array { entry, .. } => ARRAYS[usize::from(entry)].fill(round as u32, first, out),
            _ => {
                let inner = |first: u32, run: &mut [C]| child.fill(member, first, run);
                let code = ReedSolomon::over(Field::small(colors), mapped);
                return code.fill_through(&(round as u32), first, out, &inner);
            }
        }
        child.recolor(member, 0, colors, out);
    }

    fn fill_blocks<C: Color>(&self, to: u32, child: &Self, member: u64, first: u32, out: &mut [C]) {
        let (round, member) = self.goal.round_of(member, child.size);
        let length = self.goal.n - to + 1;
        let start = round as u32 * length;
        let (out, after) = split_before(start + length, first, out);
        let (before, block) = split_before(start, first, out);
        child.fill(member, first, before);
        if let Some((leader, others)) = block.split_first_mut() {
            child.fill(member, start, core::slice::from_mut(leader));
            others.fill(*leader);
        }
        child.fill(member, first.max(start + length) - length + 1, after);
    }

    /// The circle has twice as many places as a half, and the first half starts at the round.
    fn fill_halves<C: Color>(
        &self,
        one: &Self,
        two: &Self,
        member: u64,
        first: u32,
        out: &mut [C],
    ) {
        let (round, both) = self.goal.round_of(member, one.size * two.size);
        let half = u64::from(one.goal.n);
        let (mut place, mut rest) = (u64::from(first) + 2 * half - round, out);
        while !rest.is_empty() {
            let x = (place % half) as u32;
            let (run, later) = split_before(one.goal.n, x, rest);
            if (place / half).is_multiple_of(2) {
                one.fill(both / two.size, x, run);
            } else {
                two.fill(both % two.size, x, run);
                change(run, |color| color + (self.goal.colors - two.goal.colors));
            }
            (place, rest) = (place + run.len() as u64, later);
        }
    }

    /// Element x is the subset of rank x.
    fn fill_antichain<C: Color>(&self, member: u32, first: u32, out: &mut [C]) {
        let is_covering = self.goal.is_covering();
        let Some(own) = member.checked_sub(is_covering.into()) else {
            return out.fill(C::narrow(0));
        };
        let places = self.size as u32 - u32::from(is_covering);
        let points = subset(places, antichain_weight(places, is_covering), first.into());
        let mut bits = points.fold(0u64, |bits, point| bits | 1 << point);
        for slot in out {
            *slot = C::narrow((bits >> own & 1) as u32);
            // The next rank is the next number with as many ones.
            let carried = bits + (1 << bits.trailing_zeros());
            bits = carried | (bits ^ carried) >> (bits.trailing_zeros() + 2);
        }
    }
}

fn each<C: Color>(first: u32, out: &mut [C], color: impl Fn(u32) -> u32) {
    for (offset, slot) in out.iter_mut().enumerate() {
        *slot = C::narrow(color(first + offset as u32));
    }
}

fn change<C: Color>(out: &mut [C], new: impl Fn(u32) -> u32) {
    for slot in out {
        *slot = C::narrow(new((*slot).into()));
    }
}

/// Splits a run that starts at `first` into the elements below `end` and the rest.
fn split_before<C>(end: u32, first: u32, out: &mut [C]) -> (&mut [C], &mut [C]) {
    out.split_at_mut((end.saturating_sub(first) as usize).min(out.len()))
}

/// Element `copy`·`width` + x is a copy of x. Visits each copy's run, with the x that it starts at.
fn for_each_copy<C>(
    width: u32,
    mut first: u32,
    mut out: &mut [C],
    visit: impl Fn(u32, u32, &mut [C]),
) {
    while !out.is_empty() {
        let (run, later) = split_before(width, first % width, out);
        visit(first / width, first % width, run);
        (first, out) = (first + run.len() as u32, later);
    }
}

/// So many digits of a number, from the lowest.
fn digits(number: u64, base: u32, count: u32) -> impl Iterator<Item = u32> {
    (0..count).scan(number, move |rest, _| {
        Some((core::mem::replace(rest, *rest / u64::from(base)) % u64::from(base)) as u32)
    })
}

/// The member is a subset, whose j-th element less j is how far cut j lies past its earliest place.
fn fill_intervals<C: Color>(goal: Goal, member: u64, first: u32, mut out: &mut [C]) {
    let cuts = goal.colors - 1;
    for (cut, point) in (0..cuts)
        .rev()
        .zip(subset(goal.n - goal.k + cuts, cuts, member))
    {
        let (before, after) = split_before(point - cut + goal.first_parts(cut + 1), first, out);
        after.fill(C::narrow(cut + 1));
        out = before;
    }
    out.fill(C::narrow(0));
}

/// The new elements are the copies of element 0, then those of element 1, and so on.
fn fill_clones<C: Color>(
    copies: u32,
    whole: &Part,
    others: &Part,
    member: u64,
    first: u32,
    out: &mut [C],
) {
    let from = whole.goal.n;
    let Some(extra) = member.checked_sub(whole.size) else {
        let (old, new) = split_before(from, first, out);
        whole.fill(member, first, old);
        for (offset, slot) in (0..).zip(new.chunks_mut(1)) {
            whole.fill(
                member,
                (first.max(from) - from + offset) / (copies - 1),
                slot,
            );
        }
        return;
    };
    others.fill(extra % others.size, first, out);
    let original = extra / others.size;
    let new = (u64::from(from) + original * u64::from(copies - 1)..).take(copies as usize - 1);
    for (copy, element) in (0..).zip(core::iter::once(original).chain(new)) {
        set(element, others.goal.colors + copy, first, out);
    }
}

/// Colors one element, if the run holds it.
fn set<C: Color>(element: u64, color: u32, first: u32, out: &mut [C]) {
    let offset = element
        .checked_sub(first.into())
        .and_then(|at| usize::try_from(at).ok());
    if let Some(slot) = offset.and_then(|at| out.get_mut(at)) {
        *slot = C::narrow(color);
    }
}

/// The member's digits are the coefficients, from the highest. Element q takes the highest itself.
fn fill_polynomial<C: Color>(goal: Goal, q: u32, member: u64, first: u32, out: &mut [C]) {
    let Some(field) = Field::small(q) else { return };
    each(first, out, |x| {
        let coefficients = digits(member, q, if x < q { goal.k } else { 1 });
        coefficients.fold(0, |sum, next| field.add(field.mul(sum, x % q), next)) % goal.colors
    });
}

/// After q constant members, member (place, slope, offset) gives offset + slope·digit, or the slope
/// to an infinite digit. The elements with no infinite digit come first, and then each place's.
fn fill_line<C: Color>(goal: Goal, q: u32, member: u64, first: u32, out: &mut [C]) {
    let Some(field) = Field::small(q) else { return };
    let (length, base) = (line_digits(goal.n, q), u64::from(q));
    let (offset, line) = ((member % base) as u32, (member / base) as u32);
    let (place, slope) = line
        .checked_sub(1)
        .map_or((0, 0), |line| (line / (q - 1), line % (q - 1) + 1));
    let each_place = base.pow(length - 1);
    each(first, out, |x| {
        let on_line = |digits: u64, place: u32| {
            field.add(
                offset,
                field.mul(slope, (digits / base.pow(place) % base) as u32),
            )
        };
        let color = match u64::from(x).checked_sub(each_place * base) {
            None => on_line(x.into(), place),
            Some(rest) if slope == 0 || rest / each_place == place.into() => slope,
            Some(rest) => on_line(
                rest % each_place,
                place - u32::from(rest / each_place < place.into()),
            ),
        };
        color % goal.colors
    });
}

/// The member is the smaller side, or on a tie the side with color 1.
fn fill_choice<C: Color>(goal: Goal, member: u64, first: u32, out: &mut [C]) {
    let Property::Separating { a } = goal.property else {
        return;
    };
    let chosen = a.min(goal.k - a);
    out.fill(C::narrow((chosen != a).into()));
    for element in subset(goal.n, chosen, member) {
        set(element.into(), (chosen == a).into(), first, out);
    }
}
