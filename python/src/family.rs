//! Families, whose members are written straight into NumPy's arrays.

use std::sync::Arc;

use evenhue::verify::Verifier;
use evenhue::{Color, Property, Request, SpreadOrder, Wide};
use numpy::{Element, PyReadwriteArray1, PyReadwriteArray2};
use pyo3::prelude::*;
use self_cell::{MutBorrow, self_cell};

use crate::failure::{Failure, Result};
use crate::task::Task;
use crate::values::{choose, integer, parse, zeroed};

type Borrowing<'a> = evenhue::Family<'a>;

self_cell!(
    /// A family, with the storage that a `greedy` table lives in.
    struct Stored {
        owner: MutBorrow<Vec<u8>>,
        #[covariant]
        dependent: Borrowing,
    }
);

#[pyclass(frozen, module = "evenhue._native")]
pub struct Family(Arc<Stored>);

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Wanted {
    n: u32,
    k: u32,
    /// With neither `epsilon` nor `delta`, every set must be hit equally often.
    epsilon: Option<f64>,
    delta: Option<f64>,
    colors: Option<u32>,
    guarantee: Option<String>,
    construction: Option<String>,
    failure_probability: Option<f64>,
    seed: u64,
}

impl Wanted {
    fn request(&self) -> Result<Request> {
        let mut request = match (self.epsilon, self.delta) {
            (Some(epsilon), _) => Request::balanced(self.n, self.k, epsilon),
            (_, Some(delta)) => Request::delta_balanced(self.n, self.k, delta),
            _ => Request::exact(self.n, self.k),
        };
        if let Some(colors) = self.colors {
            request = request.colors(colors);
        }
        if let Some(probability) = self.failure_probability {
            request = request.failure_probability(probability);
        }
        let construction = parse("construction", self.construction.as_deref())?;
        let strengths = [("proven", true), ("universal", false)];
        match choose("guarantee", self.guarantee.as_deref(), &strengths)? {
            Some(true) => request = request.proven(),
            // A proven construction that is named is universal too.
            Some(false) if construction.is_none() => request = request.universal(),
            _ => {}
        }
        let request = construction.map_or(request, |name| request.construction(name));
        Ok(request.seed(self.seed))
    }
}

/// Starts to plan the smallest family that meets a request.
#[pyfunction]
pub fn plan_family(wanted: Wanted) -> Result<Task> {
    plan(wanted.request()?)
}

/// Starts to plan a covering family.
#[pyfunction]
pub fn plan_covering(n: u32, k: u32, colors: u32) -> Result<Task> {
    plan(Request::covering(n, k).colors(colors))
}

/// Starts to plan a separating family.
#[pyfunction]
pub fn plan_separating(n: u32, a: u32, b: u32) -> Result<Task> {
    plan(Request::separating(n, a, b))
}

fn plan(request: Request) -> Result<Task> {
    Task::start(move |_| {
        let storage = MutBorrow::new(zeroed(Borrowing::storage_to_plan(&request)?)?);
        let stored = Stored::try_new(storage, |storage| {
            Borrowing::plan_in(&request, storage.borrow_mut())
        })?;
        Ok(Family(Arc::new(stored)))
    })
}

/// Starts to open a descriptor.
#[pyfunction]
pub fn open_family(descriptor: String) -> Result<Task> {
    Task::start(move |_| {
        let storage = MutBorrow::new(zeroed(Borrowing::storage_to_open(&descriptor)?)?);
        let stored = Stored::try_new(storage, |storage| {
            Borrowing::open_in(&descriptor, storage.borrow_mut())
        })?;
        Ok(Family(Arc::new(stored)))
    })
}

/// Starts to set up endless random colorings.
#[pyfunction]
pub fn random_family(n: u32, k: u32, colors: u32, seed: u64) -> Result<Task> {
    open_family(Borrowing::random(evenhue::Shape::new(n, k, colors)?, seed).to_string())
}

#[derive(IntoPyObject)]
struct Facts<'py> {
    descriptor: String,
    construction: &'static str,
    property: &'static str,
    sides: Option<(u32, u32)>,
    n: u32,
    k: u32,
    colors: u32,
    size: Bound<'py, PyAny>,
    hits: (Bound<'py, PyAny>, Bound<'py, PyAny>),
    epsilon: f64,
    guarantee: &'static str,
    failure_probability: f64,
}

#[derive(IntoPyObject)]
struct Verification {
    holds: bool,
    exhaustive: bool,
    sets: u64,
    least: u64,
    most: u64,
}

#[derive(FromPyObject)]
enum Rows<'py> {
    Narrow(PyReadwriteArray2<'py, u8>),
    Middle(PyReadwriteArray2<'py, u16>),
    Broad(PyReadwriteArray2<'py, u32>),
}

#[derive(FromPyObject)]
enum Row<'py> {
    Narrow(PyReadwriteArray1<'py, u8>),
    Middle(PyReadwriteArray1<'py, u16>),
    Broad(PyReadwriteArray1<'py, u32>),
}

impl Family {
    pub fn family(&self) -> &Borrowing<'_> {
        self.0.borrow_dependent()
    }

    fn batch<C: Color + Element>(&self, member: u64, mut out: PyReadwriteArray2<C>) -> Result<()> {
        let (py, family) = (out.py(), self.family());
        let out = out.as_slice_mut().map_err(Failure::value)?;
        Ok(py.detach(|| family.fill_batch(member, out))?)
    }

    fn piece<C: Color + Element>(
        &self,
        member: &Wide,
        first: u32,
        mut out: PyReadwriteArray1<C>,
    ) -> Result<()> {
        let (py, family) = (out.py(), self.family());
        let out = out.as_slice_mut().map_err(Failure::value)?;
        Ok(py.detach(|| match member.to_u64() {
            Some(member) if family.size().is_ok() => family.fill(member, first, out),
            _ => family.wide_fill(member, first, out),
        })?)
    }
}

#[pymethods]
impl Family {
    fn facts<'py>(&self, py: Python<'py>) -> PyResult<Facts<'py>> {
        let family = self.family();
        let (shape, hits) = (family.shape(), py.detach(|| family.wide_hits()));
        let number = |wide: Wide| integer(py, &wide.to_le_bytes());
        Ok(Facts {
            descriptor: family.to_string(),
            construction: family.construction().as_str(),
            property: family.property().as_str(),
            sides: match family.property() {
                Property::Separating { a } => Some((a, shape.k() - a)),
                _ => None,
            },
            n: shape.n(),
            k: shape.k(),
            colors: shape.colors(),
            size: number(family.wide_size())?,
            hits: (number(hits.low)?, number(hits.high)?),
            epsilon: hits.epsilon(),
            guarantee: family.guarantee().as_str(),
            failure_probability: family.failure_probability(),
        })
    }

    /// Writes the members from `member` on, a row each.
    fn fill_rows(&self, member: u64, out: Rows<'_>) -> Result<()> {
        match out {
            Rows::Narrow(out) => self.batch(member, out),
            Rows::Middle(out) => self.batch(member, out),
            Rows::Broad(out) => self.batch(member, out),
        }
    }

    /// Writes the colors of the elements from `first` on. The member is in little-endian bytes.
    fn fill(&self, member: &[u8], first: u32, out: Row<'_>) -> Result<()> {
        let mut bytes = [0; Wide::BYTES];
        (bytes.get_mut(..member.len()))
            .ok_or(evenhue::Error::WideNumber)?
            .copy_from_slice(member);
        let member = Wide::from_le_bytes(&bytes);
        match out {
            Row::Narrow(out) => self.piece(&member, first, out),
            Row::Middle(out) => self.piece(&member, first, out),
            Row::Broad(out) => self.piece(&member, first, out),
        }
    }

    /// The estimate, the least and the most copies that give this total.
    fn estimate(&self, total: u128) -> Result<(u128, u128, u128)> {
        let interval = self.family().hits()?.interval(total)?;
        Ok((interval.estimate, interval.low, interval.high))
    }

    /// The members at these positions of the spread order.
    fn spread(&self, start: u64, stop: u64) -> Result<Vec<u64>> {
        let order = SpreadOrder::new(self.family().size()?);
        let positions = start..stop.min(order.size());
        Ok(positions.map(|position| order.member(position)).collect())
    }

    fn c_source(&self, name: &str) -> Result<String> {
        Ok(self.family().c_source(name)?.to_string())
    }

    /// Starts to check the hits.
    fn verify(&self, threads: u32, seed: u64) -> Result<Task> {
        let stored = Arc::clone(&self.0);
        Task::start(move |reporter| {
            let family = stored.borrow_dependent();
            let verifier = Verifier::of_family(family)?.threads(threads).seed(seed);
            let workspace = &mut zeroed(verifier.workspace_words()?)?;
            let report = verifier.run_until(workspace, &reporter.interrupt())?;
            let report = report.ok_or_else(|| Failure::value("the check was stopped"))?;
            Ok(Verification {
                holds: report.is_within(family.hits()?),
                exhaustive: report.exhaustive,
                sets: report.sets,
                least: report.least,
                most: report.most,
            })
        })
    }
}
