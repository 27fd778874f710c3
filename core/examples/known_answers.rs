//! Prints the known-answer vectors:
//!
//!     cargo run -p evenhue --example known_answers > tests/data/known-answers.txt
//!
//! What a descriptor generates never changes, so add families here and alter none.

use evenhue::parts::Count;
use evenhue::{Error, Family, Wide};

const HEADER: &str = "\
# Known answers: DESCRIPTOR MEMBER FIRST COLOR COLOR ...
# The colors are those that the member gives to the elements from FIRST on. Numbers are decimal,
# and a member may pass 64 bits. Made by core/examples/known_answers.rs.";

/// Descriptors, less their version and their check. Tables are small enough for a microcontroller.
const FAMILIES: &[&str] = &[
    "n=1000,k=4,colors=4/residue,q=11257,colors=4",
    "n=100,k=3,colors=5/residue,q=103,colors=3",
    "n=4294967291,k=5,colors=2/residue,q=4294967291,colors=2",
    "n=1000,k=5,colors=5/seeded,seed=0,size=43543,low=1255,high=2090",
    "n=4294967295,k=8,colors=3/seeded,seed=18446744073709551615,size=1099511627776,low=1,high=1099511627776",
    "n=1000,k=3,colors=200/seeded,seed=7,size=100,low=1,high=100",
    "n=1000,k=3,colors=100000/seeded,seed=7,size=100,low=1,high=100",
    "n=30,k=4,colors=4/subsets",
    "n=32,k=2,colors=2/hadamard",
    "n=44,k=2,colors=2/hadamard",
    "n=28,k=2,colors=2/hadamard",
    "n=36,k=2,colors=2/hadamard",
    "n=21,k=2,colors=2/hadamard",
    "n=7,k=7,colors=3/modulo",
    "n=100000,k=4,colors=128/reed-solomon,q=128,points=129/modulo",
    "n=100000,k=3,colors=36/reed-solomon,q=31,points=32/modulo",
    "n=5000,k=3,colors=27/reed-solomon,q=27,points=28/modulo",
    "n=4294967295,k=8,colors=512/reed-solomon,q=509,points=300/modulo",
    "n=10000,k=3,colors=3/reed-solomon,q=103,points=20/residue,q=103,colors=3",
    "n=4294967295,k=3,colors=3/reed-solomon,q=10607,points=30/reed-solomon,q=103,points=20/residue,q=103,colors=3",
    "n=9,k=3,colors=3/catalog,entry=0",
    "n=23,k=7,colors=7/catalog,entry=18",
    "n=47,k=10,colors=13/catalog,entry=36",
    "n=241,k=5,colors=5/catalog,entry=80",
    "n=5000,k=6,colors=6/reed-solomon,q=73,points=74/catalog,entry=96",
    "n=1000000,k=3,colors=3/reed-solomon,q=729,points=7/reed-solomon,q=9,points=7/catalog,entry=0",
    "n=12,k=3,colors=3/greedy,inverse-lambda=8,rounds=2435,size=40",
    "n=9,k=4,colors=6/greedy,inverse-lambda=4,rounds=564,size=25",
    "n=1000,k=5,colors=2/small-bias,inverse-bias=50",
    "n=1000,k=4,colors=3/small-bias,inverse-bias=200",
    "n=4294967295,k=8,colors=8/small-bias,inverse-bias=400000",
    "n=16,k=2,colors=2/expander,field-bits=7,base-bits=1",
    "n=384,k=4,colors=2/expander,field-bits=70,base-bits=142",
    "n=100,k=5,colors=3/expander,field-bits=128,base-bits=65",
    "n=1000,k=4,colors=4/ag07,q=124/reed-solomon,q=121,points=17/small-bias,inverse-bias=20/residue,q=127,colors=2",
    "n=40,k=5,colors=5/ag07,q=13/reed-solomon,q=13,points=14/small-bias,inverse-bias=99/greedy,inverse-lambda=4,rounds=197,size=12/modulo",
    "n=1000,k=8,colors=8/ag09,q=1536/reed-solomon,q=1531,points=1/expander,field-bits=94,base-bits=190/residue,q=5869,colors=3/residue,q=1543,colors=2",
    "n=1000,k=2,colors=2/pairwise-bits",
    "n=4294967295,k=2,colors=2/pairwise-bits",
    "n=1000,k=4,colors=16/carter-wegman",
    "n=4294967291,k=2,colors=70000/carter-wegman",
    "n=1000,k=4,colors=4/fks",
    "n=4294967295,k=20,colors=20/fks",
    "n=1000000,k=4,colors=2/expander/reed-solomon,q=1361,points=129/expander,field-bits=20,base-bits=1",
    "n=66,k=3,colors=6/recipe/perfect/array,entry=17,to=6/modulo",
    "n=729,k=4,colors=9/recipe/perfect/array,entry=439,to=9/modulo",
    "n=61,k=8,colors=12/recipe/perfect/array,entry=460,to=12/modulo",
    "n=4389,k=12,colors=63/recipe/perfect/code,q=67,points=67,to=67/blocks,to=63/modulo",
    "n=10,k=3,colors=4/recipe/perfect/catalog,entry=0,to=4/modulo",
    "n=12,k=3,colors=4/recipe/perfect/product,copies=3,colors=2/modulo/digits/blocks,to=4/modulo",
    "n=15,k=4,colors=5/recipe/perfect/clones,from=5,copies=3/modulo/digits",
    "n=30,k=7,colors=4/recipe/perfect/halves,colors=2/intervals/intervals",
    "n=8,k=5,colors=2/recipe/covering/halves,colors=2/sum/antichain",
    "n=18,k=3,colors=6/recipe/covering/doubling/polynomials,q=8/lines,q=7",
    "n=1000,k=8,colors=2/recipe/covering/code,q=37,points=17,to=37/cover,entry=508",
    "n=50,k=5,colors=4/recipe/covering/cover,entry=569",
    "n=1052,k=5,colors=3/recipe/covering/cover,entry=664",
    "n=1051,k=4,colors=3/recipe/covering/cover,entry=665",
    "n=1050,k=3,colors=3/recipe/covering/cover,entry=666",
    "n=1000,k=4,colors=2/recipe/separating,a=1/code,q=11,points=7,to=11/choices",
    "n=1000,k=2,colors=2/recipe/separating,a=1/antichain",
    "n=5,k=4,colors=2/recipe/separating,a=2/covering/sum",
];

fn descriptor(family: &str) -> String {
    let body = format!("eh1,{family}");
    let step = |hash: u32, byte: u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    format!("{body}/check={}", body.bytes().fold(0x811c_9dc5, step))
}

/// About 0.618 of `size`, with digits that follow no short pattern.
fn inside(size: Wide) -> Wide {
    let (whole, rest) = size.div_rem(4_807_526_976.into());
    let scale = |value: Wide| {
        value
            .checked_mul(2_971_215_073.into())
            .expect("it is below the size")
    };
    let rest = scale(rest).div_rem(4_807_526_976.into()).0;
    scale(whole)
        .checked_add(rest)
        .expect("it is below the size")
}

fn main() -> Result<(), Error> {
    println!("{HEADER}");
    for descriptor in FAMILIES.iter().map(|family| descriptor(family)) {
        let mut storage = vec![0; Family::storage_to_open(&descriptor)?];
        let family = Family::open_in(&descriptor, &mut storage)?;
        let (n, size) = (family.shape().n(), family.wide_size());
        let mut colors = vec![0u32; n.min(24) as usize];
        let last_start = n - colors.len() as u32;
        let runs = [
            (Wide::ZERO, last_start / 2),
            (inside(size), 0),
            (inside(inside(size)), last_start),
            (size.saturating_sub(1.into()), last_start),
        ];
        for (member, first) in runs {
            family.wide_fill(&member, first, &mut colors)?;
            print!("{descriptor} {member} {first}");
            colors.iter().for_each(|color| print!(" {color}"));
            println!();
        }
    }
    Ok(())
}
