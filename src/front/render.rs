//! Results and errors as text, for a terminal of some width, with or without colour.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use colored::{Color, ColoredString, Colorize};
use comfy_table::{Attribute, Cell, ContentArrangement, ContentLineStyle, presets};

use crate::session::{Block, Line, Style, Table};
use crate::syntax::{Diagnostic, Place};

/// The name of text typed at a prompt, which errors leave out.
pub const TYPED: &str = "<input>";
/// The width that errors keep to where there is no terminal.
const ERROR_WIDTH: usize = 120;
/// Of a span longer than this many bytes an error marks only the start.
const QUOTED: usize = 2000;

#[derive(Clone, Copy, Default)]
pub struct Look {
    pub colour: bool,
    /// `None` leaves every table as wide as its contents.
    pub width: Option<usize>,
}

impl Look {
    /// The text in a style.
    pub fn paint(self, style: Style, text: &str) -> String {
        if self.colour { coloured(style, text).to_string() } else { text.to_owned() }
    }

    pub fn line(self, line: &Line) -> String {
        line.0.iter().map(|piece| self.paint(piece.style, &piece.text)).collect()
    }

    /// Each block, ended by a newline.
    pub fn blocks(self, blocks: &[Block]) -> String {
        let text = |block: &Block| match block {
            Block::Line(line) => self.line(line) + "\n",
            Block::Table(table) => self.table(table) + "\n",
        };
        blocks.iter().map(text).collect()
    }

    fn table(self, table: &Table) -> String {
        let mut drawn = comfy_table::Table::new();
        let upright = ContentLineStyle::new('│', '│', '│');
        let style = presets::UTF8_FULL_CONDENSED.header_lines(upright).content_lines(upright);
        drawn.load_style(style).force_no_tty();
        if self.colour {
            drawn.enforce_styling().style_text_only();
        }
        if let Some(width) = self.width {
            drawn.set_width(u16::try_from(width).unwrap_or(u16::MAX));
            drawn.set_content_arrangement(ContentArrangement::Dynamic);
        }
        if table.columns.iter().any(|heading| !heading.is_empty()) {
            let bold = |heading| Cell::new(heading).add_attribute(Attribute::Bold);
            drawn.set_header(table.columns.iter().map(bold));
        }
        drawn.add_rows(table.rows.iter().map(|row| row.iter().map(cell))).to_string()
    }

    /// The cause, the source line with the place marked, the fix, and the calls that led there.
    pub fn error(self, error: &Diagnostic) -> String {
        let width = self.width.unwrap_or(ERROR_WIDTH);
        let mut report = Group::with_title(Level::ERROR.primary_title(&error.cause));
        let mut fix = error.fix.as_deref();
        let place = error.place();
        let named = place.iter().chain(&error.callers).any(|place| place.source.name != TYPED);
        if let Some(place) = &place {
            let end = place.source.line_and_column(place.span.end).1;
            let label = fix.take_if(|fix| end + fix.chars().count() + 8 <= width);
            report = report.element(snippet(place, AnnotationKind::Primary, label, named));
        }
        let mut shown: Vec<&Place> = place.iter().collect();
        for caller in &error.callers {
            if !shown.iter().any(|other| other.span == caller.span && other.text() == caller.text())
            {
                report = report.element(snippet(
                    caller,
                    AnnotationKind::Context,
                    Some("from here"),
                    named,
                ));
                shown.push(caller);
            }
        }
        let groups = match fix {
            Some(fix) if shown.is_empty() => {
                vec![report, Group::with_title(Level::HELP.primary_title(fix))]
            }
            _ => vec![report.elements(fix.map(|fix| Level::HELP.message(fix)))],
        };
        let renderer = if self.colour { Renderer::styled() } else { Renderer::plain() };
        let renderer = renderer.term_width(width.max(40));
        groups.into_iter().map(|group| renderer.render(&[group]) + "\n").collect()
    }
}

pub fn coloured(style: Style, text: &str) -> ColoredString {
    match style {
        Style::Plain => text.normal(),
        Style::Number => text.cyan(),
        Style::Variable => text.italic(),
        Style::Function => text.color(Color::BrightBlue),
        Style::Keyword => text.magenta(),
        Style::Text => text.green(),
        Style::Comment => text.dimmed(),
        Style::Heading => text.bold(),
        Style::Rgb(red, green, blue) => text.truecolor(red, green, blue),
    }
}

/// An entry may be wrapped, so it gets a style only if that holds for all of it.
fn cell(line: &Line) -> Cell {
    let cell = Cell::new(line);
    let [only] = &line.0[..] else { return cell };
    match only.style {
        Style::Comment => cell.add_attribute(Attribute::Dim),
        Style::Heading => cell.add_attribute(Attribute::Bold),
        Style::Rgb(r, g, b) => cell.fg(comfy_table::Color::Rgb { r, g, b }),
        _ => cell,
    }
}

fn snippet<'a>(
    place: &'a Place,
    kind: AnnotationKind,
    label: Option<&'a str>,
    named: bool,
) -> Snippet<'a, Annotation<'a>> {
    let (text, start) = (&place.source.text, place.span.start);
    let end = match place.text().len() {
        0..=QUOTED => place.span.end,
        _ => lines_around(text, start..start).end,
    };
    let lines = lines_around(text, start..end);
    let quoted = Snippet::source(&text[lines.clone()])
        .line_start(place.source.line_and_column(start).0)
        .annotation(kind.span(start - lines.start..end - lines.start).label(label));
    if named { quoted.path(&place.source.name) } else { quoted }
}

/// The lines that hold a range, without the far end of a long last one.
fn lines_around(text: &str, range: Range<usize>) -> Range<usize> {
    let start = text[..range.start].rfind('\n').map_or(0, |newline| newline + 1);
    let after = &text[range.end..text.floor_char_boundary(range.end + QUOTED)];
    start..range.end + after.find(['\n', '\r']).unwrap_or(after.len())
}
