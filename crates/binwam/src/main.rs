//! The `binwam` program.

fn main() {
    std::process::exit(binwam::run_command_line(std::env::args_os()))
}
