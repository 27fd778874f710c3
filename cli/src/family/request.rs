//! The options that name a family, and the family that they name.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use evenhue::{ConstructionName, Error, Family, Property, Request};

use crate::failure::{Failure, Result};

#[derive(clap::Args)]
#[command(next_help_heading = "Family")]
pub struct FamilyOptions {
    /// The number of elements
    #[arg(short, value_name = "N")]
    n: Option<u32>,

    /// The size of the sets to hit
    #[arg(short, value_name = "K")]
    pub k: Option<u32>,

    /// The number of colors; fewer than K ask for a splitter [default: K, or 2 with --covering]
    #[arg(long, value_name = "L")]
    pub colors: Option<u32>,

    #[command(flatten)]
    pub balance: Balance,

    /// How the hits must be known [default: proven]
    #[arg(long, value_enum, value_name = "WORD")]
    guarantee: Option<Strength>,

    /// The chance that a universal family may fail [default: 1e-9]
    #[arg(long, value_name = "P", allow_negative_numbers = true)]
    failure_probability: Option<f64>,

    /// Use this construction, not the smallest
    #[arg(long, value_name = "NAME", value_parser = construction_names())]
    construction: Option<ConstructionName>,

    /// For `expander` and `ag09`: graphs over GF(2^M), the first on 2^B vertices [default: the paper's]
    #[arg(long, value_name = "M,B", value_parser = two_numbers)]
    expander: Option<(u32, u32)>,

    /// The family with this descriptor, as `plan` prints it
    #[arg(
        long,
        value_name = "DESCRIPTOR",
        conflicts_with_all = ["n", "k", "colors", "balance", "guarantee", "failure_probability", "construction", "expander"]
    )]
    family: Option<String>,
}

#[derive(clap::Args)]
#[group(id = "balance", multiple = false)]
pub struct Balance {
    /// Balanced: (high - low) / (high + low) is at most E
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    epsilon: Option<f64>,

    /// Balanced: high / low is at most D squared
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    delta: Option<f64>,

    /// Every set is hit
    #[arg(long)]
    perfect: bool,

    /// Every set is hit equally often
    #[arg(long)]
    exact: bool,

    /// Every set takes every tuple of colors: a covering array, or with 2 colors a universal set
    #[arg(long)]
    covering: bool,

    /// For any A elements and B others, a member colors the A with 1 and the B with 0; K is A + B
    #[arg(long, value_name = "A,B", value_parser = two_numbers)]
    separating: Option<(u32, u32)>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Strength {
    Proven,
    Universal,
}

fn construction_names() -> impl TypedValueParser<Value = ConstructionName> {
    let names = ConstructionName::ALL.iter().map(|name| name.as_str());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<ConstructionName>())
}

fn two_numbers(text: &str) -> std::result::Result<(u32, u32), &'static str> {
    let pair = text
        .split_once(',')
        .and_then(|(a, b)| a.parse().ok().zip(b.parse().ok()));
    pair.ok_or("expected two whole numbers with a comma between them")
}

/// What a table is claimed to be.
#[derive(Clone, Copy)]
pub enum Claim {
    Perfect,
    Exact,
    Epsilon(f64),
    Delta(f64),
    Covering,
    Separating(u32, u32),
}

impl Claim {
    pub fn request(self, n: u32, k: u32) -> Request {
        match self {
            Self::Perfect => Request::perfect(n, k),
            Self::Exact => Request::exact(n, k),
            Self::Epsilon(epsilon) => Request::balanced(n, k, epsilon),
            Self::Delta(delta) => Request::delta_balanced(n, k, delta),
            Self::Covering => Request::covering(n, k),
            Self::Separating(a, b) => Request::separating(n, a, b),
        }
    }

    pub fn property(self) -> Property {
        match self {
            Self::Covering => Property::Covering,
            Self::Separating(a, _) => Property::Separating { a },
            _ => Property::Hashing,
        }
    }

    /// The number of colors unless another is given.
    pub fn colors(self, k: u32) -> u32 {
        if self.property() == Property::Hashing {
            k
        } else {
            2
        }
    }
}

impl Balance {
    pub fn claim(&self) -> Option<Claim> {
        let flags = self
            .perfect
            .then_some(Claim::Perfect)
            .or(self.exact.then_some(Claim::Exact));
        flags
            .or(self.epsilon.map(Claim::Epsilon))
            .or(self.delta.map(Claim::Delta))
            .or(self.covering.then_some(Claim::Covering))
            .or(self.separating.map(|(a, b)| Claim::Separating(a, b)))
    }

    /// The size of the sets: the one that was given, which `--separating` also implies.
    pub fn set_size(&self, given: Option<u32>) -> Result<Option<u32>> {
        let implied = self.separating.map(|(a, b)| a.saturating_add(b));
        match (given, implied) {
            (Some(k), Some(sum)) if k != sum => Err(Failure::usage(format!(
                "-k is {k}, but the sides of --separating add up to {sum}; drop -k"
            ))),
            _ => Ok(given.or(implied)),
        }
    }
}

impl FamilyOptions {
    /// The request for whichever family is smallest, or `None` if a descriptor was given.
    pub fn open_request(&self, seed: u64) -> Result<Option<Request>> {
        if self.family.is_some() {
            return Ok(None);
        }
        let (Some(n), Some(k)) = (self.n, self.balance.set_size(self.k)?) else {
            return Err(Failure::usage(
                "name a family with -n N and -k K, or with --family DESCRIPTOR",
            ));
        };
        let missing = || {
            Failure::usage(
                "say how balanced it must be: --epsilon E, --delta D, --perfect or --exact; or ask for --covering or --separating A,B",
            )
        };
        let mut request = self
            .balance
            .claim()
            .ok_or_else(missing)?
            .request(n, k)
            .seed(seed);
        if let Some(colors) = self.colors {
            request = request.colors(colors);
        }
        if let Some(probability) = self.failure_probability {
            request = request.failure_probability(probability);
        }
        Ok(Some(request))
    }

    /// The family, with any tables built in `storage`.
    pub fn family<'a>(&self, seed: u64, storage: &'a mut Vec<u8>) -> Result<Family<'a>> {
        let Some(mut request) = self.open_request(seed)? else {
            let descriptor = self.family.as_deref().unwrap_or_default();
            *storage = zeroed(Family::storage_to_open(descriptor).map_err(refusal)?)?;
            return Family::open_in(descriptor, storage).map_err(refusal);
        };
        match (self.guarantee, self.construction) {
            (Some(Strength::Proven), Some(ConstructionName::Seeded)) => {
                return Err(Failure::usage(
                    "seeded is universal, not proven; drop --guarantee or --construction",
                ));
            }
            (_, Some(name)) => request = request.construction(name),
            (Some(Strength::Universal), None) => request = request.universal(),
            _ => {}
        }
        if let Some((field_bits, base_bits)) = self.expander {
            if !matches!(
                self.construction,
                Some(ConstructionName::Expander | ConstructionName::Ag09)
            ) {
                return Err(Failure::usage(
                    "--expander needs --construction expander or ag09",
                ));
            }
            request = request.expander(field_bits, base_bits);
        }
        *storage = zeroed(Family::storage_to_plan(&request).map_err(refusal)?)?;
        Family::plan_in(&request, storage).map_err(refusal)
    }
}

/// A buffer, or an error in place of an abort.
pub fn zeroed<T: Clone + Default>(length: usize) -> Result<Vec<T>> {
    let bytes = (length as u64).saturating_mul(size_of::<T>() as u64);
    let mut buffer = Vec::new();
    if bytes > evenhue_files::Bytes::default_limit().0 || buffer.try_reserve_exact(length).is_err()
    {
        return Err(Failure::failed(format!(
            "this needs {} MiB of memory, more than is free; try a smaller family",
            bytes >> 20
        )));
    }
    buffer.resize(length, T::default());
    Ok(buffer)
}

/// Values that make no sense are wrong usage; a sound request that cannot be met is a failure.
pub fn refusal(error: Error) -> Failure {
    match error {
        Error::NothingWalkable {
            universal_size: Some(_),
            ..
        } => Failure::failed(format!("{error}; try --guarantee universal")),
        Error::Unwalkable { .. } => {
            Failure::failed(format!("{error} (emit --members A..B, emit --sample N)"))
        }
        Error::NothingWalkable { .. }
        | Error::TooManyMembers { .. }
        | Error::TooLarge
        | Error::ShortStorage { .. } => Failure::failed(error),
        _ => Failure::usage(error),
    }
}
