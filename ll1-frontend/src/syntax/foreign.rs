//! Error productions for foreign syntax: recognises the notation of yacc, EBNF, PEG tools and LALRPOP, and
//! says how ll1 spells the same thing.

use crate::cursor::{Cursor, Tokens};
use crate::diagnostic::{Diagnostic, Extent, Placement, Report, wording};
use crate::rust::tokens::{is_keyword, literal};
use crate::rust::type_parser::past_type;
use proc_macro2::{Delimiter, Group, Spacing, TokenTree};
use syn::Lit;

/// The error for the sign `found` where ll1 uses `wanted`. `does` says what it is for: "ends a rule".
pub fn sign(found: &str, wanted: &str, does: &str, extent: Extent) -> Diagnostic {
    let error = Diagnostic::error(format!("`{wanted}` {does}, not `{found}`"), extent, "");
    error.fix(format!("write `{wanted}`"), Placement::Instead, extent, wanted)
}

/// Whether a `/` comes next that seems to separate alternatives.
pub fn at_slash(cursor: Cursor) -> bool {
    cursor.at("/") && !cursor.next().at_end() && !cursor.next().at(";")
}

pub fn slash(extent: Extent) -> Diagnostic {
    sign("/", "|", "separates alternatives", extent)
        .note("the order of alternatives does not matter: the input decides between them")
        .help("if you mean the token, write `\"/\"`")
}

pub fn needless_separator(sign: &str, extent: Extent) -> Diagnostic {
    Diagnostic::error(format!("symbols follow each other with no `{sign}` between them"), extent, "")
        .fix("remove it", Placement::Instead, extent, "")
        .help(format!("if you mean the token, write `\"{sign}\"`"))
}

/// Whether a misspelled `pub`, or another tool's keyword, comes before the name of a rule.
pub fn at_word_before_rule(cursor: Cursor) -> bool {
    cursor.next().word().is_some() && wording::closest(cursor.text(), &["pub", "rule", "fn", "let"]).is_some()
}

/// The error for a word before the name of a rule.
pub fn word_before_rule(cursor: Cursor) -> Diagnostic {
    let error = Diagnostic::error(
        format!("unexpected `{}` before the name of a rule", cursor.text()),
        cursor.here(),
        "",
    );
    error.suggest(cursor.text(), &["pub"], "a rule's name is one word, and only `pub` can stand before it")
}

/// The error for a rule that is written like a function, as in peg.
pub fn function_rule(extent: Extent) -> Diagnostic {
    Diagnostic::error("a rule is not written like a function", extent, "")
        .help("write `Name: Type = …;`, or with parameters `List<X>: Vec<X> = …;`")
}

/// Whether the `:` after a rule's name is followed by symbols, as in yacc, rather than by a type.
pub fn is_yacc_colon(colon: Cursor) -> bool {
    let body = || colon.next().onwards().take_while(|at| !at.at(";"));
    let defined_or_bound = body().any(|at| at.at("=") || at.at("->") || at.at(":"));
    let is_type = |past: Cursor| past.at_end() || past.group(Delimiter::Brace).is_some();
    !defined_or_bound && !past_type(colon.next()).is_ok_and(is_type)
}

/// Reports a literal that is not a string, and gives the text that it seems to mean.
pub fn other_literal(cursor: Cursor, report: &mut Report) -> String {
    let (literal, quotes) = (literal(cursor), "a token is written in double quotes");
    let (headline, text) = match &literal {
        Some(Lit::Char(letter)) => (quotes, letter.value().to_string()),
        Some(Lit::Byte(byte)) => (quotes, char::from(byte.value()).to_string()),
        Some(Lit::ByteStr(bytes)) => {
            ("a token is a plain string", String::from_utf8_lossy(&bytes.value()).into())
        }
        Some(Lit::Str(string)) => ("a space is missing after this string", string.value()),
        _ => (quotes, cursor.text().to_owned()),
    };
    let (error, meant) = (Diagnostic::error(headline, cursor.here(), ""), format!("{text:?}"));
    report.merge(match literal {
        Some(Lit::Str(string)) => {
            error.fix("add it", Placement::Instead, cursor.here(), format!("{meant} {}", string.suffix()))
        }
        _ => error.fix("write it as a string", Placement::Instead, cursor.here(), meant),
    });
    text
}

/// Recognises the declarations of yacc and LALRPOP.
pub fn declaration(cursor: Cursor) -> Option<Diagnostic> {
    let second = cursor.next();
    if cursor.at("%") {
        let advice = match second.text() {
            "left" | "right" | "nonassoc" | "precedence" => {
                "list the levels in one block, loosest first: \
                     `precedence { left \"+\" \"-\"; left \"*\" \"/\"; }`"
            }
            "token" => {
                "name tokens in `lexer { Number = r\"[0-9]+\"; }`, or bring your own with `tokens Token;`"
            }
            "start" => "mark the rule to start from with `pub`",
            "type" | "union" => "give each rule its type where it is defined: `Sum: i64 = …;`",
            _ => "remove it: declarations and rules may stand in any order",
        };
        let headline = format!("`%{}` is yacc's notation", second.text());
        return Some(Diagnostic::error(headline, (cursor.here().0, second.here().1), "").help(advice));
    }
    let (headline, advice) = match cursor.text() {
        "use" if second.word().is_some() => {
            ("a grammar holds no `use`", "move it above the macro: actions see all that is in scope there")
        }
        "grammar" if second.at(";") || second.word().is_some() => {
            ("a grammar needs no header", "remove it, and write the rules directly inside the macro")
        }
        "left" | "right" | "nonassoc" if second.at_literal() => {
            ("a level of precedence stands outside its block", "put all levels in `precedence { … }`")
        }
        "skip" if second.at_literal() => ("`skip` stands outside the lexer", "put it in `lexer { … }`"),
        _ => return None,
    };
    Some(Diagnostic::error(headline, cursor.here(), "").help(advice))
}

/// Whether a `<` comes next that opens a rule's arguments, rather than being a token or starting a binding of
/// LALRPOP's.
pub fn at_arguments(cursor: Cursor) -> bool {
    let Some(inside) = cursor.past("<") else { return false };
    let binds = inside.next().at_colon() || inside.at("mut");
    let against_name = is_against_name(cursor) && !inside.at("=");
    !binds && (against_name || cursor.past_angles().is_some())
}

/// Recognises what other tools allow where a symbol must stand.
pub fn symbol(cursor: Cursor) -> Option<Diagnostic> {
    let error =
        |headline: &str, advice: &str| Some(Diagnostic::error(headline, cursor.here(), "").help(advice));
    if let Some(group) = cursor.group(Delimiter::Bracket) {
        return Some(brackets(group));
    } else if let Some(past) = cursor.past("=>") {
        let error =
            Diagnostic::error("an action is written in braces, with no `=>`", past.extent_from(cursor), "");
        return Some(
            error.help("write it like `a:Sum \"+\" b:Term { a + b }`, with `|` between alternatives"),
        );
    } else if let Some(past) = cursor.past_angles() {
        let error = Diagnostic::error("symbols take no angle brackets", past.extent_from(cursor), "");
        return Some(error.help("write `Expr` to match a rule, and `e:Expr` to bind its value"));
    }
    let Some(TokenTree::Punct(_)) = cursor.peek() else { return None };
    let second = cursor.next();
    let before_symbol =
        second.word().is_some() || second.at_literal() || second.group(Delimiter::Parenthesis).is_some();
    match cursor.text() {
        ";" | "|" | "#" | "'" => None,
        "%" if second.at("prec") => {
            error("`%prec` is yacc's notation", "start the alternative with `#[prec(NAME)]`")
        }
        "%" if second.at("empty") => error("`%empty` is yacc's notation", "write `()`, or nothing at all"),
        "$" | "@" | "_"
            if second.group(Delimiter::Parenthesis).is_some() || second.group(Delimiter::Brace).is_some() =>
        {
            error(
                "a rule cannot capture its text",
                "make it a token in `lexer { … }`, whose value is its text",
            )
        }
        ":" if cursor.at("::") => error(
            "a symbol is one name, not a path",
            "give the pattern a name in `tokens`, like `Plus = Token::Plus;`",
        ),
        "-" if before_symbol => {
            Some(unquoted(cursor).help("to leave words out of `Name`, write `!(\"if\" | \"else\") Name`"))
        }
        _ => Some(unquoted(cursor)),
    }
}

/// The error for punctuation that seems meant as a token.
fn unquoted(start: Cursor) -> Diagnostic {
    let (mut end, mut text) = (start.next(), start.text().to_owned());
    let joined =
        |at: Cursor| matches!(at.peek(), Some(TokenTree::Punct(punct)) if punct.spacing() == Spacing::Joint);
    for at in start.onwards().take_while(|&at| joined(at) && !at.next().at(";") && !at.next().at_end()) {
        text += at.next().text();
        end.bump();
    }
    let extent = end.extent_from(start);
    let error = Diagnostic::error(format!("expected a rule or a token, found `{text}`"), extent, "");
    error.fix("if you mean the token, put it in quotes", Placement::Instead, extent, format!("{text:?}"))
}

/// Recognises `Name =` that starts an alternative in the middle of a line, and moves past it.
pub fn unquoted_equals(cursor: &mut Cursor) -> Option<Diagnostic> {
    let sign = cursor.next();
    let same_line = || {
        // An editor may give all tokens the same position.
        let (before, here) = (cursor.previous().1.start(), cursor.here().0.start());
        before.line == here.line && before.column < here.column
    };
    (cursor.word().is_some() && sign.at_equals() && same_line()).then(|| {
        *cursor = sign.next();
        unquoted(sign)
    })
}

/// Recognises the parameters that GraphQL's and ECMAScript's specifications put against a name:
/// `Value[Const]`, `Expression[+In, ?Yield]`.
pub fn square_parameters(cursor: Cursor) -> Option<Diagnostic> {
    let inside = Tokens::inside(cursor.group(Delimiter::Bracket)?);
    let is_part = |at: Cursor| at.word().is_some() || matches!(at.text(), "," | "?" | "+" | "~");
    let is_list = inside.cursor().onwards().all(is_part)
        && inside.cursor().onwards().last()?.word().is_some()
        && !inside.cursor().onwards().any(|at| at.word().is_some() && at.next().word().is_some());
    (is_list && is_against_name(cursor)).then(|| {
        Diagnostic::error("parameters are written in `< … >`, not `[ … ]`", cursor.here(), "")
            .help("a parameter is a symbol, not a flag: pass the part that differs, as in `List<Constant>`")
            .help("if this is an optional part, write `( … )?`")
    })
}

/// Whether no space stands before the next token.
fn is_against_name(cursor: Cursor) -> bool {
    cursor.previous().1.end() == cursor.here().0.start()
}

fn brackets(group: &Group) -> Diagnostic {
    let (tokens, extent) = (Tokens::inside(group), (group.span(), group.span()));
    if tokens.cursor().onwards().any(|at| at.at("..") || at.at("-") || at.at("^")) {
        let advice = "make it a token, like `lexer { Digit = r\"[0-9]\"; }`";
        return Diagnostic::error("a rule cannot hold a class of characters", extent, "").help(advice);
    } else if tokens.cursor().at("lookahead") {
        return Diagnostic::error("a lookahead restriction is written `!X` or `&X`", extent, "")
            .help("`!X` requires that no `X` comes next, and `&X` that one does");
    }
    Diagnostic::error("an optional part is written `( … )?`, not `[ … ]`", extent, "").enclose(
        "write `( … )?`",
        group,
        ")?",
    )
}

/// Recognises braces that hold grammar, not Rust.
pub fn braces(group: &Group) -> Option<Diagnostic> {
    let (tokens, extent) = (Tokens::inside(group), (group.span(), group.span()));
    let (first, second) = (tokens.cursor(), tokens.cursor().next());
    let is_symbol = |at: Cursor| at.at_literal() || at.word().is_some_and(|word| !is_keyword(word));
    if let Some(dollar) =
        first.onwards().find(|at| at.at("$") && (at.next().at("$") || at.next().at_literal()))
    {
        let error = Diagnostic::error("an action uses values by name, not by number", dollar.here(), "");
        Some(error.help("bind them, and end with the result: `a:Sum \"+\" b:Term { a + b }`"))
    } else if first.onwards().any(|at| at.at("~") || at.at("=>")) {
        let error =
            Diagnostic::error("the body of a rule takes no braces", extent, "braces hold an action, in Rust");
        Some(error.help("write it like `Sum: i64 = a:Sum \"+\" b:Term { a + b } | Term;`"))
    } else {
        (first.at_literal() && is_symbol(second) || is_symbol(first) && second.at_literal())
            .then(|| repetition(group))
    }
}

/// The error for EBNF's `{ … }`.
pub fn repetition(group: &Group) -> Diagnostic {
    let (headline, extent) = ("repetition is written `( … )*`, not `{ … }`", (group.span(), group.span()));
    Diagnostic::error(headline, extent, "braces hold an action, in Rust").enclose(
        "write `( … )*`",
        group,
        ")*",
    )
}

impl Diagnostic {
    /// Adds a fix that turns the delimiters of `group` into `(` and `close`.
    fn enclose(self, advice: &str, group: &Group, close: &str) -> Self {
        let (start, end) = (group.span_open(), group.span_close());
        self.fix(advice, Placement::Instead, (start, start), "(").edit(Placement::Instead, (end, end), close)
    }
}

/// Whether `braces` hold what a regex counts with: a number, or two around a comma.
pub fn is_count(braces: &Group) -> bool {
    let tokens = Tokens::inside(braces);
    let is_part =
        |at: Cursor| at.at(",") || at.at_literal() && at.text().bytes().all(|byte| byte.is_ascii_digit());
    (1..=3).contains(&tokens.cursor().onwards().count()) && tokens.cursor().onwards().all(is_part)
}

/// The error for a regex's count after a symbol.
pub fn count(braces: &Group) -> Diagnostic {
    let (extent, count) = ((braces.span(), braces.span()), braces.stream().to_string().replace(' ', ""));
    Diagnostic::error("a rule cannot count with braces", extent, "braces hold an action, in Rust")
        .help(format!("count in a token's regex, like `Code = \"[0-9a-f]{{{count}}}\";`"))
        .help("or write the symbol that many times, or use `X+` and check the length in an action")
}
