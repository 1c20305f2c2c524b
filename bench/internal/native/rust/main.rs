// Rust's aho-corasick crate, finding leftmost-longest matches.
// Usage: peer KEYS TEXT PIECE default|dfa
// The text is searched in separate pieces of PIECE bytes, or whole if that is 0.
// It speaks the protocol of process.go.
use aho_corasick::{AhoCorasick, AhoCorasickBuilder, MatchKind, StateID};
use std::io::Read;
use std::time::Instant;

// mix is harness.Digest's formula.
fn mix(a: usize, b: usize) -> u64 {
    let x = (a as u64 + 1).wrapping_mul(0x9E3779B97F4A7C15) ^ (b as u64 + 1).wrapping_mul(0xC2B2AE3D27D4EB4F);
    (x ^ x >> 29).wrapping_mul(0xBF58476D1CE4E5B9)
}

fn pass<S: StateID>(searcher: &AhoCorasick<S>, text: &[u8], piece: usize, mut visit: impl FnMut(usize, usize)) -> u64 {
    let mut found = 0;
    for (i, part) in text.chunks(piece).enumerate() {
        for m in searcher.find_iter(part) {
            visit(m.pattern(), i * piece + m.end());
            found += 1;
        }
    }
    found
}

fn serve<S: StateID>(searcher: AhoCorasick<S>, text: &[u8], piece: usize) {
    println!();
    for request in std::io::stdin().bytes() {
        if request.unwrap() == b't' {
            let start = Instant::now();
            let found = pass(&searcher, text, piece, |_, _| {});
            println!("{} {}", found, start.elapsed().as_nanos());
        } else {
            let mut digest = 0u64;
            let found = pass(&searcher, text, piece, |key, end| digest = digest.wrapping_add(mix(key, end)));
            println!("{} {}", found, digest);
        }
    }
}

fn main() {
    let args: Vec<String> = std::env::args().collect();
    let (list, text) = (std::fs::read(&args[1]).unwrap(), std::fs::read(&args[2]).unwrap());
    let keys = list.split(|&b| b == b'\n').filter(|key| !key.is_empty());
    let piece = match args[3].parse().unwrap() {
        0 => text.len(),
        n => n,
    };
    let mut builder = AhoCorasickBuilder::new();
    builder.match_kind(MatchKind::LeftmostLongest);
    if args[4] == "dfa" {
        // States of 32 bits halve the table, as later versions do by default.
        serve(builder.dfa(true).build_with_size::<u32, _, _>(keys).unwrap(), &text, piece)
    } else {
        serve(builder.build(keys), &text, piece)
    }
}
