//! What the headers of clips say: their time code, their pictures and their length.

pub mod dpx;
mod facts;
pub mod ixml;
mod kind;
mod movie;
pub mod mxf;
pub mod wave;

pub use facts::{Facts, Pictures, Start};
pub use kind::Kind;
