//! Traces as waveforms.

use std::io::{self, Write};

use filmtc_model::cores::{Port, Ports};
use vcd::{TimescaleUnit, Value, Writer};

use crate::Trace;

/// Writes `inputs` and each named set of `outputs` as a VCD file.
///
/// With `clock_hz` the time axis is real time; without, a cycle is drawn as a nanosecond.
///
/// ```
/// use filmtc_gateware::Reader;
/// use filmtc_model::cores::ReaderConfig;
/// use filmtc_sim::{Bench, Engine, write_vcd};
///
/// let mut bench = Bench::<Reader>::new(ReaderConfig::new(12_000_000)?);
/// bench.toggle([12], |inputs| &mut inputs.code);
/// let mut vcd = Vec::new();
/// write_vcd(&mut vcd, Some(12_000_000), &bench.inputs(), &[("model", &bench.run(&Engine::Model)?)])?;
/// assert!(String::from_utf8(vcd)?.contains("#1000\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_vcd<I: Ports, O: Ports>(
    out: impl Write,
    clock_hz: Option<u32>,
    inputs: &Trace<I>,
    outputs: &[(&str, &Trace<O>)],
) -> io::Result<()> {
    let mut writer = Writer::new(out);
    writer.timescale(1, TimescaleUnit::NS)?;
    let mut changes = declare(&mut writer, "inputs", inputs)?;
    for (name, trace) in outputs {
        changes.extend(declare(&mut writer, name, trace)?);
    }
    writer.enddefinitions()?;

    changes.sort_by_key(|change| change.cycle);
    for moment in changes.chunk_by(|a, b| a.cycle == b.cycle) {
        let cycle = moment[0].cycle;
        writer.timestamp(clock_hz.map_or(cycle, |hz| {
            (u128::from(cycle) * 1_000_000_000 / u128::from(hz.max(1))) as u64
        }))?;
        for change in moment {
            let bits: Vec<Value> = (0..change.width)
                .rev()
                .map(|bit| ((change.value >> bit) & 1 == 1).into())
                .collect();
            match bits[..] {
                [bit] => writer.change_scalar(change.wire, bit)?,
                _ => writer.change_vector(change.wire, &bits)?,
            }
        }
    }
    Ok(())
}

struct Change {
    cycle: u64,
    wire: vcd::IdCode,
    width: u32,
    value: u64,
}

/// Declares a scope for `trace`, and returns the changes of its wires.
fn declare<P: Ports>(
    writer: &mut Writer<impl Write>,
    scope: &str,
    trace: &Trace<P>,
) -> io::Result<Vec<Change>> {
    let mut changes = Vec::new();
    writer.add_module(scope)?;
    for (port, &Port { name, width, .. }) in P::TABLE.iter().enumerate() {
        let wire = writer.add_wire(width, name)?;
        let later = trace.edges(|ports| ports.get(port)).into_iter().filter(|&cycle| cycle > 0);
        changes.extend([0].into_iter().chain(later).map(|cycle| Change {
            cycle,
            wire,
            width,
            value: trace.at(cycle).get(port),
        }));
    }
    writer.upscope()?;
    Ok(changes)
}
