//! One family as a C header that needs no library.
//!
//! A construction becomes a [`Level`](text::Level) by giving [`Text::define`] the C statements of
//! one color. The fills and the stream follow from those, and it may give quicker ones.

mod bases;
mod catalog;
mod code;
mod field;
#[cfg(feature = "recipes")]
mod recipe;
mod table;
mod text;

use core::fmt;

use crate::family::Kind;
use crate::parts::Construction;
use crate::tower::Tower;
use crate::{Error, Family, Hits, Property, SpreadOrder};
use text::{Defined, Text, Values, integer_for};

const FILL: &str = "    $prefix_fill_range(member, 0, colors, $nU);
}

";

const FILL_THROUGH_CODES: &str = "\
#ifdef __OPTIMIZE_SIZE__
    // This takes about half the flash of `$prefix_fill_range`, which is far quicker.
    for (uint32_t element = 0; element < $nU; element++)
        colors[element] = $prefix_color(member, element);
#else
    $prefix_fill_range(member, 0, colors, $nU);
#endif
}

";

/// A family that prints as a C99 header, from [`Family::c_source`].
#[derive(Clone, Copy, Debug)]
pub struct CSource<'a> {
    family: &'a Family<'a>,
    prefix: &'a str,
    size: u64,
    hits: Hits,
    table_bytes: u64,
}

impl Family<'_> {
    /// This family as a C99 header that defines `PREFIX_FAMILY_N` and its like, `prefix_color`,
    /// `prefix_fill`, a stream and the spread order. Colors have the narrowest unsigned type that
    /// holds them.
    ///
    /// The papers' constructions become a table, of at most 2^22 colors, and the others formulas.
    pub fn c_source<'a>(&'a self, prefix: &'a str) -> Result<CSource<'a>, Error> {
        let is_name = prefix
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if !is_name || !prefix.starts_with(|first: char| first.is_ascii_alphabetic()) {
            return Err(Error::Prefix);
        }
        let reason = "as C source it would be a table of over 2^22 entries or 256 colors; name no construction, or link the library";
        let mut measured = Text::new(None, prefix, self.shape().colors());
        let top = (measured.family(self)).or(Err(self.construction().unsupported(reason)))?;
        Ok(CSource {
            family: self,
            prefix,
            size: top.size,
            hits: self.hits()?,
            table_bytes: measured.table_bytes,
        })
    }
}

impl CSource<'_> {
    /// The bytes that the header's constant tables take in a program.
    pub fn table_bytes(&self) -> u64 {
        self.table_bytes
    }
}

impl fmt::Display for CSource<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (family, shape) = (self.family, self.family.shape());
        let mut text = Text::new(Some(out), self.prefix, shape.colors());
        let promise: &dyn fmt::Display = match family.property() {
            Property::Hashing => {
                &"Every set of K elements is hit by LOW to HIGH of the SIZE members."
            }
            Property::Covering => &"Every K elements take every tuple of colors under some member.",
            Property::Separating { a } => &Separation(a),
        };
        text.write(
            include_str!("head.h.in"),
            &[
                ("promise", &promise),
                ("guarantee", &family.guarantee()),
                ("n", &shape.n()),
                ("k", &shape.k()),
                ("colors", &shape.colors()),
                ("size", &self.size),
                ("low", &self.hits.low),
                ("high", &self.hits.high),
                ("descriptor", family),
                ("bytes", &self.table_bytes),
            ],
        )?;
        let top = text.family(family)?;
        let values: Values<'_> = &[
            ("top", &top),
            ("index", &integer_for(self.size)),
            ("n", &shape.n()),
            ("size", &self.size),
            ("stride", &SpreadOrder::new(self.size).member(1)),
        ];
        text.write(include_str!("calls.h.in"), values)?;
        let has_code =
            matches!(family.kind, Kind::Tower { tower, .. } if tower.codes().count() > 0);
        text.write(if has_code { FILL_THROUGH_CODES } else { FILL }, values)?;
        text.write(include_str!("stream.h.in"), values)
    }
}

/// The promise of a family that separates so many of K elements from the others.
struct Separation(u32);

impl fmt::Display for Separation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            out,
            "Some member colors any {} of any K elements with 1, and the others with 0.",
            self.0
        )
    }
}

impl<'a> Text<'a, '_> {
    fn family(&mut self, family: &Family<'_>) -> Defined<'a> {
        match &family.kind {
            Kind::Tower { tower, .. } => self.tower(tower),
            Kind::Seeded(seeded) => self.seeded(seeded),
            #[cfg(feature = "recipes")]
            Kind::Recipe(recipe) => self.recipe(recipe),
            #[cfg(feature = "papers")]
            Kind::Paper(paper) => {
                let (size, shape) = (paper.size().or(Err(fmt::Error))?, paper.shape());
                let color = |member: u32, element: u32| paper.color(member.into(), element);
                self.tabulated(size, shape.n(), shape.colors(), &color)
            }
        }
    }

    fn tower(&mut self, tower: &Tower) -> Defined<'a> {
        let base = self.base(tower.base())?;
        (tower.codes().rev()).try_fold(base, |inner, code| {
            let field = code.field().ok_or(fmt::Error)?;
            self.code(field, code.shape().n(), code.size(), inner)
        })
    }
}
