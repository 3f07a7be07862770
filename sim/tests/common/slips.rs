//! The small mistakes that could be made in a core, as changes to its generated Verilog.

use std::ops::Range;

/// What is right, and what it might have been.
const SWAPS: [(&str, &str); 17] = [
    (" && ", " || "),
    (" || ", " && "),
    (" & ", " | "),
    (" | ", " & "),
    (" ^ ", " | "),
    (" == ", " != "),
    (" != ", " == "),
    (" < ", " <= "),
    (" <= ", " < "),
    (" > ", " >= "),
    (" >= ", " > "),
    (" + ", " - "),
    (" - ", " + "),
    (" << ", " >> "),
    (" >> ", " << "),
    ("~", ""),
    ("1'b0", "1'b1"),
];

/// A change to one expression: the right side of an assignment, or a condition.
pub struct Slip<'a> {
    /// The instance, as a path from the core such as `walker$entry`. The core's own is empty.
    pub instance: &'a str,
    /// Which of that instance's slips this is. It is the same in every configuration.
    pub number: usize,
    /// The line, with `«right → wrong»` in it, after the instance.
    pub name: String,
    line: usize,
    expression: Range<usize>,
    wrong: String,
}

/// Where the expression is in a line of logic. rust-hdl's own wiring of clocks and registers has
/// none, since nobody writes it.
fn expression(line: &str) -> Option<Range<usize>> {
    if let Some(condition) = line.strip_suffix(") begin") {
        return Some(line.find("if (")? + "if (".len()..condition.len());
    }
    let (target, value) = line.strip_suffix(';')?.split_once(" = ")?;
    let holds = value.strip_suffix("$q").is_some_and(|name| target.trim() == format!("{name}$d"));
    let wiring =
        holds || target.ends_with("$clock") || target.ends_with("_clock") && value == "clock";
    (!wiring).then(|| line.len() - 1 - value.len()..line.len() - 1)
}

/// The parts of `text` that rust-hdl writes for `bit_cast` and `replace_bit`. A fault in one is
/// nobody's slip, and so gross that it would only flatter the rate.
fn idioms(text: &str) -> Vec<Range<usize>> {
    let mut idioms = Vec::new();
    for (at, cast) in text.match_indices(") & ") {
        let literal = text[at + cast.len()..].split(')').next().and_then(|it| it.split_once("'h"));
        let is_mask = literal.is_some_and(|(width, digits)| {
            let value = u128::from_str_radix(digits, 16);
            width.parse().is_ok_and(|width: u32| value == Ok((1 << width) - 1))
        });
        idioms.extend(is_mask.then_some(at..at + cast.len()));
    }
    for (at, clear) in text.match_indices(" & ~(1 << (") {
        let place = text[at + clear.len()..].split_once(")) | (").expect("a bit is replaced").0;
        let set = at + clear.len() + place.len() + ")) | ".len();
        let shift = set + text[set..].find(&format!(") << ({place})")).expect("a bit is replaced");
        idioms.extend([at..set, shift..shift + ") << ".len()]);
    }
    idioms
}

/// Each part of `text` that could slip, and what it would be. The whole may be stuck low.
fn changes(text: &str) -> Vec<(Range<usize>, &'static str)> {
    let idioms = idioms(text);
    let swaps = SWAPS.iter().flat_map(|&(right, wrong)| {
        text.match_indices(right).map(move |(at, _)| (at..at + right.len(), wrong))
    });
    let swaps = swaps.filter(|(at, _)| !idioms.iter().any(|idiom| idiom.contains(&at.start)));
    let stuck = match text {
        "1'b0" => None,
        "32'h0" => Some("32'h1"),
        _ => Some("1'b0"),
    };
    swaps.chain(stuck.map(|stuck| (0..text.len(), stuck))).collect()
}

/// Every slip in the core at instance `path` of `verilog`, and in the instances within it.
pub fn slips<'a>(verilog: &'a str, path: &str) -> Vec<Slip<'a>> {
    let root = if path.is_empty() { "top".to_owned() } else { format!("top${path}") };
    let (mut slips, mut instance, mut in_logic, mut first) = (Vec::<Slip>::new(), None, false, 0);
    for (line, text) in verilog.lines().enumerate() {
        if let Some((module, _)) = text.strip_prefix("module ").and_then(|it| it.split_once('(')) {
            let within = module.strip_prefix(&root);
            instance = within.and_then(|it| it.strip_prefix('$').or(it.is_empty().then_some(it)));
            (in_logic, first) = (false, slips.len());
        }
        in_logic |= text.trim() == "// Update code";
        let (Some(instance), true, Some(expression)) = (instance, in_logic, expression(text))
        else {
            continue;
        };
        for (part, wrong) in changes(&text[expression.clone()]) {
            let part = expression.start + part.start..expression.start + part.end;
            let (before, right, after) =
                (&text[..part.start], &text[part.clone()], &text[part.end..]);
            let mut name = format!("{instance}: {}«{right}→{wrong}»{after}", before.trim_start());
            // A line may come more than once.
            match slips[first..].iter().filter(|slip| slip.name.starts_with(&name)).count() {
                0 => {}
                earlier => name += &format!(" #{}", earlier + 1),
            }
            let wrong =
                [&text[expression.start..part.start], wrong, &text[part.end..expression.end]];
            let (number, expression) = (slips.len() - first, expression.clone());
            slips.push(Slip { instance, number, name, line, expression, wrong: wrong.concat() });
        }
    }
    slips
}

/// `verilog` with all of `slips` in it, so that one build serves for them all. At power-up it reads
/// a hex number from the file `selector`: 0 for no fault, 1 for the first, and so on.
pub fn weave(verilog: &str, slips: &[&Slip], selector: &str) -> String {
    let mut woven = String::new();
    for (line, text) in verilog.lines().enumerate() {
        let mut here = (1..).zip(slips).filter(|(_, slip)| slip.line == line).peekable();
        let Some(Range { start, end }) = here.peek().map(|(_, slip)| slip.expression.clone())
        else {
            woven += text;
            if text.starts_with("module top(") {
                woven += &format!("reg [7:0] slip$ [0:0]; initial $readmemh({selector:?}, slip$);");
            }
            woven += "\n";
            continue;
        };
        let (before, right, after) = (&text[..start], &text[start..end], &text[end..]);
        let choices = here.map(|(number, slip)| (format!("top.slip$[0] == {number}"), &slip.wrong));
        woven += &if after == ";" {
            // Whole statements, so that each value keeps the width that it would have alone.
            let choices =
                choices.map(|(chosen, wrong)| format!("if ({chosen}) {before}{wrong}; else "));
            format!("{}{text}\n", String::from_iter(choices))
        } else {
            let choices = choices.map(|(chosen, wrong)| format!("{chosen} ? ({wrong}) : "));
            format!("{before}{}({right}){after}\n", String::from_iter(choices))
        };
    }
    woven
}
