//! The width and the confidence that were asked for, and their defaults.

use evenhue::Guarantee;

use crate::Error;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Accuracy {
    pub(crate) epsilon: Option<f64>,
    pub(crate) confidence: Option<f64>,
}

impl Accuracy {
    pub(crate) fn epsilon_for(self, guarantee: Guarantee) -> f64 {
        self.epsilon.unwrap_or(match guarantee {
            Guarantee::Sampled => 0.05,
            _ => 0.25,
        })
    }

    pub(crate) fn confidence_for(self, guarantee: Guarantee) -> f64 {
        self.confidence.unwrap_or(match guarantee {
            Guarantee::Sampled => 0.99,
            _ => 1.0 - 1e-9,
        })
    }

    pub(crate) fn check(self) -> Result<(), Error> {
        if let Some(epsilon) = self.epsilon.filter(|&e| !(e > 0.0 && e <= 1.0)) {
            return Err(evenhue::Error::Epsilon { epsilon }.into());
        }
        let wrong = self.confidence.filter(|&c| !(c > 0.0 && c < 1.0));
        wrong.map_or(Ok(()), |confidence| Err(Error::Confidence { confidence }))
    }
}
