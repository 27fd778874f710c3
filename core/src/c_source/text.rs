//! Writing C from templates.

use core::fmt::{self, Display, Formatter, Write};

/// The values of a template's `$name`s.
pub(super) type Values<'a> = &'a [(&'a str, &'a dyn Display)];

/// A level, unless it cannot be written.
pub(super) type Defined<'a> = Result<Level<'a>, fmt::Error>;

/// A family in C, or one that another is made from. Its names start with what it prints as:
///
/// - `_color(member, x)` returns one color.
/// - `_write(member, x, out, count, follows)` writes the colors of `count` ≥ 1 elements from x on.
///   `follows` says that `out` holds those of the member before, unless this is member 0.
#[derive(Clone, Copy)]
pub(super) struct Level<'a> {
    prefix: &'a str,
    number: u32,
    pub(super) size: u64,
}

impl Display for Level<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}_level{}", self.prefix, self.number)
    }
}

/// The C statements that define a level. Either kind is enough, since each gives the other.
#[derive(Clone, Copy)]
pub(super) enum Body<'a> {
    /// They return the color of `x` under `member`.
    Color(&'a str),
    /// They write the colors of `count` elements from `x` on to `out`.
    Run(&'a str),
    /// Both of these, and the second may use `follows`.
    Both(&'a str, &'a str),
}

const COLOR: &str = "$function uint32_t @_color($index member, uint32_t x) {\n";
const WRITE: &str = "$function void @_write($index member, uint32_t x, $color *out, uint32_t count, int follows) {\n";
const END: &str = "}\n\n";

const COLOR_BY_WRITE: &str = "    $color color = 0;
    @_write(member, x, &color, 1, 0);
    return color;
";

const WRITE_BY_COLOR: &str = "    for (uint32_t i = 0; i < count; i++)
        out[i] = ($color)@_color(member, x + i);
";

const SLIDE: &str = "    // Most members are the one before, moved by one place.
    if (follows && member % $periodU != 0) {
        for ($color *last = out + count - 1; out != last; out++)
            out[0] = out[1];
        x += count - 1;
        count = 1;
    }
";

/// C source under construction.
pub(super) struct Text<'a, 'f> {
    /// Without one, the source is only checked and measured.
    pub(super) out: Option<&'a mut Formatter<'f>>,
    pub(super) table_bytes: u64,
    prefix: &'a str,
    color: &'static str,
    /// The number of the level that is being written.
    level: u32,
}

impl<'a, 'f> Text<'a, 'f> {
    pub(super) fn new(out: Option<&'a mut Formatter<'f>>, prefix: &'a str, colors: u32) -> Self {
        Self {
            out,
            table_bytes: 0,
            prefix,
            color: match colors {
                ..=0x100 => "uint8_t",
                0x101..=0x1_0000 => "uint16_t",
                _ => "uint32_t",
            },
            level: 0,
        }
    }

    /// Writes a template, with the current level for each `@` and a value for each `$name`. A name
    /// is a run of lowercase letters. Every template has `$prefix`, the `$macro` that starts the
    /// macros, the `$function` that starts a function, and the type `$color`.
    pub(super) fn write(&mut self, mut template: &str, values: Values<'_>) -> fmt::Result {
        let (level, upper) = (self.current(0), MacroPrefix(self.prefix));
        let Some(out) = &mut self.out else {
            return Ok(());
        };
        while let Some(at) = template.find(['@', '$']) {
            let (plain, marked) = template.split_at(at);
            out.write_str(plain)?;
            template = &marked[1..];
            if marked.starts_with('@') {
                write!(out, "{level}")?;
                continue;
            }
            let rest = template.trim_start_matches(|letter: char| letter.is_ascii_lowercase());
            match &template[..template.len() - rest.len()] {
                "prefix" => out.write_str(self.prefix),
                "macro" => write!(out, "{upper}"),
                "function" => write!(out, "static inline {upper}_FUNCTION"),
                "color" => out.write_str(self.color),
                name => {
                    let value = values.iter().find(|(key, _)| *key == name);
                    write!(out, "{}", value.ok_or(fmt::Error)?.1)
                }
            }?;
            template = rest;
        }
        out.write_str(template)
    }

    /// Ends the current level, which has `size` members. With a `period`, each member that it does
    /// not divide colors x as the member before colors x + 1.
    pub(super) fn define(
        &mut self,
        size: u64,
        period: Option<u32>,
        body: Body<'_>,
        values: Values<'_>,
    ) -> Defined<'a> {
        let index = integer_for(size);
        let (color, write) = match body {
            Body::Color(color) => (Some(color), WRITE_BY_COLOR),
            Body::Run(write) => (None, write),
            Body::Both(color, write) => (Some(color), write),
        };
        let define_color = |text: &mut Self, statements: &str| {
            text.write(COLOR, &[("index", &index)])?;
            text.write(statements, values)?;
            text.write(END, &[])
        };
        color.map_or(Ok(()), |color| define_color(self, color))?;
        self.write(WRITE, &[("index", &index)])?;
        match (period, body) {
            (Some(period), _) => self.write(SLIDE, &[("period", &period)])?,
            (None, Body::Both(..)) => {}
            (None, _) => self.write("    (void)follows;\n", &[])?,
        }
        self.write(write, values)?;
        self.write(END, &[])?;
        if color.is_none() {
            define_color(self, COLOR_BY_WRITE)?;
        }
        let defined = self.current(size);
        self.level += 1;
        Ok(defined)
    }

    fn current(&self, size: u64) -> Level<'a> {
        Level {
            prefix: self.prefix,
            number: self.level,
            size,
        }
    }
}

struct MacroPrefix<'a>(&'a str);

impl Display for MacroPrefix<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        (self.0.chars()).try_for_each(|letter| out.write_char(letter.to_ascii_uppercase()))?;
        out.write_str("_FAMILY")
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
