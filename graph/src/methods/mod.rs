//! The ways to an answer, and the one list of them.

pub(crate) mod color_coding;
pub(crate) mod common;
#[cfg(feature = "alloc")]
pub(crate) mod formula;
pub(crate) mod search;
pub(crate) mod tree_sampling;
pub(crate) mod walk_bounds;

use evenhue::{Family, Guarantee};

use self::common::{
    CountMethod, Footprint, Goal, Method, NO_ROOM, RULE_WORDS, Rule, Shares, Tally, Task,
};
use crate::request::Serves;
use crate::{Count, Error};

const NOT_BUILT: Error = Error::Unsupported(
    "this method needs the alloc feature; build with it, or choose another method",
);

/// Defines an enum of planned methods and one of their rules, so that neither needs a heap.
macro_rules! methods {
    ($($(#[$only:meta])* $name:ident($method:ty, $rule:ty),)*) => {
        /// The methods of this build, in the order in which a planner asks them.
        pub(crate) const METHODS: &[CountMethod] = &[$($(#[$only])* CountMethod::$name,)*];

        #[allow(clippy::large_enum_variant, reason = "there is no allocator to box it")]
        pub(crate) enum AnyMethod<'a> {
            $($(#[$only])* $name($method),)*
        }

        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(crate) enum AnyRule {
            $($(#[$only])* $name($rule),)*
        }

        impl<'a> AnyMethod<'a> {
            /// What a method declares, if it is in this build.
            pub(crate) fn serves(name: CountMethod) -> Result<Serves, Error> {
                $($(#[$only])* if name == CountMethod::$name {
                    return Ok(<$method as Method<'a>>::SERVES);
                })*
                Err(NOT_BUILT)
            }

            pub(crate) fn precedence(name: CountMethod, guarantee: Guarantee) -> Option<f64> {
                $($(#[$only])* if name == CountMethod::$name {
                    return <$method as Method<'a>>::precedence(guarantee);
                })*
                None
            }

            /// The plan that has nothing to do, since there is no copy.
            pub(crate) fn of_nothing() -> Self {
                Self::Search(search::Search::of_nothing())
            }

            pub(crate) fn plan(name: CountMethod, task: &Task<'a>, goal: Goal) -> Result<Self, Error> {
                task.graph.stop.check()?;
                task.needs().check_method(Self::serves(name)?.needs)?;
                $($(#[$only])* if name == CountMethod::$name {
                    return match <$method>::plan(task, goal) {
                        Err(refusal) if refusal == NO_ROOM => Ok(Self::of_nothing()),
                        plan => plan.map(Self::$name),
                    };
                })*
                Err(NOT_BUILT)
            }

            pub(crate) fn resume(
                task: &Task<'a>,
                rule: &AnyRule,
                family: Option<Family<'a>>,
            ) -> Result<Self, Error> {
                task.needs().check_method(Self::serves(rule.name())?.needs)?;
                match rule {
                    $($(#[$only])* AnyRule::$name(rule) => {
                        <$method>::resume(task, rule, family).map(Self::$name)
                    })*
                }
            }

            pub(crate) fn rule(&self) -> AnyRule {
                match self {
                    $($(#[$only])* Self::$name(method) => AnyRule::$name(method.rule()),)*
                }
            }

            pub(crate) fn nanoseconds(&self) -> Option<f64> {
                match self {
                    $($(#[$only])* Self::$name(method) => method.nanoseconds(),)*
                }
            }

            pub(crate) fn finished(&self) -> Option<Tally> {
                match self {
                    $($(#[$only])* Self::$name(method) => method.finished(),)*
                }
            }

            pub(crate) fn fit(&mut self, task: &Task<'a>) -> Result<Footprint, Error> {
                match self {
                    $($(#[$only])* Self::$name(method) => method.fit(task),)*
                }
            }

            pub(crate) fn run(
                &self,
                task: &Task<'a>,
                shares: Shares,
                workspace: &mut [u64],
                sums: Option<&mut [Count]>,
            ) -> Result<Tally, Error> {
                match self {
                    $($(#[$only])* Self::$name(method) => method.run(task, shares, workspace, sums),)*
                }
            }
        }

        impl AnyRule {
            pub(crate) fn from_words(
                name: CountMethod,
                guarantee: Guarantee,
                members: u64,
                words: [u64; RULE_WORDS],
            ) -> Option<Self> {
                $($(#[$only])* if name == CountMethod::$name {
                    return <$rule>::from_words(guarantee, members, words).map(Self::$name);
                })*
                None
            }

            pub(crate) fn name(&self) -> CountMethod {
                match self {
                    $($(#[$only])* Self::$name(_) => CountMethod::$name,)*
                }
            }
        }

        impl core::ops::Deref for AnyRule {
            type Target = dyn Rule;

            fn deref(&self) -> &Self::Target {
                match self {
                    $($(#[$only])* Self::$name(rule) => rule,)*
                }
            }
        }
    };
}

// Methods that are quick to plan come first, since each sets the next a time to beat.
methods! {
    Search(search::Search, search::SearchRule),
    #[cfg(feature = "alloc")]
    Formula(formula::FormulaCount<'a>, formula::FormulaRule),
    WalkBounds(walk_bounds::WalkBounds, walk_bounds::BoundsRule),
    TreeSampling(tree_sampling::TreeSampling, tree_sampling::SamplingRule),
    ColorCoding(color_coding::ColorCoding<'a>, color_coding::ColorRule),
}
