//! The steps that have no children, in C.

use core::fmt;

use crate::Property;
use crate::c_source::text::{Body, Defined, Text};
use crate::catalog::ARRAYS;
use crate::recipe::{Part, Step, antichain_weight, line_digits};

const DIGITS: &str = "    // Each member is one digit of x.
    uint32_t place = 1;
    for (; member > 0; member--)
        place *= $colorsU;
    for (uint32_t i = 0; i < count; i++)
        out[i] = ($color)((x + i) / place % $colorsU);
";

const INTERVALS: &str = "    // The member is a subset, which tells how far each cut lies past its earliest place.
    uint64_t rank = member;
    for (uint32_t color = $colorsU - 1, point = $nU - $k + color; color > 0; color--) {
        point = @_point(&rank, color, point);
        uint32_t cut = point - (color - 1) + $k / $colors * color + $prefix_level_least(color, $k % $colors);
        uint32_t before = cut > x ? $prefix_level_least(count, cut - x) : 0;
        $prefix_level_set(out + before, count - before, color);
        count = before;
    }
    $prefix_level_set(out, count, 0);
";

const SUM: &str = "    // The first elements take the member's digits, and the others their sum.
    uint32_t sum = 0;
    for (uint32_t place = 0; place < $k; place++, member /= $colorsU) {
        uint32_t digit = (uint32_t)(member % $colorsU);
        if (place == x)
            return digit;
        sum = sum < $colorsU - digit ? sum + digit : sum - ($colorsU - digit);
    }
    return sum;
";

const POLYNOMIALS: &str = "    // The member's digits are the coefficients, from the highest, which element $q takes itself.
    uint32_t value = 0;
    for (uint32_t left = x < $qU ? $k : 1; left > 0; left--, member /= $qU)
        value = @_field(value, x % $qU, (uint32_t)(member % $qU));
    return value % $colorsU;
";

const LINES: &str =
    "    // A member applies a line to one digit of x. An infinite digit takes the slope.
    uint32_t line = (uint32_t)(member / $qU), top = x / $eachU, place = 0, slope = 0;
    if (line > 0) {
        place = (line - 1) / ($qU - 1);
        slope = (line - 1) % ($qU - 1) + 1;
    }
    if (top >= $qU) {
        if (slope == 0 || top - $qU == place)
            return slope % $colorsU;
        x %= $eachU;
        place -= top - $qU < place;
    }
    for (; place > 0; place--)
        x /= $qU;
    return @_field(slope, x % $qU, (uint32_t)(member % $qU)) % $colorsU;
";

const FUSED: &str = "    $array_write(member, x, out, count, 0);
    for (uint32_t i = 0; i < count; i++)
        out[i] = ($color)(out[i] % $colorsU);
";

const ANTICHAIN: &str = "    // Element x is the subset of rank x, with a bit for each member.
    uint64_t rank = x, bits = 0;
    for (uint32_t size = $weight, point = $places; size > 0; size--) {
        point = @_point(&rank, size, point);
        bits |= (uint64_t)1 << point;
    }
    for (uint32_t i = 0; i < count; i++) {
        uint64_t lowest = bits & (0 - bits), carried = bits + lowest, moved = (bits ^ carried) >> 2;
        out[i] = ($color)(bits << $zeros >> member & 1);
        // The next rank is the next number with as many ones.
        for (; lowest > 1; lowest >>= 1)
            moved >>= 1;
        bits = carried | moved;
    }
";

const CHOICES: &str = "    // The member is the rank of the $chosen elements that get color $mark.
    uint64_t rank = member;
    $prefix_level_set(out, count, 1 - $mark);
    for (uint32_t size = $chosen, point = $nU; size > 0; size--) {
        point = @_point(&rank, size, point);
        if (point >= x && point - x < count)
            out[point - x] = $mark;
    }
";

impl<'a> Text<'a, '_> {
    pub(super) fn leaf(&mut self, part: &Part<'_>) -> Defined<'a> {
        let goal = part.goal;
        match (part.step, goal.property) {
            (Step::Modulo, _) => self.modulo(goal.colors),
            (Step::Digits, _) => self.step(part, Body::Run(DIGITS), &[]),
            (Step::Intervals, _) => {
                self.unranking()?;
                self.step(part, Body::Run(INTERVALS), &[])
            }
            (Step::Sum, _) => self.step(part, Body::Color(SUM), &[]),
            (Step::Polynomials { q }, _) => {
                self.small_field(q.into())?;
                self.step(part, Body::Color(POLYNOMIALS), &[("q", &q)])
            }
            (Step::Lines { q }, _) => {
                let each = u32::from(q).pow(line_digits(goal.n, q.into()) - 1);
                self.small_field(q.into())?;
                self.step(part, Body::Color(LINES), &[("q", &q), ("each", &each)])
            }
            (Step::Cover { entry }, _) => {
                let entry = ARRAYS.get(usize::from(entry)).ok_or(fmt::Error)?;
                let array = self.array(entry, goal.n)?;
                if goal.colors == entry.colors.into() {
                    return Ok(array);
                }
                self.step(part, Body::Run(FUSED), &[("array", &array)])
            }
            (Step::Antichain, _) => {
                let zeros = u32::from(goal.is_covering());
                let places = part.size as u32 - zeros;
                let weight = antichain_weight(places, goal.is_covering());
                self.unranking()?;
                self.step(
                    part,
                    Body::Run(ANTICHAIN),
                    &[("zeros", &zeros), ("places", &places), ("weight", &weight)],
                )
            }
            (Step::Choices, Property::Separating { a }) => {
                let chosen = a.min(goal.k - a);
                let mark = u32::from(chosen == a);
                self.unranking()?;
                self.step(
                    part,
                    Body::Run(CHOICES),
                    &[("chosen", &chosen), ("mark", &mark)],
                )
            }
            _ => Err(fmt::Error),
        }
    }
}
