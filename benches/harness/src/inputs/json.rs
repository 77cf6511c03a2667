//! Seeded JSON in three usual shapes: packed numbers, indented records, and messages full of text.

use super::{WORDS, pick, prose};
use fastrand::Rng;

/// Three documents of at least `bytes` each, with their names.
pub fn generate(bytes: usize) -> Vec<(String, String)> {
    let document = |name: &str, item: fn(&mut Rng) -> String| {
        let mut rng = Rng::with_seed(1);
        let mut text = format!("[{}", item(&mut rng));
        while text.len() < bytes {
            text = text + "," + &item(&mut rng);
        }
        (name.into(), text + "]")
    };
    vec![document("numbers", point), document("records", record), document("messages", message)]
}

fn point(rng: &mut Rng) -> String {
    format!("[{:.15},{:.15}]", -100.0 * rng.f64(), 90.0 * rng.f64())
}

fn record(rng: &mut Rng) -> String {
    let parts = (0..rng.usize(1..6)).map(|_| {
        format!("\n{0:12}{{\n{0:16}\"part\": {1},\n{0:16}\"children\": []\n{0:12}}}", "", rng.u32(..))
    });
    let parts = parts.collect::<Vec<_>>().join(",");
    let (id, name) = (rng.u32(..), pick(rng, WORDS));
    let fields = format!(
        "\"id\": {id},\n{0:8}\"name\": \"{name}\",\n{0:8}\"logo\": null,\n{0:8}\"parts\": [{parts}",
        ""
    );
    format!("\n{0:4}{{\n{0:8}{fields}\n{0:8}]\n{0:4}}}", "")
}

fn message(rng: &mut Rng) -> String {
    let fields = WORDS.iter().map(|key| {
        let value = match rng.u32(..6) {
            0 => pick(rng, &["true", "false", "null"]).into(),
            1 => rng.u64(..).to_string(),
            2 => format!(
                "\"{} {}\"",
                prose(rng, 12),
                pick(rng, &[r#"\"so\"\n"#, r"\u00e9", "こんにちは、世界", "🙂"])
            ),
            _ => format!("\"{}\"", prose(rng, 4)),
        };
        format!("\n    \"{key}\": {value}")
    });
    format!("\n  {{{}\n  }}", fields.collect::<Vec<_>>().join(","))
}
