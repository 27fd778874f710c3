//! An entry of the catalog whose bases are dealt from seeds, and the members that it generates.

use crate::Color;
use crate::arithmetic::divisor;
use crate::arithmetic::power_classes::PowerClasses;
use crate::arithmetic::prime::add_mod;

/// The maps of the q points under which an entry's members are closed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    /// None: the members are the base colorings.
    Trivial,
    /// x ↦ x + b modulo q, for q ≤ 256.
    Cyclic,
    /// x ↦ ax + b modulo a prime q. A base coloring depends only on the logarithm modulo
    /// `classes`, a divisor of q − 1, so it has only `classes`·q images.
    Affine {
        /// The number of power classes.
        classes: u8,
        /// The base of the logarithms.
        generator: u8,
    },
}

/// A family and its certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry<'a> {
    /// The size of the sets.
    pub k: u8,
    /// The number of colors, at most 16.
    pub colors: u8,
    /// The number of elements, q.
    pub points: u16,
    /// The group.
    pub group: Group,
    /// The fewest hits of any k-set.
    pub low: u16,
    /// The most hits of any k-set.
    pub high: u16,
    /// One seed for each base coloring.
    pub seeds: &'a [u16],
}

impl Entry<'_> {
    /// The number of multipliers and of shifts that each base coloring is taken under.
    fn images(&self) -> (u32, u32) {
        match self.group {
            Group::Trivial => (1, 1),
            Group::Cyclic => (1, self.points.into()),
            Group::Affine { classes, .. } => (classes.into(), self.points.into()),
        }
    }

    /// The number of members. Shifts run fastest, then multipliers, then base colorings.
    pub fn size(&self) -> u32 {
        let (multipliers, shifts) = self.images();
        (self.seeds.len() as u32).saturating_mul(multipliers * shifts)
    }

    /// Writes a member's colors of the elements from `first` on.
    pub fn fill<C: Color>(&self, member: u32, first: u32, out: &mut [C]) {
        let (multipliers, shifts) = self.images();
        let (image, shift) = (member / divisor(shifts), member % divisor(shifts));
        let (base, turn) = (image / divisor(multipliers), image % divisor(multipliers));
        let seed = self.seeds.get(base as usize).copied().unwrap_or(0);
        let q = divisor(self.points.into());
        let start = add_mod(first, shift, q);
        let point = |offset: usize| add_mod(start, offset as u32, q);

        let mut table = Table([0; 128]);
        let Group::Affine { classes, generator } = self.group else {
            deal(seed, self.colors, q.get(), &mut table);
            for (offset, slot) in out.iter_mut().enumerate() {
                *slot = C::narrow(table.get(point(offset)).into());
            }
            return;
        };
        let classes = divisor(classes.into());
        let zero = C::narrow(deal(seed, self.colors, classes.get(), &mut table).into());
        let color_of = |class: u32| C::narrow(table.get(class).into());
        if out.len() < q.get() as usize / 64 {
            let logarithms = PowerClasses::new(q, generator.into(), classes);
            for (offset, slot) in out.iter_mut().enumerate() {
                let class = logarithms.class(point(offset));
                *slot = class.map_or(zero, |class| color_of(add_mod(class, turn, classes)));
            }
            return;
        }
        // Walking the powers of the generator meets every logarithm without computing one.
        out.fill(zero);
        let (mut y, mut class) = (1u32, turn);
        for _ in 1..q.get() {
            if let Some(slot) = out.get_mut(add_mod(y, q.get().wrapping_sub(start), q) as usize) {
                *slot = color_of(class);
            }
            (y, class) = (y * u32::from(generator) % q, add_mod(class, 1, classes));
        }
    }
}

/// 256 colors, two to a byte, since this is the deepest frame of a microcontroller's stack.
struct Table([u8; 128]);

impl Table {
    fn get(&self, place: u32) -> u8 {
        self.0[place as usize % 128] >> Self::shift(place) & 15
    }

    fn set(&mut self, place: u32, color: u8) {
        self.0[place as usize % 128] ^= (self.get(place) ^ color) << Self::shift(place);
    }

    fn shift(place: u32) -> u32 {
        place / 128 % 2 * 4
    }
}

/// Deals the colors in turn into `length` places shuffled by the seed, so that classes differ in
/// size by at most one. Returns the color that would be dealt next.
fn deal(seed: u16, colors: u8, length: u32, table: &mut Table) -> u8 {
    let mut color = 0;
    for place in 0..length.min(256) {
        let random = mix(u32::from(seed) << 8 | place) >> 16;
        let other = (random * (place + 1)) >> 16;
        table.set(place, table.get(other));
        table.set(other, color);
        color = if color + 1 >= colors { 0 } else { color + 1 };
    }
    color
}

/// A bijection that scatters nearby inputs. Any would do: what comes out is checked, not trusted.
fn mix(mut x: u32) -> u32 {
    for _ in 0..3 {
        x = (x ^ x >> 15).wrapping_add(1).wrapping_mul(0x9e37_79b1);
    }
    x
}
