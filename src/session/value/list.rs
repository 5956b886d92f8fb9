//! Lists, and the objects that read like lists.

use std::sync::Arc;

use super::Value;
use super::symbolic::{DEPTH, SIZE};
use crate::budget::{self, limits::Limit};
use crate::session::Outcome;

pub const LENGTH: Limit = Limit { what: "the length of a list", most: 5_000_000 };

pub struct List {
    items: Vec<Value>,
    depth: usize,
    /// The number of items at every depth, with those of a shared list counted each time.
    size: usize,
}

impl std::ops::Deref for List {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        &self.items
    }
}

impl Drop for List {
    fn drop(&mut self) {
        budget::deeper(|| self.items.clear());
    }
}

impl Value {
    pub fn list<T: Into<Value>>(items: impl IntoIterator<Item = T>) -> Outcome<Value> {
        let items: Vec<Value> = items.into_iter().map(Into::into).collect();
        let (mut depth, mut size) = (1, items.len());
        for item in &items {
            if let Value::List(inner) = item {
                (depth, size) = (depth.max(inner.depth + 1), size.saturating_add(inner.size));
            }
        }
        DEPTH.check(depth as f64).and(SIZE.check(size as f64))?;
        Ok(Value::List(Arc::new(List { items, depth, size })))
    }

    /// The number of items, if this reads like a list.
    pub fn length(&self) -> Outcome<Option<usize>> {
        match self {
            Value::List(list) => Ok(Some(list.len())),
            Value::Object(object) => object.length(),
            _ => Ok(None),
        }
    }

    /// The item at a position, from 0, that is below the [`length`](Self::length).
    pub fn item(&self, position: usize) -> Outcome<Value> {
        match self {
            Value::List(list) => Ok(list[position].clone()),
            Value::Object(object) => object.item(position),
            _ => Ok(Value::None),
        }
    }

    /// All items, if this reads like a list.
    pub fn items(&self) -> Outcome<Option<Vec<Value>>> {
        let Some(length) = self.length()? else { return Ok(None) };
        LENGTH.check(length as f64)?;
        let item =
            |position| budget::checkpoint().map_err(Into::into).and_then(|()| self.item(position));
        (0..length).map(item).collect::<Outcome<_>>().map(Some)
    }
}
