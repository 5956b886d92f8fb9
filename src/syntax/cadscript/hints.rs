//! What to write instead of the notation of other systems.

/// The fix for a symbol that cadscript does not have.
pub(super) fn for_symbol(symbol: &str) -> Option<&'static str> {
    Some(match symbol {
        "<>" | "/=" | "~=" => "write `!=` for \"not equal\"",
        "=<" => "write `<=`",
        "=>" => "write `>=` to compare, or `implies`",
        "->" => "write `subs(f, x = 1)` to substitute, `f(x) := …` for a function, or `implies`",
        "&" | "/\\" | "∩" => "write `and`",
        "|" => "write `or`, or `abs(x)` for an absolute value",
        "\\/" | "∪" => "write `or`",
        "~" => "write `not`",
        "∉" => "write `not in`",
        "{" | "}" => "write a list as `[1, 2]`, and a set as its formula: `x^2 + y^2 < 1`",
        "'" | "‘" | "’" | "`" => "put text in double quotes; the derivative is `diff(f, x)`",
        "%" => "the last result is `ans`",
        "//" | "/*" => "a comment starts with `#`",
        ".." | "…" => "write `range(1, 5)` for a list, or `1 <= x <= 5` for an interval",
        "." => "there are no methods: write `subs(f, x = 1)`, not `f.subs(x, 1)`",
        "\\" | "$" => "TeX is not read: write `x^2 <= 1/2`; a line goes on after an operator",
        "≈" => "every comparison is exact; `approx(a, digits: 10)` gives decimals",
        "?" => "`?name` shows help, on a line of its own",
        "½" | "⅓" | "¼" | "¾" | "⅔" => "write a fraction as `1/2`",
        _ => return None,
    })
}
