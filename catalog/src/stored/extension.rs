//! Perfect families made from earlier entries, a few points larger than those reach.

use evenhue::Shape;
use evenhue::catalog::{ENTRIES, Stored};
use evenhue::parts::{Construction, ReedSolomon};

pub type Rows = Vec<Vec<u8>>;

/// The rows of the smallest earlier entry that has these points.
pub fn smallest(earlier: &[Stored<'_>], k: usize, points: usize) -> Option<Rows> {
    if k == 2 {
        let row = |bit| (0..points).map(|x| (x >> bit & 1) as u8).collect();
        return Some((0..=(points - 1).ilog2()).map(row).collect());
    }
    let fits = |colors: u8, reach: u32| usize::from(colors) == k && reach as usize >= points;
    let rows = |size: u32, fill: &dyn Fn(u32, &mut [u8])| {
        let mut rows = vec![vec![0; points]; size as usize];
        (0..)
            .zip(&mut rows)
            .for_each(|(member, row)| fill(member, row));
        rows
    };
    let stored = (earlier.iter())
        .filter(|entry| fits(entry.k, entry.points))
        .min_by_key(|entry| entry.size())
        .map(|entry| rows(entry.size(), &|member, row| entry.fill(member, 0, row)));
    let seeded = (ENTRIES.iter())
        .filter(|entry| entry.k == entry.colors && fits(entry.k, entry.points.into()))
        .min_by_key(|entry| entry.size())
        .map(|entry| rows(entry.size(), &|member, row| entry.fill(member, 0, row)));
    stored.into_iter().chain(seeded).min_by_key(Vec::len)
}

/// Rows on q² points: the shortest Reed–Solomon code in front of the smallest entry on q.
pub fn squared(earlier: &[Stored<'_>], k: usize, q: usize) -> Option<Rows> {
    let shape = Shape::new((q * q) as u32, k as u32, q as u32).ok()?;
    let code = ReedSolomon::new(shape, (k * (k - 1) / 2 + 1) as u32).ok()?;
    let mut rows = Rows::new();
    for inner in smallest(earlier, k, q)? {
        for point in 0..code.size() as u32 {
            let values = (0..shape.n()).map(|x| code.color(&point, x));
            rows.push(values.map(|y| inner[y as usize]).collect());
        }
    }
    Some(rows)
}

/// Adds one point at a time, as a twin of the last. The old rows hit every set that lacks one of
/// the twins. New rows give each twin a color of its own, and the rest a perfect family for k − 2.
pub fn extend(earlier: &[Stored<'_>], k: usize, mut rows: Rows, points: usize) -> Option<Rows> {
    if k == 3 {
        return extend_at_once(rows, points);
    }
    for length in rows.first()?.len()..points {
        rows.iter_mut().for_each(|row| row.push(row[length - 1]));
        for mut row in smallest(earlier, k - 2, length - 1)? {
            row.extend([k as u8 - 2, k as u8 - 1]);
            rows.push(row);
        }
    }
    (rows[0].len() == points).then_some(rows)
}

/// For k = 3, gives twins to many points. Each pair of twins takes its own half of the new rows, and
/// has colors 0 and 1 there and 2 elsewhere. No half lies within another, so any third point has
/// color 2 in one of them.
fn extend_at_once(mut rows: Rows, points: usize) -> Option<Rows> {
    let length = rows.first()?.len();
    let twins = points
        .checked_sub(length)
        .filter(|&twins| twins <= length)?;
    let halves =
        |count: u32| (1u32..1 << count).filter(move |set| set.count_ones() == count.div_ceil(2));
    let count = (1..).find(|&count| halves(count).count() >= twins)?;
    rows.iter_mut()
        .for_each(|row| row.extend_from_within(..twins));
    for new in 0..count {
        let mut row = vec![2; points];
        for (x, half) in (0..twins).zip(halves(count)) {
            if half >> new & 1 == 1 {
                (row[x], row[length + x]) = (0, 1);
            }
        }
        rows.push(row);
    }
    Some(rows)
}
