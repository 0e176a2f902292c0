//! Time stamps and dates. A stamp counts seconds from 1970 in UTC; an offset counts seconds west of it.

use std::fmt::Write;
use std::time::{SystemTime, UNIX_EPOCH};

use binwam_machine::{Call, Error, Flow};
use binwam_term::{Cell, atoms};
use chrono::{
    DateTime, Datelike, FixedOffset, NaiveDate, Offset, TimeDelta, TimeZone, Timelike, Utc,
};

use super::port::{Port, Unit};
use super::sink::Sink;
use super::zones::{Rule, Zone};
use crate::base::text::text_arg;

/// A time, and the clocks that it is told by.
struct Moment {
    time: DateTime<Utc>,
    rule: Rule,
}

impl Moment {
    fn local(call: &Call, time: DateTime<Utc>) -> Moment {
        Moment { time, rule: Zone::local(call).rule_at(time) }
    }

    fn clock(&self) -> DateTime<FixedOffset> {
        self.time.with_timezone(&self.rule.offset)
    }

    /// The last three fields of a `date/9`.
    fn zone_fields(&self, call: &Call) -> [Cell; 3] {
        let Rule { offset, name, is_summer } = &self.rule;
        let summer = if *is_summer { atoms::TRUE } else { atoms::FALSE };
        [Cell::small(offset.utc_minus_local().into()), call.atom(name), summer]
    }
}

const OUT_OF_RANGE: Error = Error::Representation("time");

fn duration(seconds: f64) -> Result<TimeDelta, Error> {
    let microseconds = (seconds * 1e6).round();
    let fits = microseconds.abs() < i64::MAX as f64;
    fits.then(|| TimeDelta::microseconds(microseconds as i64)).ok_or(OUT_OF_RANGE)
}

fn zone_of(call: &Call, offset: Cell) -> Result<FixedOffset, Error> {
    let seconds = i32::try_from(call.integer_of(offset)?).ok();
    seconds.and_then(FixedOffset::west_opt).ok_or(Error::Domain("utc_offset", offset))
}

/// Stays a year within what can be represented, so that no change of zone leaves that.
fn checked(moment: Option<DateTime<Utc>>) -> Result<DateTime<Utc>, Error> {
    let years = NaiveDate::MIN.year() + 1..NaiveDate::MAX.year();
    moment.filter(|moment| years.contains(&moment.year())).ok_or(OUT_OF_RANGE)
}

fn time_of(call: &Call, stamp: Cell) -> Result<DateTime<Utc>, Error> {
    checked(DateTime::UNIX_EPOCH.checked_add_signed(duration(call.number_of(stamp)?.to_f64())?))
}

/// The fields of a `date/9`, or of a `date/3` as local midnight.
fn fields_of(call: &Call, date: Cell) -> Result<[Cell; 9], Error> {
    let (name, zero, none) = (call.atom("date"), Cell::ZERO, atoms::MINUS);
    let midnight =
        |[year, month, day]: [Cell; 3]| [year, month, day, zero, zero, zero, none, none, none];
    let fields = call.matching(date, name).or_else(|| call.matching(date, name).map(midnight));
    fields.ok_or_else(|| call.expected("date", date))
}

fn is_given(call: &Call, field: Cell) -> bool {
    !call.is_var(field) && field != atoms::MINUS
}

/// A field out of its range carries over into the next larger one.
fn moment_of(call: &Call, fields: [Cell; 9]) -> Result<Moment, Error> {
    let [year, month, day, hour, minute, second, offset, name, summer] = fields;
    let whole = |field| call.integer_of(field).map(|value| value as f64);
    let months = 12.0 * whole(year)? + whole(month)? - 1.0;
    let minutes = 60.0 * (24.0 * (whole(day)? - 1.0) + whole(hour)?) + whole(minute)?;
    let within = duration(60.0 * minutes + call.number_of(second)?.to_f64())?;
    let first = Utc
        .with_ymd_and_hms(
            months.div_euclid(12.0) as i32,
            months.rem_euclid(12.0) as u32 + 1,
            1,
            0,
            0,
            0,
        )
        .single();
    let clock = checked(first.and_then(|first| first.checked_add_signed(within)))?.naive_utc();
    let offset = match offset {
        _ if is_given(call, offset) => zone_of(call, offset)?,
        _ if call.is_var(offset) && name == call.atom("UTC") => Utc.fix(),
        _ => {
            let is_summer = is_given(call, summer).then(|| call.bool_of(summer)).transpose()?;
            return Ok(Moment::local(call, Zone::local(call).time_of(clock, is_summer)));
        }
    };
    let mut rule = Rule::fixed(offset);
    if name.is_atom() && is_given(call, name) {
        rule.name = call.symbols.text(name).into();
    }
    Ok(Moment { time: (clock - offset).and_utc(), rule })
}

fn formatted(call: &Call, mut template: &str, moment: &Moment) -> Result<String, Error> {
    let (mut text, clock) = (String::new(), moment.clock());
    while let Some(start) = template.find('%') {
        let (literal, rest) = template.split_at(start);
        let letter =
            rest.char_indices().skip(1).find(|&(_, next)| !"0123456789:-_EO".contains(next));
        let (directive, after) =
            rest.split_at(letter.map_or(rest.len(), |(at, next)| at + next.len_utf8()));
        text += literal;
        match directive.replace(['E', 'O'], "").as_str() {
            "%Z" => text += &moment.rule.name,
            "%+" => text += &clock.format("%c").to_string(),
            fraction if fraction.ends_with('f') => {
                let digits = fraction[1..fraction.len() - 1].parse().unwrap_or(6);
                call.allow_text(text.len().saturating_add(digits))?;
                let known = format!("{:09}", clock.nanosecond());
                text.extend(known.chars().chain(std::iter::repeat('0')).take(digits));
            }
            other => write!(text, "{}", clock.format(other))
                .map_err(|_| Error::Existence("format", call.atom(directive)))?,
        }
        template = after;
    }
    Ok(text + template)
}

binwam_machine::builtins! {
    /// get_time(-Stamp): Stamp is the present time.
    "get_time"/1 => fn get_time(call) {
        let since = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
        call.unify_arg(0, call.symbols.float(since.as_secs_f64()))
    }

    /// stamp_date_time(+Stamp, -Date, ?Zone): Date is `date(Year, Month, Day, Hour, Minute, Second, Offset,
    /// ZoneName, SummerTime)` in Zone, which is `local`, `'UTC'` or an offset.
    "stamp_date_time"/3 => fn stamp_date_time(call) {
        let (time, local) = (time_of(call, call.arg(0))?, call.atom("local"));
        if call.is_var(call.arg(2)) && !call.unified(call.arg(2), local) {
            return Ok(Flow::FAIL);
        }
        let zone = call.arg(2);
        let moment = match zone {
            _ if zone == local => Moment::local(call, time),
            _ if zone == call.atom("UTC") => Moment { time, rule: Rule::fixed(Utc.fix()) },
            _ if zone.is_atom() => return Err(Error::Domain("timezone", zone)),
            _ => Moment { time, rule: Rule::fixed(zone_of(call, zone)?) },
        };
        let ([offset, name, summer], moment) = (moment.zone_fields(call), moment.clock());
        let name = if zone.is_atom() { name } else { atoms::MINUS };
        let summer = if zone == local { summer } else { atoms::MINUS };
        let year = Cell::small(moment.year().into());
        let [month, day, hour, minute] =
            [moment.month(), moment.day(), moment.hour(), moment.minute()]
                .map(|field| Cell::small(field.into()));
        let second =
            call.symbols.float(f64::from(moment.second()) + f64::from(moment.nanosecond()) / 1e9);
        let date =
            call.term("date", &[year, month, day, hour, minute, second, offset, name, summer]);
        call.unify_arg(1, date)
    }

    /// date_time_stamp(+Date, -Stamp): Stamp is the time of Date. With no offset Date is local, in summer
    /// time if its last field says so, and those of its last three fields that are unbound are filled in.
    "date_time_stamp"/2 => fn date_time_stamp(call) {
        let fields = fields_of(call, call.arg(0))?;
        let moment = moment_of(call, fields)?;
        if !is_given(call, fields[6]) {
            for (&field, value) in fields[6..].iter().zip(moment.zone_fields(call)) {
                if call.is_var(field) && !call.unified(field, value) {
                    return Ok(Flow::FAIL);
                }
            }
        }
        call.unify_arg(1, call.symbols.float(moment.time.timestamp_micros() as f64 / 1e6))
    }

    /// format_time(+Output, +Template, +Time, +Locale): writes a stamp or a date as C's `strftime` would,
    /// in English whatever the Locale. `%f` and `%3f` give the fraction of the second.
    "format_time"/3 | "format_time"/4 => fn format_time(call) {
        let time = call.arg(2);
        let moment = match time.is_number() {
            true => Moment::local(call, time_of(call, time)?),
            false => moment_of(call, fields_of(call, time)?)?,
        };
        let text = formatted(call, &text_arg(call, 1)?, &moment)?;
        match call.compound(0) {
            Ok(_) => Sink::of(call, call.arg(0))?.fill(call, &text),
            Err(_) => Port::output(call, true, Unit::Text)?.write(call, &text),
        }
    }
}
