//! Any bytes, as a case file: read, judged and reported.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for report in dash_conform::fuzzing::reports_on_case_file(bytes) {
        assert!(!report.contains(|character: char| character.is_control() && character != '\n'), "{report:?}");
    }
});
