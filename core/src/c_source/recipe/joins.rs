//! The steps that have children, in C. Each cuts a run into pieces that a child colors.

use core::fmt::{self, Display};

use super::Child;
use crate::Shape;
use crate::arithmetic::field::Field;
use crate::c_source::text::{Body, Defined, Level, Text, Values, integer_for};
use crate::catalog::{ARRAYS, Catalog, Listing};
use crate::recipe::{Part, Step};

/// The head of a loop whose body colors the next `length` elements.
const PIECES: &str =
    "for (uint32_t length; count > 0; x += length, out += length, count -= length)";

const ROUNDS: &str = "\
// The round of a member, and its index within the round.
$function uint32_t @_round($index member) { return (uint32_t)(member / $eachU); }
$function $within @_within($index member) { return ($within)(member % $eachU); }

";

const ROUNDS_SHARING_ZERO: &str = "\
// The round of a member, and its index within the round. All rounds share member 0.
$function uint32_t @_round($index member) { return member ? (uint32_t)((member - 1) / $eachU) : 0; }
$function $within @_within($index member) { return member ? ($within)((member - 1) % $eachU + 1) : 0; }

";

const RECOLOR: &str = "\
// Replaces each color c by that of the element x + c.
$function void @_recolor($innerindex member, uint32_t x, $color *out, uint32_t count) {
    $color table[$length];
    if (count < $length) {
        for (uint32_t i = 0; i < count; i++)
            out[i] = ($color)$inner_color(member, x + out[i]);
        return;
    }
    $inner_write(member, x, table, $length, 0);
    for (uint32_t i = 0; i < count; i++)
        out[i] = table[out[i]];
}

";

const THROUGH_CODE: &str = "\
$function void @_front($index member, uint32_t x, $color *out, uint32_t count) {
    $front_write(($frontindex)@_round(member) * $asizeU + @_within(member), x, out, count, 0);
}

";

const THROUGH_TABLE: &str = "\
$function void @_front($index member, uint32_t x, $color *out, uint32_t count) {
    $front_write(@_round(member), x, out, count, 0);
    @_recolor(@_within(member), 0, out, count);
}

";

const FRONT: &str = "    // The front maps the first elements, and each other one has a spare color of its own.
    uint32_t mapped = x < $mappedU ? $prefix_level_least(count, $mappedU - x) : 0;
    if (mapped > 0)
        @_front(member, x, out, mapped);
    if (mapped < count)
        $a_write(@_within(member), x + mapped - $mappedU + $spareU, out + mapped, count - mapped, 0);
";

const BLOCKS: &str = "    // Each round merges one block of elements.
    uint32_t start = @_round(member) * $blockU;
    $pieces {
        if (x >= start && x - start < $blockU) {
            length = $prefix_level_least(count, start + $blockU - x);
            $prefix_level_set(out, length, $a_color(@_within(member), start));
        } else {
            length = x < start ? $prefix_level_least(count, start - x) : count;
            $a_write(@_within(member), x < start ? x : x - $blockU + 1, out, length, 0);
        }
    }
";

const PRODUCT: &str =
    "    // Element copy * $an + x is a copy of x. The later members tell copies apart.
    $pieces {
        length = $prefix_level_least(count, $anU - x % $anU);
        if (member < $asizeU) {
            $a_write(($aindex)member, x % $anU, out, length, 0);
        } else {
            $b_write(($bindex)((member - $asizeU) / $csizeU), x % $anU, out, length, 0);
            @_recolor(($cindex)((member - $asizeU) % $csizeU), x / $anU * $bcolorsU, out, length);
        }
    }
";

const DOUBLING: &str = "    // Element $an + x is a copy of x. The later members turn the colors of the copies.
    $pieces {
        length = $prefix_level_least(count, $anU - x % $anU);
        if (member < $asizeU) {
            $a_write(($aindex)member, x % $anU, out, length, 0);
        } else {
            $b_write(($bindex)((member - $asizeU) % $bsizeU), x % $anU, out, length, 0);
            if (x >= $anU)
                $prefix_level_turn(out, length, (uint32_t)((member - $asizeU) / $bsizeU + 1), $colorsU);
        }
    }
";

const CLONES: &str =
    "    // From $an on come the copies of element 0, then those of element 1, and so on.
    if (member < $asizeU) {
        $pieces {
            length = x < $anU ? $prefix_level_least(count, $anU - x) : 1;
            $a_write(($aindex)member, x < $anU ? x : (x - $anU) / ($copiesU - 1), out, length, 0);
        }
        return;
    }
    uint64_t original = (member - $asizeU) / $bsizeU;
    $b_write(($bindex)((member - $asizeU) % $bsizeU), x, out, count, 0);
    for (uint32_t copy = 0; copy < $copies; copy++) {
        uint64_t element = copy > 0 ? $anU + original * ($copies - 1) + copy - 1 : original;
        if (element >= x && element - x < count)
            out[element - x] = ($color)($bcolorsU + copy);
    }
";

const HALVES: &str = "    // The elements stand in a circle, whose first half starts at the round.
    uint32_t start = @_round(member);
    $pieces {
        uint32_t place = x < start ? x - start + $anU + $anU : x - start;
        length = $prefix_level_least(count, $anU - place % $anU);
        if (place < $anU) {
            $a_write(($aindex)(@_within(member) / $bsizeU), place, out, length, 0);
        } else {
            $b_write(($bindex)(@_within(member) % $bsizeU), place - $anU, out, length, 0);
            $prefix_level_turn(out, length, $colorsU - $bcolorsU, $colorsU);
        }
    }
";

impl<'a> Text<'a, '_> {
    /// The templates call the children `$a`, `$b` and `$c`. The last stands for any that is missing.
    pub(super) fn join(&mut self, part: &Part<'_>, [a, b, c]: [Child<'a>; 3]) -> Defined<'a> {
        let (body, own): (_, (&str, u32)) = match part.step {
            Step::Code { .. } | Step::Catalog { .. } | Step::Array { .. } => {
                let colors = self.front(part, a)?;
                let values: Values<'_> = &[
                    ("a", &a.level),
                    ("mapped", &(part.goal.n - (a.n - colors))),
                    ("spare", &colors),
                ];
                return self.step(part, Body::Run(FRONT), values);
            }
            Step::Blocks { .. } => {
                self.rounds(part, a.level.size)?;
                (BLOCKS, ("block", part.goal.n - a.n + 1))
            }
            Step::Product { .. } => {
                self.recolor(c.level, b.colors)?;
                (PRODUCT, Default::default())
            }
            Step::Clones { copies, .. } => (CLONES, ("copies", copies.into())),
            Step::Halves { .. } => {
                self.rounds(part, a.level.size * b.level.size)?;
                (HALVES, Default::default())
            }
            Step::Doubling => (DOUBLING, Default::default()),
            Step::Covering => return Ok(a.level),
            _ => return Err(fmt::Error),
        };
        self.step(
            part,
            Body::Run(body),
            &[
                (own.0, &own.1),
                ("pieces", &PIECES),
                ("a", &a.level),
                ("aindex", &a.index),
                ("asize", &a.level.size),
                ("an", &a.n),
                ("b", &b.level),
                ("bindex", &b.index),
                ("bsize", &b.level.size),
                ("bcolors", &b.colors),
                ("cindex", &c.index),
                ("csize", &c.level.size),
            ],
        )
    }

    /// Defines `front`, which colors the mapped elements, and returns the number of their images.
    fn front(&mut self, part: &Part<'_>, child: Child<'a>) -> Result<u32, fmt::Error> {
        let mapped = |colors: u32| part.goal.n - (child.n - colors);
        let (front, colors, template) = match part.step {
            Step::Code { q, points, .. } => {
                let (field, q) = (Field::small(q.into()).ok_or(fmt::Error)?, q.into());
                let code = self.code(&field, mapped(q), points.into(), child.level)?;
                (code, q, THROUGH_CODE)
            }
            Step::Catalog { entry, .. } => {
                let colors = Listing::of(entry.into()).ok_or(fmt::Error)?.colors.into();
                let shape = Shape::new(mapped(colors), 1, colors);
                let catalog = shape.and_then(|shape| Catalog::new(shape, entry.into()));
                let catalog = self.catalog(&catalog.or(Err(fmt::Error))?)?;
                (catalog, colors, THROUGH_TABLE)
            }
            Step::Array { entry, .. } => {
                let array = ARRAYS.get(usize::from(entry)).ok_or(fmt::Error)?;
                let colors = array.colors.into();
                (self.array(array, mapped(colors))?, colors, THROUGH_TABLE)
            }
            _ => return Err(fmt::Error),
        };
        self.rounds(part, child.level.size)?;
        if template == THROUGH_TABLE {
            self.recolor(child.level, colors)?;
        }
        let values: [(&str, &dyn Display); _] = [
            ("front", &front),
            ("frontindex", &integer_for(front.size)),
            ("index", &integer_for(part.size)),
            ("asize", &child.level.size),
        ];
        self.write(template, &values).map(|()| colors)
    }

    /// Defines `round` and `within`, for rounds of a family of `size`.
    fn rounds(&mut self, part: &Part<'_>, size: u64) -> fmt::Result {
        let (template, each) = match part.goal.is_covering() {
            true => (ROUNDS_SHARING_ZERO, (size - 1).max(1)),
            false => (ROUNDS, size),
        };
        let (index, within) = (integer_for(part.size), integer_for(size));
        self.write(
            template,
            &[("index", &index), ("within", &within), ("each", &each)],
        )
    }

    /// Defines `recolor`, for colors below `length`.
    fn recolor(&mut self, inner: Level<'_>, length: u32) -> fmt::Result {
        let index = integer_for(inner.size);
        self.write(
            RECOLOR,
            &[
                ("inner", &inner),
                ("innerindex", &index),
                ("length", &length),
            ],
        )
    }
}
