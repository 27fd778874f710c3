//! Vertex names stay text wherever they are printed: none can move a cursor, close a string or
//! start a formula.

use std::borrow::Cow;

/// Control characters, and those that reorder or break the text around them.
fn is_unsafe(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn printable(name: &str) -> String {
    let spelled = |character: char| {
        if is_unsafe(character) {
            character.escape_default().to_string()
        } else {
            character.into()
        }
    };
    name.chars().map(spelled).collect()
}

/// A name among others on a line, in quotes if it needs them.
pub fn terminal(name: &str) -> Cow<'_, str> {
    if name.contains(|character: char| {
        is_unsafe(character) || character.is_whitespace() || character == '"'
    }) {
        format!(
            "\"{}\"",
            printable(&name.replace('\\', "\\\\").replace('"', "\\\""))
        )
        .into()
    } else {
        name.into()
    }
}

/// A name in a table with commas: as with tabs, and in quotes if it needs them.
pub fn csv(name: &str) -> String {
    let cell = tsv(name).into_owned();
    if cell.contains([',', ';', '"', '#', '%']) {
        format!("\"{}\"", cell.replace('"', "\"\""))
    } else {
        cell
    }
}

/// A name among others, with tabs between them.
pub fn between_tabs(name: &str) -> Cow<'_, str> {
    if name.contains(|character| is_unsafe(character) || character == '\\') {
        printable(&name.replace('\\', "\\\\")).into()
    } else {
        name.into()
    }
}

/// A name in a table with tabs. One that a spreadsheet would change gets an apostrophe in front.
pub fn tsv(name: &str) -> Cow<'_, str> {
    let cell = between_tabs(name);
    if is_changed_by_spreadsheets(cell.trim()) {
        format!("'{cell}").into()
    } else {
        cell
    }
}

/// Whether the cell could be read as a formula, a quotation, a truth value, or a number, date or
/// time that is then shown in another way, as are 007, 1E5, 3-4 and SEPT2.
fn is_changed_by_spreadsheets(cell: &str) -> bool {
    const MONTHS: &str =
        "january february march april may june july august september october november december";
    /// An exponent, a time of day, or the letters in a timestamp.
    const MARKS: [&str; 7] = ["e", "a", "am", "p", "pm", "t", "z"];
    /// A longer number is shown, and saved, with an exponent.
    const MOST_DIGITS: usize = 11;

    let is_plain = |number: i64| number.to_string() == cell && cell.len() <= MOST_DIGITS;
    if cell.parse().is_ok_and(is_plain) {
        return false;
    }
    let cell = cell.to_lowercase();
    let fits_a_number = |word: &str| {
        let is_month = word.len() >= 3 && MONTHS.split(' ').any(|month| month.starts_with(word));
        word.is_empty() || is_month || (MARKS.contains(&word) && !cell.starts_with(word))
    };
    let mut words = cell.split(|character: char| !character.is_alphabetic());
    cell.starts_with(['=', '+', '-', '@', '"', '\'', '#'])
        || ["true", "false"].contains(&&*cell)
        || (cell.contains(char::is_numeric) && words.all(fits_a_number))
}

/// A label in quotes. Graphviz gives backslashes and ampersands a meaning there.
pub fn graphviz(name: &str) -> String {
    format!(
        "\"{}\"",
        printable(name)
            .replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_guards_just_the_names_that_a_spreadsheet_changes() {
        let changed = "=A1 +x -x @a \"q 'a #N/A TRUE 007 1.50 1,5 1E5 2310009E13 123456789012 3-4 1/2 \
            SEPT2 March1 1-Dec 12:30 3pm 5% $4 (7) 2020-01-02T03:04Z";
        for name in changed.split(' ') {
            assert_eq!(tsv(name), format!("'{name}"));
        }
        for name in "0 33 -1 12345678901 TP53 A1 E2 7SK YAL001C May José a-b".split(' ') {
            assert_eq!(tsv(name), name);
        }
        assert_eq!(tsv(" =1"), "' =1");
        assert_eq!(tsv("a\tb\n\\t"), r"a\tb\n\\t");
    }

    #[test]
    fn different_names_stay_different_in_csv() {
        let names = [
            "=1", "'=1", "''=1", "\t", "\\t", "7", "007", "'007", " =1", "a,b", "\"a,b\"",
        ];
        let cells: std::collections::HashSet<_> = names.map(csv).into();
        assert_eq!(cells.len(), names.len());
        assert_eq!(
            [csv("'=1"), csv("\\t"), csv("SEPT2")],
            ["''=1", r"\\t", "'SEPT2"]
        );
    }

    #[test]
    fn names_stay_text() {
        assert_eq!(terminal("José"), "José");
        assert_eq!(
            terminal("a \u{1b}[2J\"\u{202e}"),
            r#""a \u{1b}[2J\"\u{202e}""#
        );
        assert_eq!(
            [csv("-1"), csv("=A1"), csv("a,\"b\"\n")],
            ["-1", "'=A1", r#""a,""b""\n""#]
        );
        assert_eq!(graphviz("\"]; \\N&lt;"), r#""\"]; \\N&amp;lt;""#);
    }
}
