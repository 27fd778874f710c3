//! Families that are put together from smaller ones: covering and separating families, and perfect
//! families with more or fewer colors than k.
//!
//! A recipe is a tree of [`Step`]s. A step meets a [`Goal`] if each of its children meets a smaller
//! one, so a recipe is proven by checking each step's conditions. See "Recipes" in `docs/proofs.md`.

mod choices;
mod colors;
mod goal;
mod naming;
mod step;

pub(crate) use choices::{antichain_members, antichain_weight};
pub(crate) use goal::Goal;
#[cfg(feature = "planner")]
pub(crate) use step::line_elements;
pub(crate) use step::{Step, line_digits};

use crate::{ConstructionName, Error, Hits, Property, Shape};

/// The most steps of a recipe. They fill the room that a `Family` has for other kinds.
pub(crate) const MOST_STEPS: usize = 26;

/// A checked tree of steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Recipe {
    pub(crate) shape: Shape,
    pub(crate) property: Property,
    pub(crate) size: u64,
    length: u8,
    /// Each step is followed by the trees of its children.
    steps: [Step; MOST_STEPS],
}

impl Recipe {
    pub(crate) fn new(shape: Shape, property: Property, steps: &[Step]) -> Result<Self, Error> {
        property.check(shape)?;
        let reason = "its steps do not prove this family, or it has 2^64 members or more";
        let root = Part::new(Goal::new(shape, property), steps)
            .filter(|root| root.steps.len() == steps.len() && steps.len() <= MOST_STEPS)
            .ok_or(ConstructionName::Recipe.unsupported(reason))?;
        Ok(Self {
            shape,
            property,
            size: root.size,
            length: steps.len() as u8,
            steps: core::array::from_fn(|at| steps.get(at).copied().unwrap_or(Step::Modulo)),
        })
    }

    pub(crate) fn hits(&self) -> Hits {
        Hits {
            low: 1,
            high: self.size,
        }
    }

    pub(crate) fn root(&self) -> Part<'_> {
        Part {
            goal: Goal::new(self.shape, self.property),
            step: self.steps[0],
            size: self.size,
            steps: self.steps.get(..self.length.into()).unwrap_or_default(),
        }
    }
}

/// A step with the steps under it, which are a family of their own.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Part<'a> {
    pub(crate) goal: Goal,
    pub(crate) step: Step,
    pub(crate) size: u64,
    steps: &'a [Step],
}

impl<'a> Part<'a> {
    /// The tree that `steps` start with, if it meets the goal.
    fn new(goal: Goal, steps: &'a [Step]) -> Option<Self> {
        let &step = steps.first()?;
        let (mut sizes, mut length) = (heapless::Vec::<u64, 3>::new(), 1);
        for child in step.children(goal)? {
            let child = Self::new(child, steps.get(length..)?)?;
            sizes.push(child.size).ok()?;
            length += child.steps.len();
        }
        Some(Self {
            goal,
            step,
            size: step.size(goal, &sizes)?,
            steps: steps.get(..length)?,
        })
    }

    /// The parts that meet the goals of [`Step::children`].
    pub(crate) fn children(&self) -> heapless::Vec<Self, 3> {
        let mut rest = self.steps.get(1..).unwrap_or_default();
        let next = |goal: Goal| {
            let child = Self::new(goal, rest)?;
            rest = rest.get(child.steps.len()..)?;
            Some(child)
        };
        let goals = self.step.children(self.goal).unwrap_or_default();
        goals.into_iter().map_while(next).collect()
    }
}
