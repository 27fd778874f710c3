//! The cost of one member of each of the papers' families: `cargo bench -p evenhue --bench papers`.

use std::hint::black_box;
use std::time::Instant;

use evenhue::parts::Count;
use evenhue::{ConstructionName as Name, Error, Family, Request, Wide};

const N: u32 = 1000;

/// The bytes of stack that `work` touches: paint the stack, run it, and see what paint is left.
#[cfg(target_os = "linux")]
fn stack_of(work: &mut dyn FnMut()) -> Option<usize> {
    use std::os::unix::fs::FileExt;

    const DEPTH: usize = 1 << 16;
    const PAINT: u8 = 0xa5;

    #[inline(never)]
    fn paint() -> usize {
        let mut area = [PAINT; DEPTH];
        black_box(&mut area).as_ptr().addr()
    }

    let memory = std::fs::File::open("/proc/self/mem").ok()?;
    let mut area = vec![0; DEPTH];
    let bottom = paint();
    black_box(work)();
    memory.read_exact_at(&mut area, bottom as u64).ok()?;
    Some(DEPTH - area.iter().position(|&byte| byte != PAINT)?)
}

#[cfg(not(target_os = "linux"))]
fn stack_of(_: &mut dyn FnMut()) -> Option<usize> {
    None
}

fn main() -> Result<(), Error> {
    println!("n = {N}. The family, a member's index and the stack are all the state there is.");
    println!(
        "family {} bytes, index {} bytes\n",
        size_of::<Family>(),
        size_of::<Wide>()
    );
    println!("construction   k  colors  bits of size  ms a member  stack bytes");
    let balanced = |k| Request::balanced(N, k, 0.5);
    let cases = [
        (Name::Ag09, balanced(4)),
        (Name::Ag09, balanced(8)),
        (Name::Ag09, balanced(16)),
        (Name::Ag07, balanced(8)),
        (Name::Expander, balanced(8).colors(3)),
        (Name::SmallBias, balanced(8).colors(3)),
        (Name::Fks, Request::perfect(N, 8)),
    ];
    for (name, request) in cases {
        let family = Family::plan(&request.construction(name))?;
        let (shape, size) = (family.shape(), family.wide_size());
        let member = size.div_rem(1_000_003.into()).0;
        let mut colors = [0u8; N as usize];
        let mut fill = || {
            family
                .wide_fill(black_box(&member), 0, &mut colors)
                .expect("the member exists")
        };

        let time = |_| {
            let start = Instant::now();
            fill();
            start.elapsed()
        };
        let best = (0..7).map(time).min().unwrap_or_default();
        let stack = stack_of(&mut fill).map_or("unknown".into(), |bytes| bytes.to_string());
        for element in (0..N).step_by(97) {
            assert_eq!(
                family.wide_color(&member, element)?,
                colors[element as usize].into()
            );
        }
        println!(
            "{name:<13} {:>2} {:>7} {:>13} {:>12.2} {stack:>12}",
            shape.k(),
            shape.colors(),
            size.bits(),
            best.as_secs_f64() * 1e3
        );
    }
    Ok(())
}
