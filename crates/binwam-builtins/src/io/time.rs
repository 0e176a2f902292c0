//! Time stamps and dates. A stamp counts seconds from 1970 in UTC; an offset counts seconds west of it.

use std::fmt::Write;
use std::time::{SystemTime, UNIX_EPOCH};

use binwam_machine::{Call, Error, Flow};
use binwam_term::{Cell, atoms};
use chrono::{
    DateTime, Datelike, FixedOffset, Local, NaiveDate, TimeDelta, TimeZone, Timelike, Utc,
};

use super::port::{Port, Unit};
use super::sink::Sink;
use crate::base::text::text_arg;

type Moment = DateTime<FixedOffset>;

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

/// A stamp, in the local zone.
fn stamp_of(call: &Call, stamp: Cell) -> Result<Moment, Error> {
    let since = duration(call.number_of(stamp)?.to_f64())?;
    Ok(checked(DateTime::UNIX_EPOCH.checked_add_signed(since))?
        .with_timezone(&Local)
        .fixed_offset())
}

/// A `date/9` or `date/3`. A field out of its range carries over into the next larger one.
fn date_of(call: &Call, date: Cell) -> Result<Moment, Error> {
    let name = call.atom("date");
    let ([year, month, day, hour, minute, second], zone) =
        match (call.matching(date, name), call.matching(date, name)) {
            (Some([year, month, day, hour, minute, second, offset, zone, _]), _) => {
                let is_utc = call.is_var(offset) && zone == call.atom("UTC");
                ([year, month, day, hour, minute, second], if is_utc { Cell::ZERO } else { offset })
            }
            (_, Some([year, month, day])) => {
                ([year, month, day, Cell::ZERO, Cell::ZERO, Cell::ZERO], atoms::MINUS)
            }
            _ => return Err(call.expected("date", date)),
        };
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
    let zone = match call.is_var(zone) || zone == atoms::MINUS {
        true => Local
            .offset_from_local_datetime(&clock)
            .earliest()
            .unwrap_or(Local.offset_from_utc_datetime(&clock)),
        false => zone_of(call, zone)?,
    };
    zone.from_local_datetime(&clock).single().ok_or(OUT_OF_RANGE)
}

fn zone_name(moment: &Moment) -> String {
    if moment.offset().local_minus_utc() == 0 { "UTC".into() } else { moment.offset().to_string() }
}

/// Whether the local clock is ahead of where it is in midwinter.
fn is_summer_time(moment: &Moment) -> bool {
    [1, 7]
        .into_iter()
        .filter_map(|month| Local.with_ymd_and_hms(moment.year(), month, 1, 0, 0, 0).earliest())
        .any(|other| other.offset().local_minus_utc() < moment.offset().local_minus_utc())
}

fn formatted(call: &Call, mut template: &str, moment: &Moment) -> Result<String, Error> {
    let mut text = String::new();
    while let Some(start) = template.find('%') {
        let (literal, rest) = template.split_at(start);
        let letter =
            rest.char_indices().skip(1).find(|&(_, next)| !"0123456789:-_EO".contains(next));
        let (directive, after) =
            rest.split_at(letter.map_or(rest.len(), |(at, next)| at + next.len_utf8()));
        text += literal;
        match directive.replace(['E', 'O'], "").as_str() {
            "%Z" => text += &zone_name(moment),
            "%+" => text += &moment.format("%c").to_string(),
            fraction if fraction.ends_with('f') => {
                let digits = fraction[1..fraction.len() - 1].parse().unwrap_or(6);
                text.extend(format!("{:09}", moment.nanosecond()).chars().take(digits));
            }
            other => write!(text, "{}", moment.format(other))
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
        let (here, local) = (stamp_of(call, call.arg(0))?, call.atom("local"));
        if call.is_var(call.arg(2)) && !call.unified(call.arg(2), local) {
            return Ok(Flow::FAIL);
        }
        let (moment, name, summer) = match call.arg(2) {
            zone if zone == local => (
                here,
                call.atom(&zone_name(&here)),
                if is_summer_time(&here) { atoms::TRUE } else { atoms::FALSE },
            ),
            zone if zone == call.atom("UTC") => (here.to_utc().fixed_offset(), zone, atoms::MINUS),
            zone if zone.is_atom() => return Err(Error::Domain("timezone", zone)),
            zone => (here.with_timezone(&zone_of(call, zone)?), atoms::MINUS, atoms::MINUS),
        };
        let [year, offset] = [moment.year(), moment.offset().utc_minus_local()]
            .map(|field| Cell::small(field.into()));
        let [month, day, hour, minute] =
            [moment.month(), moment.day(), moment.hour(), moment.minute()]
                .map(|field| Cell::small(field.into()));
        let second =
            call.symbols.float(f64::from(moment.second()) + f64::from(moment.nanosecond()) / 1e9);
        let date =
            call.term("date", &[year, month, day, hour, minute, second, offset, name, summer]);
        call.unify_arg(1, date)
    }

    /// date_time_stamp(+Date, -Stamp): Stamp is the time of Date, which is local if it gives no offset.
    "date_time_stamp"/2 => fn date_time_stamp(call) {
        let moment = date_of(call, call.arg(0))?;
        call.unify_arg(1, call.symbols.float(moment.timestamp_micros() as f64 / 1e6))
    }

    /// format_time(+Output, +Template, +Time, +Locale): writes a stamp or a date as C's `strftime` would,
    /// in English whatever the Locale. `%f` and `%3f` give the fraction of the second.
    "format_time"/3 | "format_time"/4 => fn format_time(call) {
        let time = call.arg(2);
        let moment = if time.is_number() { stamp_of(call, time)? } else { date_of(call, time)? };
        let text = formatted(call, &text_arg(call, 1)?, &moment)?;
        match call.compound(0) {
            Ok(_) => Sink::of(call, call.arg(0))?.fill(call, &text),
            Err(_) => Port::output(call, true, Unit::Text)?.write(call, &text),
        }
    }
}
