//! What a reader assumed or left unused.

use crate::hint::Message;

#[derive(Clone, Debug, Default)]
pub struct Notes(pub Vec<Message>);

impl Notes {
    pub fn push(&mut self, note: impl Into<Message>) {
        self.0.push(note.into());
    }

    pub fn extend(&mut self, notes: impl IntoIterator<Item: Into<Message>>) {
        self.0.extend(notes.into_iter().map(Into::into));
    }
}
