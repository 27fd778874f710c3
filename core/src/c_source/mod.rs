//! One family as a C header that needs no library.

mod bases;
mod field;
mod text;

use core::fmt::{self, Write};

use crate::family::Kind;
use crate::parts::Construction;
use crate::tower::Tower;
use crate::{Error, Family, Hits};
use text::{Text, integer_for};

const HEAD: &str = "\
// One family of colorings, written by evenhue. It is C99, and needs no library.
// Every set of K elements is hit by LOW to HIGH of the SIZE members. That is $guarantee.

#ifndef $upper_FAMILY_H
#define $upper_FAMILY_H

#include <stddef.h>
#include <stdint.h>

#define $upper_FAMILY_N $n
#define $upper_FAMILY_K $k
#define $upper_FAMILY_COLORS $colors
#define $upper_FAMILY_SIZE UINT64_C($size)
#define $upper_FAMILY_LOW UINT64_C($low)
#define $upper_FAMILY_HIGH UINT64_C($high)
#define $upper_FAMILY_DESCRIPTOR \"$descriptor\"

";

const COLOR_START: &str = "\
// The color that a member below SIZE gives an element below N. Nothing is checked.
static inline $color @_color(uint64_t member, uint32_t element) {
    $integer index = ($integer)member;
";

const THROUGH_CODE: &str = "    element = @_$name_code((uint32_t)(index / $restU), element);
    index %= $restU;
";

const TAIL: &str = "    return ($color)@_base(($base)index, element);
}

// Writes a member's colors of all N elements.
static inline void @_fill(uint64_t member, $color *colors) {
    for (uint32_t element = 0; element < $nU; element++)
        colors[element] = @_color(member, element);
}

#endif
";

/// The names of a tower's codes, in the order that an element passes them.
const CODE_NAMES: [&str; 2] = ["first", "second"];

/// A family that prints as a C99 header, from [`Family::c_source`].
#[derive(Clone, Copy, Debug)]
pub struct CSource<'a> {
    family: &'a Family<'a>,
    prefix: &'a str,
    size: u64,
    hits: Hits,
}

impl Family<'_> {
    /// This family as a C99 header that defines `PREFIX_FAMILY_N` and its like, `prefix_color` and
    /// `prefix_fill`. Colors have the narrowest unsigned type that holds them.
    ///
    /// Towers and seeded families become formulas. The papers' constructions become a table, of at
    /// most 2^22 colors.
    pub fn c_source<'a>(&'a self, prefix: &'a str) -> Result<CSource<'a>, Error> {
        let is_name = prefix
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if !is_name || !prefix.starts_with(|first: char| first.is_ascii_alphabetic()) {
            return Err(Error::Prefix);
        }
        let (shape, has_formula) = (
            self.shape(),
            matches!(self.kind, Kind::Tower { .. } | Kind::Seeded(_)),
        );
        let fits = |&size: &u64| {
            has_formula
                || (size.saturating_mul(shape.n().into()) <= 1 << 22 && shape.colors() <= 256)
        };
        let reason = "as C source it would be a table of over 2^22 entries or 256 colors; name no construction, or link the library";
        let size = self
            .size()
            .ok()
            .filter(fits)
            .ok_or(self.construction().unsupported(reason))?;
        Ok(CSource {
            family: self,
            prefix,
            size,
            hits: self.hits()?,
        })
    }
}

impl fmt::Display for CSource<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (family, shape) = (self.family, self.family.shape());
        let mut text = Text {
            out,
            prefix: self.prefix,
        };
        text.write(
            HEAD,
            &[
                ("upper", &Uppercase(self.prefix)),
                ("guarantee", &family.guarantee()),
                ("n", &shape.n()),
                ("k", &shape.k()),
                ("colors", &shape.colors()),
                ("size", &self.size),
                ("low", &self.hits.low),
                ("high", &self.hits.high),
                ("descriptor", family),
            ],
        )?;
        let tower = match &family.kind {
            Kind::Tower { tower, .. } => text.base(tower.base()).map(|()| Some(tower))?,
            Kind::Seeded(seeded) => text.seeded(seeded).map(|()| None)?,
            #[cfg(feature = "papers")]
            Kind::Paper(paper) => {
                let color = |member: u32, element: u32| paper.color(member.into(), element);
                text.tabulated(self.size as u32, shape.n(), shape.colors(), &color)
                    .map(|()| None)?
            }
        };
        let codes = || tower.into_iter().flat_map(Tower::codes).zip(CODE_NAMES);
        codes().try_for_each(|(code, name)| text.code(name, code))?;

        let color = match shape.colors() {
            ..=0x100 => "uint8_t",
            0x101..=0x1_0000 => "uint16_t",
            _ => "uint32_t",
        };
        text.write(
            COLOR_START,
            &[("color", &color), ("integer", &integer_for(self.size))],
        )?;
        let mut rest = self.size;
        for (code, name) in codes() {
            rest /= code.size();
            text.write(THROUGH_CODE, &[("name", &name), ("rest", &rest)])?;
        }
        text.write(
            TAIL,
            &[
                ("color", &color),
                ("base", &integer_for(rest)),
                ("n", &shape.n()),
            ],
        )
    }
}

struct Uppercase<'a>(&'a str);

impl fmt::Display for Uppercase<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0
            .chars()
            .try_for_each(|letter| out.write_char(letter.to_ascii_uppercase()))
    }
}
