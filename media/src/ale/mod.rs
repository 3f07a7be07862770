//! Avid Log Exchange files.

mod table;
mod transfer_log;

pub use transfer_log::TransferLog;
