//! Meshes have the topology that `betti` reports.

use std::collections::{BTreeMap, BTreeSet};

use super::{run, run_with, written};

#[derive(Default)]
struct Mesh {
    vertices: Vec<[f64; 3]>,
    triangles: Vec<[usize; 3]>,
    segments: Vec<[usize; 2]>,
}

impl Mesh {
    fn of_obj(text: &str) -> Mesh {
        let mut mesh = Mesh::default();
        for line in text.lines() {
            let words: Vec<&str> = line.split(' ').collect();
            let number =
                |k: usize| words[k].split('/').next().unwrap().parse::<usize>().unwrap() - 1;
            match words[0] {
                "v" => mesh.vertices.push([1, 2, 3].map(|k| words[k].parse().unwrap())),
                "f" => mesh.triangles.push([1, 2, 3].map(number)),
                "l" => mesh.segments.extend((2..words.len()).map(|k| [number(k - 1), number(k)])),
                _ => {}
            }
        }
        mesh
    }

    /// STL has no vertex numbers, so equal coordinates make one vertex.
    fn of_stl(bytes: &[u8]) -> Mesh {
        let (mut mesh, mut numbers) = (Mesh::default(), BTreeMap::new());
        assert_eq!(
            bytes.len(),
            84 + 50 * u32::from_le_bytes(bytes[80..84].try_into().unwrap()) as usize
        );
        for record in bytes[84..].chunks(50) {
            mesh.triangles.push([12, 24, 36].map(|start| {
                *numbers.entry(&record[start..start + 12]).or_insert_with_key(|at| {
                    mesh.vertices.push(
                        [0, 4, 8]
                            .map(|k| f32::from_le_bytes(at[k..k + 4].try_into().unwrap()).into()),
                    );
                    mesh.vertices.len() - 1
                })
            }));
        }
        mesh
    }

    fn of_ply(text: &str) -> Mesh {
        let mut mesh = Mesh::default();
        let (header, body) = text.split_once("end_header\n").unwrap();
        for line in body.lines() {
            match line.split(' ').map(|word| word.parse().unwrap()).collect::<Vec<f64>>()[..] {
                [x, y, z, _, _, _] => mesh.vertices.push([x, y, z]),
                [_, a, b, c] => mesh.triangles.push([a, b, c].map(|vertex| vertex as usize)),
                [a, b] => mesh.segments.push([a as usize, b as usize]),
                _ => panic!("{line}"),
            }
        }
        for (element, count) in [
            ("vertex", mesh.vertices.len()),
            ("face", mesh.triangles.len()),
            ("edge", mesh.segments.len()),
        ] {
            assert!(header.contains(&format!("element {element} {count}\n")));
        }
        mesh
    }

    fn sides(&self) -> impl Iterator<Item = [usize; 2]> {
        self.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]])
    }

    /// The number of components and the Euler characteristic, as cadsh prints a list.
    fn invariants(&self) -> String {
        let mut neighbours = vec![BTreeSet::new(); self.vertices.len()];
        for [a, b] in self.sides().chain(self.segments.iter().copied()) {
            neighbours[a].insert(b);
            neighbours[b].insert(a);
        }
        let edges = neighbours.iter().map(BTreeSet::len).sum::<usize>() / 2;
        let (mut unseen, mut components): (BTreeSet<usize>, _) =
            ((0..neighbours.len()).collect(), 0);
        while let Some(start) = unseen.pop_first() {
            components += 1;
            let mut pending = vec![start];
            while let Some(vertex) = pending.pop() {
                pending.extend(neighbours[vertex].iter().filter(|other| unseen.remove(other)));
            }
        }
        format!(
            "[{components}, {}]\n",
            (self.vertices.len() + self.triangles.len()) as i64 - edges as i64
        )
    }

    /// Whether each edge is run through once in each direction.
    fn is_watertight(&self) -> bool {
        let sides: BTreeSet<[usize; 2]> = self.sides().collect();
        sides.len() == 3 * self.triangles.len()
            && sides.iter().all(|&[a, b]| sides.contains(&[b, a]))
    }

    fn volume(&self) -> f64 {
        let volume = |triangle: &[usize; 3]| {
            let [a, b, c] = triangle.map(|vertex| self.vertices[vertex]);
            (0..3)
                .map(|k| a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]))
                .sum::<f64>()
        };
        self.triangles.iter().map(volume).sum::<f64>() / 6.0
    }
}

/// A set's mesh, after checking it against the Betti numbers of `skin`.
fn checked(set: &str, skin: &str, file: &str) -> Mesh {
    let script = format!("S := {set}; mesh(S, \"{file}\"); [betti({skin}, 0), euler({skin})]");
    let (printed, bytes) = run(&script, file);
    let mesh = match file {
        "m.stl" => Mesh::of_stl(&bytes),
        "m.ply" => Mesh::of_ply(str::from_utf8(&bytes).unwrap()),
        _ => Mesh::of_obj(str::from_utf8(&bytes).unwrap()),
    };
    assert_eq!(mesh.invariants(), printed, "{set} as {file}");
    mesh
}

#[test]
fn closed_surfaces_are_watertight_and_face_outwards() {
    let surfaces = [
        ("x^2 + y^2 + z^2 = 1", 4.189),
        ("(x^2 + y^2 + z^2 + 3)^2 = 16*(x^2 + y^2)", 39.48),
        ("((x^2 + y^2)^2 - x^2 + y^2)^2 + z^2 = 1/100", 0.1537),
        ("5*(x^4 - 5*x^2 + y^4 - 5*y^2 + z^4 - 5*z^2) + 59 = 0", 29.94),
        ("x^2 <= 1 and y^2 <= 1 and z^2 <= 1 and (x^2 - 1)*(y^2 - 1)*(z^2 - 1) = 0", 8.0),
    ];
    for (surface, volume) in surfaces {
        for file in ["m.obj", "m.stl"] {
            let mesh = checked(surface, "S", file);
            assert!(mesh.is_watertight(), "{surface} as {file}");
            assert!((mesh.volume() / volume - 1.0).abs() < 0.02, "{surface}: {}", mesh.volume());
        }
    }
}

#[test]
fn singular_and_thin_sets_keep_their_topology() {
    let sets = [
        "x^2 + y^2 = z^2",
        "x^2 = y^2*z",
        "z*(x^2 + y^2) = 2*x*y",
        "x*y*z = 1",
        "x^2*y^2 + y^2*z^2 + z^2*x^2 = x*y*z",
        "y = x^2 and z = x^3",
        "(x^2 + y^2 = 1 and z = 0) or ((x - 1)^2 + z^2 = 1 and y = 0) or (x - 5)^2 + y^2 + z^2 = 0",
    ];
    for (set, file) in sets.into_iter().zip(["m.obj", "m.ply"].into_iter().cycle()) {
        checked(set, "S", file);
    }
}

#[test]
fn the_umbrella_has_its_handle() {
    let mesh = checked("x^2 = y^2*z", "S", "m.obj");
    assert!(!mesh.segments.is_empty());
    assert!(
        mesh.segments
            .as_flattened()
            .iter()
            .all(|&v| matches!(mesh.vertices[v], [0.0, 0.0, ..=0.0]))
    );
}

#[test]
fn a_solid_gives_its_boundary() {
    let shell = checked("1 <= x^2 + y^2 + z^2 <= 4", "boundary(S)", "m.ply");
    assert!(shell.is_watertight() && (shell.volume() / 29.32 - 1.0).abs() < 0.02);
    let half = Mesh::of_obj(&written(
        "mesh(x + y + z > 0, \"m.obj\", x: [-1, 1], y: [-1, 1], z: [-1, 1])",
        "m.obj",
    ));
    assert!(half.is_watertight() && (half.volume() - 4.0).abs() < 1e-6);
}

#[test]
fn threads_and_history_do_not_change_a_mesh() {
    let set = "D := cad(x^2 + y^2 + z^2 = 2 or (x - 1)^2 + y^2 + z^2 = 3)";
    let alone = run_with(&["--threads", "1"], &format!("{set}; mesh(D, \"m.obj\")"), "m.obj");
    let script =
        format!("{set}; L := [refine(sample(c), bits: 200) for c in cells(D)]; mesh(D, \"m.obj\")");
    assert!(alone.1 == run_with(&["--threads", "3"], &script, "m.obj").1);
}
