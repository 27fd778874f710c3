//! Vertex names stay text wherever they are printed: none can move a cursor, close a string or
//! start a formula.

use std::borrow::Cow;

use evenhue_files::Decimal;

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

/// An apostrophe keeps a spreadsheet from running a name as a formula.
pub fn csv(name: &str) -> String {
    let guard = if name.starts_with(['=', '+', '-', '@']) && Decimal::parse(name).is_none() {
        "'"
    } else {
        ""
    };
    let cell = format!("{guard}{}", printable(name));
    if cell.contains([',', ';', '"', '#', '%']) {
        format!("\"{}\"", cell.replace('"', "\"\""))
    } else {
        cell
    }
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
