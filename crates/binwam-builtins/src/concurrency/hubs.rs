//! Hubs: where threads hand terms to each other. A message queue is a hub by another name.
//!
//! Invariant: a hub that only one space knows holds stored terms, which that space's symbol
//! collector rewrites; a shared hub holds only portable terms, which no collector touches.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use binwam_machine::{Call, Error, Flow, Outcome, Step, Waker, builtins};
use binwam_term::{Cell, Kind, Object, PinnedTerm, StoredTerm, Symbols, Visitor, atoms};
use parking_lot::Mutex;

use super::mailbox::{Mailbox, Put, Taken, Waiters};
use super::options::Options;
use super::portable::PortableTerm;
use super::remote::discreet;
use super::untaken::Report;
use super::waiting::{Deadline, Spinner};

/// Above these, a message counts towards the next symbol collection.
const LARGE_BYTES: usize = 512;
const BACKLOG: usize = 16;

enum Content {
    Stored(StoredTerm),
    Portable(PortableTerm),
}

impl Content {
    fn bytes(&self) -> usize {
        match self {
            Content::Stored(term) => term.bytes(),
            Content::Portable(term) => term.bytes(),
        }
    }
}

pub struct Message {
    content: Content,
    /// Grows from one message of a hub to the next.
    pub serial: usize,
    /// Present if the term is a ball to be thrown in whoever takes it.
    report: Option<Arc<Report>>,
}

impl Message {
    #[inline]
    pub fn load(&self, call: &mut Call) -> Result<Cell, Error> {
        match &self.content {
            Content::Stored(term) => call.reserve(term.as_slice().len()).map(|()| term.load(call)),
            Content::Portable(term) => call.reserve(term.cells()).map(|()| term.load(call)),
        }
    }

    /// What a [`Hub::shared`] held: the term, and whether it is a ball.
    pub fn into_portable(self) -> (PortableTerm, bool) {
        let Content::Portable(term) = self.content else { unreachable!("the hub is shared") };
        (term, self.report.inspect(|report| report.cancel()).is_some())
    }

    /// The term, or the exception that it stands for.
    #[inline]
    pub fn open(self, call: &mut Call) -> Result<Cell, Error> {
        let term = self.load(call)?;
        let Some(report) = self.report else { return Ok(term) };
        report.cancel();
        Err(Error::Ball(term))
    }
}

/// The threads that were started on a hub and have not ended.
#[derive(Default)]
struct Crew {
    /// Each with the signal that stops it, until that is sent.
    members: Vec<(Arc<Waker>, Option<PinnedTerm>)>,
    joiners: Waiters,
}

pub struct Hub {
    pub mailbox: Mailbox<Message>,
    kind: &'static str,
    pub alias: OnceLock<String>,
    serials: AtomicUsize,
    is_shared: AtomicBool,
    /// Whether it has been shared from the start, and so will be for ever.
    pub is_hosts: bool,
    crew: Mutex<Crew>,
    /// Present if the hub's terms are on a broker. See [`super::remote`].
    pub remote: Option<Arc<dyn Object>>,
}

impl Object for Hub {
    fn type_name(&self) -> &'static str {
        self.kind
    }

    fn visit_cells(&self, visitor: &mut Visitor) {
        self.mailbox.each(|message| {
            if let Content::Stored(term) = &mut message.content {
                visitor.term(term);
            }
        });
    }

    fn bytes(&self) -> usize {
        let mut bytes = size_of::<Hub>();
        self.mailbox.each(|message| bytes += size_of::<Message>() + message.content.bytes());
        bytes
    }
}

impl Hub {
    pub fn new(kind: &'static str, capacity: usize, alias: Option<String>) -> Hub {
        Hub {
            mailbox: Mailbox::new(capacity),
            kind,
            alias: alias.map_or_else(OnceLock::new, OnceLock::from),
            serials: AtomicUsize::new(0),
            is_shared: AtomicBool::new(false),
            is_hosts: false,
            crew: Mutex::default(),
            remote: None,
        }
    }

    /// Readies hubs, and those in their messages, for use by other spaces.
    pub fn share(mut pending: Vec<Arc<Hub>>, symbols: &Symbols) -> Result<(), Error> {
        /// Keeps a hub that is marked as shared from being given away before it is converted.
        static SHARING: Mutex<()> = Mutex::new(());
        let _sharing = (!pending.is_empty()).then(|| SHARING.lock());
        let mut marked = Vec::new();
        let mut outcome = Ok(());
        while let Some(hub) = pending.pop() {
            if hub.is_shared.swap(true, Release) {
                continue;
            }
            hub.mailbox.each(|message| {
                if let Content::Stored(term) = &message.content {
                    match PortableTerm::new(term.clone(), symbols) {
                        Ok(term) => message.content = Content::Portable(term),
                        Err(error) => outcome = Err(error),
                    }
                }
                if let Content::Portable(term) = &message.content {
                    pending.extend(term.hubs());
                }
            });
            marked.push(hub);
        }
        if outcome.is_err() {
            for hub in marked {
                hub.is_shared.store(false, Release);
                hub.mailbox.each(|message| {
                    if let Content::Portable(term) = &message.content {
                        message.content = Content::Stored(term.intern(symbols));
                    }
                });
            }
        }
        outcome
    }

    /// A copy for a message. A large one or a backlog counts towards the next symbol collection,
    /// since only that frees a hub that is abandoned.
    #[inline]
    fn store(&self, call: &mut Call, term: Cell, is_shared: bool) -> Result<Content, Error> {
        let content = match is_shared {
            true => Content::Portable(PortableTerm::export(call, term)?),
            false => Content::Stored(call.store(term)),
        };
        // A host would take a remote hub for a local one, and tell it terms that nobody gets.
        if let (true, Content::Portable(copy)) = (self.is_hosts, &content)
            && copy.hubs().any(|hub| hub.remote.is_some())
        {
            return Err(Error::Permission("export", "remote_hub", term));
        }
        let bytes = content.bytes();
        if bytes > LARGE_BYTES || self.mailbox.length() > BACKLOG {
            call.symbols.note_growth(bytes + size_of::<Message>());
        }
        Ok(content)
    }

    /// Adds a message if there is room, and the hub is still as shared as it was.
    #[inline]
    fn put(&self, message: Message, teller: &Arc<Waker>, is_shared: bool) -> Put {
        self.mailbox.put(message, teller, |message| {
            message.serial = self.serials.load(Relaxed) + 1;
            self.serials.store(message.serial, Relaxed);
            self.is_shared.load(Acquire) == is_shared
        })
    }

    /// A hub that belongs to no space.
    pub fn shared(capacity: usize) -> Hub {
        Hub { is_shared: AtomicBool::new(true), is_hosts: true, ..Hub::new("hub", capacity, None) }
    }

    /// As [`Hub::offer`], for a thread without a machine and a hub that is [`Hub::shared`].
    pub fn offer_portable(&self, term: PortableTerm, teller: &Arc<Waker>) -> Put {
        self.put(
            Message { content: Content::Portable(term), serial: 0, report: None },
            teller,
            true,
        )
    }

    /// Tries to add a term. Unless it is done or the hub is closed, the thread is to wait.
    #[inline]
    pub fn offer(
        &self,
        call: &mut Call,
        term: Cell,
        report: Option<&Arc<Report>>,
        deadline: Deadline,
    ) -> Result<Put, Error> {
        loop {
            let is_shared = self.is_shared.load(Acquire);
            let content = self.store(call, term, is_shared)?;
            let has_room = || self.mailbox.length() < self.mailbox.capacity();
            if !has_room() && self.mailbox.was_last_told_by(call.waker()) && !deadline.has_passed()
            {
                call.local::<Spinner>().until(has_room);
            }
            let message = Message { content, serial: 0, report: report.cloned() };
            let put = self.put(message, call.waker(), is_shared);
            if put != Put::Withdrawn {
                return Ok(put);
            }
        }
    }

    /// Spins for a moment if there is no message yet.
    #[inline]
    pub fn expect(&self, call: &mut Call, deadline: Deadline) {
        if self.mailbox.length() == 0 && !deadline.has_passed() {
            call.local::<Spinner>().until(|| self.mailbox.length() > 0);
        }
    }

    /// The next term, `no` if the hub is stopped and empty, or nothing if the thread is to wait.
    #[inline]
    fn poll(&self, call: &mut Call, waits: bool) -> Result<Option<Cell>, Error> {
        match self.mailbox.take(call.waker(), waits, |_| true) {
            Taken::Message(message) => message.open(call).map(Some),
            Taken::Closed => Ok(Some(atoms::NO)),
            Taken::Nothing => Ok(None),
        }
    }

    /// Closes the hub, and stops its threads.
    pub fn stop(&self) {
        self.mailbox.close();
        for (worker, stop) in &mut self.crew.lock().members {
            stop.take().into_iter().for_each(|stop| worker.signal(stop));
        }
    }

    /// Makes a thread one of the hub's. If the hub has been stopped, so is the thread.
    pub fn admit(&self, worker: &Arc<Waker>, stop: PinnedTerm) {
        self.crew.lock().members.push((worker.clone(), Some(stop)));
        if self.mailbox.is_closed() {
            self.stop();
        }
    }

    pub fn dismiss(&self, worker: &Arc<Waker>) {
        let mut crew = self.crew.lock();
        crew.members.retain(|(member, _)| !Arc::ptr_eq(member, worker));
        crew.joiners.wake_all();
    }
}

/// When a teller that found no room looks again, if nobody wakes it.
pub fn next_look(put: Put) -> Deadline {
    match put {
        Put::Crowded(rest) => Deadline::after(rest.as_secs_f64()),
        _ => Deadline::NEVER,
    }
}

/// Sleeps after an offer that found no room, and then runs `retry`. Fails at the deadline.
pub fn wait_for_room(
    call: &mut Call,
    put: Put,
    retry: &'static Step,
    [hub, term]: [Cell; 2],
    deadline: Deadline,
) -> Outcome {
    if deadline.has_passed() {
        call.waker().give_up_places();
        return Ok(Flow::FAIL);
    }
    let until = deadline.min(next_look(put));
    call.wait(until.instant(), retry, &[hub, term, deadline.to_cell()])
}

/// Goes on with a system predicate, for an interactor that is not served here.
#[cold]
pub fn pass_on(call: &mut Call, name: &str, arguments: &[Cell]) -> Outcome {
    let goal = call.term(name, arguments);
    call.solve_in(atoms::SYSTEM, goal)
}

/// The cells of these steps are the first two arguments of the built-in, and the deadline.
static TELL: Step = Step::new(|call| tell(call, Deadline::at(call, 2)?));
static ASK: Step = Step::new(|call| ask(call, Deadline::at(call, 2)?));

/// Tells the second argument to the hub that is the first.
pub fn tell(call: &mut Call, deadline: Deadline) -> Outcome {
    let hub = call.object::<Hub>(0, "hub")?;
    if hub.remote.is_some() {
        return pass_on(call, "$remote_tell", &[call.arg(0), call.arg(1), deadline.to_cell()]);
    }
    match hub.offer(call, call.arg(1), None, deadline)? {
        Put::Done => Ok(Flow::SUCCEED),
        Put::Closed => Ok(Flow::FAIL),
        put => wait_for_room(call, put, &TELL, call.arguments(), deadline),
    }
}

/// Unifies the second argument with the next term of the hub that is the first.
pub fn ask(call: &mut Call, deadline: Deadline) -> Outcome {
    let hub = call.object::<Hub>(0, "hub")?;
    if hub.remote.is_some() {
        return pass_on(call, "$remote_ask", &[call.arg(0), call.arg(1), deadline.to_cell()]);
    }
    hub.expect(call, deadline);
    let waits = !deadline.has_passed();
    match hub.poll(call, waits)? {
        Some(term) => call.unify_arg(1, term),
        None if !waits => Ok(Flow::FAIL),
        None => {
            call.wait(deadline.instant(), &ASK, &[call.arg(0), call.arg(1), deadline.to_cell()])
        }
    }
}

/// Where this thread's next `ask_any` starts looking, so that no hub is starved.
#[derive(Default)]
struct Rotation(usize);

/// Its cells are the first three arguments of `ask_any`, and the deadline.
static ASK_ANY: Step = Step::new(|call| ask_among(call, Deadline::at(call, 3)?));

fn ask_among(call: &mut Call, deadline: Deadline) -> Outcome {
    let [list, chosen, answer] = call.arguments();
    let handles = call.items_of(list)?;
    let hub = |&handle: &Cell| {
        call.symbols.object::<Hub>(handle).ok_or_else(|| call.expected("hub", handle))
    };
    let hubs = handles.iter().map(hub).collect::<Result<Vec<_>, _>>()?;
    if hubs.is_empty() {
        return Err(Error::Domain("non_empty_list", list));
    }
    if hubs.iter().any(|hub| hub.remote.is_some()) {
        let left = deadline.instant().map(|end| end.saturating_duration_since(Instant::now()));
        let seconds = call.symbols.float(left.map_or(f64::MAX, |left| left.as_secs_f64()));
        return pass_on(call, "$remote_ask_any", &[list, chosen, answer, seconds]);
    }
    let first = call.local::<Rotation>().0;
    for position in (first..first + hubs.len()).map(|turn| turn % hubs.len()) {
        if let Some(term) = hubs[position].poll(call, true)? {
            call.waker().give_up_places();
            call.local::<Rotation>().0 = position + 1;
            return Ok(
                (call.unified(chosen, handles[position]) && call.unified(answer, term)).into()
            );
        }
    }
    if deadline.has_passed() {
        call.waker().give_up_places();
        return Ok(Flow::FAIL);
    }
    call.wait(deadline.instant(), &ASK_ANY, &[list, chosen, answer, deadline.to_cell()])
}

/// The report of the exception that this thread is waiting to tell. If the thread is stopped
/// first, dropping it prints it.
#[derive(Default)]
struct Dying(Option<Arc<Report>>);

/// A copy of a term with an atom in the place of each handle.
pub fn without_handles(call: &mut Call, term: Cell) -> Cell {
    let mut copy = call.store(term);
    copy.replace_symbols(|cell| match cell.is(Kind::Handle) {
        true => call.atom(&call.symbols.describe_handle(cell).to_string()),
        false => cell,
    });
    copy.load(call)
}

builtins! {
    /// hub(-Hub, +Options): Hub is a new hub. It holds one term, or N with the option capacity(N). With url(URL) and name(Name) it is on a NATS broker, and processes share it.
    "hub"/1 | "hub"/2 => fn new_hub(call) {
        if !call.is_var(call.arg(0)) {
            return Err(discreet(call, call.arg(0), Error::Uninstantiation(call.arg(0))));
        }
        let options = Options::at(call, 1).map_err(|error| discreet(call, call.arg(1), error))?;
        if options.get("url").is_some() {
            return pass_on(call, "$remote_hub", &call.arguments::<2>());
        }
        let capacity = options.positive(call, "capacity")?.unwrap_or(1);
        call.unify_arg(0, call.symbols.handle(&Arc::new(Hub::new("hub", capacity, None))))
    }

    /// is_hub(@Term): Term is a hub or a message queue.
    "is_hub"/1 => fn is_hub(call) {
        Ok(call.symbols.object::<Hub>(call.arg(0)).is_some().into())
    }

    /// ask_any(+Hubs, -Hub, ?Term, +Options): waits until Hub, one of Hubs, has a term or is stopped, and asks it. Fails after timeout(Seconds).
    "ask_any"/3 | "ask_any"/4 => fn ask_any(call) {
        ask_among(call, Deadline::from_options(call, 3)?)
    }

    /// join_hub(+Hub): waits until every thread that was started on Hub, other than the caller, has ended.
    "join_hub"/1 => fn join_hub(call) {
        let mut crew = call.object::<Hub>(0, "hub")?.crew.lock();
        if crew.members.iter().all(|(member, _)| Arc::ptr_eq(member, call.waker())) {
            return Ok(Flow::SUCCEED);
        }
        crew.joiners.enlist(call.waker());
        drop(crew);
        call.wait_and_repeat(None)
    }

    /// '$tell_exception'(+Hub, +Ball, +Text): has Ball thrown in whoever takes it from Hub. Text is printed if nobody does.
    "$tell_exception"/3 => fn tell_exception(call) {
        let hub = call.object::<Hub>(0, "hub")?;
        if hub.remote.is_some() {
            return pass_on(call, "$remote_tell_exception", &call.arguments::<3>());
        }
        let report =
            call.local::<Dying>().0.take().unwrap_or_else(|| {
                Report::new(call.shared_runtime(), call.symbols.text(call.arg(2)))
            });
        // Handles that cannot leave this space cross as their printed forms.
        let put = hub.offer(call, call.arg(1), Some(&report), Deadline::NEVER).or_else(|_| {
            let ball = without_handles(call, call.arg(1));
            hub.offer(call, ball, Some(&report), Deadline::NEVER)
        })?;
        if matches!(put, Put::Done | Put::Closed) {
            return Ok((put == Put::Done).into());
        }
        call.local::<Dying>().0 = Some(report);
        call.wait_and_repeat(next_look(put).instant())
    }
}
