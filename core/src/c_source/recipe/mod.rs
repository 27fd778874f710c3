//! A recipe in C: a level for each part. `recipe/colors.rs` explains the members of each step.

mod array;
mod joins;
mod leaves;

use core::fmt::{self, Display};

use super::text::{Body, Defined, Level, Text, integer_for};
use crate::arithmetic::field::Field;
use crate::recipe::{Part, Recipe};

const HELPERS: &str = "\
$function uint32_t $prefix_level_least(uint32_t a, uint32_t b) { return a < b ? a : b; }

$function void $prefix_level_set($color *out, uint32_t count, uint32_t color) {
    for (uint32_t i = 0; i < count; i++)
        out[i] = ($color)color;
}

// Adds to each color, modulo `colors`.
$function void $prefix_level_turn($color *out, uint32_t count, uint32_t by, uint32_t colors) {
    for (uint32_t i = 0; i < count; i++)
        out[i] = ($color)(out[i] < colors - by ? out[i] + by : out[i] - (colors - by));
}

";

impl<'a> Text<'a, '_> {
    pub(super) fn recipe(&mut self, recipe: &Recipe) -> Defined<'a> {
        self.write(HELPERS, &[])?;
        self.part(&recipe.root())
    }

    fn part(&mut self, part: &Part<'_>) -> Defined<'a> {
        let mut children = heapless::Vec::<Child<'a>, 3>::new();
        for child in part.children() {
            let child = Child {
                level: self.part(&child)?,
                index: integer_for(child.size),
                n: child.goal.n,
                colors: child.goal.colors,
            };
            children.push(child).or(Err(fmt::Error))?;
        }
        match children[..] {
            [] => self.leaf(part),
            [a] => self.join(part, [a, a, a]),
            [a, b] => self.join(part, [a, b, b]),
            [a, b, c, ..] => self.join(part, [a, b, c]),
        }
    }

    /// Defines the level of a part. Its templates also have the goal's `$n`, `$k` and `$colors`, and
    /// the type `$index` of a member.
    fn step(
        &mut self,
        part: &Part<'_>,
        body: Body<'_>,
        values: &[(&str, &dyn Display)],
    ) -> Defined<'a> {
        let (goal, index) = (&part.goal, integer_for(part.size));
        let mut all = heapless::Vec::<(&str, &dyn Display), 32>::new();
        all.extend_from_slice(values).or(Err(fmt::Error))?;
        all.extend_from_slice(&[
            ("n", &goal.n),
            ("k", &goal.k),
            ("colors", &goal.colors),
            ("index", &index),
        ])
        .or(Err(fmt::Error))?;
        self.define(part.size, None, body, &all)
    }

    fn small_field(&mut self, order: u32) -> fmt::Result {
        self.field(&Field::small(order).ok_or(fmt::Error)?)
    }
}

/// A part whose level is defined.
#[derive(Clone, Copy)]
struct Child<'a> {
    level: Level<'a>,
    index: &'static str,
    n: u32,
    colors: u32,
}
