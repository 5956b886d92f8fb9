//! The cells of a region's closure by their places, with faces and cofaces.

use crate::budget::Result;
use crate::cad::{Adjacency, Cad, CellId, Region};
use crate::poly::Polynomial;

pub struct Closure<'a> {
    pub region: &'a Region,
    pub cad: &'a Cad,
    adjacency: &'a Adjacency,
    /// Each cell's projections, from level 1 up to itself.
    pub chains: Vec<Vec<CellId>>,
    pub cofaces: Vec<Vec<usize>>,
}

impl<'a> Closure<'a> {
    pub fn of(region: &'a Region) -> Result<Closure<'a>> {
        let (cad, adjacency) = (&**region.cad(), &**region.closed_adjacency()?);
        let mut cofaces = vec![Vec::new(); adjacency.cells().len()];
        adjacency.pairs().for_each(|(cell, face)| cofaces[face].push(cell));
        let chains = adjacency.cells().iter().map(|&cell| cad.chain(cell)).collect();
        Ok(Closure { region, cad, adjacency, chains, cofaces })
    }

    pub fn places(&self) -> std::ops::Range<usize> {
        0..self.chains.len()
    }

    pub fn cell(&self, place: usize) -> CellId {
        self.adjacency.cells()[place]
    }

    pub fn dimension(&self, place: usize) -> usize {
        self.cad.dimension(self.cell(place))
    }

    pub fn of_dimension(&self, dimension: usize) -> impl Iterator<Item = usize> {
        self.places().filter(move |&place| self.dimension(place) == dimension)
    }

    pub fn faces(&self, place: usize) -> impl Iterator<Item = usize> {
        self.adjacency.faces(place).iter().map(|&face| face as usize)
    }

    /// The levels, from 0, at which a cell is a sector: the coordinates that parametrise it.
    pub fn free_levels(&self, place: usize) -> impl Iterator<Item = usize> {
        self.chains[place].iter().enumerate().filter(|(_, c)| !c.is_section()).map(|(k, _)| k)
    }

    /// The faces of a cell over the lower (0) or upper (1) bound of its sector at a level.
    pub fn faces_at(&self, place: usize, level: usize, side: usize) -> impl Iterator<Item = usize> {
        let bound = self.cad.bounds(self.chains[place][level])[side];
        self.faces(place).filter(move |&face| Some(self.chains[face][level]) == bound)
    }

    /// Whether a face, oriented by its parameters, has the orientation that the cell gives it.
    pub fn agrees(&self, place: usize, face: usize) -> bool {
        let pairs = self.chains[place].iter().zip(&self.chains[face]);
        let mut odd = false;
        for (own, other) in pairs {
            if own != other {
                return (other.entry() > own.entry()) != odd;
            }
            odd ^= !own.is_section();
        }
        true
    }

    /// The polynomial of a cell's last section, which vanishes on the cell.
    pub fn carrier(&self, place: usize) -> Option<Polynomial> {
        let section = self.chains[place].iter().rfind(|cell| cell.is_section())?;
        Some(self.cad.root_function(*section).polynomial)
    }

    /// Marks also the faces of the marked cells, and theirs.
    pub fn close(&self, mut marked: Vec<bool>) -> Vec<bool> {
        for place in (1..=3).rev().flat_map(|dimension| self.of_dimension(dimension)) {
            if marked[place] {
                self.faces(place).for_each(|face| marked[face] = true);
            }
        }
        marked
    }

    /// An unbounded cell lacks a bound, or a limit over some face of its base.
    pub fn is_bounded(&self) -> Result<bool> {
        for place in self.places() {
            let (cell, faces) = (self.cell(place), self.faces(place).count());
            let has_bounds = |level| !self.cad.bounds(self.chains[place][level]).contains(&None);
            if !self.free_levels(place).all(has_bounds)
                || self.dimension(place) == 1 && faces < 2
                || cell.is_section() && faces < self.cad.faces(self.cad.base(cell))?.len()
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A label for each marked cell, which is the same within each component of their union.
    pub fn components(&self, marked: &[bool]) -> Vec<usize> {
        let mut leaders: Vec<usize> = self.places().collect();
        for place in self.places().filter(|&place| marked[place]) {
            let mut pending: Vec<usize> = self.faces(place).collect();
            while let Some(face) = pending.pop() {
                if marked[face] {
                    let (a, b) = (leader(&mut leaders, place), leader(&mut leaders, face));
                    leaders[a.max(b)] = a.min(b);
                } else {
                    pending.extend(self.faces(face));
                }
            }
        }
        self.places().map(|place| leader(&mut leaders, place)).collect()
    }
}

fn leader(leaders: &mut [usize], mut place: usize) -> usize {
    while leaders[place] != place {
        leaders[place] = leaders[leaders[place]];
        place = leaders[place];
    }
    place
}
