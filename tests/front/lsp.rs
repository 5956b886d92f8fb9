//! The language server, through real JSON-RPC.

use expect_test::expect;
use serde_json::json;

use crate::support::{Client, ENDLESS, Folder};

/// Its time limit is too long for a loaded machine to reach.
fn open(folder: &Folder, text: &str) -> Client {
    Client::open(folder.cadsh(&["lsp", "--timeout", "9999"]), text)
}

#[test]
fn results_and_errors_have_positions_in_utf_16() {
    let text = "S := x² ≤ 1 and \"𝑥\" = xy\r\na := (1 +\r\nb := 2²; b + 1\rf(t) := 1/t\n[\"𝑥\", f(0)]\nc := 1/0\nc + 1";
    let folder = Folder::new();
    let mut client = open(&folder, text);
    expect![[r#"
        2:7 → 4
        2:14 → 5
        0:23-0:25 "unknown name `xy`\nwrite `x*y` for the product, or declare it with `vars xy`"
        1:5-1:6 "this bracket is never closed\nadd the missing `)`"
        4:7-4:11 "division by zero"
        5:7-5:8 "division by zero"
    "#]]
    .assert_eq(&client.results());
    client.edit([0, 16, 4, 99], "y > 0");
    client.edit([1, 7, 1, 8], "2");
    expect![[r#"
        0:21 → x^2 <= 1 and y > 0
        2:5 → 3/2
    "#]]
    .assert_eq(&client.results());
    assert_eq!(client.close(), Some(0));
}

#[test]
fn completion_and_signatures_work_in_unfinished_statements() {
    let folder = Folder::new();
    folder.write("data.cadscript", "ringed(r) := x = r");
    let mut client =
        open(&folder, ":load data.cadscript\nrings := 2\nring\napprox([1, 2], d\n:load \"da");
    let mut labels = |line, column| {
        let items = client.ask_at("completion", line, column);
        items.as_array().unwrap().iter().map(|item| item["label"].to_string()).collect::<String>()
    };
    assert_eq!(labels(2, 4), r#""ringed""rings""#);
    assert!(labels(3, 16).contains("digits:"));
    assert_eq!(labels(4, 9), r#""data.cadscript""#);
    client.edit([3, 16, 3, 16], "igits: ");
    let help = client.ask_at("signatureHelp", 3, 23);
    assert_eq!(help["signatures"][0]["label"], "approx(a, digits: …)");
    assert_eq!(
        help["signatures"][0]["parameters"],
        json!([{"label": [7, 8]}, {"label": [10, 19]}])
    );
    assert_eq!(help["activeParameter"], 1);
}

#[test]
fn hover_shows_help_and_values() {
    let folder = Folder::new();
    let mut client = open(&folder, "a := sqrt(8)/2\na := a²\na");
    let mut hover = |line, column| {
        client.ask_at("hover", line, column)["contents"]["value"].as_str().unwrap().to_owned()
    };
    assert!(hover(0, 6).contains("Example"));
    expect![[r#"
        ```cadscript
        a := sqrt(8)/2
        ```
        number:
        ```text
        root(x^2 - 2, 2)  # ≈ 1.414213562
        ```
        ```cadscript
        a := a²
        ```
        number:
        ```text
        2
        ```
    "#]]
    .assert_eq(&(hover(1, 5) + &hover(2, 1)));
}

#[test]
fn names_are_found_and_renamed_by_meaning() {
    let folder = Folder::new();
    folder.write("a b.cadscript", "# ≤\nunit := 1");
    let mut client = open(
        &folder,
        "r := 2\nf(r) := r² + y\nS := x² ≤ r and f(r) > 0\nexists y: S\n:load a b.cadscript\nunit",
    );
    assert_eq!(Client::ranges(&json!([client.ask_at("definition", 2, 10)])), "0:0-0:1");
    assert_eq!(Client::ranges(&client.ask_at("references", 0, 0)), "0:0-0:1 2:10-2:11 2:18-2:19");
    assert_eq!(client.rename(1, 8, "side"), "1:2-1:3 1:8-1:9");
    assert_eq!(client.rename(3, 7, "z"), "1:13-1:14 3:7-3:8");
    for (line, column, taken) in
        [(0, 0, "x"), (0, 0, "f"), (1, 2, "y"), (3, 7, "x"), (3, 7, "long")]
    {
        assert!(client.rename(line, column, taken).contains("would change"), "{taken}");
    }
    assert_eq!(client.rename(0, 0, "and"), "`and` cannot be a name");
    assert_eq!(client.rename(5, 0, "one"), "`unit` is not defined in this file");
    let loaded = client.ask_at("definition", 5, 2);
    assert!(loaded["uri"].as_str().unwrap().ends_with("/a%20b.cadscript"));
    assert_eq!(Client::ranges(&json!([loaded])), "1:0-1:4");
    let symbols = client.ask("textDocument/documentSymbol", json!({}));
    assert_eq!(Client::ranges(&symbols), "0:0-0:6 1:0-1:14 2:0-2:24");
}

#[test]
fn semantic_tokens_tell_names_apart() {
    let folder = Folder::new();
    let tokens = open(&folder, "f(a) := a² ≤ x # 𝑥\nabs(1)")
        .ask("textDocument/semanticTokens/full", json!({}));
    let expected = [
        [0, 0, 1, 5, 1],
        [0, 2, 1, 7, 1],
        [0, 3, 2, 1, 0],
        [0, 3, 1, 7, 0],
        [0, 1, 1, 2, 0],
        [0, 2, 1, 1, 0],
        [0, 2, 1, 6, 0],
        [0, 2, 4, 4, 0],
        [1, 0, 3, 5, 4],
        [0, 4, 1, 2, 0],
    ];
    assert_eq!(tokens["data"], json!(expected.concat()));
}

/// A refinement is kept in the point, so its precision shows whether that was made anew.
#[test]
fn only_statements_whose_meaning_changed_run_again() {
    let folder = Folder::new();
    let mut client =
        open(&folder, "a := 1\nb := 2\np := point(x = sqrt(b))\nq := refine(p, bits: 900)\n");
    client.results();
    client.edit([3, 0, 4, 0], "[a, precision(p) >= 900]");
    client.edit([0, 5, 0, 6], "5 # moved\n");
    assert!(client.results().ends_with("→ [5, true]\n"));
    client.edit([2, 5, 2, 6], "3");
    assert!(client.results().ends_with("→ [5, false]\n"));
}

#[test]
fn evaluation_is_cancelled_limited_and_writes_nothing() {
    let folder = Folder::new();
    let mut client = open(&folder, &format!("{ENDLESS}\na := 1 + 1\n:save out.cadscript"));
    let (first, second) = (client.request_hints(), client.request_hints());
    client.notify("$/cancelRequest", json!({"id": first}));
    assert_eq!(client.response(first)["code"], -32800);
    client.edit([0, 0, 1, 0], "");
    assert_eq!(client.response(second)["code"], -32801);
    assert_eq!(client.results(), "0:10 → 2\n");
    assert!(!folder.path("out.cadscript").exists());
    let limited = Client::open(folder.cadsh(&["lsp", "--timeout", "0.1"]), ENDLESS).results();
    assert!(limited.contains("time limit of 0.1 s"), "{limited}");
}

#[test]
fn malformed_messages_and_wild_edits_are_survived() {
    let folder = Folder::new();
    let mut client = open(&folder, "\"𝑥\"");
    client.send("{ not JSON");
    client.notify("textDocument/didChange", json!({"textDocument": 5}));
    assert_eq!(client.ask("textDocument/hover", json!({"position": "here"}))["code"], -32602);
    assert_eq!(client.ask("textDocument/unheardOf", json!({}))["code"], -32601);
    let mut random = fastrand::Rng::with_seed(8);
    let pieces = [
        "(",
        ")",
        "[",
        "\"",
        "{",
        "𝑥",
        "²",
        "\r",
        "\n",
        "a",
        " := ",
        "f(a)",
        "exists y:",
        ":load ",
        "?",
        ", ",
        "1",
        "#",
    ];
    let methods =
        ["completion", "signatureHelp", "hover", "definition", "references", "semanticTokens/full"];
    for _ in 0..400 {
        let (line, column) = (random.u32(..5), random.u32(..12));
        let text: String = (0..3).filter_map(|_| random.choice(pieces)).collect();
        client.edit([line, column, line, random.u32(..12)], &text);
        let answer = client.ask_at(random.choice(methods).unwrap(), line, random.u32(..14));
        assert!(answer.get("code").is_none(), "{answer}");
    }
    client.edit([u32::MAX, u32::MAX, 0, 0], "1 + 1");
    assert_eq!(client.results(), "0:5 → 2\n");
}
