//! A remote hub: a work-queue stream whose limit is the capacity, and one consumer for all askers.
//!
//! Invariant: a term is acknowledged only by the step that hands it to the program. Until then it
//! waits in `arrived`, still the broker's, and goes back there if no thread comes for it. So no
//! signal and no death loses one.

use std::collections::VecDeque;
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use async_nats::Subscriber;
use binwam_builtins::remote::Deadline;
use binwam_machine::Waker;
use binwam_term::Object;
use futures_util::StreamExt;
use futures_util::stream::select_all;
use parking_lot::Mutex;
use tokio::sync::watch;
use tokio::time::{MissedTickBehavior, interval, sleep, timeout};

use crate::consumer::Consumer;
use crate::delivery::Delivery;
use crate::fault::Fault;
use crate::layout::{self, Format, Role, Shape};
use crate::link::{Letter, Link};
use crate::reader::Reader;
use crate::storing::{Parcel, Stored};
use crate::streams::{Stream, Wanted};
use crate::taken::Taken;
use crate::tasks::Outstanding;
use crate::ticket::{Reply, Ticket};

/// How long a term waits here for an asker, at most.
const LINGER: Duration = Duration::from_secs(1);
const TIDY_INTERVAL: Duration = Duration::from_millis(100);
/// The longest that a teller waits for a notice of room before it looks for itself.
const LONGEST_REST: Duration = Duration::from_millis(250);
/// For how many tidy intervals after a break no term is handed over, and in which of them the
/// process says what it has taken. The others reconnect up to half a second sooner or later.
const SETTLING: usize = 10;
const TELLING: [usize; 3] = [1, 4, 7];

/// What the options say beyond [`Wanted`].
pub struct Choices {
    pub capacity: Option<usize>,
    pub format: Option<Format>,
    pub prefetch: usize,
    pub accepts_code: bool,
}

pub struct RemoteHub {
    reader: Reader,
    pub format: Format,
    pub accepts_code: bool,
    prefetch: usize,
    /// The capacity, if tellers see to it. Those of one handle take turns.
    counted: Option<tokio::sync::Mutex<i64>>,
    arrived: Mutex<VecDeque<Delivery>>,
    taken: Arc<Mutex<Taken>>,
    /// The fetches under way, each with the thread that started it.
    fetches: Mutex<Vec<(Weak<Waker>, Arc<Ticket>)>>,
    acknowledgements: Outstanding,
    is_stopped: watch::Sender<bool>,
    /// The breaks of the connection after which `taken` has been brought up to date.
    settled_breaks: watch::Sender<u64>,
}

impl Object for RemoteHub {
    fn type_name(&self) -> &'static str {
        "remote_hub"
    }
}

fn time_left(deadline: Deadline) -> Duration {
    match deadline.instant() {
        _ if deadline.has_passed() => Duration::ZERO,
        Some(end) => end.saturating_duration_since(Instant::now()).max(Duration::from_millis(1)),
        None => Duration::MAX,
    }
}

impl RemoteHub {
    pub async fn open(link: Arc<Link>, wanted: Wanted, choices: Choices) -> Result<Reply, Fault> {
        let Choices { capacity, format, prefetch, accepts_code } = choices;
        let mut notices = Vec::new();
        for subject in [layout::stop_notice, layout::taken_notice] {
            notices.extend(link.client.subscribe(subject(&wanted.name)).await);
        }
        if link.client.server_info().cluster.is_some() {
            ask_what_was_taken(&link, &wanted.name).await;
        }
        let capacity = capacity.map(|terms| i64::try_from(terms).unwrap_or(i64::MAX));
        let new = Shape {
            format: format.unwrap_or(Format::Binary),
            capacity: capacity.unwrap_or(1),
            // On server 2.9 each replica looks for room by itself, and hears of acknowledgements at
            // its own moment. One refuses a term that the others store, and never agrees again.
            is_counted_by_tellers: wanted.replicas.is_some_and(|replicas| replicas > 1)
                && !link.client.is_server_compatible(2, 10, 27),
        };
        let (stream, settings) =
            Stream::open(&link, Role::Hub, &wanted, |settings| new.write(settings)).await?;
        let found = Shape::read(&settings);
        let found =
            found.ok_or_else(|| stream.conflict("its format is unknown to this release"))?;
        stream.agree("format", format.map(Format::name), found.format.name())?;
        stream.agree("capacity", capacity, found.capacity)?;
        let hub = Arc::new(RemoteHub {
            reader: Reader::new(Consumer::open(stream, layout::TAKERS, wanted.lease, None).await?),
            format: found.format,
            counted: found.is_counted_by_tellers.then(|| found.capacity.into()),
            accepts_code,
            prefetch,
            arrived: Mutex::default(),
            taken: Arc::default(),
            fetches: Mutex::default(),
            acknowledgements: Outstanding::default(),
            settled_breaks: watch::Sender::new(link.breaks()),
            is_stopped: watch::Sender::new(layout::is_stopped(&settings)),
        });
        link.tasks.chore(tend(
            Arc::downgrade(&hub),
            hub.takers().stream.clone(),
            hub.taken.clone(),
            notices,
        ));
        Ok(Reply::Hub(hub))
    }

    fn takers(&self) -> &Consumer {
        &self.reader.consumer
    }

    fn stream(&self) -> &Stream {
        &self.takers().stream
    }

    pub fn link(&self) -> &Link {
        &self.stream().link
    }

    pub fn letter(&self, payload: Vec<u8>) -> Letter {
        Letter::new(Role::Hub.subject(&self.stream().name), payload)
            .with(layout::MESSAGE_ID, nuid::next())
    }

    async fn offer(&self, parcel: &mut Parcel) -> Result<Stored, Fault> {
        let store = parcel.store(self.stream(), Some(self.takers()));
        let Some(capacity) = &self.counted else { return store.await };
        let since = Instant::now();
        let capacity = capacity.lock().await;
        let info = self.stream().info(since).await?;
        if layout::is_stopped(&info["config"]) {
            Ok(Stored::Stopped)
        } else if info["state"]["messages"].as_i64() >= Some(*capacity) {
            Ok(Stored::Full)
        } else {
            store.await
        }
    }

    pub async fn tell(
        &self,
        letter: Letter,
        deadline: Deadline,
        ticket: &Ticket,
    ) -> Result<Reply, Fault> {
        let (mut notices, mut rest) = (None::<Subscriber>, Duration::from_millis(2));
        let mut parcel = Parcel::new(letter);
        let mut has_made_room = !self.acknowledgements.is_none();
        while !ticket.is_cancelled() {
            let is_last_try = deadline.has_passed();
            match self.offer(&mut parcel).await? {
                Stored::At(_) => return Ok(Reply::Yes),
                Stored::Stopped => break,
                Stored::Full => {}
            }
            if std::mem::take(&mut has_made_room) {
                self.acknowledgements.finished(self.link().patience).await;
                continue;
            }
            if (is_last_try || rest == LONGEST_REST) && self.takers().sweep().await? {
                // A replica that has been restarted may have kept many.
                while !ticket.is_cancelled() && self.takers().sweep().await? {}
                continue;
            }
            if is_last_try {
                break;
            }
            match &mut notices {
                Some(notices) => _ = timeout(rest.min(time_left(deadline)), notices.next()).await,
                None => {
                    let subject = layout::room_notice(&self.stream().name);
                    notices = self.link().client.subscribe(subject).await.ok();
                }
            }
            rest = LONGEST_REST.min(rest * 2);
        }
        Ok(Reply::No)
    }

    /// Whether the hub is stopped and empty. A term that is leased may yet come back.
    async fn has_ended(&self) -> Result<bool, Fault> {
        loop {
            let info = self.stream().info(Instant::now()).await?;
            let is_stopped = layout::is_stopped(&info["config"]);
            self.is_stopped.send_replace(is_stopped);
            if !is_stopped || info["state"]["messages"] == 0 {
                return Ok(is_stopped);
            }
            if !self.takers().sweep().await? {
                return Ok(false);
            }
        }
    }

    /// Waits for the end of a hub that is known, or comes to be known, as stopped.
    async fn end(&self) -> Result<Reply, Fault> {
        let (mut is_stopped, mut rest) = (self.is_stopped.subscribe(), Duration::from_millis(2));
        loop {
            let _ = is_stopped.wait_for(|&is_stopped| is_stopped).await;
            sleep(rest).await;
            if self.has_ended().await? {
                return Ok(Reply::Ended);
            }
            rest = LONGEST_REST.min(rest * 2);
        }
    }

    /// `Yes` if terms have arrived, and `No` if the broker has none.
    async fn fetch(&self, wait: Duration) -> Result<Reply, Fault> {
        let deliveries = tokio::select! {
            biased;
            deliveries = self.reader.fetch(self.prefetch, wait) => deliveries?,
            ended = self.end() => return ended,
        };
        if !deliveries.is_empty() {
            let (breaks, mut settled) = (self.link().breaks(), self.settled_breaks.subscribe());
            // Those of a connection that breaks again meanwhile will not be handed over.
            let settling = settled.wait_for(|&settled| settled >= breaks);
            let _ = self.link().unbroken(Instant::now(), async { settling.await.is_ok() }).await?;
            self.arrived.lock().extend(deliveries);
            return Ok(Reply::Yes);
        }
        if *self.is_stopped.borrow() {
            self.acknowledgements.finished(self.link().patience).await;
        }
        Ok(if self.has_ended().await? { Reply::Ended } else { Reply::No })
    }

    /// A fetch for a thread, and whether it is new. If a signal has made the thread leave one, it
    /// takes that up again, and so gets its terms in order.
    pub fn fetch_for(
        self: &Arc<Self>,
        worker: &Arc<Waker>,
        deadline: Deadline,
    ) -> (Arc<Ticket>, bool) {
        let (mut fetches, worker) = (self.fetches.lock(), Arc::downgrade(worker));
        fetches.retain(|(_, ticket)| !ticket.is_finished());
        if let Some((_, ticket)) = fetches.iter().find(|(owner, _)| owner.ptr_eq(&worker)) {
            return (ticket.clone(), false);
        }
        let (hub, wait) = (self.clone(), time_left(deadline));
        let ticket = Ticket::start(&self.link().tasks, |_| async move { hub.fetch(wait).await });
        fetches.push((worker, ticket.clone()));
        (ticket, true)
    }

    /// The next term that has arrived and is still this process's to give.
    pub fn next(&self) -> Option<Delivery> {
        loop {
            let delivery = self.arrived.lock().pop_front()?;
            if self.taken.lock().has(delivery.identity()) {
                self.acknowledge(delivery);
            } else if delivery.is_held() {
                return Some(delivery);
            }
        }
    }

    fn give_back_the_unwanted(&self) {
        let (mut arrived, linger) = (self.arrived.lock(), LINGER.min(self.takers().lease / 2));
        if arrived.front().is_some_and(|oldest| oldest.age() > linger) {
            arrived.clear();
        }
    }

    /// Removes a term from the hub.
    pub fn consume(&self, delivery: Delivery) {
        self.taken.lock().add(delivery.identity(), Some(Instant::now()));
        self.acknowledge(delivery);
    }

    fn acknowledge(&self, delivery: Delivery) {
        let (counted, stream) = (self.acknowledgements.add(), self.takers().stream.clone());
        self.link().tasks.chore(async move {
            delivery.acknowledge().await;
            drop(counted);
            stream.link.mention(layout::room_notice(&stream.name), "").await;
        });
    }

    pub async fn stop(&self) -> Result<Reply, Fault> {
        let stream = self.stream();
        let mut settings = match stream.info(Instant::now()).await {
            Err(Fault::Missing { .. }) => return Ok(Reply::Yes),
            info => info?["config"].take(),
        };
        if !layout::is_stopped(&settings) {
            settings["subjects"] = vec![layout::stopped_subject(&stream.name)].into();
            stream.update(&settings).await?;
        }
        Ok(self.wake_all().await)
    }

    pub async fn delete(&self) -> Result<Reply, Fault> {
        self.arrived.lock().clear();
        self.acknowledgements.finished(self.link().patience).await;
        self.stream().delete().await?;
        Ok(self.wake_all().await)
    }

    async fn wake_all(&self) -> Reply {
        self.is_stopped.send_replace(true);
        for notice in [layout::stop_notice, layout::room_notice] {
            self.link().mention(notice(&self.stream().name), "").await;
        }
        Reply::Yes
    }
}

/// For as long as the hub is in use: hears notices, gives back the terms that nobody takes, and
/// says what has been taken.
async fn tend(
    hub: Weak<RemoteHub>,
    stream: Arc<Stream>,
    taken: Arc<Mutex<Taken>>,
    notices: Vec<Subscriber>,
) {
    let (link, name) = (&stream.link, &stream.name);
    let (mut notices, mut ticks) = (select_all(notices), interval(TIDY_INTERVAL));
    ticks.set_missed_tick_behavior(MissedTickBehavior::Delay);
    let (mut breaks, mut ticks_since, mut is_asked) = (link.breaks(), SETTLING, false);
    loop {
        let (notice, is_closing) = tokio::select! {
            biased;
            () = link.tasks.closing() => (None, true),
            _ = ticks.tick() => (None, false),
            Some(notice) = notices.next() => (Some(notice), false),
        };
        let Some(hub) = hub.upgrade() else { break };
        match notice {
            Some(notice) if *notice.subject == layout::stop_notice(name) => {
                hub.is_stopped.send_replace(true);
            }
            Some(notice) if notice.payload.is_empty() => is_asked = stream.is_replicated,
            Some(notice) => taken.lock().learn(&notice.payload),
            None if is_closing => break hub.arrived.lock().clear(),
            None => {
                hub.give_back_the_unwanted();
                if !link.is_connected() || breaks != link.breaks() {
                    (breaks, ticks_since) = (link.breaks(), 0);
                }
                ticks_since += 1;
                let is_telling = TELLING.contains(&ticks_since);
                if is_telling && stream.is_replicated {
                    ask_what_was_taken(link, name).await;
                }
                if std::mem::take(&mut is_asked) || is_telling {
                    let own = taken.lock().notices();
                    announce(&stream, own).await;
                }
                if ticks_since > SETTLING {
                    hub.settled_breaks.send_replace(breaks);
                }
                announce_news(&stream, &taken).await;
            }
        }
    }
    if announce_news(&stream, &taken).await {
        let _ = timeout(LINGER, link.client.flush()).await;
    }
}

/// The others may have had no break, and have said it while this process was not there.
async fn ask_what_was_taken(link: &Link, name: &str) {
    link.mention(layout::taken_notice(name), "").await;
}

async fn announce(stream: &Stream, notices: Vec<String>) {
    for notice in notices {
        stream.link.mention(layout::taken_notice(&stream.name), notice).await;
    }
}

/// Tells whether there was any.
async fn announce_news(stream: &Stream, taken: &Mutex<Taken>) -> bool {
    if !stream.is_replicated || !stream.link.is_connected() {
        return false;
    }
    let news = taken.lock().news();
    let is_any = !news.is_empty();
    announce(stream, news).await;
    is_any
}
