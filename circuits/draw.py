"""Draws each circuit as an SVG schematic, with the values that its netlist gives.

    python circuits/draw.py FOLDER
"""

import sys
from collections.abc import Callable
from pathlib import Path

import schemdraw
import schemdraw.elements as elm

Labels = dict[str, str]

UNITS = {"R": "Ω", "C": "F"}
PREFIXES = {"k": "k", "n": "n", "u": "µ"}


def labels(netlist: Path) -> Labels:
    """The name and value of each resistor and capacitor, down to where the bench begins."""
    found: Labels = {}
    for line in netlist.read_text().split("* The bench")[0].splitlines()[1:]:
        if line[:1] in UNITS:
            name, _, _, value = line.split()
            number = value.rstrip("".join(PREFIXES))
            found[name] = f"{name}\n{number} {PREFIXES.get(value[-1], '')}{UNITS[name[0]]}"
    return found


def led_driver(parts: Labels) -> None:
    elm.Dot(open=True).label("led", "left")
    elm.Resistor().right().label(parts.pop("R1")).dot()
    gate = elm.Line().right(2.5)
    elm.Resistor().at(gate.start).down().label(parts.pop("R2"))
    elm.Ground()
    switch = elm.NFet().right().reverse().at(gate.end).anchor("gate")
    switch.label("M1\nlogic level", "right")
    elm.Line().at(switch.source).down(2.25)
    elm.Ground()
    elm.LED().at(switch.drain).up().reverse().flip().label("D1")
    elm.Resistor().up().label(parts.pop("R3"))
    elm.Vdd().label("5 V")


def ltc_output(parts: Labels) -> None:
    elm.Dot(open=True).label("ltc", "left")
    divider = elm.Resistor().right().label(parts.pop("R1")).dot()
    elm.Resistor().up().label(parts.pop("R2"), "bottom")
    elm.Vdd().label("3.3 V")
    elm.Resistor().at(divider.end).down().label(parts.pop("R3"))
    elm.Ground()
    shaped = elm.Line().at(divider.end).right(2.5).dot()
    elm.Capacitor().down().label(parts.pop("C1"))
    elm.Ground()
    elm.Line().at(shaped.end).right(1.5)
    follower = elm.Opamp(leads=True).flip().anchor("in2").label("U1, on 3.3 V", "top")
    elm.Line().at(follower.in1).down(1.25)
    elm.Wire("-|").to(follower.out).dot()
    elm.Resistor().at(follower.out).right().label(parts.pop("R4"))
    blocked = elm.Capacitor(polar=True).right().label(parts.pop("C2"), ofst=0.3).dot()
    elm.Resistor().down().label(parts.pop("R5"))
    elm.Ground()
    elm.Line().at(blocked.end).right(1.5).dot(open=True).label("out", "right")


def ltc_input(parts: Labels) -> None:
    elm.Dot(open=True).label("in", "left")
    biased = elm.Capacitor().right().label(parts.pop("C1")).dot()
    sensed = elm.Resistor().right().label(parts.pop("R2")).dot()
    comparator = elm.Opamp(leads=True).flip().anchor("in2").label("U1, on 3.3 V", "top")
    elm.Line().at(sensed.end).up(1.5)
    elm.Resistor().tox(comparator.out).label(parts.pop("R3"))
    elm.Line().toy(comparator.out).dot()
    elm.Line().right(1).dot(open=True).label("code", "right")
    half = elm.Resistor().at(biased.end).down(3.5).label(parts.pop("R1")).dot()
    elm.Resistor().left().label(parts.pop("R4")).label("3.3 V", "left").dot(open=True)
    elm.Resistor().at(half.end).down().label(parts.pop("R5"), "bottom")
    elm.Ground()
    smoothed = elm.Line().at(half.end).tox(comparator.in1).dot()
    elm.Line().toy(comparator.in1)
    elm.Capacitor(polar=True).at(smoothed.end).down().label(parts.pop("C2"), "bottom")
    elm.Ground()


CIRCUITS: dict[str, Callable[[Labels], None]] = {
    "led-driver": led_driver,
    "ltc-output": ltc_output,
    "ltc-input": ltc_input,
}


def main(folder: Path) -> None:
    for name, draw in CIRCUITS.items():
        parts = labels(Path(__file__).with_name(f"{name}.cir"))
        with schemdraw.Drawing(canvas="svg", show=False, bgcolor="white", margin=0.5) as drawing:
            draw(parts)
        if parts:
            sys.exit(f"{name}.cir has parts that are not drawn: {', '.join(parts)}")
        (folder / f"{name}.svg").write_bytes(drawing.get_imagedata("svg"))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
