//! The adjacent pairs of a decomposition as a value.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use serde_json::{Value as Json, json};

use super::{Decomposition, Object, Printer, Sheet, Value};
use crate::cad::Adjacency;
use crate::session::suggest::counted;
use crate::session::{Line, Outcome, Style, Table};

/// Reads like a list of `[cell, face]`.
pub struct Pairs {
    pub of: Decomposition,
    pub adjacency: Arc<Adjacency>,
    /// For indexing, which few uses need.
    listed: OnceLock<Vec<(usize, usize)>>,
}

impl Pairs {
    pub fn new(of: Decomposition, all: bool) -> Outcome<Pairs> {
        Ok(Pairs { adjacency: of.region.adjacency(all)?.clone(), of, listed: OnceLock::new() })
    }
}

impl Object for Pairs {
    fn kind(&self) -> &'static str {
        "adjacency"
    }

    fn inline(&self, _: &Printer) -> Outcome<String> {
        Ok(format!("<{}>", counted(self.adjacency.count(), "adjacent pair")))
    }

    fn sheet(&self, _: &Printer, rows: Range<usize>) -> Outcome<Option<Sheet>> {
        let (cells, cad) = (self.adjacency.cells(), self.of.cad());
        let row = |(cell, face): (usize, usize)| {
            crate::budget::checkpoint()?;
            let dimensions =
                format!("{} → {}", cad.dimension(cells[cell]), cad.dimension(cells[face]));
            Ok([self.of.label(cells[cell]), self.of.label(cells[face]), dimensions]
                .iter()
                .map(|text| Line::code(text))
                .collect())
        };
        let kept = self.adjacency.pairs().take(rows.end).skip(rows.start).map(row);
        let table = Table::new(["cell", "face", "dimensions"], kept.collect::<Outcome<_>>()?);
        let total = self.adjacency.count();
        let title =
            format!("{} among {}", counted(total, "adjacent pair"), counted(cells.len(), "cell"));
        Ok(Some(Sheet {
            title: vec![Line::styled(Style::Comment, title).into()],
            table,
            total: Some(total),
        }))
    }

    fn json(&self, _: &Printer) -> Outcome<Option<Json>> {
        let index = |place: usize| self.of.cad().index(self.adjacency.cells()[place]);
        let pairs = self.adjacency.pairs().map(|(cell, face)| json!([index(cell), index(face)]));
        Ok(Some(json!({"pairs": pairs.collect::<Json>()})))
    }

    fn length(&self) -> Outcome<Option<usize>> {
        Ok(Some(self.adjacency.count()))
    }

    fn item(&self, position: usize) -> Outcome<Value> {
        let (cell, face) = self.listed.get_or_init(|| self.adjacency.pairs().collect())[position];
        Value::list([cell, face].map(|place| self.of.cell(self.adjacency.cells()[place])))
    }
}
