//! Measures what the embedding API costs, and prints a Markdown table.
//!
//! `costs [DIVISOR [TEXT]]` makes that many times fewer rounds, of the rows whose name holds TEXT.

use std::hint::black_box;
use std::time::Instant;

use binwam::{Budget, Limits, Result, Runtime, Term};

const SAMPLES: usize = 9;

struct Table {
    divisor: usize,
    wanted: String,
}

impl Table {
    /// Prints the median time of one round.
    fn row(
        &self,
        name: &str,
        rounds: usize,
        mut round: impl FnMut(usize) -> Result<()>,
    ) -> Result<()> {
        if !name.contains(&self.wanted) {
            return Ok(());
        }
        let (rounds, mut times) = (rounds.div_ceil(self.divisor), [0.0; SAMPLES]);
        for time in &mut times {
            let start = Instant::now();
            (0..rounds).try_for_each(&mut round)?;
            *time = start.elapsed().as_secs_f64() * 1e6 / rounds as f64;
        }
        times.sort_by(f64::total_cmp);
        println!("| {name} | {:.2} |", times[SAMPLES / 2]);
        Ok(())
    }
}

fn square(runtime: &Runtime, text: &str, round: usize) -> Result<()> {
    let number = round % 1000;
    let answer = runtime.query(text).bind("N", number).once()?.expect("it has an answer");
    assert_eq!(answer.get::<usize>("Square")?, number * number);
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let divisor = arguments.next().map_or(Ok(1), |text| text.parse::<usize>())?.max(1);
    let table = Table { divisor, wanted: arguments.next().unwrap_or_default() };
    let runtime = Runtime::new();
    let facts: String = (0..1000).map(|n| format!("square({n}, {}).\n", n * n)).collect();
    runtime.consult_text("squares", &facts)?;
    runtime.define("in_rust", |_, [n]| Ok(Some([n.to::<u64>()?.pow(2).into()])))?;

    println!("| Operation | Microseconds |\n|---|---:|");
    table.row("Make a runtime and drop it", 200, |_| {
        drop(black_box(Runtime::new()));
        Ok(())
    })?;
    table.row("The same, consulting a fact and querying it", 40, |_| {
        let runtime = Runtime::new();
        runtime.consult_text("squares", "square(3, 9).")?;
        square(&runtime, "square(N, Square)", 3)
    })?;
    table.row("Small query: one of 1,000 facts, one value in and one out", 100_000, |round| {
        square(&runtime, "square(N, Square)", round)
    })?;
    let limits = Limits::new().inferences(1000).time(std::time::Duration::from_secs(60));
    table.row("The same within a new budget", 100_000, |round| {
        square(&runtime.within(&Budget::new(limits)), "square(N, Square)", round)
    })?;
    table.row("The same answered by a closure", 100_000, |round| {
        square(&runtime, "in_rust(N, Square)", round)
    })?;
    table.row("The same with text that is new", 20_000, |round| {
        square(&runtime, &format!("square(N, Square) % {round}"), round)
    })?;
    let mut answers = runtime.query("repeat, X = 1").answers()?;
    table.row("A further answer of an open query", 100_000, |_| {
        assert_eq!(answers.next().expect("they never end")?.get::<u8>("X")?, 1);
        Ok(())
    })?;
    let list = Term::list(0..1000);
    table.row("A list of 1,000 integers in and out", 500, |_| {
        let answer = runtime.query("Out = In").bind("In", &list).once()?.expect("they unify");
        assert_eq!(answer.get::<Vec<u16>>("Out")?.len(), 1000);
        Ok(())
    })?;
    Ok(())
}
