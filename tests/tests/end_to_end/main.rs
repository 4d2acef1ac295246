//! Scripts used as a game uses them. They make one binary, which is linked once and keeps every core busy.

mod api;
mod botl;
mod build_script;
mod flow;
mod growth;
mod host;
mod large_scripts;
mod leftovers;
mod library;
mod live;
mod memory;
mod prose;
mod real_files;
mod runaway;
mod saves;
mod text_is_data;
mod values;
