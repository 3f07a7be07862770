//! A stimulus that every engine can run.

use std::fmt;
use std::io::{BufWriter, Write};

use filmtc_gateware::{Config, Core, Inputs, Outputs};
use filmtc_model::cores::Ports;

use crate::{Engine, Error, Mismatch, Trace, write_vcd};

type Edit<I> = Box<dyn Fn(&mut I)>;

/// A core's configuration, what happens at its inputs, and for how long.
///
/// ```
/// use filmtc_gateware::Reader;
/// use filmtc_model::cores::ReaderConfig;
/// use filmtc_model::{CodeType, FlagLayout, Flags, UserBits, Word, biphase};
/// use filmtc_sim::{Bench, Engine};
///
/// let word = Word::new("10:00:00:07".parse()?, UserBits(0), Flags::default(), FlagLayout::Film, CodeType::C);
/// let halves = biphase::edges(word.bits(CodeType::C).chain([false]));
///
/// let mut bench = Bench::<Reader>::new(ReaderConfig::new(12_000_000)?);
/// bench.toggle(halves.map(|half| 10 + 20 * half), |inputs| &mut inputs.code).until(4000);
/// let words = bench.check(&Engine::Rtl)?.strobes(|outputs| outputs.valid);
/// assert_eq!(words[0].1.address, 0x1000_0007);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Bench<C: Core> {
    config: Config<C>,
    edits: Vec<(u64, Edit<Inputs<C>>)>,
    cycles: u64,
}

impl<C: Core> fmt::Debug for Bench<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bench")
            .field("core", &C::NAME)
            .field("cycles", &self.cycles)
            .finish_non_exhaustive()
    }
}

impl<C: Core> Bench<C> {
    /// A bench of no cycles, with all inputs zero.
    pub fn new(config: Config<C>) -> Self {
        Self { config, edits: Vec::new(), cycles: 0 }
    }

    /// Changes inputs from `cycle` on. Calls may come in any order, and the bench grows to
    /// include the cycle.
    pub fn at(&mut self, cycle: u64, edit: impl Fn(&mut Inputs<C>) + 'static) -> &mut Self {
        self.edits.push((cycle, Box::new(edit)));
        self.until(cycle.saturating_add(1))
    }

    /// Raises the input that `port` picks for the one cycle `cycle`.
    pub fn strobe(&mut self, cycle: u64, port: fn(&mut Inputs<C>) -> &mut bool) -> &mut Self {
        self.at(cycle, move |inputs| *port(inputs) = true)
            .at(cycle.saturating_add(1), move |inputs| *port(inputs) = false)
    }

    /// Inverts the input that `port` picks in each of `cycles`.
    pub fn toggle(
        &mut self,
        cycles: impl IntoIterator<Item = u64>,
        port: fn(&mut Inputs<C>) -> &mut bool,
    ) -> &mut Self {
        for cycle in cycles {
            self.at(cycle, move |inputs| *port(inputs) ^= true);
        }
        self
    }

    /// Makes the bench at least `cycles` long.
    pub fn until(&mut self, cycles: u64) -> &mut Self {
        self.cycles = self.cycles.max(cycles);
        self
    }

    /// What the core is built from.
    pub fn config(&self) -> &Config<C> {
        &self.config
    }

    /// How many cycles the bench runs.
    pub fn cycles(&self) -> u64 {
        self.cycles
    }

    /// The inputs over time.
    pub fn inputs(&self) -> Trace<Inputs<C>> {
        let mut edits: Vec<_> = self.edits.iter().collect();
        edits.sort_by_key(|(cycle, _)| *cycle);
        let mut inputs = Inputs::<C>::default();
        let applied = |(cycle, edit): &(u64, Edit<_>)| {
            edit(&mut inputs);
            (*cycle, inputs.observed())
        };
        edits.into_iter().map(applied).collect()
    }

    /// The outputs on `engine`.
    pub fn run(&self, engine: &Engine) -> Result<Trace<Outputs<C>>, Error> {
        let changes = engine.start::<C>(&self.config)?.run(self.inputs().changes(), self.cycles)?;
        Ok(changes.into_iter().collect())
    }

    /// The outputs on `engine`, if they are the model's in every cycle.
    ///
    /// Otherwise the error names the first cycle and port that differ, and a VCD file of both.
    pub fn check(&self, engine: &Engine) -> Result<Trace<Outputs<C>>, Error> {
        let expected = self.run(&Engine::Model)?;
        if *engine == Engine::Model {
            return Ok(expected);
        }
        let found = self.run(engine)?;
        let Some((cycle, port)) = expected.first_difference(&found) else {
            return Ok(found);
        };
        let save = || {
            let file = tempfile::Builder::new()
                .prefix(&format!("filmtc-{}-{engine}-", C::NAME))
                .suffix(".vcd")
                .tempfile()?;
            let (file, path) = file.keep()?;
            let mut file = BufWriter::new(file);
            write_vcd(
                &mut file,
                None,
                &self.inputs(),
                &[("model", &expected), (&engine.to_string(), &found)],
            )?;
            file.flush().map(|()| path)
        };
        Err(Box::new(Mismatch {
            core: C::NAME,
            engine: engine.clone(),
            cycle,
            port: Outputs::<C>::TABLE[port].name,
            expected: expected.at(cycle).get(port),
            found: found.at(cycle).get(port),
            vcd: save().map_err(Error::io("save the waveforms of a mismatch"))?,
        })
        .into())
    }
}
