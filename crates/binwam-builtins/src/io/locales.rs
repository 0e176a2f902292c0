//! Locales: how `~:d` and `~:f` write numbers.
//!
//! The only locale of the system is C's. Any other is made from that by `locale_create/3`.

use std::collections::BTreeMap;
use std::sync::Arc;

use binwam_machine::{Call, Error, Flow, builtins};
use binwam_term::{Cell, Object, atoms};
use parking_lot::Mutex;

use super::table::ThreadStreams;
use crate::base::options::options_of;
use crate::base::text::{has_stored_text, text_of};

/// The empty name asks for the environment's.
const SYSTEM_NAMES: [&str; 5] = ["", "C", "POSIX", "C.UTF-8", "C.utf8"];
const CATEGORIES: [&str; 7] =
    ["all", "collate", "ctype", "messages", "monetary", "numeric", "time"];
const PROPERTIES: [&str; 4] = ["alias", "decimal_point", "thousands_sep", "grouping"];

#[derive(Clone)]
pub struct Locale {
    decimal_point: String,
    thousands_separator: String,
    /// The sizes of the groups of digits, from the right.
    groups: Vec<usize>,
    repeats_last_group: bool,
}

impl Object for Locale {
    fn type_name(&self) -> &'static str {
        "locale"
    }
}

struct Named {
    default: Arc<Locale>,
    aliases: Mutex<BTreeMap<String, Arc<Locale>>>,
}

impl Default for Named {
    fn default() -> Named {
        let default = Arc::new(Locale {
            decimal_point: ".".into(),
            thousands_separator: String::new(),
            groups: Vec::new(),
            repeats_last_group: false,
        });
        Named { aliases: Mutex::new([("default".into(), default.clone())].into()), default }
    }
}

impl Locale {
    /// Rewrites a number that has at most a sign, digits and a point. Leaves any other text.
    pub fn spell(&self, number: &str) -> String {
        let (sign, digits) = number.split_at(usize::from(number.starts_with('-')));
        let (mut whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        if !whole.bytes().all(|byte| byte.is_ascii_digit()) {
            return number.into();
        }
        let repeated = self.groups.last().filter(|_| self.repeats_last_group).into_iter().cycle();
        let mut groups = Vec::new();
        for &size in self.groups.iter().chain(repeated) {
            if size >= whole.len() {
                break;
            }
            let (rest, group) = whole.split_at(whole.len() - size);
            groups.push(group);
            whole = rest;
        }
        groups.push(whole);
        groups.reverse();
        let point = if fraction.is_empty() { "" } else { &self.decimal_point };
        [sign, &groups.join(&self.thousands_separator), point, fraction].concat()
    }

    /// The most bytes that [`Locale::spell`] adds for each one of a number.
    pub fn growth(&self) -> usize {
        self.thousands_separator.len().max(self.decimal_point.len())
    }

    fn set_groups(&mut self, call: &Call, list: Cell) -> Result<(), Error> {
        (self.groups, self.repeats_last_group) = (Vec::new(), false);
        for item in call.items_of(list)? {
            let repeated = call.matching(item, call.atom("repeat")).map(|[size]| size);
            let size = call.count_of(repeated.unwrap_or(item))?;
            if size == 0 || self.repeats_last_group {
                return Err(Error::Domain("grouping", list));
            }
            self.groups.push(size);
            self.repeats_last_group = repeated.is_some();
        }
        Ok(())
    }

    fn properties(self: &Arc<Locale>, call: &mut Call) -> Vec<Cell> {
        let mut sizes: Vec<Cell> =
            self.groups.iter().map(|&size| call.symbols.integer(size as i64)).collect();
        if let Some(last) = sizes.last_mut().filter(|_| self.repeats_last_group) {
            *last = call.term("repeat", &[*last]);
        }
        let separator = Some(&self.thousands_separator).filter(|text| !text.is_empty());
        let values = [
            self.alias(call),
            Some(call.atom(&self.decimal_point)),
            separator.map(|text| call.atom(text)),
            (!sizes.is_empty()).then(|| call.list_of(&sizes)),
        ];
        let known = PROPERTIES.into_iter().zip(values);
        known.filter_map(|(name, value)| Some(call.term(name, &[value?]))).collect()
    }

    fn alias(self: &Arc<Locale>, call: &Call) -> Option<Cell> {
        let aliases = call.runtime.state::<Named>().aliases.lock();
        aliases.iter().find(|(_, known)| Arc::ptr_eq(known, self)).map(|(name, _)| call.atom(name))
    }

    /// Its alias, or else its handle.
    pub fn name(self: &Arc<Locale>, call: &Call) -> Cell {
        self.alias(call).unwrap_or_else(|| call.symbols.handle(self))
    }
}

/// The running thread's.
pub fn current(call: &mut Call) -> Arc<Locale> {
    let own = call.local::<ThreadStreams>().locale.clone();
    own.unwrap_or_else(|| call.runtime.state::<Named>().default.clone())
}

/// The locale that a dereferenced handle or alias stands for.
pub fn locale_of(call: &mut Call, term: Cell) -> Result<Arc<Locale>, Error> {
    if !term.is_atom() {
        return call.symbols.shared_object(term).ok_or_else(|| call.expected("locale", term));
    }
    if term == call.atom("current_locale") {
        return Ok(current(call));
    }
    let aliases = call.runtime.state::<Named>().aliases.lock();
    aliases.get(call.symbols.text(term)).cloned().ok_or(Error::Existence("locale", term))
}

fn check_system_name(call: &Call, name: Cell) -> Result<(), Error> {
    let is_known = SYSTEM_NAMES.contains(&&*text_of(call, name)?);
    if is_known { Ok(()) } else { Err(Error::Existence("locale", name)) }
}

builtins! {
    /// locale_create(-Locale, +Model, +Options): Locale is a copy of a locale, or of "C", changed by the options alias(Name), decimal_point(Text), thousands_sep(Text) and grouping(Sizes). The last size may be repeat(Size).
    "locale_create"/3 => fn locale_create(call) {
        let (model, named) = (call.arg(1), call.runtime.state::<Named>());
        let mut locale = match locale_of(call, model) {
            Err(_) if has_stored_text(model) || call.matching::<2>(model, atoms::DOT).is_some() => {
                check_system_name(call, model)?;
                Locale::clone(&named.default)
            }
            known => Locale::clone(&*known?),
        };
        let mut alias = None;
        for choice in options_of(call, call.arg(2), "locale_option")? {
            match choice.name {
                "alias" => alias = Some(call.atom_of(choice.value)?),
                "decimal_point" => locale.decimal_point = text_of(call, choice.value)?.to_string(),
                "thousands_sep" => locale.thousands_separator = text_of(call, choice.value)?.to_string(),
                "grouping" => locale.set_groups(call, choice.value)?,
                _ => choice.unknown(call)?,
            }
        }
        let locale = Arc::new(locale);
        if let Some(alias) = alias {
            let (name, mut aliases) = (call.symbols.text(alias), named.aliases.lock());
            if name == "current_locale" || aliases.contains_key(name) {
                return Err(Error::Permission("create", "locale", alias));
            }
            aliases.insert(name.into(), locale.clone());
        }
        call.unify_arg(0, locale.name(call))
    }

    /// locale_destroy(+Locale): takes Locale's alias away. It is reclaimed once nothing uses it.
    "locale_destroy"/1 => fn locale_destroy(call) {
        let (locale, named) = (locale_of(call, call.arg(0))?, call.runtime.state::<Named>());
        if !Arc::ptr_eq(&locale, &named.default) {
            named.aliases.lock().retain(|_, known| !Arc::ptr_eq(known, &locale));
        }
        Ok(Flow::SUCCEED)
    }

    /// locale_property(?Locale, ?Property): Property is an option of locale_create/3 that holds of Locale. Only locales with an alias are enumerated.
    "locale_property"/2 => fn locale_property(call) {
        let [given, property] = call.arguments();
        let is_known = |name| call.matching::<1>(property, call.atom(name)).is_some();
        if !call.is_var(property) && !PROPERTIES.into_iter().any(is_known) {
            return Err(Error::Domain("locale_property", property));
        }
        let locales = match call.is_var(given) {
            true => call.runtime.state::<Named>().aliases.lock().values().cloned().collect(),
            false => vec![locale_of(call, given)?],
        };
        let mut pairs = Vec::new();
        for locale in locales {
            let name = if call.is_var(given) { locale.name(call) } else { given };
            for found in locale.properties(call) {
                pairs.push(call.structure(atoms::MINUS, &[name, found]));
            }
        }
        let wanted = call.structure(atoms::MINUS, &[given, property]);
        call.unify_each(wanted, &pairs)
    }

    /// current_locale(?Locale): Locale is this thread's.
    "current_locale"/1 => fn current_locale(call) {
        let name = current(call).name(call);
        call.unify_arg(0, name)
    }

    /// set_locale(+Locale): makes Locale that of this thread and of those that it creates, for all streams that have none of their own.
    "set_locale"/1 => fn set_locale(call) {
        let locale = locale_of(call, call.arg(0))?;
        call.local::<ThreadStreams>().locale = Some(locale);
        Ok(Flow::SUCCEED)
    }

    /// setlocale(+Category, -Old, ?New): Old is 'C.UTF-8', the one locale of the system. New may be any name of that.
    "setlocale"/3 => fn setlocale(call) {
        if !CATEGORIES.contains(&call.atom_text(0)?) {
            return Err(Error::Domain("category", call.arg(0)));
        }
        if !call.is_var(call.arg(2)) {
            check_system_name(call, call.arg(2))?;
        }
        call.unify_atom(1, "C.UTF-8")
    }

    /// collation_key(+Text, ?Key): Key is a string that sorts as Text does in the system's locale, which is by character codes.
    "collation_key"/2 => fn collation_key(call) {
        let key = call.symbols.string(&text_of(call, call.arg(0))?);
        call.unify_arg(1, key)
    }
}
