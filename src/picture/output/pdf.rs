//! A page as PDF. Text is drawn as outlines, so no font is needed to read or to print it.

use miniz_oxide::deflate::compress_to_vec_zlib;
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref};
use tiny_skia::{Path, PathSegment, Pixmap, Point};

use super::page::{DASHES, Ink, Page};
use crate::picture::colour::Colour;

const CATALOG: Ref = Ref::new(1);
const PAGES: Ref = Ref::new(2);
const PAGE: Ref = Ref::new(3);
const CONTENT: Ref = Ref::new(4);
/// A page has at most one image.
const IMAGE: Ref = Ref::new(5);
const MASK: Ref = Ref::new(6);
const IMAGE_NAME: Name = Name(b"View");

fn packed(bytes: &[u8]) -> Vec<u8> {
    compress_to_vec_zlib(bytes, 6)
}

fn trace(content: &mut Content, path: &Path) {
    let short = |value: f32| (value * 100.0).round() / 100.0;
    let mut last = Point::zero();
    for segment in path.segments() {
        let (controls, to) = match segment {
            PathSegment::MoveTo(to) | PathSegment::LineTo(to) => (None, to),
            PathSegment::QuadTo(by, to) => {
                let third = |end: Point| {
                    Point::from_xy((end.x + 2.0 * by.x) / 3.0, (end.y + 2.0 * by.y) / 3.0)
                };
                (Some([third(last), third(to)]), to)
            }
            PathSegment::CubicTo(first, second, to) => (Some([first, second]), to),
            PathSegment::Close => (None, last),
        };
        let (x, y) = (short(to.x), short(to.y));
        match (segment, controls) {
            (_, Some([a, b])) => {
                content.cubic_to(short(a.x), short(a.y), short(b.x), short(b.y), x, y)
            }
            (PathSegment::MoveTo(_), _) => content.move_to(x, y),
            (PathSegment::Close, _) => content.close_path(),
            _ => content.line_to(x, y),
        };
        last = to;
    }
}

fn opacity_name(percent: u8) -> String {
    format!("Opacity{percent}")
}

fn percent(opacity: f64) -> u8 {
    (100.0 * opacity).round() as u8
}

fn fill(content: &mut Content, path: &Path, colour: Colour, opacity: f64) {
    let [red, green, blue] = colour.0.map(|part| f32::from(part) / 255.0);
    content
        .set_parameters(Name(opacity_name(percent(opacity)).as_bytes()))
        .set_fill_rgb(red, green, blue);
    trace(content, path);
    content.fill_nonzero();
}

fn draw(pdf: &mut Pdf, content: &mut Content, ink: &Ink) {
    content.save_state();
    match ink {
        Ink::Fill { path, colour, opacity } => fill(content, path, *colour, *opacity),
        Ink::Stroke { path, colour, width, is_dashed } => {
            let [red, green, blue] = colour.0.map(|part| f32::from(part) / 255.0);
            content.set_stroke_rgb(red, green, blue).set_line_width(*width as f32);
            content.set_dash_pattern(DASHES.into_iter().filter(|_| *is_dashed), 0.0);
            trace(content, path);
            content.stroke();
        }
        Ink::Text(text) => {
            text.outline().iter().for_each(|path| fill(content, path, text.colour, 1.0))
        }
        Ink::Image { pixels, frame } => {
            embed(pdf, pixels);
            content.transform([
                frame.width(),
                0.0,
                0.0,
                -frame.height(),
                frame.x(),
                frame.bottom(),
            ]);
            content.x_object(IMAGE_NAME);
        }
    }
    content.restore_state();
}

fn embed(pdf: &mut Pdf, pixels: &Pixmap) {
    let plain = || pixels.pixels().iter().map(|pixel| pixel.demultiply());
    let colours: Vec<u8> =
        plain().flat_map(|pixel| [pixel.red(), pixel.green(), pixel.blue()]).collect();
    let mask: Vec<u8> = plain().map(|pixel| pixel.alpha()).collect();
    for (id, samples) in [(IMAGE, packed(&colours)), (MASK, packed(&mask))] {
        let mut image = pdf.image_xobject(id, &samples);
        image.filter(Filter::FlateDecode);
        image.width(pixels.width() as i32).height(pixels.height() as i32).bits_per_component(8);
        if id == IMAGE {
            image.s_mask(MASK).color_space().device_rgb();
        } else {
            image.color_space().device_gray();
        }
    }
}

pub fn write(page: &Page) -> Vec<u8> {
    let [width, height] = page.size.map(|side| side as f32);
    let (mut pdf, mut content) = (Pdf::new(), Content::new());
    content.transform([1.0, 0.0, 0.0, -1.0, 0.0, height]);
    content.set_line_cap(LineCapStyle::RoundCap).set_line_join(LineJoinStyle::RoundJoin);
    page.inks.iter().for_each(|ink| draw(&mut pdf, &mut content, ink));
    pdf.stream(CONTENT, &packed(&content.finish())).filter(Filter::FlateDecode);
    pdf.catalog(CATALOG).pages(PAGES);
    pdf.pages(PAGES).kids([PAGE]).count(1);
    let mut sheet = pdf.page(PAGE);
    sheet.media_box(Rect::new(0.0, 0.0, width, height)).parent(PAGES).contents(CONTENT);
    let mut resources = sheet.resources();
    if page.inks.iter().any(|ink| matches!(ink, Ink::Image { .. })) {
        resources.x_objects().pair(IMAGE_NAME, IMAGE);
    }
    let opacity =
        |ink: &Ink| if let Ink::Fill { opacity, .. } = ink { percent(*opacity) } else { 100 };
    let mut states = resources.ext_g_states();
    for percent in page.inks.iter().map(opacity).collect::<std::collections::BTreeSet<u8>>() {
        let mut state = states.insert(Name(opacity_name(percent).as_bytes())).dict();
        state.pair(Name(b"ca"), f32::from(percent) / 100.0);
    }
    states.finish();
    resources.finish();
    sheet.finish();
    pdf.finish()
}
