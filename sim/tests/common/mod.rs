//! What every bench file uses.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// A generator that gives the same numbers on every machine. `FILMTC_SEED` picks other ones.
pub fn rng(seed: u64) -> ChaCha8Rng {
    let base = std::env::var("FILMTC_SEED")
        .map_or(0, |text| text.parse::<u64>().expect("FILMTC_SEED is a number"));
    ChaCha8Rng::seed_from_u64(seed ^ base.rotate_left(32))
}

/// Turns each `fn bench(engine: &Engine) -> Result<(), Error>` into a test for each engine.
#[macro_export]
macro_rules! on_every_engine {
    ($($bench:ident),+ $(,)?) => {$(
        mod $bench {
            use filmtc_sim::Engine;

            fn run(engine: Engine) {
                super::$bench(&engine).unwrap_or_else(|error| panic!("{error}"));
            }

            #[test]
            fn model() {
                run(Engine::Model);
            }

            #[test]
            fn rtl() {
                run(Engine::Rtl);
            }

            #[test]
            #[ignore = "needs Verilator"]
            fn verilog() {
                run(Engine::Verilog);
            }
        }
    )+};
}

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
