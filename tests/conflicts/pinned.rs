//! The grammars whose messages are pinned in `tests/ui/conflicts`, and the page that quotes them.

use crate::audit::lost_sentence;
use crate::common::{analyze, errors, grammar_in};
use crate::pasting::{cure, pasted};
use std::fs;
use std::path::{Path, PathBuf};

fn cases() -> impl Iterator<Item = PathBuf> {
    let files = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/ui/conflicts")).unwrap();
    files
        .map(|file| file.unwrap().path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "rs"))
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

#[test]
fn every_fix_that_can_be_pasted_works() {
    let mut mended = 0;
    for case in cases() {
        let file = read(&case);
        let source = grammar_in(&file);
        let before = analyze(source);
        let conflicts = errors(&before);
        if let Some(source) = pasted(source, &conflicts).filter(|_| !conflicts.is_empty()) {
            let after = analyze(&source);
            assert!(errors(&after).is_empty(), "{case:?} became {source}");
            if conflicts.iter().all(|error| cure(error).is_some_and(|cure| cure.is_lossless)) {
                assert_eq!(lost_sentence(&after, 6), None, "{case:?} became {source}");
            }
            mended += 1;
        }
    }
    assert!(mended >= 20, "{mended}");
}

#[test]
fn the_manual_quotes_real_grammars_with_their_real_messages() {
    let page = read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/conflicts.md"));
    let blocks: Vec<&str> = page.split("```").skip(1).step_by(2).collect();
    let mut quoted = 0;
    for (index, block) in blocks.iter().enumerate() {
        let Some(message) = ["text\nerror", "text\nwarning"].iter().find_map(|it| block.strip_prefix(it))
        else {
            continue;
        };
        let grammar = grammar_in(blocks[index - 1]);
        let case = cases().find(|case| grammar_in(&read(case)) == grammar).expect(grammar);
        assert!(read(&case.with_extension("stderr")).contains(message), "{case:?}");
        quoted += 1;
    }
    assert!(quoted >= 6, "{quoted}");
}
