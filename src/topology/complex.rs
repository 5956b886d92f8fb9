//! The face poset of a set's closure, and the questions that are searches in it.

use smallvec::SmallVec;

use super::homology::Poset;
use crate::budget::{self, Result};
use crate::cad::{Adjacency, CellId, Region};

/// How much around a set a question needs.
#[derive(Clone, Copy)]
pub(super) enum Extent {
    /// The closure within some open set around it: enough for the set's own topology and interior.
    Hull,
    Closure,
}

impl Extent {
    pub fn adjacency(self, region: &Region) -> Result<&Adjacency> {
        Ok(match self {
            Extent::Hull => region.hull_adjacency()?,
            Extent::Closure => region.closed_adjacency()?,
        })
    }
}

/// The cells of a set, followed by the other cells of its extent.
pub(super) struct Complex<'a> {
    pub region: &'a Region,
    adjacency: &'a Adjacency,
    /// The number of cells in the set.
    inside: usize,
    /// The places of the cells of each dimension.
    layers: Vec<Vec<u32>>,
}

impl Poset for Complex<'_> {
    fn layers(&self) -> &[Vec<u32>] {
        &self.layers
    }

    fn faces(&self, place: usize) -> &[u32] {
        self.adjacency.faces(place)
    }

    fn is_inside(&self, place: usize) -> bool {
        Complex::is_inside(self, place)
    }
}

/// The representative of a class in a union–find forest.
fn find(parents: &mut [u32], mut place: u32) -> u32 {
    while parents[place as usize] != place {
        parents[place as usize] = parents[parents[place as usize] as usize];
        place = parents[place as usize];
    }
    place
}

impl<'a> Complex<'a> {
    pub fn of(region: &'a Region, extent: Extent) -> Result<Complex<'a>> {
        let adjacency = extent.adjacency(region)?;
        let mut layers = vec![Vec::new(); region.level() + 1];
        for (&cell, place) in adjacency.cells().iter().zip(0..) {
            layers[region.cad().dimension(cell)].push(place);
        }
        Ok(Complex { region, adjacency, inside: region.cells()?.len(), layers })
    }

    pub fn len(&self) -> usize {
        self.adjacency.cells().len()
    }

    pub fn is_inside(&self, place: usize) -> bool {
        place < self.inside
    }

    pub fn cell(&self, place: usize) -> CellId {
        self.adjacency.cells()[place]
    }

    pub fn place(&self, cell: CellId) -> Option<usize> {
        self.adjacency.numbering.place(cell)
    }

    pub fn region_of(&self, places: impl Iterator<Item = usize>) -> Region {
        Region::of_cells(
            self.region.cad(),
            self.region.frame().clone(),
            places.map(|place| self.cell(place)).collect(),
        )
    }

    /// For each cell of the set, the first cell of its component. Two cells of the set are joined
    /// when one is in the other's closure, even if the cells between them are outside.
    fn component_labels(&self) -> Result<Vec<u32>> {
        let mut parents: Vec<u32> = (0..self.inside as u32).collect();
        // For each cell outside the set, a cell from each class that its closure meets.
        let mut touched: Vec<SmallVec<[u32; 2]>> = vec![SmallVec::new(); self.len() - self.inside];
        for &place in self.layers.iter().flatten() {
            if place % 1024 == 0 {
                budget::checkpoint()?;
            }
            let mut classes: SmallVec<[u32; 16]> = SmallVec::new();
            for face in self.faces(place as usize) {
                let through =
                    (*face as usize).checked_sub(self.inside).map(|outside| &touched[outside][..]);
                classes.extend(
                    through
                        .unwrap_or(std::slice::from_ref(face))
                        .iter()
                        .map(|&cell| find(&mut parents, cell)),
                );
            }
            match (place as usize).checked_sub(self.inside) {
                Some(outside) => {
                    classes.sort_unstable();
                    classes.dedup();
                    touched[outside] = classes[..].into();
                }
                None => {
                    let first = classes.iter().fold(place, |first, &class| first.min(class));
                    classes
                        .into_iter()
                        .chain([place])
                        .for_each(|class| parents[class as usize] = first);
                }
            }
        }
        Ok((0..self.inside as u32).map(|place| find(&mut parents, place)).collect())
    }

    /// The components, in the order of the user's coordinates of their first samples.
    pub fn components(&self) -> Result<Vec<Region>> {
        let labels = self.component_labels()?;
        let mut places: Vec<usize> = (0..self.inside).collect();
        places.sort_by_key(|&place| labels[place]);
        let mut components = Vec::new();
        for members in places.chunk_by(|&a, &b| labels[a] == labels[b]) {
            if members.len() == self.inside {
                return Ok(vec![self.region.clone()]);
            }
            let sample = self.region.sample(self.cell(members[0]))?;
            let key = sample
                .variables()
                .iter()
                .map(|v| sample.root(v)?.approximate())
                .collect::<Result<Vec<f64>>>()?;
            components.push((
                key,
                self.region
                    .subset(&members.iter().map(|&place| self.cell(place)).collect::<Vec<_>>()),
            ));
        }
        components.sort_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(std::cmp::Ordering::Equal));
        Ok(components.into_iter().map(|(_, region)| region).collect())
    }

    /// Which cells lie on the set's boundary in the user's whole space.
    ///
    /// Those are the closure of: the cells outside the set, those of lower dimension that are
    /// nobody's face, and the walls with the set on one side only. For near any other point the set
    /// is closed and has cells of full dimension, and no wall parts those from any others.
    pub fn boundary(&self) -> Vec<bool> {
        if !self.region.frame().is_onto() {
            return vec![true; self.len()];
        }
        let mut cofaces = vec![0u32; self.len()];
        self.adjacency.pairs().for_each(|(_, face)| cofaces[face] += 1);
        let mut boundary = vec![false; self.len()];
        for (codimension, layer) in self.layers.iter().rev().enumerate() {
            for place in layer.iter().map(|&place| place as usize) {
                let needed = [0, 2].get(codimension).unwrap_or(&1);
                if boundary[place] || !self.is_inside(place) || cofaces[place] < *needed {
                    boundary[place] = true;
                    self.faces(place).iter().for_each(|&face| boundary[face as usize] = true);
                }
            }
        }
        boundary
    }

    /// A set is unbounded exactly if, at some level, its closure projects to a sector without a
    /// bound or to a section that runs to infinity over a face of its base.
    pub fn is_bounded(&self) -> Result<bool> {
        let cad = self.region.cad();
        let mut cells = self.adjacency.cells().to_vec();
        for _ in 0..self.region.level() {
            for &cell in &cells {
                budget::checkpoint()?;
                let escapes = match cell.is_section() {
                    true => cad.faces(cell)?.len() < cad.faces(cad.base(cell))?.len(),
                    false => cad.bounds(cell).contains(&None),
                };
                if escapes {
                    return Ok(false);
                }
            }
            cells.iter_mut().for_each(|cell| *cell = cad.base(*cell));
            cells.dedup();
        }
        Ok(true)
    }
}
