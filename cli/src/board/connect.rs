//! Opens the board that `--port` names, or the one that is attached.

use anyhow::{Result, anyhow, ensure};
use filmtc_boards::{Client, ClientError, find_port};
use filmtc_model::host::{Settings, recorder};

fn name(port: Option<&str>) -> Result<String, ClientError> {
    port.map_or_else(find_port, |name| Ok(name.to_owned()))
}

/// Any board. Nothing is sent to it.
pub fn board(port: Option<&str>) -> Result<Client> {
    Ok(Client::open(&name(port)?)?)
}

/// A board and its settings, for a command that only a recorder can obey.
pub fn recorder(port: Option<&str>) -> Result<(Client, Settings)> {
    let name = name(port)?;
    let mut board = Client::open(&name)?;
    let settings = board.settings()?;
    ensure!(
        settings.map().design == recorder::MAP.design,
        "the board on {name} runs the {} design, which has no clock",
        settings.map().name
    );
    Ok((board, settings))
}

/// Adds what to type instead.
pub fn advise(error: anyhow::Error) -> anyhow::Error {
    let advice = match error.downcast_ref() {
        Some(ClientError::NoBoard) => "; name another with --port, or try `filmtc board simulate`",
        Some(ClientError::SeveralBoards(_) | ClientError::UnknownChannels(_)) => " with --port",
        Some(ClientError::OnlyReports(_)) => ": an icestick takes only `monitor` and `test`",
        _ => return error,
    };
    anyhow!("{error}{advice}")
}

#[test]
fn a_choice_of_boards_names_the_flag() {
    let several = ClientError::SeveralBoards(vec!["first-b".into(), "second-b".into()]);
    assert!(advise(several.into()).to_string().contains("first-b or second-b with --port"));
}
