//! Prolog flags.
//!
//! A flag lives where it is obeyed: in the machine's settings, in a module or its syntax, or else in
//! a table of terms that holds only the flags that were created or changed. All threads share them.

use binwam_machine::{Call, Error, Flow, OccursCheck, Settings, Unknown};
use binwam_syntax::Quotes;
use binwam_term::number::FloatMode;
use binwam_term::{Cell, PinnedTerm, atoms};
use hashbrown::HashMap;
use parking_lot::RwLock;

use super::host::Host;
use super::host::sandbox::{check_sandbox, is_sandboxed};
use super::options::Choice;
use super::syntax;

/// The values that a flag may be given.
#[derive(Clone, Copy, PartialEq)]
enum Type {
    ReadOnly,
    Boolean,
    Atom,
    Integer,
    Float,
    Term,
    /// One of these atoms.
    Among(&'static [&'static str]),
}

use Type::*;

const QUOTES: Type = Among(&["codes", "chars", "atom", "string"]);
/// In the order of [`Unknown`].
const UNKNOWN: &[&str] = &["error", "fail", "warning"];
const ON_MESSAGE: Type = Among(&["print", "halt", "status"]);

/// Each flag, with the text of its first value; that is empty if [`computed`] gives the value.
const FLAGS: &[(&str, Type, &str)] = &[
    ("access_level", Among(&["user", "system"]), "user"),
    ("address_bits", ReadOnly, "64"),
    ("agc_margin", Integer, "10000"),
    (
        "answer_write_options",
        Term,
        "[quoted(true),portray(true),max_depth(10),spacing(next_argument)]",
    ),
    ("arch", ReadOnly, ""),
    ("argv", Term, "[]"),
    (
        "autoload",
        Among(&["true", "false", "on", "off", "explicit", "user", "user_or_explicit"]),
        "true",
    ),
    ("back_quotes", QUOTES, ""),
    ("binwam", ReadOnly, "true"),
    ("bounded", ReadOnly, "false"),
    ("char_conversion", Boolean, ""),
    ("character_escapes", Boolean, ""),
    ("character_escapes_unicode", Boolean, "true"),
    ("color_term", Boolean, "false"),
    ("compile_meta_arguments", Atom, "none"),
    ("cpu_count", Integer, ""),
    ("debug", Boolean, ""),
    ("debug_on_error", Boolean, "false"),
    (
        "debugger_write_options",
        Term,
        "[quoted(true),portray(true),max_depth(10),spacing(next_argument)]",
    ),
    ("decimal_digits", Integer, ""),
    ("determinism_error", Among(&["error", "warning", "silent"]), "error"),
    ("dialect", ReadOnly, "binwam"),
    ("double_quotes", QUOTES, ""),
    ("emulated_dialect", Atom, "swi"),
    ("encoding", Atom, "utf8"),
    ("executable", ReadOnly, ""),
    ("file_name_case_handling", Atom, "case_sensitive"),
    ("file_name_variables", Boolean, "false"),
    ("fileerrors", Term, "true"),
    ("float_format", Atom, "''"),
    ("float_max", ReadOnly, "1.7976931348623157e308"),
    ("float_max_integer", Term, "9007199254740992.0"),
    ("float_min", ReadOnly, "2.2250738585072014e-308"),
    ("float_overflow", Among(&["error", "infinity"]), ""),
    ("float_rounding", Among(&["to_nearest"]), "to_nearest"),
    ("float_undefined", Among(&["error", "nan"]), ""),
    ("float_underflow", Among(&["ignore"]), "ignore"),
    ("float_zero_div", Among(&["error", "infinity"]), ""),
    ("gc", Boolean, ""),
    ("gc_stress", Integer, ""),
    ("generate_debug_info", Boolean, "true"),
    ("home", Atom, ""),
    ("integer_rounding_function", ReadOnly, "toward_zero"),
    ("iso", Boolean, ""),
    ("last_call_optimisation", Boolean, "true"),
    ("max_arity", ReadOnly, ""),
    ("max_char_code", ReadOnly, "1114111"),
    ("max_integer", ReadOnly, "9223372036854775807"),
    ("max_procedure_arity", ReadOnly, ""),
    ("max_tagged_integer", ReadOnly, "2305843009213693951"),
    ("memory_limit", Integer, ""),
    ("message_context", Term, "[]"),
    ("min_integer", ReadOnly, "-9223372036854775808"),
    ("min_tagged_integer", ReadOnly, "-2305843009213693952"),
    ("minor_threshold", Integer, ""),
    ("occurs_check", Among(&["false", "true", "error"]), ""),
    ("on_error", ON_MESSAGE, "status"),
    ("on_warning", ON_MESSAGE, "print"),
    ("optimise", Boolean, "false"),
    ("optimise_debug", Atom, "default"),
    ("optimise_unify", Boolean, "true"),
    ("os_argv", Term, "[binwam]"),
    ("path_max", Term, "4096"),
    ("pid", ReadOnly, ""),
    ("posix_shell", Term, "'/bin/sh'"),
    ("prefer_rationals", Boolean, ""),
    ("print_write_options", Term, "[portray(true),numbervars(true),quoted(true)]"),
    ("prompt_alternatives_on", Term, "determinism"),
    ("protect_static_code", Boolean, "false"),
    ("qcompile", Atom, "never"),
    ("quasi_quotations", Boolean, "true"),
    ("rational_syntax", Term, "compatibility"),
    ("report_error", Boolean, "true"),
    ("sandboxed", ReadOnly, ""),
    ("sandboxed_load", Term, "false"),
    ("signals", Term, "true"),
    ("stack_limit", Integer, ""),
    ("swi_library", ReadOnly, ""),
    ("symbol_gc", Boolean, ""),
    ("threads", ReadOnly, "true"),
    ("tmp_dir", Atom, ""),
    ("toplevel_print_anon", Boolean, "true"),
    ("toplevel_prompt", Term, "'?- '"),
    ("traditional", Term, "false"),
    ("tty_control", Term, "false"),
    ("unix", ReadOnly, if cfg!(unix) { "true" } else { "false" }),
    ("unknown", Among(UNKNOWN), ""),
    ("user_flags", Term, "silent"),
    ("var_prefix", Boolean, ""),
    ("verbose", Among(&["normal", "silent", "full"]), "normal"),
    ("verbose_autoload", Boolean, "false"),
    ("verbose_file_search", Boolean, "false"),
    ("verbose_load", Atom, "silent"),
    ("version", ReadOnly, ""),
    ("version_data", ReadOnly, ""),
    ("warn_override_implicit_import", Boolean, "true"),
    ("write_attributes", Among(&["ignore", "dots", "write", "portray"]), "ignore"),
];

/// SWI-Prolog's flags that change what tables hold or how text reads. Here they can only be set.
const UNHEEDED: [&str; 8] = [
    "flag table_incremental",
    "flag table_monotonic",
    "flag table_subsumptive",
    "flag max_answers_for_subgoal",
    "flag max_table_answer_size",
    "flag max_table_subgoal_size",
    "flag allow_variable_name_as_functor",
    "flag allow_dot_in_atom",
];

type Stored = RwLock<HashMap<Box<str>, (Type, PinnedTerm)>>;

fn stored<'m>(call: &Call<'m>) -> &'m Stored {
    call.runtime.state()
}

fn standard(name: &str) -> Option<(Type, &'static str)> {
    let position = FLAGS.binary_search_by_key(&name, |flag| flag.0).ok()?;
    Some((FLAGS[position].1, FLAGS[position].2))
}

fn type_of(call: &Call, name: &str) -> Option<Type> {
    let created = stored(call).read().get(name).map(|flag| flag.0);
    created.or_else(|| Some(standard(name)?.0))
}

/// A flag's value, for the module being loaded if each module has its own.
pub fn get(call: &mut Call, name: &str) -> Option<Cell> {
    get_in(call, syntax::source_module(call), name)
}

/// The value of a flag that is an atom.
pub fn text<'m>(call: &mut Call<'m>, name: &str) -> Option<&'m str> {
    get(call, name).and_then(|value| call.atom_text_of(value).ok())
}

pub fn is_true(call: &mut Call, name: &str) -> bool {
    matches!(text(call, name), Some("true" | "on"))
}

fn get_in(call: &mut Call, module: Cell, name: &str) -> Option<Cell> {
    if let Some((_, value)) = stored(call).read().get(name) {
        return Some(value.load(call));
    }
    let (kind, default) = standard(name)?;
    match default {
        "" => computed(call, module, name),
        word if word.bytes().all(|byte| byte.is_ascii_lowercase()) => Some(call.atom(word)),
        text => {
            // Kept, as `print/1` asks for its options at every call.
            let value = syntax::parse(call, atoms::SYSTEM, text).ok()?;
            let pinned = call.pin(value);
            stored(call).write().entry(name.into()).or_insert((kind, pinned));
            Some(value)
        }
    }
}

fn computed(call: &mut Call, module: Cell, name: &str) -> Option<Cell> {
    let (settings, symbols) = (call.runtime.settings(), call.symbols);
    let boolean = |value| if value { atoms::TRUE } else { atoms::FALSE };
    // The standard spells the values of its own two switches differently.
    let switch = |value| match settings.arithmetic.iso {
        true => symbols.atom(if value { "on" } else { "off" }),
        false => boolean(value),
    };
    let size = |bytes: usize| symbols.integer(i64::try_from(bytes).unwrap_or(i64::MAX));
    let mode = |mode, ieee| symbols.atom(if mode == FloatMode::Error { "error" } else { ieee });
    let version =
        || env!("CARGO_PKG_VERSION").split('.').map(|part| part.parse::<usize>().unwrap_or(0));
    Some(match name {
        "executable" | "pid" | "tmp_dir" if is_sandboxed(call.runtime) => return None,
        "arch" => call.atom(&format!("{}-{}", std::env::consts::ARCH, std::env::consts::OS)),
        "back_quotes" => call.atom(syntax::of(call, module).flags.back_quotes.name()),
        "char_conversion" => switch(syntax::conversion(call).1),
        "character_escapes" => boolean(syntax::of(call, module).flags.character_escapes),
        "cpu_count" => size(std::thread::available_parallelism().map_or(1, usize::from)),
        "debug" => switch(false),
        "decimal_digits" => size(settings.arithmetic.decimal_digits),
        "double_quotes" => call.atom(syntax::of(call, module).flags.double_quotes.name()),
        "executable" => call.atom(&std::env::current_exe().ok()?.to_string_lossy()),
        "float_overflow" => mode(settings.arithmetic.float_overflow, "infinity"),
        "float_undefined" => mode(settings.arithmetic.float_undefined, "nan"),
        "float_zero_div" => mode(settings.arithmetic.float_zero_div, "infinity"),
        "gc" => boolean(settings.collect_heaps),
        "gc_stress" => size(settings.stress),
        "home" => {
            call.atom(&Host::of(call.runtime).swi_library()?.root().parent()?.to_string_lossy())
        }
        "iso" => boolean(settings.arithmetic.iso),
        "max_arity" => size(Cell::MAX_ARITY),
        "max_procedure_arity" => size(binwam_machine::MAX_PREDICATE_ARITY),
        "memory_limit" => size(settings.memory_limit),
        "minor_threshold" => size(settings.minor_threshold),
        "occurs_check" => call.atom(match settings.occurs_check {
            OccursCheck::False => "false",
            OccursCheck::True => "true",
            OccursCheck::Error => "error",
        }),
        "pid" => size(std::process::id() as usize),
        "prefer_rationals" => boolean(settings.arithmetic.prefer_rationals),
        "sandboxed" => boolean(is_sandboxed(call.runtime)),
        "stack_limit" => size(call.own_stack_limit().unwrap_or(settings.stack_limit)),
        "swi_library" => call.atom(&Host::of(call.runtime).swi_library()?.root().to_string_lossy()),
        "symbol_gc" => boolean(settings.collect_symbols),
        "tmp_dir" => call.atom(&std::env::temp_dir().to_string_lossy()),
        "unknown" => call.atom(UNKNOWN[call.runtime.program.unknown(module) as usize]),
        "var_prefix" => boolean(syntax::of(call, module).flags.var_prefix),
        "version" => size(version().take(3).fold(0, |number, part| number * 100 + part)),
        "version_data" => {
            let parts: Vec<Cell> = version().take(3).map(size).chain([atoms::NIL]).collect();
            call.term("binwam", &parts)
        }
        _ => return None,
    })
}

/// The flags by which a program learns what it runs on have a second value: that of the SWI-Prolog
/// whose language this is. It comes first where that system's libraries are in use.
fn with_swi_identity(call: &mut Call, name: &str, own: Cell) -> Option<[Cell; 2]> {
    let other = match name {
        "dialect" | "version" | "version_data" if call.is_iso() => return None,
        "dialect" => call.atom("swi"),
        "version" => Cell::count(90004),
        "version_data" => {
            call.term("swi", &[Cell::count(9), Cell::count(0), Cell::count(4), atoms::NIL])
        }
        _ => return None,
    };
    Some(if Host::of(call.runtime).swi_library().is_some() { [other, own] } else { [own, other] })
}

/// The value in its normal form, or the reason that the flag cannot take it.
fn checked(call: &mut Call, name: &str, kind: Type, value: Cell) -> Result<Cell, Error> {
    let flag = call.atom(name);
    let pair = call.structure(atoms::PLUS, &[flag, value]);
    let outside = Error::Domain("flag_value", pair);
    let normal = match kind {
        ReadOnly => {
            // The standard checks the value of its read-only flags first.
            let plausible = match name {
                "bounded" => call.bool_of(value).is_ok(),
                "integer_rounding_function" => {
                    matches!(call.atom_text_of(value), Ok("down" | "toward_zero"))
                }
                "max_integer" | "min_integer" | "max_arity" => value.is_integer(),
                _ => true,
            };
            let refused = Error::Permission("modify", "flag", flag);
            return Err(if plausible || !call.is_iso() { refused } else { outside });
        }
        Boolean => call.bool_of(value).map(|on| if on { atoms::TRUE } else { atoms::FALSE }),
        Atom => call.atom_of(value),
        Integer => call.integer_of(value).map(|_| value),
        Float => call.number_of(value).map(|_| value),
        Term => Ok(value),
        Among(names) => call
            .atom_text_of(value)
            .and_then(|text| if names.contains(&text) { Ok(value) } else { Err(outside) }),
    };
    normal.map_err(|error| if call.is_iso() { outside } else { error })
}

/// `set_prolog_flag/2`. `module` matters to the flags that each module has for itself.
pub fn set(call: &mut Call, module: Cell, name: &str, value: Cell) -> Result<(), Error> {
    let kind = match type_of(call, name) {
        Some(kind) => kind,
        None if call.is_iso() => return Err(Error::Domain("prolog_flag", call.atom(name))),
        None => natural_type(value),
    };
    let value = checked(call, name, kind, value)?;
    super::writing::admit(call, name, value)?;
    let is_switch = name == "autoload" && call.bool_of(value).is_ok();
    let value = if is_switch { checked(call, name, Boolean, value)? } else { value };
    let (on, word) = (value == atoms::TRUE, call.symbols.text(value));
    if name == "unknown" {
        let unknown = match word {
            "error" => Unknown::Error,
            "fail" => Unknown::Fail,
            _ => Unknown::Warning,
        };
        call.runtime.program.set_unknown(module, unknown);
    } else if !set_syntax(call, module, name, on, word)
        && !set_setting(call, name, value, on, word)?
    {
        let switch = call.atom(if on { "on" } else { "off" });
        let value = call.pin(if name == "debug" && call.is_iso() { switch } else { value });
        stored(call).write().insert(name.into(), (kind, value));
    }
    Ok(())
}

fn natural_type(value: Cell) -> Type {
    match value {
        atoms::TRUE | atoms::FALSE => Boolean,
        _ if value.is_atom() && value != atoms::NIL => Atom,
        _ if value.is_integer() => Integer,
        _ if value.is_float() => Float,
        _ => Term,
    }
}

fn set_syntax(call: &Call, module: Cell, name: &str, on: bool, word: &str) -> bool {
    let change = |change: &dyn Fn(&mut syntax::ModuleFlags)| {
        let mut flags = syntax::of(call, module).flags;
        change(&mut flags);
        syntax::set_flags(call, module, flags);
    };
    match (name, Quotes::from_name(word)) {
        ("double_quotes", Some(quotes)) => change(&|flags| flags.double_quotes = quotes),
        ("back_quotes", Some(quotes)) => change(&|flags| flags.back_quotes = quotes),
        ("character_escapes", _) => change(&|flags| flags.character_escapes = on),
        ("var_prefix", _) => change(&|flags| flags.var_prefix = on),
        ("char_conversion", _) => syntax::set_conversion(call, syntax::conversion(call).0, on),
        _ => return false,
    }
    true
}

fn set_setting(
    call: &mut Call,
    name: &str,
    value: Cell,
    on: bool,
    word: &str,
) -> Result<bool, Error> {
    let mode = if word == "error" { FloatMode::Error } else { FloatMode::Ieee };
    let count = match name {
        "decimal_digits" if call.count_of(value)? == 0 => {
            return Err(Error::Type("positive_integer", value));
        }
        "decimal_digits" | "gc_stress" | "memory_limit" | "minor_threshold" | "stack_limit" => {
            call.count_of(value)?
        }
        _ => 0,
    };
    if name == "memory_limit" && count > call.runtime.settings().memory_limit {
        check_sandbox(call, "memory_limit")?;
    }
    if name == "stack_limit" && count < call.engine_usage().iter().sum() {
        return Err(Error::Permission("limit", "stacks", value));
    }
    let change: &dyn Fn(&mut Settings) = match (name, word) {
        ("decimal_digits", _) => &|settings| settings.arithmetic.decimal_digits = count,
        ("float_overflow", _) => &|settings| settings.arithmetic.float_overflow = mode,
        ("float_undefined", _) => &|settings| settings.arithmetic.float_undefined = mode,
        ("float_zero_div", _) => &|settings| settings.arithmetic.float_zero_div = mode,
        ("gc", _) => &|settings| settings.collect_heaps = on,
        ("gc_stress", _) => &|settings| settings.stress = count,
        ("iso", _) => &|settings| settings.arithmetic.iso = on,
        ("memory_limit", _) => &|settings| settings.memory_limit = count,
        ("minor_threshold", _) => {
            &|settings| (settings.minor_threshold, settings.adapts_minor_threshold) = (count, false)
        }
        ("occurs_check", "false") => &|settings| settings.occurs_check = OccursCheck::False,
        ("occurs_check", "true") => &|settings| settings.occurs_check = OccursCheck::True,
        ("occurs_check", _) => &|settings| settings.occurs_check = OccursCheck::Error,
        ("prefer_rationals", _) => &|settings| settings.arithmetic.prefer_rationals = on,
        ("stack_limit", _) => &|settings| settings.stack_limit = count,
        ("symbol_gc", _) => &|settings| settings.collect_symbols = on,
        _ => return Ok(false),
    };
    call.runtime.change_settings(change);
    Ok(true)
}

/// The first argument, as a module and a flag.
fn flag_argument(call: &Call) -> (Cell, Cell) {
    call.strip_module(syntax::source_module(call), call.arg(0))
}

binwam_machine::builtins! {
    /// set_prolog_flag(+Flag, +Value): gives a flag a value. Unless the flag iso is set, a new flag is created.
    "set_prolog_flag"/2 => fn set_prolog_flag(call) {
        let ((module, flag), value) = (flag_argument(call), call.arg(1));
        if call.is_var(value) {
            return Err(Error::Instantiation);
        }
        let name = call.atom_text_of(flag)?;
        set(call, module, name, value)?;
        if let Some(unheeded) = UNHEEDED.iter().find(|own| own.strip_prefix("flag ") == Some(name))
            && !matches!(call.atom_text_of(value), Ok("false" | "infinite"))
        {
            super::options::warn_of_ignoring(call, unheeded, "binwam has no such mode")?;
        }
        Ok(Flow::SUCCEED)
    }

    /// current_prolog_flag(?Flag, ?Value): Flag has this value.
    "current_prolog_flag"/2 => fn current_prolog_flag(call) {
        let (module, flag) = flag_argument(call);
        if !call.is_var(flag) {
            let name = call.atom_text_of(flag)?;
            return match get_in(call, module, name) {
                Some(own) if let Some(values) = with_swi_identity(call, name, own) => {
                    call.unify_each(call.arg(1), &values)
                }
                Some(value) => call.unify_arg(1, value),
                None if call.is_iso() => Err(Error::Domain("prolog_flag", flag)),
                None => Ok(Flow::FAIL),
            };
        }
        let mut names: Vec<Box<str>> = stored(call).read().keys().cloned().collect();
        names.extend(FLAGS.iter().map(|flag| flag.0.into()));
        names.sort();
        names.dedup();
        let mut pairs = Vec::new();
        for name in names {
            if let Some(value) = get_in(call, module, &name) {
                pairs.push(call.structure(atoms::MINUS, &[call.atom(&name), value]));
            }
        }
        let wanted = call.structure(atoms::MINUS, &[flag, call.arg(1)]);
        call.unify_each(wanted, &pairs)
    }

    /// '$flag_kind'(+Flag, -Access, -Type): Access is `read` or `write`, and Type is boolean, atom, integer, float or term.
    "$flag_kind"/3 => fn flag_kind(call) {
        let name = call.atom_text(0)?;
        let Some((kind, value)) = type_of(call, name).zip(get(call, name)) else {
            return Ok(Flow::FAIL);
        };
        let word = match if kind == ReadOnly { natural_type(value) } else { kind } {
            Boolean => "boolean",
            Atom | Among(_) => "atom",
            Integer => "integer",
            Float => "float",
            ReadOnly | Term => "term",
        };
        let access = call.atom(if kind == ReadOnly { "read" } else { "write" });
        Ok((call.unified(call.arg(1), access) && call.unified(call.arg(2), call.atom(word))).into())
    }

    /// create_prolog_flag(+Flag, +Value, +Options): creates a flag. The options are type(Type), access(read_only) and keep(true).
    "create_prolog_flag"/3 => fn create_prolog_flag(call) {
        let (name, value) = (call.atom_text(0)?, call.arg(1));
        let (mut kind, mut read_only, mut keep) = (natural_type(value), false, false);
        let options = super::options::as_list(call, call.arg(2))?;
        for option in call.items_of(options)? {
            call.compound_of(option)?;
            let Ok(choice) = Choice::in_any_mode(call, option, "flag_option") else { continue };
            match (choice.name, call.symbols.text(choice.value)) {
                ("type", "boolean") => kind = Boolean,
                ("type", "atom") => kind = Atom,
                ("type", "integer") => kind = Integer,
                ("type", "float") => kind = Float,
                ("type", _) => kind = Term,
                ("access", access) => read_only = access == "read_only",
                ("keep", _) => keep = call.bool_of(choice.value)?,
                _ => {}
            }
        }
        match type_of(call, name) {
            Some(_) if keep => {}
            Some(old) if old == ReadOnly || standard(name).is_some() => {
                set(call, syntax::source_module(call), name, value)?
            }
            _ => {
                let value = checked(call, name, kind, value)?;
                let flag = (if read_only { ReadOnly } else { kind }, call.pin(value));
                stored(call).write().insert(name.into(), flag);
            }
        }
        Ok(Flow::SUCCEED)
    }
}

#[cfg(test)]
#[test]
fn flags_are_sorted_for_the_binary_search() {
    assert!(FLAGS.is_sorted_by_key(|flag| flag.0));
}
