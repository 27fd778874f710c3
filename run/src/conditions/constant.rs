//! Comparisons of an attribute's text with a constant. Numbers are compared exactly, as decimals.

use std::cmp::Ordering;

/// What tables write where they have no number.
const MISSING: [&str; 9] = ["na", "n/a", "#n/a", "nan", "<na>", "null", "none", "-", "."];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Operator {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Operator {
    /// Each spelling, with the longer ones first.
    pub const ALL: [(&str, Self); 7] = [
        ("<>", Self::Unequal),
        ("!=", Self::Unequal),
        ("<=", Self::AtMost),
        (">=", Self::AtLeast),
        ("<", Self::Less),
        (">", Self::Greater),
        ("=", Self::Equal),
    ];

    /// The operator that says the same with its sides exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::Greater => Self::Less,
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
            Self::Equal | Self::Unequal => self,
        }
    }

    pub fn holds(self, order: Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Constant {
    Number(Number),
    Text(String),
    Truth(bool),
}

impl Constant {
    /// How `value` compares with it; nothing if the value is missing. The error says what the value
    /// would have to be.
    pub fn order_of(&self, value: &str) -> Result<Option<Ordering>, &'static str> {
        let is = |words: &[&str]| words.iter().any(|word| value.eq_ignore_ascii_case(word));
        match self {
            Self::Text(text) => Ok(Some(value.cmp(text))),
            _ if is(&MISSING) => Ok(None),
            Self::Number(number) => Ok(Some(Number::parse(value).ok_or("a number")?.cmp(number))),
            Self::Truth(truth) if is(&["true", "1"]) => Ok(Some(true.cmp(truth))),
            Self::Truth(truth) if is(&["false", "0"]) => Ok(Some(false.cmp(truth))),
            Self::Truth(_) => Err("true or false"),
        }
    }
}

/// The number `sign` × 0.`digits` × 10^`exponent`. No zero starts or ends the digits.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Number {
    sign: i8,
    exponent: i64,
    digits: String,
}

impl Number {
    pub fn parse(text: &str) -> Option<Self> {
        let (sign, text) = match text.strip_prefix(['-', '\u{2212}']) {
            Some(rest) => (-1, rest),
            None => (1, text.strip_prefix('+').unwrap_or(text)),
        };
        if ["inf", "infinity"]
            .iter()
            .any(|it| text.eq_ignore_ascii_case(it))
        {
            return Some(Self {
                sign,
                exponent: i64::MAX,
                digits: String::new(),
            });
        }
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let (all, exponent) = ([whole, fraction].concat(), exponent.parse::<i32>().ok()?);
        if all.is_empty() || !all.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let digits = all.trim_start_matches('0');
        Some(match digits.trim_end_matches('0') {
            "" => Self::default(),
            significant => Self {
                sign,
                exponent: i64::from(exponent) + digits.len() as i64 - fraction.len() as i64,
                digits: significant.into(),
            },
        })
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        let sizes = (self.exponent, &self.digits).cmp(&(other.exponent, &other.digits));
        (self.sign.cmp(&other.sign)).then(if self.sign < 0 {
            sizes.reverse()
        } else {
            sizes
        })
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
