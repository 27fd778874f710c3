//! The dynamic programs that count the colorful embeddings of a coloring, and the one list of them.

#[cfg(feature = "alloc")]
pub(crate) mod circuit;
pub(crate) mod color_orders;
mod cycle;
mod engine;
pub(crate) mod low_memory;
pub mod reference;
#[cfg(test)]
mod tests;
pub mod tree;
#[cfg(feature = "alloc")]
mod treewidth;
mod weighted;

use self::engine::Engine;
pub(crate) use self::engine::{Colorings, CountBatch, Input, Results, Rounding, Setup};
use crate::Error;

/// Defines an enum of the engines, so that a choice among them needs no heap.
macro_rules! engines {
    ($($(#[$only:meta])* $name:ident($engine:ty),)*) => {
        #[allow(clippy::large_enum_variant, reason = "there is no allocator to box it")]
        pub(crate) enum AnyEngine<'a> {
            $($(#[$only])* $name($engine),)*
        }

        impl<'a> AnyEngine<'a> {
            fn first_that_suits(input: Input<'a>, setup: Setup) -> Result<Option<Self>, Error> {
                $($(#[$only])* if let Some(engine) = <$engine>::plan(input, setup)? {
                    return Ok(Some(Self::$name(engine)));
                })*
                Ok(None)
            }

            pub(crate) fn workspace_words(&self) -> usize {
                match self { $($(#[$only])* Self::$name(engine) => engine.workspace_words(),)* }
            }

            pub(crate) fn nanoseconds(&self) -> f64 {
                match self { $($(#[$only])* Self::$name(engine) => engine.nanoseconds(),)* }
            }

            pub(crate) fn serve(&self, colorings: &mut dyn Colorings, workspace: &mut [u64]) -> Result<(), Error> {
                match self { $($(#[$only])* Self::$name(engine) => engine.serve(colorings, workspace),)* }
            }

            fn heap_bytes(&self) -> [usize; 2] {
                match self { $($(#[$only])* Self::$name(engine) => engine.heap_bytes(),)* }
            }

            pub(crate) fn batch(&self) -> usize {
                match self { $($(#[$only])* Self::$name(engine) => engine.batch(),)* }
            }

            pub(crate) fn rounding(&self) -> Rounding {
                match self { $($(#[$only])* Self::$name(engine) => Engine::rounding(engine),)* }
            }
        }
    };
}

// The first engine that takes a task gets it.
engines! {
    LowMemory(low_memory::LowMemoryEngine<'a>),
    ShortCycle(cycle::short::ShortCycleEngine<'a>),
    DenseCycle(cycle::dense::DenseCycleEngine<'a>),
    Cycle(cycle::CycleEngine<'a>),
    Weighted(weighted::WeightedEngine<'a>),
    Tree(tree::TreeEngine<'a>),
    #[cfg(feature = "alloc")]
    Treewidth(treewidth::TreewidthEngine<'a>),
}

impl<'a> AnyEngine<'a> {
    pub(crate) fn new(input: Input<'a>, setup: Setup) -> Result<Self, Error> {
        input.pattern.check_colors(setup.colors)?;
        if setup.per_vertex && (setup.sign.is_some() || setup.low_memory) {
            return Err(Error::Unsupported(
                "color coding has no per-vertex counts with weights or in low memory; ask for an exact count",
            ));
        }
        // Only a circuit reads the masks of arcs.
        if input.pattern.has_pair_tests() {
            #[cfg(feature = "alloc")]
            if let Some(engine) = treewidth::TreewidthEngine::plan(input, setup)?
                && !setup.low_memory
            {
                return Ok(Self::Treewidth(engine));
            }
            return Err(Error::Unsupported(
                "color coding takes conditions on edges only with the alloc feature, and not in low memory; ask for an exact count",
            ));
        }
        Self::first_that_suits(input, setup)?.ok_or(Error::Unsupported(
            "color coding takes only cycles and forests without the alloc feature; ask for an exact count",
        ))
    }

    /// The words that it allocates: those that threads share, and those of each thread.
    pub(crate) fn heap_words(&self) -> [usize; 2] {
        (self.heap_bytes()).map(|bytes| bytes.div_ceil(size_of::<u64>()))
    }

    /// The words of each thread's tables, wherever they are.
    pub(crate) fn thread_words(&self) -> usize {
        self.workspace_words().saturating_add(self.heap_words()[1])
    }
}
