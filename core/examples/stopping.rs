//! Prints "Colorings for an accumulator" of `docs/figures.md`: the random colorings after which
//! an accumulator has counted the paths of k vertices along a line of n, to ±5% at 99%.

use evenhue::{Accumulator, Error, Family, Shape};

/// A count that would take more colors in all is left out.
const MOST_COLORS: f64 = 1e10;

fn main() -> Result<(), Error> {
    for k in [6, 8, 10, 12] {
        for colors in [k, k + 4] {
            print!("| {k} | {colors} |");
            for asymptotic in [false, true] {
                for n in [10_000, 1_000_000] {
                    let shape = Shape::new(n, k, colors)?;
                    let forecast = 120.0 / shape.hit_probability() * f64::from(n);
                    if asymptotic || forecast < MOST_COLORS {
                        print!(" {}", colorings(shape, asymptotic)?);
                    }
                    print!(" |");
                }
            }
            println!();
        }
    }
    Ok(())
}

fn colorings(shape: Shape, asymptotic: bool) -> Result<u64, Error> {
    let family = Family::random(shape, 1);
    let mut sum = Accumulator::drawing(&family, 0.99, 0)?;
    if asymptotic {
        sum = sum.asymptotic()?;
    }
    let mut colors = vec![0u8; shape.n() as usize];
    while let Some(member) = sum.next_member() {
        family.fill(member, 0, &mut colors)?;
        sum.add(colorful_paths(&colors, shape.k() as usize))?;
        if sum.members() % 8 == 0 {
            let paths = sum.interval()?;
            let error = (paths.high - paths.estimate).max(paths.estimate - paths.low);
            if error <= paths.estimate / 20 {
                assert!((paths.low..=paths.high).contains(&(shape.n() - shape.k() + 1).into()));
                break;
            }
        }
    }
    Ok(sum.members())
}

fn colorful_paths(colors: &[u8], k: usize) -> u128 {
    // The longest colorful run up to `end` begins at `start`.
    let (mut after_last, mut start, mut paths) = ([0; 256], 0, 0u64);
    for (end, &color) in (1..).zip(colors) {
        start = start.max(std::mem::replace(&mut after_last[usize::from(color)], end));
        paths += u64::from(end - start >= k);
    }
    paths.into()
}
