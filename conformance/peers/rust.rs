//! The tokens of proc-macro2's own lexer. The protocol is described in ../peer_test.go.

use proc_macro2::{Span, TokenStream, TokenTree};
use std::io::BufRead;

/// Only a span's debug form, `bytes(1..3)`, gives its offsets. In spite of the name they count
/// characters, and they go on from text to text.
fn characters(span: Span) -> (usize, usize) {
    let shown = format!("{:?}", span);
    let (start, end) = shown["bytes(".len()..shown.len() - 1].split_once("..").unwrap();
    (start.parse().unwrap(), end.parse().unwrap())
}

fn walk(stream: TokenStream, text: &str, byte_at: &dyn Fn(usize) -> usize, out: &mut Vec<String>) {
    for tree in stream {
        let (start, end) = characters(tree.span());
        let (start, end) = (byte_at(start), byte_at(end));
        let source = &text[start..end];
        if source.starts_with("//") || source.starts_with("/*") {
            continue; // part of the attribute that a doc comment becomes
        }
        let kind = match tree {
            TokenTree::Group(group) => {
                out.push(format!("operator {} {}", start, start + 1));
                walk(group.stream(), text, byte_at, out);
                out.push(format!("operator {} {}", end - 1, end));
                continue;
            }
            TokenTree::Ident(_) => "identifier",
            TokenTree::Punct(_) => "operator",
            TokenTree::Literal(_) if source.starts_with(|c: char| c.is_ascii_digit()) => "number",
            TokenTree::Literal(_) if source.trim_start_matches('b').starts_with('\'') => "char",
            TokenTree::Literal(_) => "string",
        };
        out.push(format!("{} {} {}", kind, start, end));
    }
}

fn main() {
    for line in std::io::stdin().lock().lines() {
        let line = line.unwrap();
        let decoded = (0..line.len()).step_by(2).map(|i| u8::from_str_radix(&line[i..i + 2], 16).unwrap());
        let text = String::from_utf8(decoded.collect()).unwrap();
        // A first token of our own shows where the text's offsets start.
        match format!("a {}", text).parse::<TokenStream>() {
            Ok(stream) => {
                let mut trees = stream.into_iter();
                let base = characters(trees.next().unwrap().span()).0 + "a ".len();
                let offsets: Vec<usize> = text.char_indices().map(|(i, _)| i).chain([text.len()]).collect();
                let mut out = Vec::new();
                walk(trees.collect(), &text, &|i| offsets[i - base], &mut out);
                println!("{}", out.join(" "));
            }
            Err(_) => println!("refused"),
        }
    }
}
