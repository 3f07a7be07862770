//! Writes many mutants into one source file, each behind a switch.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use crate::mutant::Mutant;
use crate::sites::Site;

/// A site and the mutants that are its alternatives, by their numbers.
#[derive(Debug)]
pub struct Switch {
    pub site: Site,
    pub mutants: Vec<usize>,
}

impl Switch {
    /// A switch goes by the number of its first mutant.
    pub fn id(&self) -> usize {
        self.mutants[0]
    }
}

/// Gives each mutant to the smallest site that holds it. The switches come in the order in which
/// they open. A mutant of a constant has no site, and is left out.
pub fn switches<'a>(
    sites: &[Site],
    mutants: impl Iterator<Item = (usize, &'a Mutant)>,
) -> Vec<Switch> {
    let mut switches = BTreeMap::new();
    for (number, Mutant { replaced, .. }) in mutants {
        let holds =
            |site: &&Site| site.range.start <= replaced.start && replaced.end <= site.range.end;
        if let Some(site) = sites.iter().filter(holds).min_by_key(|site| site.range.len()) {
            let new = || Switch { site: site.clone(), mutants: Vec::new() };
            let place = (site.range.start, Reverse(site.range.end));
            switches.entry(place).or_insert_with(new).mutants.push(number);
        }
    }
    switches.into_values().collect()
}

/// A file with its switches in place.
#[derive(Default)]
pub struct Woven {
    pub text: String,
    /// Where each mutant's copy is in `text`, and where each switch is, with all its mutants.
    places: Vec<(Range<usize>, Vec<usize>, Blame)>,
}

/// What a compiler error lies in.
#[derive(Clone, Copy, PartialEq)]
pub enum Blame {
    Mutant,
    Switch,
}

impl Woven {
    pub fn new(source: &str, switches: &[Switch], mutants: &[Mutant]) -> Self {
        let mut woven = Self::default();
        woven.copy(source, 0..source.len(), &mut &switches[..], mutants);
        woven
    }

    /// Copies `range` of the source, and takes the switches that lie in it.
    fn copy(&mut self, source: &str, range: Range<usize>, rest: &mut &[Switch], all: &[Mutant]) {
        let mut done = range.start;
        while let [switch, later @ ..] = *rest
            && switch.site.range.start < range.end
        {
            *rest = later;
            let site = &switch.site.range;
            let (open, close) = switch.site.brackets;
            self.text += &source[done..site.start];
            let opened = self.text.len();
            self.text += &format!("{open}match crate::switch::position({}) {{ 0 => ", switch.id());
            self.copy(source, site.clone(), rest, all);
            for (index, &mutant) in switch.mutants.iter().enumerate() {
                self.text += &format!(", {} => ", index + 1);
                let start = self.text.len();
                self.text += &all[mutant].applied(source, site);
                self.places.push((start..self.text.len(), vec![mutant], Blame::Mutant));
            }
            self.text += &format!(", _ => unreachable!() }}{close}");
            self.places.push((opened..self.text.len(), switch.mutants.clone(), Blame::Switch));
            done = site.end;
        }
        self.text += &source[done..range.end];
    }

    /// The mutants that an error at byte `at` of the text rules out.
    pub fn blame(&self, at: usize) -> Option<(&[usize], Blame)> {
        let around = self.places.iter().filter(|(range, ..)| range.contains(&at));
        around.min_by_key(|(range, ..)| range.len()).map(|(_, those, blame)| (&those[..], *blame))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn switches_nest_and_each_copy_has_one_change() {
        let source = "fn f() { a * (b - c) }";
        let change = |old: &str, new: &str| {
            let at = source.find(old).unwrap();
            let [name, key, file, function] = Default::default();
            Mutant { name, key, file, function, replaced: at..at + 1, replacement: new.into() }
        };
        let mutants = [change("*", "/"), change("-", "+")];
        let switches = switches(&crate::sites::find(source).unwrap(), mutants.iter().enumerate());
        let woven = Woven::new(source, &switches, &mutants);

        let inner =
            "(match crate::switch::position(1) { 0 => b - c, 1 => b + c, _ => unreachable!() })";
        let outer = format!("0 => a * ({inner}), 1 => a / (b - c), _ => unreachable!()");
        let expected = format!("fn f() {{ (match crate::switch::position(0) {{ {outer} }}) }}");
        assert_eq!(woven.text.replace("  ", " "), expected);
        assert!(woven.blame(woven.text.find('/').unwrap()) == Some((&[0], Blame::Mutant)));
    }
}
