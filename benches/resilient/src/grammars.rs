//! The grammars that only these benchmarks use.

#[allow(dead_code, reason = "the benchmark uses only part of the example")]
#[path = "../../../examples/python/grammar.rs"]
pub mod python;

pub mod json {
    use common::{Value, unquote};

    ll1::grammar! {
        #![tree]

        lexer {
            skip r"[ \t\r\n]+";
            Number = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
            String = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
        }

        pub value: Value<'src>
            = "null" { Value::Null }
            | "true" { Value::Bool(true) }
            | "false" { Value::Bool(false) }
            | text:Number { Value::Num(text) }
            | text:String { Value::Str(unquote(text)) }
            | "[" items:value ** "," "]" { Value::Array(items) }
            | "{" members:member ** "," "}" { Value::Object(members) }
            | #[recover] { Value::Null };

        member: (&'src str, Value<'src>)
            = key:String ":" value:value { (unquote(key), value) }
            | #[recover] { ("", Value::Null) };
    }
}

/// Each `(` is read ahead to its `)`, and then again as a group.
pub mod arrows {
    ll1::grammar! {
        #![max_depth = 1000]

        lexer { skip " +"; Name = "[a-z]+"; }

        pub Lines = (Expr ";")*;
        Expr = #[try] "(" Pattern ** "," ")" "=>" Expr | "(" Expr ** "," ")" | Name;
        Pattern = Name | "(" Pattern ** "," ")";
    }
}
