//! What is wrong with a feed, with its file and line.

use triprec_core::{Code, Error, Part};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum WarningKind {
    /// The row is left out.
    Row,
    /// A value that a trip can do without, such as a colour, is left out.
    Value,
    Encoding,
}

#[derive(Debug, Clone)]
pub struct Warning {
    pub kind: WarningKind,
    pub count: usize,
    /// Of the first case.
    pub file: String,
    pub line: u64,
    pub cause: String,
}

/// One warning for each kind in each table.
pub struct Report {
    pub feed: String,
    pub warnings: Vec<(&'static str, Warning)>,
}

impl Report {
    pub fn warn(
        &mut self,
        kind: WarningKind,
        table: &'static str,
        line: u64,
        cause: impl FnOnce() -> String,
    ) {
        match self.warnings.iter_mut().find(|own| (own.0, own.1.kind) == (table, kind)) {
            Some(known) => known.1.count += 1,
            None => self
                .warnings
                .push((table, Warning { kind, count: 1, file: self.file(table), line, cause: cause() })),
        }
    }

    pub fn skip(&mut self, table: &'static str, line: u64, cause: impl FnOnce() -> String) {
        self.warn(WarningKind::Row, table, line, cause);
    }

    fn file(&self, table: &str) -> String {
        if table.is_empty() { self.feed.clone() } else { format!("{}/{table}", self.feed) }
    }

    /// Without a line of its own, it points to the first row of the table that was skipped. An empty table is the feed.
    pub fn refusal(&self, code: Code, table: &str, line: Option<u64>, cause: &str) -> Error {
        let skipped = self
            .warnings
            .iter()
            .find(|own| line.is_none() && (own.0, own.1.kind) == (table, WarningKind::Row));
        let mut parts = vec![Part::File(self.file(table))];
        parts.extend(
            line.or(skipped.map(|own| own.1.line))
                .into_iter()
                .flat_map(|line| [", ".into(), Part::Line(line)]),
        );
        parts.push(match skipped {
            Some((_, first)) => format!(": {}; and in all, {cause}.", first.cause).into(),
            None => format!(": {cause}.").into(),
        });
        Error::from_parts(code, parts)
    }
}
