//! A page as PNG.

use tiny_skia::{Color, FillRule, FilterQuality, LineCap, LineJoin, Paint, Pixmap, PixmapPaint};
use tiny_skia::{Stroke, StrokeDash, Transform};

use super::page::{DASHES, Ink, Page};
use crate::budget::{self, Error, Result};
use crate::picture::colour::Colour;

pub fn encoded(pixels: &Pixmap) -> Result<Vec<u8>> {
    pixels.encode_png().map_err(Error::internal)
}

fn paint(Colour([red, green, blue]): Colour, opacity: f64) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, (255.0 * opacity).round() as u8);
    paint
}

/// With `zoom` pixels to a point.
pub fn write(page: &Page, zoom: f64) -> Result<Vec<u8>> {
    let [width, height] = page.size.map(|side| (side * zoom).round() as u32);
    let mut sheet =
        Pixmap::new(width, height).ok_or_else(|| Error::internal("a page has no pixels"))?;
    sheet.fill(Color::WHITE);
    let scale = Transform::from_scale(zoom as f32, zoom as f32);
    for ink in &page.inks {
        budget::checkpoint()?;
        match ink {
            Ink::Fill { path, colour, opacity } => {
                sheet.fill_path(path, &paint(*colour, *opacity), FillRule::Winding, scale, None);
            }
            Ink::Stroke { path, colour, width, is_dashed } => {
                let stroke = Stroke {
                    width: *width as f32,
                    line_cap: LineCap::Round,
                    line_join: LineJoin::Round,
                    dash: StrokeDash::new(DASHES.into(), 0.0).filter(|_| *is_dashed),
                    ..Stroke::default()
                };
                sheet.stroke_path(path, &paint(*colour, 1.0), &stroke, scale, None);
            }
            Ink::Text(text) => {
                if let Some(path) = text.outline() {
                    sheet.fill_path(
                        &path,
                        &paint(text.colour, 1.0),
                        FillRule::Winding,
                        scale,
                        None,
                    );
                }
            }
            Ink::Image { pixels, frame } => {
                let shrink = frame.width() / pixels.width() as f32;
                let place = scale.pre_translate(frame.x(), frame.y()).pre_scale(shrink, shrink);
                let smooth =
                    PixmapPaint { quality: FilterQuality::Bilinear, ..PixmapPaint::default() };
                sheet.draw_pixmap(0, 0, pixels.as_ref(), &smooth, place, None);
            }
        }
    }
    encoded(&sheet)
}
