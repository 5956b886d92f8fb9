//! The interactive pages, used in headless Chromium.

use std::path::PathBuf;
use std::process::Command;

use expect_test::{Expect, expect};

use super::written;

fn chromium() -> Option<PathBuf> {
    let folders: Vec<PathBuf> = std::env::split_paths(&std::env::var_os("PATH")?).collect();
    let names = ["chromium", "chromium-browser", "google-chrome"];
    names
        .iter()
        .flat_map(|name| folders.iter().map(move |folder| folder.join(name)))
        .find(|path| path.is_file())
}

/// Opens a plot, calls a function of `visitor.js` on it, and checks what that reports.
fn visit(plot: &str, visit: &str, expected: Expect) {
    let Some(browser) = chromium() else {
        assert!(std::env::var_os("CI").is_none(), "Chromium is not on the PATH");
        return eprintln!("skipped: Chromium is not on the PATH");
    };
    let page = written(plot, "p.html");
    assert!(!page.contains("://"), "the page must work offline");
    let folder = tempfile::tempdir().unwrap();
    let visitor =
        format!("<script>{}\nreport({visit});</script></body>", include_str!("visitor.js"));
    std::fs::write(folder.path().join("p.html"), page.replace("</body>", &visitor)).unwrap();
    let is_root = Command::new("id").arg("-u").output().unwrap().stdout == b"0\n";
    let output = Command::new(browser)
        .args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"])
        .args(["--disable-background-networking", "--disable-component-update"])
        .args(is_root.then_some("--no-sandbox"))
        .args(["--window-size=1000,700", "--virtual-time-budget=20000", "--dump-dom"])
        .arg(format!("--user-data-dir={}", folder.path().join("profile").display()))
        .arg(format!("file://{}", folder.path().join("p.html").display()))
        .output()
        .unwrap();
    let dom = String::from_utf8(output.stdout).unwrap();
    let report =
        dom.split_once("<pre id=\"report\">").and_then(|(_, rest)| rest.split_once("</pre>"));
    let report = report.unwrap_or_else(|| panic!("{}", String::from_utf8_lossy(&output.stderr))).0;
    expected.assert_eq(&report.replace("&lt;", "<").replace("&gt;", ">"));
}

#[test]
fn pointing_at_cells_of_the_plane() {
    visit(
        r#"plot(cad(x^2 + y^2 <= 1), "p.html", x: [-2, 2], y: [-2, 2])"#,
        "visitPlane",
        expect![[r#"
            [3,3] | 2, in the set | -1 < x < 1 and root(x^2 + y^2 - 1, y, 1) < y < root(x^2 + y^2 - 1, y, 2) | (0, 0) | [3,2] [3,4]
            neighbours light up: true
            [3,4] | 1, in the set | -1 < x < 1 and y = root(x^2 + y^2 - 1, y, 2) | (0, 1) | [3,3] [2,2] [4,2] [3,5]
            [4,2] | 0, in the set | x = 1 and y = root(x^2 + y^2 - 1, y, 1) | (1, 0) | [3,2] [3,4] [4,1] [4,3]
            [5,1] | 2, outside the set | x > 1 | (2, 0) | [4,1] [4,3]
            after a pan: [2,2] | 0, in the set | x = -1 and y = root(x^2 + y^2 - 1, y, 1) | (-1, 0) | [2,1] [2,3] [3,2] [3,4]
            after a zoom: [3,3] | 2, in the set | -1 < x < 1 and root(x^2 + y^2 - 1, y, 1) < y < root(x^2 + y^2 - 1, y, 2) | (0, 0) | [3,2] [3,4]
        "#]],
    );
}

#[test]
fn switching_bodies_in_space() {
    let balls = "[x^2 + y^2 + z^2 = 1, x^2 + y^2 + (z - 3)^2 = 1]";
    let plot = format!(
        r#"plot({balls}, "p.html", axes: false, labels: ["</script><b>", "upper"], detail: 1/2)"#
    );
    visit(
        &plot,
        "visitSpace",
        expect![[r#"
        </script><b> | upper
        both: true,true
        without the lower ball: true,false
        from above: true,false
    "#]],
    );
}
