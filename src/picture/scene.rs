//! A drawing in three variables, coloured and placed in a box around the origin.

use super::Look;
use super::colour::Colour;
use super::drawing::{Drawing, Layer, Subject};
use super::figure::{Key, Style};
use super::geometry::{Position, Stroke, cross, dot, unit};
use super::window::Window;

/// The azimuth and the elevation of the eye, in degrees.
const VIEW: [f64; 2] = [-55.0, 24.0];

pub struct Scene {
    pub window: Window,
    pub axes: Option<Vec<String>>,
    pub view: [f64; 2],
    pub bodies: Vec<Body>,
    pub legend: Vec<Key>,
}

/// What the interactive page switches as one: a member of a list, or a component of a lone set.
pub struct Body {
    pub name: String,
    pub colour: Colour,
    /// Whether it shows through what is in front of it.
    pub shows_through: bool,
    pub facets: Vec<Facet>,
    pub wires: Vec<Wire>,
}

pub struct Facet {
    pub corners: [Position; 3],
    pub normals: [Position; 3],
    /// Whether it is a face that its solid lacks.
    pub is_pale: bool,
}

/// A polyline, or a ball if it has one point.
pub struct Wire {
    pub points: Vec<Position>,
    pub colour: Colour,
    /// In points.
    pub radius: f64,
    pub is_dashed: bool,
}

/// A parallel projection. Its rows point right, up, and at the eye.
#[derive(Clone, Copy)]
pub struct Camera([Position; 3]);

impl Camera {
    pub fn turn(self, vector: Position) -> Position {
        self.0.map(|row| dot(row, vector))
    }
}

impl Scene {
    pub fn of(drawing: &Drawing, look: &Look) -> Scene {
        let mut scene = Scene {
            window: drawing.window.clone(),
            axes: look.axes(&drawing.variables),
            view: look.view.unwrap_or(VIEW),
            bodies: Vec::new(),
            legend: Vec::new(),
        };
        let sets = drawing.layers.iter().filter(|layer| !layer.member.subject.is_marker()).count();
        for layer in &drawing.layers {
            let parts = if sets == 1 { layer.shape.parts().max(1) } else { 1 };
            let mut bodies: Vec<Body> =
                (0..parts).map(|part| Body::empty(layer, part, parts)).collect();
            scene.fill(layer, &mut bodies);
            scene.bodies.extend(bodies);
        }
        if drawing.keyed().count() > 1 {
            let key = |layer: &Layer| {
                let style = match layer.shape.triangles.is_empty() {
                    true if layer.shape.curves.is_empty() => Style::POINT,
                    true => Style::CURVE,
                    false => Style::Area { opacity: 0.9, texture: Some(0) },
                };
                Key::new(&layer.member.name, style, colour_of(layer))
            };
            scene.legend = drawing.keyed().map(key).collect();
        }
        scene
    }

    pub fn camera(&self) -> Camera {
        let [(across, along), (rise, level)] = self.view.map(|angle| angle.to_radians().sin_cos());
        let (right, eye) = ([-across, along, 0.0], [level * along, level * across, rise]);
        Camera([right, cross(eye, right), eye])
    }

    /// Where a position in the user's coordinates lies in the box.
    pub fn placed(&self, position: Position) -> Position {
        let (shares, sides) = (self.window.relative(position), self.window.proportions());
        [0, 1, 2].map(|axis| (shares[axis] - 0.5) * sides[axis])
    }

    /// Shares out a layer's pieces among one body, or one for each of its parts.
    fn fill(&self, layer: &Layer, bodies: &mut [Body]) {
        let (shape, last) = (&layer.shape, bodies.len() - 1);
        let vertices: Vec<Position> = shape.vertices.iter().map(|&at| self.placed(at)).collect();
        let stretch =
            [0, 1, 2].map(|axis| self.window.width(axis) / self.window.proportions()[axis]);
        let tilted =
            |normal: Position| unit([0, 1, 2].map(|a| normal[a] * stretch[a])).unwrap_or(normal);
        for triangle in &shape.triangles {
            bodies[triangle.part.min(last)].facets.push(Facet {
                corners: triangle.corners.map(|vertex| vertices[vertex as usize]),
                normals: triangle.normals.map(tilted),
                is_pale: !triangle.is_inside,
            });
        }
        let (own, are_cells) =
            (colour_of(layer), matches!(layer.member.subject, Subject::Cells(_)));
        let colour = |dimension| if are_cells { Colour::of_dimension(dimension) } else { own };
        for curve in &shape.curves {
            let is_lone = curve.stroke == Stroke::Lone;
            bodies[curve.part.min(last)].wires.push(Wire {
                points: curve.vertices.iter().map(|&vertex| vertices[vertex as usize]).collect(),
                colour: colour(1).towards(Colour::INK, if is_lone { 0.0 } else { 0.55 }),
                radius: if is_lone { 1.5 } else { 0.6 },
                is_dashed: curve.stroke == Stroke::Missing,
            });
        }
        for spot in &shape.spots {
            bodies[spot.part.min(last)].wires.push(Wire {
                points: vec![vertices[spot.vertex as usize]],
                colour: if spot.is_inside {
                    colour(0)
                } else {
                    Colour::GREY.towards(Colour::WHITE, 0.4)
                },
                radius: if are_cells && !spot.is_alone { 2.4 } else { 4.0 },
                is_dashed: false,
            });
        }
    }
}

fn colour_of(layer: &Layer) -> Colour {
    match layer.member.subject {
        Subject::Cells(_) => Colour::of_dimension(2),
        _ => Colour::numbered(layer.key),
    }
}

impl Body {
    fn empty(layer: &Layer, part: usize, parts: usize) -> Body {
        Body {
            name: if parts > 1 {
                format!("component {}", part + 1)
            } else {
                layer.member.name.clone()
            },
            colour: colour_of(layer),
            shows_through: layer.member.subject.is_marker(),
            facets: Vec::new(),
            wires: Vec::new(),
        }
    }
}
