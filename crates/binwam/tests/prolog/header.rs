//! What a test file's comment lines say about its run.

use libtest_mimic::Failed;

#[derive(Default)]
pub struct Header {
    pub prints: Vec<String>,
    pub errors: Vec<String>,
    pub input: String,
    pub options: Vec<String>,
    pub exit: i32,
    pub peak_megabytes: Option<u64>,
    pub stress: usize,
    pub is_plunit: bool,
}

impl Header {
    pub fn parse(text: &str) -> Result<Header, Failed> {
        let is_plunit = text.lines().any(|line| line.starts_with(":- begin_tests("));
        let mut header = Header { is_plunit, ..Header::default() };
        for (key, value) in text.lines().filter_map(|line| line.strip_prefix("% ")?.split_once(':'))
        {
            let value = value.strip_prefix(' ').unwrap_or(value).trim_end();
            match key {
                "prints" => header.prints.push(value.into()),
                "stderr" => header.errors.push(value.into()),
                "input" => header.input.extend([value, "\n"]),
                "options" => header.options.extend(value.split_whitespace().map(String::from)),
                "exit" => header.exit = value.parse()?,
                "peak MB" => header.peak_megabytes = Some(value.parse()?),
                "stress" if value == "never" => header.stress = usize::MAX,
                "stress" => header.stress = value.parse()?,
                _ => {}
            }
        }
        if !is_plunit && header.prints.is_empty() && header.errors.is_empty() && header.exit == 0 {
            return Err("the file has no plunit tests and does not say what it prints".into());
        }
        Ok(header)
    }
}
