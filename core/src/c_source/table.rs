//! Packed tables in C.

use core::fmt;

use super::text::{Body, Defined, Text};

/// No compiler should be given a larger table.
const MOST_CELLS: u64 = 1 << 22;

const START: &str = "\
$function uint32_t @_cell(uint32_t at) {
    static const $macro_TABLE uint8_t table[] = {";

const END: &str = "
    };
    return (uint32_t)$macro_READ(&table[at / $each]) >> (at % $each * $bits) & $mask;
}

";

impl<'a> Text<'a, '_> {
    /// Defines `cell(at)`, which reads a table of `length` numbers below `bound`. It fails if the
    /// table is too long, or the bound above 256.
    pub(super) fn table(
        &mut self,
        bound: u32,
        length: u64,
        cell: &dyn Fn(u32) -> u32,
    ) -> fmt::Result {
        if length > MOST_CELLS || bound > 256 {
            return Err(fmt::Error);
        }
        let bits = bound.max(2).next_power_of_two().ilog2().next_power_of_two();
        let (length, each) = (length as u32, 8 / bits);
        self.table_bytes += u64::from(length.div_ceil(each));
        self.write(START, &[])?;
        if let Some(out) = &mut self.out {
            for first in (0..length).step_by(each as usize) {
                let cells = (first..length.min(first + each)).rev().map(cell);
                let byte = cells.fold(0, |byte, cell| byte << bits | cell);
                let starts_line = first % (15 * each) == 0;
                let gap = if starts_line { "\n        " } else { " " };
                write!(out, "{gap}{byte:#04x},")?;
            }
        }
        let mask = (1u32 << bits) - 1;
        self.write(END, &[("each", &each), ("bits", &bits), ("mask", &mask)])
    }

    /// Any small family, as the table of all its colors.
    pub(super) fn tabulated(
        &mut self,
        size: u64,
        n: u32,
        colors: u32,
        color: &dyn Fn(u32, u32) -> u32,
    ) -> Defined<'a> {
        let length = size.saturating_mul(n.into());
        self.table(colors, length, &|at| color(at / n, at % n))?;
        let body = Body::Color("    return @_cell(member * $nU + x);\n");
        self.define(size, None, body, &[("n", &n)])
    }
}
