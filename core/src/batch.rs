//! Many members in one call.

use crate::family::Kind;
use crate::{Color, Error, Family};

/// Interleaving goes by tiles of this many members and elements, which stay in the cache.
const TILE_MEMBERS: usize = 8;
const TILE_ELEMENTS: usize = if cfg!(target_os = "none") { 16 } else { 2048 };

impl Family<'_> {
    /// Writes whole colorings of the members from `member` on, one after another. The length of
    /// `out` is a multiple of n.
    pub fn fill_batch<C: Color>(&self, member: u64, out: &mut [C]) -> Result<(), Error> {
        let n = (self.shape().n() as usize).max(1);
        let Some(more) = (whole_rows(out, n)? as u64).checked_sub(1) else {
            return Ok(());
        };
        // Empty fills check both ends before anything is written.
        self.fill::<C>(member, 0, &mut [])?;
        self.fill::<C>(member.checked_add(more).ok_or(Error::TooLarge)?, 0, &mut [])?;
        let mut previous: Option<&[C]> = None;
        for (offset, row) in (0..).zip(out.chunks_exact_mut(n)) {
            self.fill_after(previous, member + offset, 0, row)?;
            previous = Some(row);
        }
        Ok(())
    }

    /// Writes several members element by element, for a program that keeps one coloring in each
    /// lane of a vector: `out[i * lanes + j]` is the color that `members[j]` gives `first + i`.
    ///
    /// The length of `out` is a multiple of `lanes`. Lanes past the last member are left alone, so
    /// a family's last batch can keep the layout of the others. Consecutive members are quickest.
    ///
    /// ```
    /// let family = evenhue::Family::random(evenhue::Shape::new(100, 4, 4)?, 1);
    /// let mut colors = [0u8; 100 * 8];
    /// family.fill_interleaved(&[0, 1, 2, 3, 4, 5, 6, 7], 8, 0, &mut colors)?;
    /// assert_eq!(u32::from(colors[30 * 8 + 5]), family.color(5, 30)?);
    /// # Ok::<(), evenhue::Error>(())
    /// ```
    pub fn fill_interleaved<C: Color>(
        &self,
        members: &[u64],
        lanes: usize,
        first: u32,
        out: &mut [C],
    ) -> Result<(), Error> {
        if lanes < members.len().max(1) {
            return Err(Error::Lanes {
                members: members.len() as u64,
                lanes: lanes as u64,
            });
        }
        self.check_elements::<C>(first, whole_rows(out, lanes)?)?;
        members
            .iter()
            .try_for_each(|&member| self.fill::<C>(member, 0, &mut []))?;

        let mut tile = [[C::narrow(0); TILE_ELEMENTS]; TILE_MEMBERS];
        for (piece, out) in out
            .chunks_mut(lanes.saturating_mul(TILE_ELEMENTS))
            .enumerate()
        {
            let (start, length) = (first + (piece * TILE_ELEMENTS) as u32, out.len() / lanes);
            for (group, members) in members.chunks(TILE_MEMBERS).enumerate() {
                let mut previous: Option<(u64, &[C])> = None;
                for (&member, row) in members.iter().zip(&mut tile) {
                    let before =
                        previous.filter(|&(before, _)| Some(before) == member.checked_sub(1));
                    self.fill_after(
                        before.map(|(_, colors)| colors),
                        member,
                        start,
                        &mut row[..length],
                    )?;
                    previous = Some((member, &row[..length]));
                }
                for (element, colors) in (0..TILE_ELEMENTS).zip(out.chunks_exact_mut(lanes)) {
                    let column: [C; TILE_MEMBERS] = core::array::from_fn(|row| tile[row][element]);
                    let slots = &mut colors[group * TILE_MEMBERS..][..members.len()];
                    match slots.first_chunk_mut() {
                        Some(whole) => *whole = column,
                        None => slots.copy_from_slice(&column[..members.len()]),
                    }
                }
            }
        }
        Ok(())
    }

    /// Fills `out` for a member and elements that have been checked, from those elements' colors
    /// under the member before if they are given.
    fn fill_after<C: Color>(
        &self,
        previous: Option<&[C]>,
        member: u64,
        first: u32,
        out: &mut [C],
    ) -> Result<(), Error> {
        match (
            &self.kind,
            previous.filter(|previous| previous.len() == out.len()),
        ) {
            (Kind::Tower { tower, .. }, Some(previous)) => {
                tower.advance_from(previous, member, first, out);
                Ok(())
            }
            _ => self.fill(member, first, out),
        }
    }
}

/// The number of rows of a width above 0 in a buffer that ends with a whole one.
fn whole_rows<C>(buffer: &[C], width: usize) -> Result<usize, Error> {
    let (given, rows) = (buffer.len() as u64, buffer.len().div_ceil(width));
    let needed = (rows as u64).saturating_mul(width as u64);
    if needed == given {
        Ok(rows)
    } else {
        Err(Error::ShortBuffer { needed, given })
    }
}
