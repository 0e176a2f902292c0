//! A queue of jobs, from both ends: a caller's [`Batch`] and a worker's [`Post`].
//!
//! Invariant: a job is acknowledged only after its result is stored, so it runs at least once; and
//! a batch takes one result for each of its jobs, whatever else arrives.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;
use std::time::{Duration, Instant};

use binwam_term::Object;
use bytes::Bytes;
use futures_util::StreamExt;
use parking_lot::Mutex;
use tokio::sync::{Semaphore, oneshot};
use tokio::time::sleep;

use crate::consumer::Consumer;
use crate::delivery::Delivery;
use crate::fault::Fault;
use crate::layout::{self, Role};
use crate::link::{Letter, Link};
use crate::presence::{LOOK_INTERVAL, Lookout, Presence};
use crate::reader::Reader;
use crate::storing::{Parcel, Stored};
use crate::streams::{Stream, Wanted};
use crate::tasks::Outstanding;
use crate::ticket::Reply;

/// How many of a batch's requests are under way at once.
const PIPELINE: usize = 64;
const RESULTS_AT_ONCE: usize = 256;
pub const DEFAULT_TRIES: usize = 3;

/// Finds or makes a queue. Gives the consumer of its jobs, and the stream of its results.
async fn open_queue(
    link: &Arc<Link>,
    wanted: &Wanted,
) -> Result<(Arc<Consumer>, Arc<Stream>), Fault> {
    let (results, _) = Stream::open(link, Role::Results, wanted, |_| {}).await?;
    let (jobs, _) = Stream::open(link, Role::Jobs, wanted, |_| {}).await?;
    Ok((Consumer::open(jobs, layout::TAKERS, wanted.lease, None).await?, results))
}

/// A job, or its result.
fn letter(role: Role, queue: &str, batch: &str, number: usize, payload: Vec<u8>) -> Letter {
    Letter::new(format!("{}.{batch}", role.subject(queue)), payload)
        .with(layout::MESSAGE_ID, format!("{batch}.{number}"))
        .with(layout::JOB, number)
}

fn numeric_header(delivery: &Delivery, name: &str) -> Option<usize> {
    layout::header(&delivery.message.headers, name)?.parse().ok()
}

/// Gives the sequence number. A queue has no limit, unless its operator has set one.
async fn store(stream: &Stream, letter: Letter, takers: Option<&Consumer>) -> Result<u64, Fault> {
    match Parcel::new(letter).store(stream, takers).await? {
        Stored::At(sequence) => Ok(sequence),
        _ => Err(stream.link.fault("refused", format!("the stream {} is full", stream.title))),
    }
}

#[derive(Default)]
struct Ledger {
    /// The jobs without a result, by number, each with its place in the stream once that is known.
    open: HashMap<usize, Option<u64>>,
    results: VecDeque<(usize, Bytes)>,
    /// How many results have come.
    finished: usize,
    /// Why a job could not be stored.
    fault: Option<Fault>,
    /// Whether the caller is yet to hear that the queue has no worker.
    lacks_workers: bool,
    is_closed: bool,
}

/// Looks for workers while a batch is open, whenever it has got no further.
async fn watch_workers(jobs: Arc<Consumer>, ledger: Arc<Mutex<Ledger>>) {
    let (mut lookout, mut known) = (Lookout::default(), 0);
    loop {
        sleep(LOOK_INTERVAL).await;
        let finished = match &*ledger.lock() {
            ledger if ledger.is_closed => return,
            ledger if ledger.open.is_empty() => continue,
            ledger => ledger.finished,
        };
        if std::mem::replace(&mut known, finished) != finished {
            lookout = Lookout::default();
        } else if lookout.finds_none(&jobs).await {
            ledger.lock().lacks_workers = true;
        }
    }
}

/// The jobs of one call. Their results come through a consumer of its own, named as the batch is.
pub struct Batch {
    jobs: Arc<Consumer>,
    results: Reader,
    tries: usize,
    pub accepts_code: bool,
    ledger: Arc<Mutex<Ledger>>,
    pipeline: Arc<Semaphore>,
    submissions: Outstanding,
}

impl Object for Batch {
    fn type_name(&self) -> &'static str {
        "remote_batch"
    }
}

impl Batch {
    pub async fn open(
        link: Arc<Link>,
        wanted: Wanted,
        tries: usize,
        accepts_code: bool,
    ) -> Result<Reply, Fault> {
        let ((jobs, results), name) = (open_queue(&link, &wanted).await?, nuid::next());
        let subject = format!("{}.{name}", Role::Results.subject(&wanted.name));
        let results = Consumer::open(results, &name, Some(jobs.lease), Some(&subject)).await?;
        results.check(Instant::now()).await?;
        let ledger = Arc::<Mutex<Ledger>>::default();
        tokio::spawn(watch_workers(jobs.clone(), ledger.clone()));
        Ok(Reply::Handle(Arc::new(Batch {
            results: Reader::new(results),
            jobs,
            tries,
            accepts_code,
            ledger,
            pipeline: Arc::new(Semaphore::new(PIPELINE)),
            submissions: Outstanding::default(),
        })))
    }

    pub fn link(&self) -> &Link {
        &self.jobs.stream.link
    }

    /// Starts to store a job. If that goes wrong, [`Batch::collect`] says so.
    pub fn submit(&self, number: usize, payload: Vec<u8>) -> Result<(), Fault> {
        let letter = letter(
            Role::Jobs,
            &self.jobs.stream.name,
            &self.results.consumer.name,
            number,
            payload,
        )
        .with(layout::TRIES, self.tries);
        self.link().check_size(&letter)?;
        self.ledger.lock().open.insert(number, None);
        let (jobs, ledger) = (self.jobs.clone(), self.ledger.clone());
        let (pipeline, counted) = (self.pipeline.clone(), self.submissions.add());
        self.link().tasks.handle.spawn(async move {
            let _held = (pipeline.acquire().await, counted);
            if ledger.lock().is_closed {
                return;
            }
            match store(&jobs.stream, letter, Some(&jobs)).await {
                Ok(place) => {
                    _ = ledger.lock().open.entry(number).and_modify(|own| *own = Some(place))
                }
                Err(fault) => _ = ledger.lock().fault.get_or_insert(fault),
            }
        });
        Ok(())
    }

    /// Waits a short time for results.
    pub async fn collect(&self) -> Result<Reply, Fault> {
        for delivery in self.results.fetch(RESULTS_AT_ONCE, Duration::MAX).await? {
            if let Some(number) = numeric_header(&delivery, layout::JOB) {
                let mut ledger = self.ledger.lock();
                if ledger.open.remove(&number).is_some() {
                    ledger.results.push_back((number, delivery.message.payload.clone()));
                    (ledger.finished, ledger.lacks_workers) = (ledger.finished + 1, false);
                }
            }
            delivery.acknowledge_unconfirmed().await;
        }
        self.ledger.lock().fault.clone().map_or(Ok(Reply::Yes), Err)
    }

    pub fn next_result(&self) -> Option<(usize, Bytes)> {
        self.ledger.lock().results.pop_front()
    }

    /// The queue's name, once each time that it is found to have no worker.
    pub fn unserved_queue(&self) -> Option<&str> {
        std::mem::take(&mut self.ledger.lock().lacks_workers).then_some(&self.jobs.stream.name)
    }

    /// Withdraws the jobs that have no result, and removes the batch's consumer.
    pub fn close(&self) {
        if std::mem::replace(&mut self.ledger.lock().is_closed, true) {
            return;
        }
        let (jobs, results) = (self.jobs.stream.clone(), self.results.consumer.clone());
        let (ledger, submissions) = (self.ledger.clone(), self.submissions.clone());
        self.link().tasks.chore(async move {
            submissions.finished(jobs.link.patience).await;
            let mut places: Vec<u64> = ledger.lock().open.values().flatten().copied().collect();
            places.sort_unstable();
            let withdrawals = places.into_iter().map(|place| jobs.delete_message(place));
            futures_util::stream::iter(withdrawals).buffer_unordered(PIPELINE).count().await;
            let _ = results.stream.delete_consumer(&results.name).await;
        });
    }
}

impl Drop for Batch {
    fn drop(&mut self) {
        self.close();
    }
}

/// The job that a worker has in hand. Its lease is renewed until it is done, or dropped and so
/// given back.
struct Job {
    batch: String,
    number: usize,
    payload: Bytes,
    /// How many tries it has had, if they are all that it may have.
    spent_tries: Option<usize>,
    done: oneshot::Sender<()>,
}

/// A worker's place at a queue.
pub struct Post {
    jobs: Reader,
    results: Arc<Stream>,
    pub accepts_code: bool,
    /// Nothing once the worker has left; else its job, if it has one.
    hand: Mutex<Option<Option<Job>>>,
    presence: Mutex<Option<Presence>>,
}

impl Object for Post {
    fn type_name(&self) -> &'static str {
        "remote_queue"
    }
}

impl Post {
    pub async fn open(link: Arc<Link>, wanted: Wanted, accepts_code: bool) -> Result<Reply, Fault> {
        let (jobs, results) = open_queue(&link, &wanted).await?;
        Ok(Reply::Handle(Arc::new(Post {
            jobs: Reader::new(jobs),
            results,
            accepts_code,
            hand: Mutex::new(Some(None)),
            presence: Mutex::new(Some(Presence::begin(&link, &wanted.name).await)),
        })))
    }

    pub fn link(&self) -> &Arc<Link> {
        &self.results.link
    }

    /// Waits a short time for a job. `No` means that a message came that has no caller to answer.
    pub async fn take(&self) -> Result<Reply, Fault> {
        let Some(mut delivery) = self.jobs.fetch(1, Duration::MAX).await?.pop() else {
            return Ok(Reply::Yes);
        };
        let batch =
            delivery.message.subject.rsplit('.').next().filter(|name| layout::is_name(name));
        let (Some(batch), Some(number)) = (batch, numeric_header(&delivery, layout::JOB)) else {
            self.link().tasks.chore(delivery.acknowledge());
            return Ok(Reply::No);
        };
        let tries = numeric_header(&delivery, layout::TRIES).unwrap_or(DEFAULT_TRIES);
        let (done, is_done) = oneshot::channel();
        let job = Job {
            batch: batch.into(),
            number,
            payload: delivery.message.payload.clone(),
            spent_tries: (delivery.count() > tries as u64).then_some(tries),
            done,
        };
        if let Some(hand) = &mut *self.hand.lock() {
            *hand = Some(job);
        }
        self.link().tasks.chore(async move {
            let is_done = tokio::select! {
                is_done = is_done => is_done.is_ok(),
                () = delivery.keep() => false,
            };
            if is_done {
                delivery.acknowledge().await;
            }
        });
        Ok(Reply::Yes)
    }

    fn with_job<T>(&self, read: impl FnOnce(&Job) -> T) -> Option<T> {
        self.hand.lock().as_ref()?.as_ref().map(read)
    }

    /// The payload of the job in hand, or the number of its tries if it is to have no more.
    pub fn job(&self) -> Option<Result<Bytes, usize>> {
        self.with_job(|job| job.spent_tries.map_or_else(|| Ok(job.payload.clone()), Err))
    }

    pub fn result(&self, payload: Vec<u8>) -> Option<Letter> {
        self.with_job(|job| {
            letter(Role::Results, &self.results.name, &job.batch, job.number, payload)
        })
    }

    pub async fn finish(&self, result: Letter) -> Result<Reply, Fault> {
        store(&self.results, result, None).await?;
        let job = self.hand.lock().as_mut().and_then(Option::take);
        let _ = job.map(|job| job.done.send(()));
        Ok(Reply::Yes)
    }

    pub fn leave(&self) {
        *self.hand.lock() = None;
        *self.presence.lock() = None;
    }
}
