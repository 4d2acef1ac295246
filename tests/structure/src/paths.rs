//! Picks the paths and the `use` trees out of tokens. Tokens, unlike a syntax tree, reach inside macro calls.

use proc_macro2::{Spacing, TokenStream, TokenTree};
use syn::UseTree;

/// What these macros hold is code for some other crate.
const QUOTING_MACROS: [&str; 4] = ["quote", "quote_spanned", "parse_quote", "parse_quote_spanned"];

/// A path as it is written, such as `super::Key::of` or just `Key`.
pub struct WrittenPath {
    pub segments: Vec<String>,
    pub line: usize,
}

/// One leaf of a `use` tree.
pub struct Import {
    pub path: WrittenPath,
    /// The name that it binds, which a glob does not have.
    pub name: Option<String>,
    pub is_reexport: bool,
}

/// The paths in one module.
#[derive(Default)]
pub struct Paths {
    pub imports: Vec<Import>,
    pub mentions: Vec<WrittenPath>,
}

impl Paths {
    pub fn add_imports(&mut self, tree: &UseTree, is_reexport: bool) {
        self.add_imports_below(&[], tree, is_reexport);
    }

    fn add_imports_below(&mut self, prefix: &[String], tree: &UseTree, is_reexport: bool) {
        let extended = |last: &syn::Ident| -> Vec<String> {
            let is_the_prefix_itself = last == "self" && !prefix.is_empty();
            prefix.iter().cloned().chain((!is_the_prefix_itself).then(|| last.to_string())).collect()
        };
        let (segments, name, span) = match tree {
            UseTree::Path(path) => return self.add_imports_below(&extended(&path.ident), &path.tree, is_reexport),
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.add_imports_below(prefix, tree, is_reexport));
            }
            UseTree::Name(leaf) => (extended(&leaf.ident), extended(&leaf.ident).pop(), leaf.ident.span()),
            UseTree::Rename(leaf) => (extended(&leaf.ident), Some(leaf.rename.to_string()), leaf.ident.span()),
            UseTree::Glob(glob) => (prefix.to_vec(), None, glob.star_token.span),
        };
        self.imports.push(Import { path: WrittenPath { segments, line: span.start().line }, name, is_reexport });
    }

    /// A `use` inside a function is taken to hold for the whole module.
    pub fn scan(&mut self, tokens: TokenStream) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let mut position = 0;
        while position < tokens.len() {
            let (before, rest) = tokens.split_at(position);
            position += self.scan_next(before, rest);
        }
    }

    /// Returns how many tokens of `rest` it has dealt with.
    fn scan_next(&mut self, before: &[TokenTree], rest: &[TokenTree]) -> usize {
        match rest {
            [TokenTree::Group(group), ..] => self.scan(group.stream()),
            [TokenTree::Ident(name), bang, TokenTree::Group(_), ..]
                if is_mark(bang, '!') && QUOTING_MACROS.iter().any(|quoting| name == quoting) =>
            {
                return 3;
            }
            [TokenTree::Ident(keyword), after @ ..] if keyword == "use" => {
                let tree = after.iter().take_while(|token| !is_mark(token, ';'));
                // `use<T>` bounds and trees with a macro's variables in them do not parse, and are read as paths.
                if let Ok(parsed) = syn::parse2(tree.clone().cloned().collect()) {
                    self.add_imports(&parsed, false);
                    return 1 + tree.count();
                }
            }
            [TokenTree::Ident(first), after @ ..] if can_start_a_path(before) && !starts_with_one_colon(after) => {
                let segments = [first.to_string()].into_iter().chain(further_segments(after)).collect();
                self.mentions.push(WrittenPath { segments, line: first.span().start().line });
            }
            _ => {}
        }
        1
    }
}

fn further_segments(mut tokens: &[TokenTree]) -> Vec<String> {
    let mut segments = Vec::new();
    while let [first, second, TokenTree::Ident(segment), rest @ ..] = tokens
        && is_separator(first, second)
    {
        segments.push(segment.to_string());
        tokens = rest;
    }
    segments
}

/// False for a later segment, a field or method, and the name of a function that is being defined.
fn can_start_a_path(before: &[TokenTree]) -> bool {
    match before {
        [.., first, second] if is_separator(first, second) => false,
        [.., first, second] if is_mark(first, '.') && is_mark(second, '.') => true,
        [.., TokenTree::Ident(keyword)] => keyword != "fn",
        [.., last] => !is_mark(last, '.'),
        [] => true,
    }
}

/// A name before one colon is that of a field or a parameter.
fn starts_with_one_colon(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [first, second, ..] if is_mark(first, ':') && !is_separator(first, second))
}

fn is_separator(first: &TokenTree, second: &TokenTree) -> bool {
    let is_joined = matches!(first, TokenTree::Punct(mark) if mark.spacing() == Spacing::Joint);
    is_joined && is_mark(first, ':') && is_mark(second, ':')
}

fn is_mark(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(mark) if mark.as_char() == wanted)
}
