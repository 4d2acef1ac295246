//! Runs the compiler for a macro call, and wraps what it gives in a module.

use std::env;
use std::path::{self, PathBuf};

use proc_macro2::{Span, TokenStream};
use quote::quote;
use stepgen::internal::{Compilation, Remedy};
use stepgen::{Builder, Level, Lint};
use syn::{Error, Result};

use crate::inline::{Inline, Language, Unreadable, guess_outline};
use crate::input::{Body, FilesInput, Header, InlineInput};
use crate::manifest;
use crate::options::Options;
use crate::report::{Targets, error_outside_editor};

/// Where a macro is being called.
pub(crate) struct Site {
    /// The whole call.
    pub span: Span,
    /// The folder of the crate's `Cargo.toml`.
    pub crate_folder: PathBuf,
}

impl Site {
    pub fn current() -> Self {
        Self { span: Span::call_site(), crate_folder: env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into() }
    }

    fn options(&self, header: &Header) -> Result<Options> {
        // File names end up in the game's traces. Like `file!()`, they start from where rustc runs if they can.
        let relative = env::current_dir().ok().and_then(|current| self.crate_folder.strip_prefix(current).ok());
        Options::parse(&header.options, relative.unwrap_or(&self.crate_folder))
    }

    fn runtime(&self, options: &Options) -> TokenStream {
        options.runtime.clone().unwrap_or_else(|| manifest::runtime_path(&self.crate_folder))
    }
}

pub(crate) fn inline(input: TokenStream, language: Language, site: &Site) -> TokenStream {
    let expand = |InlineInput { header, body }| module(&header, inline_items(&header, &body, language, site));
    syn::parse2(input).map_or_else(Error::into_compile_error, expand)
}

pub(crate) fn include_step(input: TokenStream, site: &Site) -> TokenStream {
    let expand = |FilesInput { header, paths }| {
        let contents = site.options(&header).map(|mut options| {
            paths.iter().for_each(|path| options.add_path(path));
            items(&header, &options, None, site)
        });
        module(&header, contents)
    };
    syn::parse2(input).map_or_else(Error::into_compile_error, expand)
}

fn inline_items(header: &Header, body: &Body, language: Language, site: &Site) -> Result<TokenStream> {
    let mut options = site.options(header)?;
    let inline = match body {
        Body::Literal(literal) => Inline::literal(literal),
        Body::Bare { semicolon, tokens } => match Inline::bare(site.span, *semicolon, tokens, language) {
            Ok(inline) => inline,
            Err(Unreadable::Refused(error)) => return Err(error),
            Err(Unreadable::NoSource(error)) => {
                let builder = forgiving(&options.builder);
                let outline = match language {
                    Language::Step => guess_outline(&builder, "outline", tokens),
                    Language::Botl => builder.botl_source("outline", tokens.to_string(), options.root()),
                }
                .compile();
                let (error, api) = (error_outside_editor(&error), generated(&outline, &site.runtime(&options)));
                return Ok(quote!(#error #api));
            }
        },
    };
    let folder = options.root().to_owned();
    options.update(|builder| match language {
        Language::Step => builder.source(&inline.file, &inline.text),
        Language::Botl => builder.botl_source(&inline.file, &inline.text, folder),
    });
    Ok(items(header, &options, Some(&inline), site))
}

fn items(header: &Header, options: &Options, inline: Option<&Inline>, site: &Site) -> TokenStream {
    let (compilation, runtime) = (options.builder.compile(), site.runtime(options));
    let targets = Targets { inline, places: &options.places, otherwise: header.name.span() };
    let remedy = compilation.program().is_none().then(|| Remedy::for_refusal(&options.builder, &compilation)).flatten();
    let last_error =
        compilation.messages().enumerate().filter(|(_, message)| message.is_error()).last().map(|(place, _)| place);
    let messages = compilation
        .messages()
        .enumerate()
        .map(|(place, message)| targets.report(&message, remedy.filter(|_| last_error == Some(place))));
    let only_lints = compilation.messages().all(|message| message.lint().is_some());
    // The errors stop the build. With the API there all the same, the Rust that uses it is still checked and completed.
    let api = if compilation.program().is_none() && only_lints {
        generated(&forgiving(&options.builder).compile(), &runtime)
    } else {
        generated(&compilation, &runtime)
    };
    let watched = compilation.files_read().iter().filter(|file| file.is_file());
    let watched = watched.filter_map(|file| path::absolute(file).ok()?.into_os_string().into_string().ok());
    quote! {
        #(#messages)*
        #(const _: &[u8] = ::core::include_bytes!(#watched);)*
        #api
    }
}

fn generated(compilation: &Compilation, runtime: &TokenStream) -> Option<TokenStream> {
    compilation.program().map(|program| program.to_tokens(runtime))
}

fn forgiving(builder: &Builder) -> Builder {
    Lint::ALL.iter().fold(builder.clone().lenient(true), |builder, &lint| builder.lint(lint, Level::Allow))
}

/// Errors go inside the module, so that its name still resolves and rustc keeps quiet about what it lacks.
fn module(Header { attributes, visibility, name, .. }: &Header, items: Result<TokenStream>) -> TokenStream {
    let items = items.unwrap_or_else(Error::into_compile_error);
    let is_documented = attributes.iter().any(|attribute| attribute.path().is_ident("doc"));
    let doc = (!is_documented).then(|| quote!(#[doc = " A compiled Step program."]));
    quote!(#doc #(#attributes)* #visibility mod #name { #items })
}
