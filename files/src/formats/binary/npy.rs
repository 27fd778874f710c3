//! NumPy's `.npy`: a dictionary as Python prints it, and then the cells of one array.

use crate::error::{Error, Parsed, quoted};
use crate::formats::{sheet, table, transposed};
use crate::hint;
use crate::limits::ATTRIBUTES;
use crate::listing::Listing;
use crate::message;
use crate::options::ReadOptions;
use crate::syntax::literal::{Literals, Value};
use crate::syntax::sheet::Sheet;

pub const MAGIC: &[u8] = b"\x93NUMPY";

#[derive(Clone, Copy, PartialEq)]
pub enum Number {
    Whole(i128),
    Double(f64),
    Single(f32),
}

/// The type of an array's cells, or of one field of its records.
struct Field {
    name: String,
    /// NumPy's letter for it.
    kind: u8,
    is_big_endian: bool,
    bytes: std::ops::Range<usize>,
}

impl Field {
    /// `spelling` is such as `<i8` or `|S3`.
    fn new(name: String, spelling: &str, start: usize) -> Parsed<Self> {
        let count = spelling
            .get(2..)
            .and_then(|count| count.split('[').next()?.parse::<u16>().ok());
        let (order, kind, size) = match (spelling.as_bytes(), count.map(usize::from)) {
            ([_, b'O', ..], _) => {
                return Err(Error::new(
                    "the array holds Python objects as a pickle, which cannot be read; save it with a type of numbers or strings",
                ));
            }
            (
                &[order, kind @ (b'b' | b'i' | b'u' | b'M' | b'm'), ..],
                Some(size @ (1 | 2 | 4 | 8)),
            )
            | (&[order, kind @ b'f', ..], Some(size @ (4 | 8)))
            | (&[order, kind @ (b'S' | b'V'), ..], Some(size @ 1..)) => (order, kind, size),
            (&[order, b'U', ..], Some(length @ 1..)) => (order, b'U', 4 * length),
            _ => {
                return Err(Error::new(format!(
                    "the array's type {} cannot be read; save it as whole numbers, float32, float64 or strings",
                    quoted(spelling)
                )));
            }
        };
        Ok(Self {
            name,
            kind,
            is_big_endian: order == b'>',
            bytes: start..start + size,
        })
    }

    fn bits(&self, bytes: &[u8]) -> u64 {
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        match self.is_big_endian {
            true => bytes.iter().fold(0, append),
            false => bytes.iter().rev().fold(0, append),
        }
    }

    fn number(&self, record: &[u8]) -> Option<Number> {
        let bytes = &record[self.bytes.clone()];
        Some(match (self.kind, bytes.len()) {
            (b'S' | b'U' | b'V', _) => return None,
            (b'f', 4) => Number::Single(f32::from_bits(self.bits(bytes) as u32)),
            (b'f', _) => Number::Double(f64::from_bits(self.bits(bytes))),
            (b'b' | b'u', _) => Number::Whole(self.bits(bytes).into()),
            (_, size) => Number::Whole(
                (((self.bits(bytes) << (64 - 8 * size)) as i64) >> (64 - 8 * size)).into(),
            ),
        })
    }

    /// Text is padded with zeros.
    fn text(&self, record: &[u8]) -> String {
        let bytes = &record[self.bytes.clone()];
        let text: String = match self.kind {
            b'U' => (bytes.chunks(4))
                .map(|code| {
                    char::from_u32(self.bits(code) as u32).unwrap_or(char::REPLACEMENT_CHARACTER)
                })
                .collect(),
            b'V' => String::new(),
            _ => str::from_utf8(bytes).map_or_else(
                |_| bytes.iter().map(|&it| char::from(it)).collect(),
                String::from,
            ),
        };
        text.trim_end_matches('\0').into()
    }

    fn write(&self, record: &[u8], sheet: &mut Sheet) -> Parsed<()> {
        match self.number(record) {
            Some(Number::Whole(number)) => sheet.plain(itoa::Buffer::new().format(number)),
            Some(Number::Double(number)) => sheet.float(number, f64::MANTISSA_DIGITS),
            Some(Number::Single(number)) => sheet.float(number, f32::MANTISSA_DIGITS),
            None => sheet.quoted(&self.text(record)),
        }
    }
}

pub struct Array<'a> {
    pub shape: Vec<usize>,
    /// There is at least one. Only those of records have names.
    fields: Vec<Field>,
    is_by_columns: bool,
    record_size: usize,
    data: &'a [u8],
}

impl<'a> Array<'a> {
    pub fn parse(bytes: &'a [u8]) -> Parsed<Self> {
        let damaged = || Error::new("the NumPy array is damaged or cut short");
        let (header, data) = split_header(bytes).ok_or_else(damaged)?;
        let Ok(Value::Dictionary(entries)) = Literals::new((header, 1), ATTRIBUTES).value() else {
            return Err(damaged());
        };
        let entry = |name| {
            entries
                .iter()
                .find(|(key, _)| key.text() == name)
                .map(|(_, value)| value)
        };
        let (Some(types), Some(Value::List(sizes)), Some(order)) =
            (entry("descr"), entry("shape"), entry("fortran_order"))
        else {
            return Err(damaged());
        };
        // Python 2 wrote an L after a long number.
        let shape: Option<Vec<usize>> = sizes
            .iter()
            .map(|size| size.text().trim_end_matches('L').parse().ok())
            .collect();
        let (shape, fields) = (shape.ok_or_else(damaged)?, fields(types)?);
        let record_size = fields.last().ok_or_else(damaged)?.bytes.end;
        let length = shape
            .iter()
            .try_fold(record_size, |length, &size| length.checked_mul(size));
        let data = length
            .and_then(|length| data.split_at_checked(length))
            .ok_or_else(damaged)?;
        if data.1.starts_with(MAGIC) {
            return Err(Error::new(
                "a second array follows the first; keep one in a file",
            ));
        }
        Ok(Self {
            shape,
            fields,
            is_by_columns: order.text() == "True",
            record_size,
            data: data.0,
        })
    }

    pub fn len(&self) -> usize {
        self.data.len() / self.record_size
    }

    /// The cell at `index`, counted row by row.
    fn record(&self, index: usize) -> Option<&'a [u8]> {
        let (mut rest, mut stored) = (Some(index).filter(|&index| index < self.len())?, 0);
        for size in self.shape.iter().rev().filter(|_| self.is_by_columns) {
            (stored, rest) = (stored * size + rest % size, rest / size);
        }
        self.data.get((stored + rest) * self.record_size..)
    }

    pub fn number(&self, index: usize) -> Option<Number> {
        self.fields[0].number(self.record(index)?)
    }

    pub fn whole(&self, index: usize) -> Option<i128> {
        match self.number(index)? {
            Number::Whole(number) => Some(number),
            _ => None,
        }
    }

    pub fn text(&self) -> Option<String> {
        Some(self.fields[0].text(self.record(0)?))
    }
}

fn split_header(bytes: &[u8]) -> Option<(&str, &[u8])> {
    let (length, rest) = match bytes.strip_prefix(MAGIC)? {
        [1, _, low, high, rest @ ..] => (u16::from_le_bytes([*low, *high]).into(), rest),
        [2 | 3, _, rest @ ..] => rest
            .split_first_chunk()
            .map(|(length, rest)| (u32::from_le_bytes(*length), rest))?,
        _ => return None,
    };
    let (header, data) = rest.split_at_checked(length as usize)?;
    Some((str::from_utf8(header).ok()?, data))
}

fn fields(types: &Value) -> Parsed<Vec<Field>> {
    let Value::List(named) = types else {
        return Ok(vec![Field::new(String::new(), &types.text(), 0)?]);
    };
    let mut fields: Vec<Field> = Vec::new();
    for field in named {
        let start = fields.last().map_or(0, |last| last.bytes.end);
        fields.push(match field {
            Value::List(parts) if parts.len() == 2 => {
                Field::new(parts[0].text().into(), &parts[1].text(), start)?
            }
            _ => Field::new(String::new(), &field.text(), start)?,
        });
    }
    Ok(fields)
}

pub fn read(bytes: &[u8], options: &ReadOptions) -> Parsed<Listing> {
    let (array, mut cells) = (Array::parse(bytes)?, Sheet::new(options));
    let (rows, columns) = match (&array.shape[..], array.fields.len()) {
        (&[_, _], 1) | (&[0], _) if array.len() == 0 => (0, 0),
        (&[rows, columns], 1) => (rows, columns),
        (&[rows], 2..) => (rows, 1),
        _ => {
            let shape: String = format!("{:?}", array.shape).chars().take(80).collect();
            return Err(Error::new(format!(
                "the array has the shape {shape}; save a row for each edge, a row for each end, or an adjacency matrix"
            )));
        }
    };
    let is_transposed = is_transposed(&array, [rows, columns], options)?;
    let ([lines, length], steps) = match is_transposed {
        true => ([columns, rows], [1, columns]),
        false => ([rows, columns], [columns, 1]),
    };
    for line in 0..lines {
        for record in
            (0..length).filter_map(|place| array.record(line * steps[0] + place * steps[1]))
        {
            array
                .fields
                .iter()
                .try_for_each(|field| field.write(record, &mut cells))?;
        }
        cells.end_row()?;
    }
    if array.fields.len() > 1 {
        cells.set_header(
            &array
                .fields
                .iter()
                .map(|field| &field.name)
                .collect::<Vec<_>>(),
        )?;
    }
    if !is_transposed {
        return sheet::read(&cells, options);
    }
    let format = Some(table::EDGES.format);
    let mut listing = sheet::read(
        &cells,
        &ReadOptions {
            format,
            ..options.clone()
        },
    )?;
    listing.note_transposed();
    Ok(listing)
}

/// Whether the array is an `edge_index`. Its rows may be far too long to be those of a table.
fn is_transposed(
    array: &Array,
    [rows, columns]: [usize; 2],
    options: &ReadOptions,
) -> Parsed<bool> {
    let is_entry = |index| {
        matches!(
            array.number(index),
            Some(Number::Whole(0 | 1) | Number::Double(0.0 | 1.0) | Number::Single(0.0 | 1.0))
        )
    };
    match options.format.map(|format| format.name()) {
        Some("npy" | "npz") | None => {}
        name => return Ok(name == Some(transposed::READER.format.name())),
    }
    let may_be_vertex = |index| array.whole(index).is_some_and(|it| (0..=6).contains(&it));
    if [rows, columns] == [2, 3] && (0..6).all(may_be_vertex) && options.columns.is_none() {
        return Err(Error::new(message![
            "the array may be two edges with weights, or the tails and the heads of three; pass ",
            hint::INPUT_FORMAT.with("edges"),
            " or ",
            hint::INPUT_FORMAT.with("edge-index")
        ]));
    }
    Ok(matches!((rows, columns), (2, 4..) | (3, 8..)) && !(0..array.len()).all(is_entry))
}
