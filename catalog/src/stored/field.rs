//! The integers modulo a prime, by tables of powers and logarithms.

pub struct PrimeField {
    pub q: usize,
    /// The powers of the least generator, up to exponent q − 2.
    pub powers: Vec<usize>,
    /// The exponent of each nonzero residue; 0 for 0.
    pub logarithms: Vec<usize>,
}

impl PrimeField {
    /// `None` unless q is an odd prime below 2^16 − 1.
    pub fn new(q: usize) -> Option<Self> {
        if !(3..0xffff).contains(&q) || (2..=q.isqrt()).any(|factor| q.is_multiple_of(factor)) {
            return None;
        }
        let powers_of = |g: usize| {
            let next = |&y: &usize| Some(y * g % q).filter(|&y| y != 1);
            std::iter::successors(Some(1), next).collect::<Vec<usize>>()
        };
        let powers = (2..q).map(powers_of).find(|all| all.len() == q - 1)?;
        let mut logarithms = vec![0; q];
        for (exponent, &y) in powers.iter().enumerate() {
            logarithms[y] = exponent;
        }
        Some(Self {
            q,
            powers,
            logarithms,
        })
    }

    pub fn generator(&self) -> usize {
        self.powers[1]
    }

    /// a / b, for b other than 0.
    pub fn divide(&self, a: usize, b: usize) -> usize {
        a * self.powers[(self.q - 1 - self.logarithms[b]) % (self.q - 1)] % self.q
    }
}
