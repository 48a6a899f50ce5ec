#[cfg(test)] " " => skip
