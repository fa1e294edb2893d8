//! `--help`, the man page and the manual's page tell of the same options. `tests/server` has the tests
//! that plan, since they hold the command to SQL.

use std::collections::BTreeSet;
use std::process::Command;

fn printed(words: &[&str]) -> String {
    let done = Command::new(env!("CARGO_BIN_EXE_minstation")).args(words).output().unwrap();
    assert!(done.status.success(), "{}", String::from_utf8_lossy(&done.stderr));
    String::from_utf8(done.stdout).unwrap()
}

fn flags(text: &str) -> BTreeSet<&str> {
    let words = text.split(|c: char| !c.is_ascii_lowercase() && c != '-');
    words.filter(|word| word.strip_prefix("--").is_some_and(|name| name.starts_with(char::is_alphabetic))).collect()
}

#[test]
fn every_option_is_in_the_man_page_the_completions_and_the_manual() {
    let help = printed(&["--help"]);
    assert!(flags(&help).is_superset(&["--range", "--zones", "--camera-yaw"].into()));
    assert_eq!(flags(&printed(&["--generate", "man"]).replace("\\-", "-")), flags(&help));
    assert!(flags(&printed(&["--generate", "completions", "bash"])).is_superset(&flags(&help)));
    assert_eq!(flags(include_str!("../../../docs/command.md")), flags(&help));
}
