//! CADAdjacency: all pairs of adjacent cells whose dimensions differ by one, among given cells.

use super::{Cad, CellId};
use crate::budget::{self, Result, par_map};

/// Cells are handed to threads in runs of this many.
const RUN: usize = 512;
const ABSENT: u32 = u32::MAX;

/// A list of distinct cells that finds the place of each in constant time.
#[derive(Default, Clone)]
pub struct Numbering {
    cells: Vec<CellId>,
    /// For each stack, where its cells start in `places`.
    starts: Vec<u32>,
    places: Vec<u32>,
}

impl Numbering {
    pub fn new(cad: &Cad, cells: &[CellId]) -> Numbering {
        let mut numbering = Numbering::default();
        cells.iter().for_each(|&cell| numbering.insert(cad, cell));
        numbering
    }

    fn insert(&mut self, cad: &Cad, cell: CellId) {
        let stack = cell.stack as usize;
        if self.starts.len() <= stack {
            self.starts.resize(stack + 1, ABSENT);
        }
        if self.starts[stack] == ABSENT {
            self.starts[stack] = self.places.len() as u32;
            self.places.resize(self.places.len() + cad.stack_of(cell).size() as usize, ABSENT);
        }
        let place = &mut self.places[(self.starts[stack] + cell.position) as usize];
        if *place == ABSENT {
            *place = self.cells.len() as u32;
            self.cells.push(cell);
        }
    }

    pub fn cells(&self) -> &[CellId] {
        &self.cells
    }

    pub fn place(&self, cell: CellId) -> Option<usize> {
        let start = *self.starts.get(cell.stack as usize).filter(|&&start| start != ABSENT)?;
        Some(self.places[(start + cell.position) as usize])
            .filter(|&place| place != ABSENT)
            .map(|place| place as usize)
    }
}

/// The faces of each of some cells, among those cells.
pub struct Adjacency {
    pub numbering: Numbering,
    /// Where each cell's faces end in `faces`.
    ends: Vec<u32>,
    faces: Vec<u32>,
}

impl Adjacency {
    pub fn cells(&self) -> &[CellId] {
        self.numbering.cells()
    }

    /// The number of pairs.
    pub fn count(&self) -> usize {
        self.faces.len()
    }

    /// The places of the faces of the cell at `place`, in increasing order.
    pub fn faces(&self, place: usize) -> &[u32] {
        let start = place.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.faces[start as usize..self.ends[place] as usize]
    }

    /// Each pair as places in [`cells`](Self::cells), the face second.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.ends.len())
            .flat_map(|cell| self.faces(cell).iter().map(move |&face| (cell, face as usize)))
    }
}

impl Cad {
    /// Runs `visit` on runs of cells in parallel, as a phase of the search for faces.
    fn in_runs<T: Send>(
        &self,
        cells: &[CellId],
        visit: impl Fn(&[CellId]) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let runs: Vec<&[CellId]> = cells.chunks(RUN.min(cells.len() / 64).max(16)).collect();
        if runs.len() > 4 {
            budget::phase(|| "finding adjacencies".into(), runs.len());
        }
        par_map(&runs, |run| {
            budget::checkpoint().and_then(|()| visit(run)).inspect(|_| budget::step())
        })
    }

    /// The adjacent pairs among cells of one level.
    pub fn adjacency(&self, cells: &[CellId]) -> Result<Adjacency> {
        self.adjacency_within(Numbering::new(self, cells))
    }

    fn adjacency_within(&self, numbering: Numbering) -> Result<Adjacency> {
        let runs = self.in_runs(numbering.cells(), |run| {
            let (mut ends, mut faces) =
                (Vec::with_capacity(run.len()), Vec::with_capacity(4 * run.len()));
            for &cell in run {
                let start = faces.len();
                self.each_face(cell, &mut |face| {
                    faces.extend(numbering.place(face).map(|place| place as u32))
                })?;
                faces[start..].sort_unstable();
                ends.push(faces.len() as u32);
            }
            Ok((ends, faces))
        })?;
        let mut ends = Vec::with_capacity(numbering.cells().len());
        let mut faces = Vec::with_capacity(runs.iter().map(|run| run.1.len()).sum());
        for (run_ends, run_faces) in runs {
            ends.extend(run_ends.iter().map(|end| end + faces.len() as u32));
            faces.extend(run_faces);
        }
        Ok(Adjacency { numbering, ends, faces })
    }

    fn closed_numbering(&self, cells: &[CellId]) -> Result<Numbering> {
        let (mut numbering, mut done) = (Numbering::new(self, cells), 0);
        while done < numbering.cells().len() {
            let outside = self.in_runs(&numbering.cells()[done..], |run| {
                let mut outside = Vec::new();
                let mut keep =
                    |face| outside.extend(numbering.place(face).is_none().then_some(face));
                run.iter().try_for_each(|&cell| self.each_face(cell, &mut keep))?;
                Ok(outside)
            })?;
            done = numbering.cells().len();
            outside.into_iter().flatten().for_each(|face| numbering.insert(self, face));
        }
        Ok(numbering)
    }

    /// Distinct cells of one level, followed by the other cells in their closure.
    pub fn closure(&self, cells: &[CellId]) -> Result<Vec<CellId>> {
        Ok(self.closed_numbering(cells)?.cells)
    }

    /// The adjacent pairs in the [`closure`](Self::closure) of some cells. No other stack is lifted.
    pub fn closed_adjacency(&self, cells: &[CellId]) -> Result<Adjacency> {
        self.adjacency_within(self.closed_numbering(cells)?)
    }
}
