//! Files as people save them.

use crate::support::program;

const SOURCE: &str = "var word = \"né 語 😀\"\nif true\n    echo $word привет\n";

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_result() {
    let windows = format!("\u{feff}{}", SOURCE.replace('\n', "\r\n"));
    let forms = [
        SOURCE.into(),
        SOURCE.replace('\n', " \t\n").into_bytes(),
        SOURCE.replace('\n', "\r").into_bytes(),
        utf16(&windows, u16::to_le_bytes),
        utf16(&windows, u16::to_be_bytes),
        windows.into_bytes(),
    ];
    for bytes in forms {
        program(bytes).run().exits(0).prints("né 語 😀 привет\n");
    }
}

#[test]
fn a_legacy_code_page_is_named_with_its_line() {
    for bytes in [&b"echo a\r\n\r\necho caf\xe9"[..], b"echo a\r\r\xe9"] {
        program(bytes).run().exits(1).prints("").mentions("Error on line 3: ").mentions("legacy code page");
    }
}

#[test]
fn other_encodings_are_named() {
    let mut cut_short = utf16("\u{feff}echo a\necho b", u16::to_le_bytes);
    cut_short.pop();
    program(cut_short).run().exits(1).mentions("Error on line 2: The text is damaged UTF-16");
    program(b"\xff\xfe\x00\xd8a\x00").run().exits(1).mentions("damaged UTF-16");
    program(b"\xff\xfe\0\0a\0\0\0").run().exits(1).mentions("UTF-32");
    program(utf16("echo a\n", u16::to_le_bytes)).run().exits(1).mentions("UTF-16 without a byte-order mark");
}

#[test]
fn input_that_is_not_utf8_is_an_error_and_not_a_guess() {
    let test = program("echo a\ninput line").file("in", b"caf\xe9\n");
    test.run().exits(1).mentions("Error on line 2: Cannot read input").mentions("UTF-8");
}
