//! Parses what stands between a macro's brackets.

use std::path::Path;

use proc_macro2::{Span, TokenStream};
use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, Ident, LitStr, Result, Token, Visibility};

/// The `mod` line, and the attributes above it.
pub(crate) struct Header {
    /// The `#[step(...)]` attributes.
    pub options: Vec<Attribute>,
    /// The others.
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub name: Ident,
}

/// The input of `step!`.
pub(crate) struct InlineInput {
    pub header: Header,
    pub body: Body,
}

pub(crate) enum Body {
    Literal(LitStr),
    Bare { semicolon: Span, tokens: TokenStream },
}

/// The input of `include_step!`.
pub(crate) struct FilesInput {
    pub header: Header,
    pub paths: Vec<LitStr>,
}

impl Header {
    fn new(attributes: Vec<Attribute>, visibility: Visibility, name: Ident) -> Self {
        let (options, attributes) = attributes.into_iter().partition(|attribute| attribute.path().is_ident("step"));
        Self { options, attributes, visibility, name }
    }

    /// Parses `pub mod name`, having taken the attributes.
    fn parse(attributes: Vec<Attribute>, input: ParseStream<'_>, usage: &str) -> Result<Self> {
        let visibility = input.parse()?;
        input.parse::<Token![mod]>().map_err(|error| Error::new(error.span(), usage))?;
        Ok(Self::new(attributes, visibility, input.parse()?))
    }
}

impl Parse for InlineInput {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let usage = "`step!` starts with the name of the module to define, as in `mod story;`";
        // A Step comment here would otherwise be blamed as a broken attribute.
        let attributes = Attribute::parse_outer(input).map_err(|error| Error::new(error.span(), usage))?;
        let header = Header::parse(attributes, input, usage)?;
        let semicolon = input.parse::<Token![;]>()?.spans[0];
        let ahead = input.fork();
        let body = match ahead.parse() {
            Ok(literal) if ahead.is_empty() => {
                input.advance_to(&ahead);
                Body::Literal(literal)
            }
            Ok(_) => return Err(ahead.error("nothing may follow the string literal that holds the Step text")),
            Err(_) => Body::Bare { semicolon, tokens: input.parse()? },
        };
        Ok(Self { header, body })
    }
}

impl Parse for FilesInput {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let attributes = Attribute::parse_outer(input)?;
        let header = if let Ok(first) = input.fork().parse() {
            Header::new(attributes, Visibility::Inherited, module_name(&first)?)
        } else {
            let usage = r#"expected a path, as in `include_step!("story")` or `include_step!(pub mod tale; "story")`"#;
            let header = Header::parse(attributes, input, usage)?;
            input.parse::<Token![;]>()?;
            header
        };
        if input.is_empty() {
            return Err(input.error("expected the path of a file or folder"));
        }
        let paths = Punctuated::<LitStr, Token![,]>::parse_terminated(input)?.into_iter().collect();
        Ok(Self { header, paths })
    }
}

/// The last part of a path, less any extension, with `_` for each dash or space.
fn module_name(path: &LitStr) -> Result<Ident> {
    let text = path.value();
    let name = Path::new(&text).file_stem().unwrap_or_default().to_string_lossy().replace(['-', ' '], "_");
    // Checked first, since rustc itself reports text that it cannot lex.
    let is_word = name.starts_with(|first: char| !first.is_ascii_digit())
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    if is_word && syn::parse_str::<Ident>(&name).is_ok() {
        return Ok(Ident::new(&name, path.span()));
    }
    let message =
        format!("a module cannot be named after this path\nhelp: give it a name: `include_step!(mod story; {text:?})`");
    Err(Error::new(path.span(), message))
}
