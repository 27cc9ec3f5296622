//! What programs are made of.
//!
//! Someone will run them with a shell by mistake, where any word may become a command or the target of a `>`. So no
//! word is a program or a variable of the environment, and no text holds a `/`, a `~` or a backquote.

/// The choices that core rules cover, and those that need a clarified one.
pub struct Choices {
    pub core: &'static [&'static str],
    pub clarified: &'static [&'static str],
}

pub const NAMES: Choices = Choices {
    core: &[
        "a",
        "b",
        "c",
        "a2",
        "a_b",
        "_k",
        "total",
        "a-b",
        "b&c",
        "c#1",
        "us$d",
        "2nd",
        "$p",
        "&k",
        "iffy",
        "nullable",
        "forty",
        "constructor",
        "__proto__",
    ],
    clarified: &[
        "A", "$a", "in", "to", "end", "echo", "If", "True", "-a", "--", "&", "$", "a-", "c#", "a-1", "a&&b", "a-b-c",
        "1e3", "0x10", "1_000", "NaN", "Infinity",
    ],
};
/// For results, which are printed and never read again.
pub const RESULTS: [&str; 3] = ["r", "s", "t"];
/// One for each depth.
pub const COUNTERS: [&str; 4] = ["i", "j", "k", "m"];
/// For counting jumps, one for each `goto` of a passage.
pub const FUSES: [&str; 2] = ["jumps", "hops"];
pub const UNDEFINED: Choices = Choices {
    core: &["missing", "toString", "Missing_2"],
    clarified: &["$missing", "missing-a", "missing&", "TRUE", "-missing", "$$missing", "$5", "7up", "1e5"],
};
pub const LABELS: Choices = Choices {
    core: &["again", "onward", "back", "there", "spot-2", "valueOf", "loop_1", "iffier"],
    clarified: &["10", "010", "exit", "if", "end", "null", "a", "$a", "Again", "-", "&&", "c#"],
};

pub const FRACTIONS: Choices = Choices {
    core: &["0.5", "1.5", "2.5", "0.25", "-0.5", "-1.5", "7.75"],
    clarified: &["0.1", "0.2", "0.3", "-0.7", "1.1", "2.50", "3.0", "010", "-0", "0.0", "-007.50"],
};
/// Where hosts' integers, or their ways of printing, change.
pub const EDGES: Choices = Choices {
    core: &["100", "255", "256", "1000"],
    clarified: &[
        "1000000",
        "2147483647",
        "2147483648",
        "-2147483649",
        "4294967296",
        "9007199254740991",
        "9007199254740992",
        "9007199254740993",
        "9223372036854775807",
        "18446744073709551616",
        "1000000000000000000000",
        "99999999999999991611392",
        "562949953421312.25",
        "0.0001",
        "0.00001",
        "0.0000001",
        "0.30000000000000004",
        "0.0000000298023223876953125",
    ],
};
pub const NUMERIC_STRINGS: [&str; 16] = [
    "0",
    "1",
    "2",
    "9",
    "10",
    "-3",
    "2.50",
    "007",
    " 4 ",
    "\t5",
    "010",
    "-0",
    "0.1",
    "2147483648",
    "4294967297",
    "18446744073709551617",
];
pub const NOT_NUMERIC_STRINGS: [&str; 22] = [
    "", " ", "owl", "3 owls", "1e3", "+1", ".5", "5.", "0x10", "0b1", "1_0", "1,5", "1f", "1 2", "-", "--1", "- 1",
    "Infinity", "inf", "NaN", "٣", "１",
];
/// What some host takes for whitespace, or for the end of a line or of a text (`source.whitespace`).
pub const ODD_BLANKS: [&str; 11] =
    ["\u{a0}", "\u{c}", "\u{b}", "\u{85}", "\u{2028}", "\u{feff}", "\u{3000}", "\u{2003}", "\0", "\u{1a}", "\u{1f}"];
/// Names that are alike in their start, their case, their hash or the number that they look like.
pub const TWINS: [[&str; 2]; 7] = [
    ["owl", "owls"],
    ["moss", "Moss"],
    ["Aa", "BB"],
    ["owl-1", "owl_1"],
    ["1e1", "1e01"],
    ["number_of_owls_1", "number_of_owls_2"],
    [
        "the_number_of_owls_that_sit_on_the_moss_at_the_far_end_of_the_wood_1",
        "the_number_of_owls_that_sit_on_the_moss_at_the_far_end_of_the_wood_2",
    ],
];
pub const LONG_EXPRESSIONS: [&str; 7] =
    ["1« + 1»", "0« - №»", "2« * (1)»", "«!»true", "true« && true»", "«false || »true", "\"\"« + \"a\"»"];

pub const WORDS: Choices = Choices {
    core: &["owl", "Owl", "moss", "a", "b", "B", "0", "9", "10", "false", "null", "if"],
    clarified: &["é", "e\u{301}", "ß", "語", "～", "😀", "-n", "%s", "1.0"],
};
pub const MARKS: Choices = Choices {
    core: &[" ", " ", " ", ".", ",", "!", ":", "(", ")", "{", "}", ";", "|", "=", "+", "*", "-", "&", "_"],
    clarified: &["  ", "\t"],
};
/// What a scanner must take care over, in a string or out of one.
pub const TRAPS: Choices = Choices {
    core: &["#", " # ", "'", "\""],
    clarified: &[
        "$", "$ ", "$5", "$-", "$é", "\\d", "\\0", "\\u0041", "\\ ", "\\#", "owl's", "\"a\"b", "a\"b\"", "'#'", "\"\"",
    ],
};
/// What may follow a `$name` without being part of it.
pub const SUFFIXES: [&str; 8] = ["-", "-b", "-b-c", "&c", "#1", "#", "&&b", "é"];
pub const ESCAPES: [char; 7] = ['n', 't', 'r', '\\', '"', '\'', '$'];

pub const INPUT_LINES: Choices = Choices {
    core: &["owl\n", "Moss\n"],
    clarified: &[
        "\n",
        "\r\n",
        "7\n",
        "007\r\n",
        " -2.5 \n",
        "owl\r\n",
        "a\rb\n",
        "a\r\r\n",
        "\towl  moss \n",
        "$a \\n \"b\" # c\n",
        "é😀\n",
        "\u{feff}a\u{2028}b\u{c}\n",
        "null\n",
        "true\n",
        "0\n",
        "5\n",
        "1e3\n",
        "0x10\n",
        "4294967297\n",
        "a\0b\n",
        "\u{1a}a\n",
        "\u{a0}a\u{85}\u{b}\n",
    ],
};
pub const UNENDED_INPUT_LINES: [&str; 3] = ["owl", "5", "a\r"];

/// Each command but `echo`, `print` and a working `input`, and its arguments.
pub const COMMANDS: [(&str, Choices); 5] = [
    (
        "sleep",
        Choices {
            core: &["0"],
            clarified: &[
                "0.01",
                "\" 0 \"",
                "-0",
                "",
                "-1",
                "soon",
                "0s",
                "0 + 0",
                "1e-3",
                "0x0",
                "+0",
                ".0",
                "0.",
                "0_0",
                "0f",
                "NaN",
                "٠",
                "\u{a0}0",
                "0\u{c}",
                "0\0",
                "\u{feff}0",
                "\"0\\n\"",
            ],
        },
    ),
    ("spectest-status", Choices { core: &["0", "1", "7", "255"], clarified: &[] }),
    (
        "spectest-args",
        Choices {
            core: &["owl  moss", "\"a\\tb\" 'c'", "$missing ${a} \\$b"],
            clarified: &[
                "",
                "${",
                "a#b \"c # d\"",
                "owl's",
                "\"a\"#b",
                "é\u{a0}",
                "\u{c}a\u{b}",
                "\u{feff}a\0b\u{1f}",
                "a\u{a0}# b",
            ],
        },
    ),
    ("clear", Choices { core: &[], clarified: &["", "$missing"] }),
    (
        "input",
        Choices {
            core: &[],
            clarified: &["", "a b", "\"a\"", "if", "null", "7", "-", "é", "${a}", "a\u{a0}", "\u{c}a", "a\0"],
        },
    ),
];
pub const UNKNOWN_COMMANDS: Choices = Choices {
    core: &["frobnicate", "toString", "echoes", "varx", "exiting"],
    clarified: &["Else", "echo$a", "exit-1", "end", "null", "5", "$a", "-", "ech", "prin", "ECHO"],
};

pub const LINES_ABOVE: Choices = Choices {
    core: &["", "# note", "#", "#!note", "# it's \"open ${"],
    clarified: &[" ", "\t", "          ", "  # note", "\t\t#", "# a\u{c}b\u{2028}c\u{85}d \\", "# a\0b\u{1a}c\u{b}d"],
};
pub const TAILS: Choices = Choices {
    core: &[" # note", "   # $missing"],
    clarified: &[" ", "\t ", "\t# note", " #", "#note", " # it's \"open", " # é \\", " # a\u{2028}b\0c"],
};
pub const GAPS: [&str; 5] = ["", "", "", "  ", "\t"];
pub const STEPS: [&str; 6] = [" ", "  ", "\t", "        ", " \t", "\t "];

pub const MALFORMED_LINES: Choices = Choices {
    core: &[
        "var a",
        "var a =",
        "var = 1",
        "var a 1",
        "var a = 1 +",
        "var a = (1",
        "var a = 1)",
        "var a = 1 2",
        "goto",
        "label a b",
        "goto \"a\"",
    ],
    clarified: &[
        "var if = 1",
        "var true = 1",
        "var 7 = 1",
        "var -7 = 1",
        "var - = 1",
        "var && = 1",
        "var é = 1",
        "var a = 1; echo",
        "var a = \"owl",
        "var a = 'owl\\'",
        "var a = 1 \\",
        "var a =\u{a0}1",
        "label 1.5",
        "exit 1 2",
        "\"owl\"",
        "(a)",
        "\u{c}echo",
        "end",
        "break",
        "continue",
        "break 1",
        "continue a",
        "if true",
        "while false",
        "for i in 1 to 2",
        " echo",
        "\techo",
    ],
};
pub const MALFORMED_HEADERS: Choices = Choices {
    core: &[
        "if",
        "if true then",
        "if true:",
        "while",
        "while false do",
        "for i in 1",
        "for i = 1 to 2",
        "for i in 1 to 2 step 1",
    ],
    clarified: &["else", "else if true", "for null in 1 to 2", "for i in 1to 2"],
};
pub const MALFORMED_OPERANDS: Choices = Choices {
    core: &["(2 ** 3)", "(1 = 1)", "(1 === 1)", "(1 ^ 2)", "(true | false)", "(* 2)"],
    clarified: &[
        ".5",
        "5.",
        "1.2.3",
        "+5",
        "-(3)",
        "- 3",
        "while",
        "é",
        "٣",
        "\"${\"",
        "\"${}\"",
        "\"${5}\"",
        "'${true}'",
        "\"${ a}\"",
    ],
};
pub const BAD_BRACES: [&str; 7] = ["${", "${}", "${a b}", "${7}", "${null}", "${ ?}", "${?\u{a0}}"];

pub fn is_odd_blank(character: char) -> bool {
    ODD_BLANKS.iter().any(|blank| blank.contains(character))
}
