//! The local time zone: what its clocks show at a time, and the time at which they show something.

use std::io::Read;
use std::sync::Arc;

use binwam_machine::Call;
use chrono::{DateTime, FixedOffset, Local, NaiveDateTime, Offset, TimeDelta, TimeZone, Utc};
use parking_lot::Mutex;

use super::process::variable;

/// Far more than any zone's file has.
const LARGEST_FILE: u64 = 1 << 20;
/// No offset is as large, and no clock is changed twice within twice this.
const DAY: TimeDelta = TimeDelta::days(1);

/// How a zone's clocks are set for a while.
#[derive(Clone)]
pub struct Rule {
    pub offset: FixedOffset,
    pub name: String,
    pub is_summer: bool,
}

impl Rule {
    /// One of which only the offset is known.
    pub fn fixed(offset: FixedOffset) -> Rule {
        let name = if offset.local_minus_utc() == 0 { "UTC".into() } else { offset.to_string() };
        Rule { offset, name, is_summer: false }
    }
}

#[derive(Clone)]
pub struct Zone(Arc<tz::TimeZone>);

/// The zone that was last read, with the value that `TZ` had then.
#[derive(Default)]
struct Latest(Mutex<Option<(Option<String>, Zone)>>);

fn read_zone(name: &str) -> tz::TimeZone {
    let settings = tz::TimeZoneSettings::new(tz::TimeZoneSettings::DEFAULT_DIRECTORIES, |path| {
        let mut bytes = Vec::new();
        std::fs::File::open(path)?.take(LARGEST_FILE).read_to_end(&mut bytes)?;
        Ok(bytes)
    });
    // As the C library does.
    settings.parse_posix_tz(name).unwrap_or_else(|_| tz::TimeZone::utc())
}

impl Zone {
    /// The one that the variable `TZ` names, or else the system's.
    pub fn local(call: &Call) -> Zone {
        let (name, mut latest) = (variable(call, "TZ"), call.runtime.state::<Latest>().0.lock());
        latest.take_if(|(known, _)| *known != name);
        let read = || {
            let zone = Zone(Arc::new(read_zone(name.as_deref().unwrap_or("localtime"))));
            (name, zone)
        };
        latest.get_or_insert_with(read).1.clone()
    }

    pub fn rule_at(&self, time: DateTime<Utc>) -> Rule {
        if !cfg!(unix) {
            return Rule::fixed(Local.offset_from_utc_datetime(&time.naive_utc()));
        }
        let rule = self.0.find_local_time_type(time.timestamp()).ok().and_then(|kind| {
            let fixed = Rule::fixed(FixedOffset::east_opt(kind.ut_offset())?);
            let name = Some(kind.time_zone_designation()).filter(|name| !name.is_empty());
            let name = name.map_or(fixed.name, String::from);
            Some(Rule { name, is_summer: kind.is_dst(), offset: fixed.offset })
        });
        rule.unwrap_or_else(|| Rule::fixed(Utc.fix()))
    }

    /// When the clocks show this, as `mktime` has it. A time that is shown twice is the first, and
    /// one that is skipped is read by the clocks from before. If `is_summer` is given, the nearest
    /// rule of that kind counts.
    pub fn time_of(&self, clock: NaiveDateTime, is_summer: Option<bool>) -> DateTime<Utc> {
        let (near, by) = (clock.and_utc(), |rule: &Rule| (clock - rule.offset).and_utc());
        let around = [self.rule_at(near - DAY), self.rule_at(near + DAY)];
        let possible = around.iter().filter(|rule| self.rule_at(by(rule)).offset == rule.offset);
        let seasons = (0..12).flat_map(|months| [-30 * months, 30 * months]);
        let others = seasons.map(|days| self.rule_at(near + DAY * days));
        let mut rules = possible.clone().chain(&around).cloned().chain(others);
        let fitting = is_summer.and_then(|wanted| rules.find(|rule| rule.is_summer == wanted));
        by(fitting.as_ref().or(possible.clone().next()).unwrap_or(&around[0]))
    }
}
