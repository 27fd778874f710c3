//! A Reed–Solomon code in front of another level, in C.

use core::fmt;

use super::text::{Body, Defined, Level, Text, integer_for};
use crate::arithmetic::field::Field;
use crate::parts::ReedSolomon;

const CODE: &str = "\
// The polynomial of x's digits in base $q, at a point. The point $q is infinity.
$function uint32_t @_code(uint32_t point, uint32_t x) {
    uint32_t value = 0;
    if (point == $qU)
        return x / $topU;
    for (uint32_t power = 1; x; x /= $qU) {
        value = @_field(x % $qU, power, value);
        power = @_field(power, point, 0);
    }
    return value;
}

// Writes `count` of the $q * place colors before `out`, with `shift` added to their top digit.
$function void @_shift($color *out, uint32_t count, uint32_t place, uint32_t shift) {
    const $color *before = out - $qU * place;
";

const PRIME_SHIFT: &str = "    const $color *from = before + shift * place, *end = out;
    for ($color *last = out + count; out != last; out++) {
        *out = *from;
        if (++from == end)
            from = before;
    }
}

";

const BINARY_SHIFT: &str = "    for (uint32_t i = 0; i < count; i++)
        out[i] = before[i ^ shift * place];
}

";

const PRIME_POWER_SHIFT: &str = "    for (uint32_t digit = 0; count > 0; digit++) {
        const $color *from = before + @_digits(digit, 1, shift) * place;
        uint32_t length = place < count ? place : count;
        count -= length;
        for ($color *last = out + length; out != last; out++)
            *out = *from++;
    }
}

";

const COLOR: &str = "    return $inner_color(($innerindex)(member % $restU), @_code((uint32_t)(member / $restU), x));
";

const WRITE: &str = "    uint32_t point = (uint32_t)(member / $restU), done = 0, place = 1, length;
    // A block is $q elements that differ only in their last digit. Up to the end of a whole block,
    // the inner level colors each run of values that count up or, at infinity, stay the same.
    for (; done < count && (point == $qU || done < $qU || (x + done) % $qU != 0); done += length) {
        uint32_t value = @_code(point, x + done), digit = (x + done) % $qU;
        length = point == $qU ? $topU - (x + done) % $topU : $run;
        if (length > count - done)
            length = count - done;
        $inner_write(($innerindex)(member % $restU), value, out + done, point == $qU ? 1 : length, follows);
        for (uint32_t i = 1; point == $qU && i < length; i++)
            out[done + i] = out[done];
    }
    // Values are linear in the digits, so each later span is the one before with a digit shifted.
    for (uint32_t span = (x + done) / $qU; done < count; done += length, span++) {
        uint32_t shift = point;
        for (; span % $qU == 0 && done / $qU / $qU >= place; span /= $qU)
            place *= $qU;
        if (span % $pU == 0)
            shift = @_field(@_field(@_code(point, span - 1), $pU - 1, @_code(point, span)), point, 0);
        length = $qU * place < count - done ? $qU * place : count - done;
        @_shift(out + done, length, place, shift);
    }
";

impl<'a> Text<'a, '_> {
    /// Each of so many points of the code on n elements, followed by every member of `inner`.
    pub(super) fn code(
        &mut self,
        field: &Field,
        n: u32,
        points: u64,
        inner: Level<'_>,
    ) -> Defined<'a> {
        let (q, p) = (field.order.get(), field.characteristic().get());
        let top = q.pow(ReedSolomon::degree(n, q));
        let run: &dyn fmt::Display = if field.is_prime() {
            &format_args!("{q}U - (value > digit ? value : digit)")
        } else {
            &format_args!("value == digit ? {q}U - digit : 1")
        };
        let values: [(&str, &dyn fmt::Display); _] = [
            ("q", &q),
            ("p", &p),
            ("top", &top),
            ("run", run),
            ("inner", &inner),
            ("innerindex", &integer_for(inner.size)),
            ("rest", &inner.size),
        ];
        self.field(field)?;
        self.write(CODE, &values)?;
        let shift = match p {
            _ if field.is_prime() => PRIME_SHIFT,
            2 => BINARY_SHIFT,
            _ => PRIME_POWER_SHIFT,
        };
        self.write(shift, &values)?;
        let size = points.checked_mul(inner.size).ok_or(fmt::Error)?;
        self.define(size, None, Body::Both(COLOR, WRITE), &values)
    }
}
