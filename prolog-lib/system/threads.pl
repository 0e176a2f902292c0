% The parts of SWI-Prolog's thread interface that call goals.

:- module('$threads',
          [ thread_create/1, thread_join/1, with_mutex/2,
            '$receive_constrained'/3, '$peek_constrained'/2, '$each_message'/3
          ]).

:- meta_predicate thread_create(0), with_mutex(+, 0).

%!  thread_create(:Goal)
%   Runs a copy of Goal in a new detached thread.

thread_create(Goal) :-
    thread_create(Goal, _, [detached(true)]).

%!  thread_join(+Thread)
%   Waits for Thread to end, and raises thread_error(Thread, Status) unless its goal succeeded.

thread_join(Thread) :-
    thread_join(Thread, Status),
    (   Status == true
    ->  true
    ;   throw(error(thread_error(Thread, Status), _))
    ).

%!  with_mutex(+Mutex, :Goal)
%   Calls Goal once while holding Mutex.

% The waiting is outside the setup, where signals would be held back.
with_mutex(Mutex, Goal) :-
    (   setup_call_cleanup(mutex_trylock(Mutex), outcome(Goal, Outcome), mutex_unlock(Mutex))
    ->  Outcome == true
    ;   '$mutex_await'(Mutex),
        with_mutex(Mutex, Goal)
    ).

outcome(Goal, Outcome) :-
    (   call(Goal)
    ->  Outcome = true
    ;   Outcome = false
    ).

%!  '$receive_constrained'(+Queue, ?Pattern, +Deadline)
%   Takes the oldest message that satisfies the constraints on Pattern's variables.

'$receive_constrained'(Queue, Pattern, Deadline) :-
    message_after(0, Queue, Deadline, Serial, Pattern),
    '$remove_message'(Queue, Serial),
    !.

%!  '$peek_constrained'(+Queue, ?Pattern)
%   Finds the oldest message that satisfies the constraints on Pattern's variables.

'$peek_constrained'(Queue, Pattern) :-
    once('$each_message'(Queue, now, Pattern)).

%!  '$each_message'(+Queue, +When, ?Message)
%   Message is each that Queue has `now`, or with `wait` each that it has or will have.

'$each_message'(Queue, now, Message) :-
    message_after(0, Queue, 0, _, Message).
'$each_message'(Queue, wait, Message) :-
    current_prolog_flag(max_tagged_integer, Never),
    message_after(0, Queue, Never, _, Message).

message_after(Seen, Queue, Deadline, Serial, Message) :-
    '$next_message'(Queue, Seen, Deadline, Next, Term),
    (   Serial = Next,
        Message = Term
    ;   message_after(Next, Queue, Deadline, Serial, Message)
    ).
