//! The whole recorder on a camera, judged by an oracle that knows only the film and the time.

mod cameras;
mod cases;
mod oracle;
#[path = "../../examples/head_figures/cameras.rs"]
mod owned_cameras;
#[path = "../../examples/days/random.rs"]
mod random;
mod seeded;
mod set_up;
mod sweeps;
mod transports;
