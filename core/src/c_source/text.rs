//! Writing C from templates.

use core::fmt::{self, Display, Formatter};

/// C source under construction.
pub(super) struct Text<'a, 'f> {
    pub(super) out: &'a mut Formatter<'f>,
    pub(super) prefix: &'a str,
}

impl Text<'_, '_> {
    /// Writes a template, with the prefix for each `@` and a value for each `$name`. A name is a
    /// run of lowercase letters.
    pub(super) fn write(
        &mut self,
        mut template: &str,
        values: &[(&str, &dyn Display)],
    ) -> fmt::Result {
        while let Some(at) = template.find(['@', '$']) {
            let (plain, marked) = template.split_at(at);
            self.out.write_str(plain)?;
            template = &marked[1..];
            if marked.starts_with('@') {
                self.out.write_str(self.prefix)?;
                continue;
            }
            let rest = template.trim_start_matches(|letter: char| letter.is_ascii_lowercase());
            let name = &template[..template.len() - rest.len()];
            let (_, value) = values
                .iter()
                .find(|(key, _)| *key == name)
                .ok_or(fmt::Error)?;
            write!(self.out, "{value}")?;
            template = rest;
        }
        self.out.write_str(template)
    }

    /// Defines `cell(at)`, which reads a packed table of numbers below `bound`, at most 256.
    pub(super) fn table(
        &mut self,
        bound: u32,
        cells: &mut dyn Iterator<Item = u32>,
    ) -> fmt::Result {
        let bits = bound.max(2).next_power_of_two().ilog2().next_power_of_two();
        self.write(
            "static inline uint32_t @_cell(uint32_t at) {\n    static const uint8_t table[] = {",
            &[],
        )?;
        for place in 0u32.. {
            let shifted = (0..8 / bits)
                .zip(&mut *cells)
                .map(|(slot, cell)| cell << (slot * bits));
            let Some(byte) = shifted.reduce(|byte, cell| byte | cell) else {
                break;
            };
            let gap = if place % 15 == 0 { "\n        " } else { " " };
            write!(self.out, "{gap}{byte:#04x},")?;
        }
        self.write(
            "\n    };\n    return (uint32_t)table[at / $each] >> (at % $each * $bits) & $mask;\n}\n\n",
            &[("each", &(8 / bits)), ("bits", &bits), ("mask", &((1u32 << bits) - 1))],
        )
    }
}

/// The narrowest of C's two long unsigned types that holds `largest`. Small processors multiply and
/// divide the narrower one in far less code.
pub(super) fn integer_for(largest: u64) -> &'static str {
    if largest > u32::MAX.into() {
        "uint64_t"
    } else {
        "uint32_t"
    }
}
