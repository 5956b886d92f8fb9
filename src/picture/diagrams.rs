//! Figures of things that are not sets: isolating discs, and the graph of adjacencies.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use rug::Rational;

use super::colour::Colour;
use super::figure::{Dash, Figure, Glyph, Key, Label, Need, Style};
use super::geometry::{Bounds, Position};
use super::window::{Range, Window};
use super::{Look, Picture};
use crate::ball::{Disc, RootIsolation};
use crate::budget::Result;
use crate::cad::{Adjacency, Cad};

/// A disc whose radius is below this share of the window is enlarged.
const VISIBLE: f64 = 0.012;
const ENLARGED: Style = Style::Dot { radius: 4.5, glyph: Glyph::Hollow };

/// A circle, flattened against the window where it leaves it.
fn circle(window: &Window, centre: Position, radius: f64) -> Vec<Position> {
    let within = |axis: usize, value: f64| value.clamp(window.ends[axis][0], window.ends[axis][1]);
    let point = |step: i32| {
        let (sine, cosine) = (TAU * f64::from(step) / 120.0).sin_cos();
        [within(0, centre[0] + radius * cosine), within(1, centre[1] + radius * sine), 0.0]
    };
    (0..=120).map(point).collect()
}

/// The discs in the complex plane, within the ranges that are `given` for its two axes.
pub fn discs(isolation: &RootIsolation, given: &[Option<Range>], look: &Look) -> Result<Picture> {
    let place = |disc: &Disc| ([disc.re.to_f64(), disc.im.to_f64(), 0.0], disc.radius.to_f64());
    let corners = isolation.discs.iter().flat_map(|(disc, _)| {
        let ([re, im, _], radius) = place(disc);
        let radius = if radius < 1e-9 * re.hypot(im).max(1e-3) { 0.0 } else { radius };
        [[re - radius, im - radius, 0.0], [re + radius, im + radius, 0.0]]
    });
    let window = Window::around(corners.collect(), 0.2, given)?;
    let mut figure = Figure::new(window.clone(), look.axes(["Re", "Im"]));
    let [[left, right], [bottom, top], _] = window.ends;
    if bottom < 0.0 && top > 0.0 {
        figure.mark(Style::GUIDE, Colour::GREY, vec![vec![[left, 0.0, 0.0], [right, 0.0, 0.0]]]);
    }
    let mut kinds = BTreeMap::new();
    for (disc, multiplicity) in isolation.discs.iter().filter(|(d, _)| window.contains(place(d).0))
    {
        let ((centre, radius), is_real) = (place(disc), disc.meets_real_axis());
        let colour = Colour::numbered(usize::from(!is_real));
        let is_small = radius < VISIBLE * window.width(0).max(window.width(1));
        let style = match is_small {
            true if is_real => Style::Dot { radius: 4.5, glyph: Glyph::Filled },
            true => ENLARGED,
            false => Style::area(usize::from(!is_real)),
        };
        let path = if is_small { vec![centre] } else { circle(&window, centre, radius) };
        if !is_small {
            figure.mark(Style::CURVE, colour, vec![path.clone()]);
        }
        figure.mark(style, colour, vec![path]);
        kinds.insert((!is_real, is_small), (style, colour));
        if look.labels.unwrap_or(*multiplicity > 1) {
            let (text, anchors) = (format!("×{multiplicity}"), vec![centre]);
            figure.labels.push(Label {
                text,
                colour,
                anchors,
                is_beside: is_small,
                need: Need::Always,
            });
        }
    }
    for ((is_complex, is_small), (style, colour)) in kinds {
        let side = if is_complex { "disc off the real axis" } else { "disc on the real axis" };
        figure.legend.push(Key::new(
            format!("{side}{}", if is_small { ", enlarged" } else { "" }),
            style,
            colour,
        ));
    }
    Ok(Picture::Flat(figure))
}

/// Each cell's column and its place in it. In the plane the columns are the stacks, so the graph
/// looks like the decomposition. Above it, cells are in rows by dimension.
fn layout(cad: &Cad, adjacency: &Adjacency) -> Vec<Position> {
    let cells = adjacency.cells();
    let is_flat = cells.first().is_none_or(|&cell| cad.level(cell) <= 2);
    let line_of = |cell| {
        if is_flat { cad.index(cell).first().copied().unwrap_or(0) } else { cad.dimension(cell) }
    };
    let mut lines: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    cells
        .iter()
        .enumerate()
        .for_each(|(place, &cell)| lines.entry(line_of(cell)).or_default().push(place));
    let longest = lines.values().map(Vec::len).max().unwrap_or(0) as f64;
    let mut positions = vec![[0.0; 3]; cells.len()];
    for (number, line) in lines.values().enumerate() {
        let spacing = if is_flat { 1.0 } else { longest / line.len() as f64 };
        for (rank, &place) in line.iter().enumerate() {
            let offset = (rank as f64 - 0.5 * (line.len() - 1) as f64) * spacing;
            let rise = (0.2 * longest).max(1.0);
            positions[place] = if is_flat {
                [number as f64, offset, 0.0]
            } else {
                [offset, number as f64 * rise, 0.0]
            };
        }
    }
    positions
}

/// A node for each cell and an edge for each adjacent pair.
pub fn graph(cad: &Cad, adjacency: &Adjacency, look: &Look) -> Result<Picture> {
    let positions = layout(cad, adjacency);
    let bounds: Bounds = positions.iter().copied().collect();
    let margin = (0.08 * bounds.size()).max(0.6);
    let range = |[low, high]: [f64; 2]| {
        let margin = margin.max(0.5 * (0.4 * bounds.size() - (high - low)));
        [low - margin, high + margin].map(|end| Rational::from_f64(end).unwrap_or_default())
    };
    let mut figure =
        Figure::new(Window::new(bounds.ends()[..2].iter().copied().map(range).collect())?, None);
    let edges = adjacency.pairs().map(|(cell, face)| vec![positions[cell], positions[face]]);
    let crowding = (60.0 / positions.len() as f64).sqrt().clamp(0.25, 1.0);
    figure.mark(Style::Line { width: crowding, dash: Dash::Solid }, Colour::GREY, edges.collect());
    let mut nodes: BTreeMap<usize, Vec<Vec<Position>>> = BTreeMap::new();
    for (&cell, &position) in adjacency.cells().iter().zip(&positions) {
        nodes.entry(cad.dimension(cell)).or_default().push(vec![position]);
        figure.labels.extend((look.labels != Some(false)).then(|| Label {
            text: format!("{:?}", cad.index(cell)).replace(' ', ""),
            colour: Colour::of_dimension(cad.dimension(cell)).towards(Colour::INK, 0.25),
            anchors: vec![position],
            is_beside: true,
            need: Need::Always,
        }));
    }
    for (dimension, centres) in nodes {
        let glyph = if dimension % 2 == 0 { Glyph::Filled } else { Glyph::Hollow };
        let style = Style::Dot { radius: crowding * (3.5 + 0.75 * dimension as f64), glyph };
        figure.legend.push(Key::new(
            format!("{dimension}-cell"),
            style,
            Colour::of_dimension(dimension),
        ));
        figure.mark(style, Colour::of_dimension(dimension), centres);
    }
    Ok(Picture::Flat(figure))
}
