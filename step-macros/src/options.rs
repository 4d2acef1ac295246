//! Reads `#[step(...)]` attributes into a [`Builder`].

use std::path::{Path, PathBuf};
use std::str::FromStr;

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;
use stepgen::{Builder, Layout, Level};
use syn::meta::ParseNestedMeta;
use syn::parse::ParseStream;
use syn::{Attribute, Error, LitBool, LitStr, Result, Token};

const NAMES: &str = "lenient, edition, layout, library, path, allow, warn, deny, runtime";

/// What to compile and how, and where the user asked for it.
pub(crate) struct Options {
    pub builder: Builder,
    pub runtime: Option<TokenStream>,
    /// Each file or folder that was named, with its literal.
    pub places: Vec<(PathBuf, Span)>,
    /// Where relative paths start.
    root: PathBuf,
}

impl Options {
    pub fn parse(attributes: &[Attribute], root: &Path) -> Result<Self> {
        let mut options = Self { builder: Builder::empty(), runtime: None, places: Vec::new(), root: root.to_owned() };
        for attribute in attributes {
            attribute.parse_nested_meta(|option| options.read(&option))?;
        }
        Ok(options)
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn add_path(&mut self, literal: &LitStr) {
        let path = self.locate(literal);
        self.update(|builder| builder.path(path));
    }

    pub fn update(&mut self, change: impl FnOnce(Builder) -> Builder) {
        self.builder = change(std::mem::replace(&mut self.builder, Builder::empty()));
    }

    fn locate(&mut self, literal: &LitStr) -> PathBuf {
        let path = self.root.join(literal.value());
        self.places.push((path.clone(), literal.span()));
        path
    }

    fn read(&mut self, option: &ParseNestedMeta<'_>) -> Result<()> {
        match option.path.to_token_stream().to_string().as_str() {
            "lenient" => {
                let lenient = !option.input.peek(Token![=]) || option.value()?.parse::<LitBool>()?.value;
                self.update(|builder| builder.lenient(lenient));
            }
            "edition" => {
                let edition = choice(option.value()?, FromStr::from_str)?;
                self.update(|builder| builder.edition(edition));
            }
            "layout" => {
                let layout = choice(option.value()?, layout_named)?;
                self.update(|builder| builder.layout(layout));
            }
            "library" => {
                let folder = self.locate(&option.value()?.parse()?);
                self.update(|builder| builder.library(folder));
            }
            "path" => self.add_path(&option.value()?.parse()?),
            "allow" => self.lints(option.input, Level::Allow)?,
            "warn" => self.lints(option.input, Level::Warn)?,
            "deny" => self.lints(option.input, Level::Deny)?,
            "runtime" => self.runtime = Some(runtime_path(option.value()?)?),
            name => return Err(option.error(format!("there is no option `{name}`; the options are {NAMES}"))),
        }
        Ok(())
    }

    fn lints(&mut self, input: ParseStream<'_>, level: Level) -> Result<()> {
        let list;
        syn::parenthesized!(list in input);
        for lint in list.parse_terminated(|name| choice(name, FromStr::from_str), Token![,])? {
            self.update(|builder| builder.lint(lint, level));
        }
        Ok(())
    }
}

/// Looks up the name that runs to the next comma. It may have dashes, and may be quoted.
fn choice<T, E: ToString>(input: ParseStream<'_>, find: impl Fn(&str) -> std::result::Result<T, E>) -> Result<T> {
    let mut tokens = vec![input.parse::<TokenTree>()?];
    while !input.is_empty() && !input.peek(Token![,]) {
        tokens.push(input.parse()?);
    }
    let name: String = tokens.iter().map(ToString::to_string).collect();
    find(name.trim_matches('"')).map_err(|error| Error::new_spanned(TokenStream::from_iter(tokens), error.to_string()))
}

fn layout_named(name: &str) -> std::result::Result<Layout, String> {
    match name {
        "natural" => Ok(Layout::Natural),
        "classic" => Ok(Layout::Classic),
        _ => Err(format!("there is no layout `{name}`; the layouts are natural, classic")),
    }
}

fn runtime_path(input: ParseStream<'_>) -> Result<TokenStream> {
    let path = input.call(syn::Path::parse_mod_style)?;
    // It is used from inside the generated module, where these words mean something else.
    if path.segments.first().is_some_and(|first| first.ident == "self" || first.ident == "super") {
        return Err(Error::new_spanned(path, "start this path with `crate` or with the name of a crate"));
    }
    Ok(path.into_token_stream())
}
