//! What the headers of clips say: their time code, their pictures and their length.

pub mod boxes;
pub mod bytes;
pub mod dpx;
mod facts;
pub mod ixml;
mod kind;
pub mod movie;
pub mod mxf;
pub mod probe;
pub mod wave;

pub use facts::{Facts, Pictures, Start};
pub use kind::Kind;
