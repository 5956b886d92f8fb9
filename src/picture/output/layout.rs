//! Lays a figure out on a page: the frame, the axes, the labels and the legend.

use super::WIDTH;
use super::page::{Page, Spot, Text};
use super::room::{Room, paces};
use crate::budget::{self, Result};
use crate::picture::colour::Colour;
use crate::picture::figure::{Figure, Key, Need, Style};
use crate::picture::geometry::Position;
use crate::picture::window::Tick;

pub const TICK_SIZE: f64 = 10.5;
pub const NAME_SIZE: f64 = 13.0;
const LABEL_SIZE: f64 = 8.5;
const MARGIN: f64 = 12.0;
const KEY_HEIGHT: f64 = 18.0;
const SWATCH: f64 = 20.0;
const MOST_KEYS: usize = 24;

/// The size of a page in points, as far as it is given.
#[derive(Clone, Copy)]
pub struct Size {
    pub width: Option<f64>,
    pub height: Option<f64>,
}

/// The part of a page that a picture fills.
#[derive(Clone, Copy)]
pub struct Frame {
    pub corner: Spot,
    pub extent: Spot,
}

/// The keys in rows, each with its text and its width.
pub struct Legend<'a>(Vec<Vec<(Option<&'a Key>, Text, f64)>>);

impl<'a> Legend<'a> {
    pub fn new(keys: &'a [Key], size: Size) -> Legend<'a> {
        let shown = keys.iter().take(MOST_KEYS).map(|key| (Some(key), key.text(Need::OnPaper)));
        let rest = (keys.len() > MOST_KEYS)
            .then(|| (None, format!("and {} more", keys.len() - MOST_KEYS)));
        let (mut rows, mut used) = (Vec::<Vec<_>>::new(), f64::INFINITY);
        for (key, text) in shown.chain(rest) {
            let text = Text::new(&text, TICK_SIZE);
            let width = SWATCH + text.extent()[0] + 20.0;
            if used + width > size.width.unwrap_or(WIDTH) - MARGIN {
                rows.push(Vec::new());
                used = 0.0;
            }
            used += width;
            rows.last_mut()
                .into_iter()
                .zip([(key, text, width)])
                .for_each(|(row, entry)| row.push(entry));
        }
        Legend(rows)
    }

    fn height(&self) -> f64 {
        KEY_HEIGHT * self.0.len() as f64
    }

    /// Draws it at the foot of a page.
    pub fn draw(self, page: &mut Page) {
        let mut y = page.size[1] - self.height() + 0.5 * (KEY_HEIGHT - MARGIN);
        for row in self.0 {
            let mut x = (0.5
                * (page.size[0] + 14.0 - row.iter().map(|entry| entry.2).sum::<f64>()))
            .max(MARGIN);
            for (key, text, width) in row {
                let right = x + SWATCH;
                if let Some(key) = key {
                    let path = match key.style {
                        Style::Area { .. } => {
                            vec![[x, y - 5.5], [right, y - 5.5], [right, y + 5.5], [x, y + 5.5]]
                        }
                        Style::Line { .. } => vec![[x, y], [right, y]],
                        Style::Dot { .. } => vec![[x + 0.7 * SWATCH, y]],
                    };
                    page.paint(key.style, key.colour, &[path]);
                }
                page.write(text.beside([right + 6.0, y], [1.0, 0.0]));
                x += width;
            }
            y += KEY_HEIGHT;
        }
    }
}

impl Size {
    /// A page, and the largest frame of these proportions within margins of left, right, top and
    /// bottom. The page is cut down to the frame on each side whose length is not given.
    pub fn page(self, proportions: Spot, margins: [f64; 4], legend: &Legend) -> (Page, Frame) {
        let [left, right, top, bottom] = margins.map(|margin| margin + MARGIN);
        let borders = [left + right, top + bottom + legend.height()];
        let width = self.width.unwrap_or(WIDTH);
        let room = [width - borders[0], self.height.map_or(width, |height| height - borders[1])];
        let scale = (room[0] / proportions[0]).min(room[1] / proportions[1]).max(10.0);
        let extent = proportions.map(|side| side * scale);
        let width = if self.width.is_some() || !legend.0.is_empty() {
            width
        } else {
            (extent[0] + borders[0]).ceil()
        };
        let size = [width, self.height.unwrap_or((extent[1] + borders[1]).ceil())];
        let slack = |axis: usize| 0.5 * (size[axis] - borders[axis] - extent[axis]);
        (
            Page { size, inks: Vec::new() },
            Frame { corner: [left + slack(0), top + slack(1)], extent },
        )
    }
}

/// A single letter is a variable, and is slanted.
pub fn axis_name(name: &str) -> Text {
    Text {
        is_slanted: name.chars().filter(|c| c.is_alphabetic()).count() == 1,
        ..Text::new(name, NAME_SIZE)
    }
}

struct Layout<'a> {
    figure: &'a Figure,
    page: Page,
    frame: Frame,
}

pub fn flat(figure: &Figure, size: Size) -> Result<Page> {
    let (window, legend) = (&figure.window, Legend::new(&figure.legend, size));
    let [across, up, _] = window.proportions();
    let tick_width = |tick: &Tick| Text::new(&tick.text, TICK_SIZE).extent()[0];
    let widest = |axis| window.ticks(axis, 10.0).iter().map(tick_width).fold(0.0, f64::max);
    let margins = match &figure.axes {
        None => [0.0; 4],
        Some(_) if window.dimension() == 1 => [0.5 * widest(0), 0.5 * widest(0), 0.0, 18.0],
        Some(_) => [widest(1) + 8.0, 0.5 * widest(0), 16.0, 34.0],
    };
    let (page, frame) = size.page([across, up], margins, &legend);
    let mut layout = Layout { figure, page, frame };
    figure.axes.iter().for_each(|names| layout.axes(names));
    let mut room = Room::new(frame.extent.map(|side| side as usize));
    for mark in &figure.marks {
        budget::checkpoint()?;
        let spots = |path: &Vec<Position>| path.iter().map(|&at| layout.spot(at)).collect();
        let paths: Vec<Vec<Spot>> = mark.paths.iter().map(spots).collect();
        layout.page.paint(mark.style, mark.colour, &paths);
        let thickness = match mark.style {
            Style::Area { .. } => continue,
            _ if figure.labels.is_empty() => continue,
            Style::Line { width, .. } => width,
            Style::Dot { radius, .. } => 1.8 * radius,
        };
        for (at, _) in paths.iter().flat_map(|path| paces(path, 1.5)) {
            room.take([at[0] - frame.corner[0], at[1] - frame.corner[1]], [thickness; 2]);
        }
    }
    layout.labels(room)?;
    legend.draw(&mut layout.page);
    Ok(layout.page)
}

impl Layout<'_> {
    fn spot(&self, position: Position) -> Spot {
        let ([x, y, _], Frame { corner, extent }) =
            (self.figure.window.relative(position), self.frame);
        [corner[0] + x * extent[0], corner[1] + (1.0 - y) * extent[1]]
    }

    fn axes(&mut self, names: &[String]) {
        let (window, Frame { corner: [left, top], extent }) = (&self.figure.window, self.frame);
        let is_line = window.dimension() == 1;
        let (right, bottom) = (left + extent[0], top + extent[1] * if is_line { 0.5 } else { 1.0 });
        let longest = window.ticks(0, 8.0).iter().map(|tick| tick.text.chars().count()).max();
        let spacing = (7.0 * longest.unwrap_or(0) as f64 + 14.0).max(46.0);
        let (mut grid, mut lines) = (Vec::new(), vec![vec![[left, bottom], [right, bottom]]]);
        for tick in window.ticks(0, (extent[0] / spacing).min(10.0)) {
            let [x, _] = self.spot([tick.value, 0.0, 0.0]);
            grid.push(vec![[x, top], [x, bottom]]);
            lines.push(vec![[x, bottom], [x, bottom + if is_line { 7.0 } else { 4.0 }]]);
            let below = bottom + if is_line { 20.0 } else { 8.0 };
            self.page.write(Text::new(&tick.text, TICK_SIZE).beside([x, below], [0.0, 1.0]));
        }
        let below = bottom + if is_line { 44.0 } else { 28.0 };
        self.page.write(axis_name(&names[0]).beside([0.5 * (left + right), below], [0.0, 0.0]));
        if !is_line {
            for tick in window.ticks(1, (extent[1] / 46.0).clamp(4.0, 10.0)) {
                let [_, y] = self.spot([0.0, tick.value, 0.0]);
                grid.push(vec![[left, y], [right, y]]);
                lines.push(vec![[left - 4.0, y], [left, y]]);
                self.page
                    .write(Text::new(&tick.text, TICK_SIZE).beside([left - 7.0, y], [-1.0, 0.0]));
            }
            self.page.write(axis_name(&names[1]).beside([left - 4.0, top - 10.0], [1.0, -1.0]));
            lines.push(vec![[left, bottom], [left, top], [right, top], [right, bottom]]);
            // A grid would be taken for the walls of cylinders.
            if !self.figure.marks.iter().any(|mark| mark.style == Style::GUIDE) {
                self.page.line(&grid, Colour::GRID, 0.6);
            }
        }
        self.page.line(&lines, Colour::INK.towards(Colour::WHITE, 0.2), 0.7);
    }

    fn labels(&mut self, mut room: Room) -> Result<()> {
        let corner = self.frame.corner;
        for label in self.figure.labels_for(Need::OnPaper) {
            budget::checkpoint()?;
            let size = if label.text.starts_with('[') { LABEL_SIZE } else { TICK_SIZE };
            let text = Text { colour: label.colour, ..Text::new(&label.text, size) };
            let within =
                |&at: &Position| [self.spot(at)[0] - corner[0], self.spot(at)[1] - corner[1]];
            let anchors: Vec<Spot> = label.anchors.iter().map(within).collect();
            let extent = [text.extent()[0] + 2.0, size + 1.0];
            if let Some([x, y]) =
                room.find(&anchors, extent, label.is_beside.then_some(&[2.5, 4.5, 7.0]))
            {
                self.page.write(text.beside([corner[0] + x, corner[1] + y], [0.0, 0.0]));
            }
        }
        Ok(())
    }
}
