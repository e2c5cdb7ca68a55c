//! Changes to a script that keep it in the language. Most changes to its bytes never get past the parser.

use std::ops::Range;
use std::sync::LazyLock;

use branchwise::Session;
use fastrand::Rng;

/// What an operand may become. `@` is the old one, and `F` is the name of a function or command with its bracket.
#[rustfmt::skip]
const PATTERNS: &[&str] = &[
    "F@)", "F@)", "F@)", "F@)", "F@, z)", "Fz, @)", "F@, z, 0)", "Fz)", "(@ + Fz))", "(@*Fx))", "log[@](z)", "asin[n](@)",
    "(@ + 1)", "(@ - i)", "(z - @)", "(@*w)", "(@ - @)", "(-@)", "(1/@)", "(@/2)", "(pi*i*@)", "(@^2)", "(@^z)", "(2^@)",
    "(@^(1/3))", "(@^60)", "(@^(10^12))", "(@/10^9)", "(10^40*@)", "(@ + 1e-400)",
    "0", "1", "(-1)", "i", "pi", "e", "z", "x", "n", "ans", "(1/2)", "(2^31)", "(2^32)", "(2^63)", "(2^64)", "infinity",
];

static CALLS: LazyLock<Vec<String>> =
    LazyLock::new(|| Session::new().words().into_iter().filter(|word| word.ends_with('(')).collect());

unsafe extern "C" {
    fn LLVMFuzzerMutate(start: *mut u8, length: usize, room: usize) -> usize;
}

#[unsafe(export_name = "LLVMFuzzerCustomMutator")]
unsafe extern "C" fn mutate(start: *mut u8, length: usize, room: usize, seed: u32) -> usize {
    // SAFETY: libFuzzer passes a block with room for at least `length` and `room` bytes, of which `length` are set.
    unsafe {
        let mut random = Rng::with_seed(seed.into());
        let text = str::from_utf8(std::slice::from_raw_parts(start, length)).ok().filter(|_| random.u8(..3) > 0);
        match text.and_then(|text| changed(text, &mut random)).filter(|new| new.len() <= room) {
            Some(new) => {
                start.copy_from(new.as_ptr(), new.len());
                new.len()
            }
            None => LLVMFuzzerMutate(start, length, room),
        }
    }
}

fn changed(text: &str, random: &mut Rng) -> Option<String> {
    let old = random.choice(operands(text))?;
    let new = random.choice(PATTERNS)?.replace('F', random.choice(&*CALLS)?).replace('@', &text[old.clone()]);
    Some([&text[..old.start], &new, &text[old.end..]].concat())
}

/// The numbers, the names of one letter, and the inner calls and brackets.
fn operands(text: &str) -> Vec<Range<usize>> {
    let (mut operands, mut open, mut word) = (Vec::new(), Vec::new(), 0);
    for (position, character) in text.char_indices().chain([(text.len(), ' ')]) {
        match character {
            _ if character.is_ascii_alphanumeric() => continue,
            '(' => open.push(word),
            _ if position == word + 1 || text[word..position].parse::<u64>().is_ok() => operands.push(word..position),
            _ => {}
        }
        word = position + character.len_utf8();
        if character == ')' {
            operands.extend(open.pop().filter(|&start| start > 0).map(|start| start..word));
        }
    }
    operands
}
