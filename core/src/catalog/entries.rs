use super::Entry;

pub(crate) static ENTRIES: [Entry<'static>; 0] = [];
