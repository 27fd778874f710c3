//! What each step of work costs, in nanoseconds on one core.
//!
//! Every forecast in this crate is a count of steps times these constants. They are fitted to an
//! AMD EPYC and never measured at run time, so a job is planned alike on every machine.
//! `cargo bench -p evenhue-graph --bench search -- costs` prints how far off each group is.

/// Exact search.
pub(crate) mod search {
    /// Looking at one arc while counting.
    pub(crate) const COUNTING_STEP: f64 = 6.0;
    /// The words of a bit matrix that are read in the time of that step.
    pub(crate) const WORDS_PER_STEP: u64 = 5;
    /// Copying and shrinking the graph, for each vertex and arc.
    pub(crate) const SETUP: f64 = 100.0;
    /// Looking at one arc in branch and bound. Shrinking by weight stops after a fixed time in this
    /// unit, so a new value would invalidate the stored checkpoints of weighted counts.
    pub(crate) const BOUNDING_STEP: u64 = 4;
}

/// The census that lists connected sets.
#[cfg(feature = "alloc")]
pub(crate) mod census {
    /// Visiting one set for an edge's orbits.
    #[cfg(feature = "std")]
    pub(crate) const SET: f64 = 2.0;
    /// Visiting one set for a census with labels.
    #[cfg(feature = "std")]
    pub(crate) const LABELED_SET: f64 = 10.0;
    /// Counting the sets that share all vertices but the last.
    pub(crate) const STEM: f64 = 25.0;
    /// Following one arc.
    pub(crate) const ARC: f64 = 2.0;
    /// Making a numbering of those vertices canonical.
    pub(crate) const NEW_STEM: f64 = 3000.0;
}

/// Finding by color coding.
pub(crate) mod find {
    /// Starting on a member of the family.
    pub(crate) const MEMBER: u64 = 100;
    /// Following one arc from one state.
    pub(crate) const STEP: u64 = 3;
    /// The same where states are hashed.
    #[cfg(all(feature = "alloc", feature = "planner"))]
    pub(crate) const HASHED_STEP: u64 = 9;
}

/// The engine for unweighted forests. Pairs are for lanes over color sets, and over colorings.
pub(crate) struct Tree {
    /// Starting a run.
    pub(crate) run: f64,
    /// Loading the color of one vertex.
    pub(crate) vertex: f64,
    /// Counting the color of one neighbor.
    pub(crate) neighbor_color: f64,
    /// Finding the row of one neighbor.
    pub(crate) neighbor_row: f64,
    /// Starting one step for one block of vertices.
    pub(crate) step: [f64; 2],
    /// One term of a product.
    pub(crate) product_term: [f64; 2],
    /// One term of a total.
    pub(crate) total_term: [f64; 2],
    /// Moving one entry between a row and a value.
    pub(crate) entry: [f64; 2],
    /// Reading and writing one cache line, in tables of under 1, 4, 10 and 24 MiB, and in larger.
    pub(crate) line: [(f64, f64); 5],
}

pub(crate) const TREE: Tree = Tree {
    run: 200.0,
    vertex: 1.0,
    neighbor_color: 0.8,
    neighbor_row: 0.5,
    step: [50.0, 12.0],
    product_term: [0.7, 2.0],
    total_term: [1.5, 3.5],
    entry: [1.5, 0.9],
    line: [(0.4, 0.5), (0.7, 1.2), (1.0, 2.0), (2.0, 4.0), (3.0, 6.0)],
};

/// The engine for weighted forests.
pub(crate) mod weighted {
    /// Adding one entry to another.
    pub(crate) const SUM: f64 = 2.5;
    /// Multiplying two entries.
    pub(crate) const PRODUCT: f64 = 8.0;
}

/// The engine for any cycle. Longer cycles have larger tables, so two costs are multiplied by k.
pub(crate) mod cycle {
    /// Starting from one root, over k.
    pub(crate) const ROOT: f64 = 12.0;
    /// Extending a path by one arc, over k.
    pub(crate) const STEP: f64 = 1.5;
    /// Looking up one half of a cycle for another.
    pub(crate) const LOOKUP: f64 = 2.5;
}

/// The engine for triangles and 4-cycles, for a whole batch of colorings.
pub(crate) mod short_cycle {
    /// Loading the colors of one vertex.
    pub(crate) const VERTEX: f64 = 50.0;
    /// Following one path of two edges.
    pub(crate) const WEDGE: f64 = 10.0;
}

/// The engine for cycles with dense tables, for a whole batch of colorings.
pub(crate) mod dense_cycle {
    /// Adding one vector.
    pub(crate) const VECTOR: f64 = 1.3;
}

/// The engine for paths and cycles in O(n) words.
pub(crate) mod low_memory {
    /// Visiting one vertex or arc.
    pub(crate) const VISIT: f64 = 1.5;
}

/// The engine for patterns of small treewidth.
#[cfg(feature = "alloc")]
pub(crate) mod treewidth {
    /// Starting on one placement of a bag.
    pub(crate) const JOIN: u64 = 10;
    /// Multiplying two entries.
    pub(crate) const PAIR: u64 = 2;
}

/// Color coding, beside what its engine takes.
pub(crate) mod color_coding {
    /// Making a coloring and recording its result.
    pub(crate) const MEMBER: f64 = 60.0;
    /// Coloring one vertex.
    pub(crate) const COLOR: f64 = 0.5;
}

/// Tree sampling.
pub(crate) mod tree_sampling {
    /// Filling one entry of a table.
    pub(crate) const ENTRY: f64 = 3.0;
    /// Ruling vertices out, for each vertex and link.
    pub(crate) const PRUNING: f64 = 20.0;
    /// Drawing one vertex, from tables of this many mebibytes.
    pub(crate) fn step(mebibytes: f64) -> f64 {
        match mebibytes {
            ..2.0 => 20.0,
            ..32.0 => 45.0,
            _ => 200.0,
        }
    }
}

/// Walk bounds. A row has an entry for each of 16 starts.
pub(crate) mod walk_bounds {
    /// Adding one row of 64-bit entries to another, in tables of this many mebibytes.
    pub(crate) fn row(mebibytes: f64) -> f64 {
        match mebibytes {
            ..1.0 => 1.5,
            ..32.0 => 2.5,
            _ => 12.0,
        }
    }
    /// How many times longer rows of 128-bit entries take.
    pub(crate) const WIDE: f64 = 7.0;
    /// Finishing a vertex's row, in additions of a row.
    pub(crate) const VERTEX: f64 = 6.0;
    /// One product of rows in the second-order terms.
    pub(crate) const PRODUCT: f64 = 3.0;
    /// Following one link for a single start.
    pub(crate) const LINK: f64 = 1.0;
}

/// Counting by formulas.
#[cfg(feature = "alloc")]
pub(crate) mod formula {
    /// Touching one entry of a sparse vector of 64-bit integers.
    pub(crate) const ENTRY: f64 = 1.2;
    /// The same with 128-bit integers.
    pub(crate) const WIDE_ENTRY: f64 = 2.0;
    /// Allocating, filling and merging one byte of the tables of a run.
    pub(crate) const BYTE: f64 = 4.0;
    /// Finding the canonical form of a shape.
    pub(crate) const SHAPE: f64 = 1000.0;
    /// Considering one node of a program.
    pub(crate) const PLANNED_NODE: f64 = 150.0;
    /// One arc in the formulas for graphlets of 4 vertices.
    pub(crate) const GRAPHLET_ARC: f64 = 40.0;
    /// One path of two edges that starts with a step to a lower vertex, in the same formulas.
    pub(crate) const LOW_WEDGE: f64 = 5.0;
    /// One walk of two edges in the formulas for graphlets of 5 vertices.
    pub(crate) const WEDGE: f64 = 6.0;
    /// One arc with two of its triangles, in the same formulas.
    pub(crate) const DIAMOND: f64 = 2.5;
    /// One arc in the search for connected sets.
    pub(crate) const SUBSET_ENTRY: f64 = 1.5;
}

/// The formula with bounded terms.
#[cfg(feature = "alloc")]
pub(crate) mod bounded_formula {
    /// Copying the graph and guessing the count, for each vertex and arc.
    pub(crate) const SETUP: f64 = 100.0;
    /// Considering one node of an expression.
    pub(crate) const PLANNED_NODE: f64 = 150.0;

    /// Steps on single numbers and steps on 8 lanes, in tables over this many vertices.
    pub(crate) fn of_steps([single, lanes]: [f64; 2], vertices: usize) -> f64 {
        let each = match vertices {
            ..1_000 => [0.7, 1.0],
            1_000..10_000 => [0.8, 1.2],
            10_000..200_000 => [1.0, 1.5],
            _ => [2.5, 6.0],
        };
        single * each[0] + lanes * each[1]
    }
}

/// Null graphs.
#[cfg(feature = "std")]
pub(crate) mod motifs {
    /// Trying one swap.
    pub(crate) const SWAP: f64 = 25.0;
}

/// Counts for many small graphs.
#[cfg(feature = "std")]
pub(crate) mod features {
    /// One column, for each vertex and arc of a graph as sparse as a molecule.
    pub(crate) const ITEM: f64 = 50.0;
}
