//! The boards' top levels, at their pads.

#[path = "../common/mod.rs"]
mod common;
mod compact;
mod generated;
mod recorder;
mod registers;
#[path = "../host/serial.rs"]
mod serial;
mod words;

/// As [`on_every_engine!`], for benches that are too long for the rtl engine.
#[macro_export]
macro_rules! on_the_quick_engines {
    ($($bench:ident),+ $(,)?) => {$(
        mod $bench {
            use filmtc_sim::Engine;

            #[test]
            fn model() {
                super::$bench(&Engine::Model).unwrap_or_else(|error| panic!("{error}"));
            }

            #[test]
            #[ignore = "needs Verilator"]
            fn verilog() {
                super::$bench(&Engine::Verilog).unwrap_or_else(|error| panic!("{error}"));
            }
        }
    )+};
}
