//! The program among other processes: pipes, shared descriptors and their limits.

#![cfg(unix)]

use std::process::Command;

/// What a shell script writes, in which `prolog` runs `goal`.
fn run(script: &str, goal: &str) -> String {
    let script = format!(r#"exec 2>&1; prolog() {{ "$BINWAM" -q -g "$GOAL" -t halt; }}; {script}"#);
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", &script]).env("BINWAM", env!("CARGO_BIN_EXE_binwam")).env("GOAL", goal);
    String::from_utf8(shell.output().unwrap().stdout).unwrap()
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let script = "{ prolog; echo $? >&2; } | head -n 1 >/dev/null";
    assert_eq!(run(script, "repeat, writeln(y), fail"), "141\n");
}

#[test]
fn output_keeps_its_order_with_errors_and_commands() {
    let goal = "write(a), write(user_error, b), write(c), shell('printf d'), write(e)";
    assert_eq!(run("prolog", goal), "abcde");
}

#[test]
fn standard_input_is_decoded_like_a_file() {
    let script = r"printf '\357\273\277f(\303\251).\r\nrest\r\n' | prolog";
    let goal = "read(T), skip(10), read_string(user_input, _, S), print(T-S)";
    assert_eq!(run(script, goal), "f(é)-\"rest\\n\"");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_standard_output_is_reported_at_halt() {
    let report = run("prolog >/dev/full; echo $?", "write(lost)");
    assert_eq!(report, "ERROR: cannot write to standard output: No space left on device\n1\n");
}

#[test]
fn passing_the_limit_on_file_sizes_is_an_error() {
    let goal = "tmp_file(large, File), open(File, write, Out), \
                catch((tab(Out, 5000), close(Out)), error(io_error(write, _), _), write(refused))";
    assert_eq!(run("ulimit -f 1; prolog", goal), "refused");
}

#[test]
fn abandoned_streams_give_their_descriptors_back() {
    let goal = "forall(between(1, 200, _), open('/dev/null', read, _)), write(done)";
    assert_eq!(run("ulimit -n 32; prolog", goal), "done");
}

#[test]
fn a_time_limit_ends_a_write_to_standard_output_and_loses_nothing() {
    // The reader starts only once the program has gone on after the time limit.
    let script = r#"export GATE="$(mktemp -u)"; mkfifo "$GATE"
        prolog | { cat "$GATE"; wc -c | tr -d ' '; }; rm "$GATE""#;
    let goal = "catch(call_with_time_limit(0.5, tab(300000)), time_limit_exceeded, true), \
                write(user_error, 'went on '), getenv('GATE', Gate), open(Gate, write, Out), close(Out)";
    assert_eq!(run(script, goal), "went on 300000\n");
}

#[test]
fn a_halt_waits_for_the_reader_of_a_reclaimed_stream() {
    let goal = "\\+ \\+ (open(pipe('sleep 0.3; wc -c'), write, Out), \
                set_stream(Out, buffer_size(1000000)), tab(Out, 300000)), symgc";
    assert_eq!(run("prolog", goal).trim(), "300000");
}

#[test]
fn a_halt_flushes_what_a_running_space_has_written() {
    let goal =
        "hub(H), new_logic_thread(H, _, (write(kept), return(a), sleep(1000)), 1, no), get(H, _)";
    assert_eq!(run("prolog", goal), "kept");
}

#[test]
#[cfg(target_os = "linux")]
fn a_timeline_that_cannot_be_written_is_reported() {
    let report = run(r#""$BINWAM" --timeline=/dev/full -g "$GOAL" -t halt; echo $?"#, "symgc");
    assert_eq!(report, "error: cannot write /dev/full: No space left on device (os error 28)\n1\n");
}

#[test]
#[cfg(target_os = "linux")]
fn the_memory_limit_heeds_the_limits_of_the_process() {
    let goal = "current_prolog_flag(memory_limit, Bytes), write(Bytes)";
    assert_eq!(run("ulimit -d 200000; prolog", goal), "102400000");
    assert_eq!(run("ulimit -v 400000; prolog", goal), "204800000");
}

#[test]
#[cfg(target_os = "linux")]
fn a_failed_write_in_the_background_is_still_the_program_s_to_catch() {
    let goal = "write(lost), sleep(0.2), \
                catch(flush_output, error(io_error(write, _), _), write(user_error, caught))";
    assert_eq!(run("prolog >/dev/full", goal), "caught");
}
