% Hubs on a NATS broker: what hub/2 and the operations on hubs go on with when a hub is remote.
%
% The built-ins here start a task on the network thread, and give a ticket to wait for.

:- module('$remote_hubs',
          [ delete_hub/1, '$remote_hub'/2, '$remote_tell'/3, '$remote_tell_exception'/3,
            '$remote_stop'/1, '$remote_ask_any'/4, '$remote_open'/3, '$remote_task'/2,
            '$remote_plain_ball'/2
          ]).

:- multifile prolog:error_message//1.

prolog:error_message(broker_error(Kind, Address)) -->
    { broker_sentence(Kind, Sentence) },
    [Sentence-[Address]].
prolog:error_message(remote_job_failed(Job, Tries)) -->
    [ 'The job ~W has failed: it was given to a worker ~d times, and none lived to finish it'-
      [Job, [quoted(true), max_depth(10)], Tries]
    ].

broker_sentence(unreachable, 'Cannot reach the broker at ~w').
broker_sentence(unauthorized, 'Cannot log in to the broker at ~w').
broker_sentence(refused, 'The broker at ~w has refused a request').

%!  '$remote_task'(+Start, -Value)
%   Calls Start with a ticket, and waits for that task. Fails if its reply is no.

'$remote_task'(Start, Value) :-
    setup_call_cleanup(call(Start, Ticket), '$remote_await'(Ticket, Value), '$remote_cancel'(Ticket)).

%!  '$remote_open'(+Opener, +Options, -Handle)
%   Handle is what the built-in named Opener opens.

'$remote_open'(Opener, Options, Handle) :-
    (   current_predicate(system:Opener/2)
    ->  Start =.. [Opener, Options],
        '$remote_task'(Start, Handle)
    ;   throw(error(existence_error(feature, remote), context(_, 'binwam was built without it')))
    ).

%!  '$remote_hub'(-Hub, +Options)
%   Hub is the remote hub that Options name.

'$remote_hub'(Hub, Options) :-
    '$remote_open'('$remote_open_hub', Options, Hub).

%!  '$remote_tell'(+Hub, +Term, +Deadline)
%   Succeeds once the broker has stored Term.

'$remote_tell'(Hub, Term, Deadline) :-
    '$remote_task'('$remote_offer'(Hub, Term, Deadline), _).

%!  '$remote_tell_exception'(+Hub, +Ball, +Text)
%   Has Ball thrown in whoever takes it from Hub, or else Text, if Ball cannot travel.

'$remote_tell_exception'(Hub, Ball, Text) :-
    '$remote_plain_ball'(Ball, Plain),
    catch('$remote_task'('$remote_offer_ball'(Hub, Plain), _),
          error(_, _),
          '$remote_task'('$remote_offer_ball'(Hub, Text), _)).

%!  '$remote_plain_ball'(+Ball, -Plain)
%   Plain is Ball without attributes, and with its handles as their printed forms.

'$remote_plain_ball'(Ball, Plain) :-
    copy_term_nat(Ball, Bare),
    '$remote_without_handles'(Bare, Plain).

%!  '$remote_stop'(+Hub)
%   Stops Hub for all processes.

'$remote_stop'(Hub) :-
    '$remote_task'('$remote_stop_hub'(Hub), _).

%!  delete_hub(+Hub)
%   Removes a remote hub and the terms in it from its broker, which frees its name.

delete_hub(Hub) :-
    '$remote_task'('$remote_delete_hub'(Hub), _),
    stop(Hub).

%!  '$remote_ask_any'(+Hubs, -Hub, ?Term, +Seconds)
%   As ask_any/4. Waiting on all the hubs would take a term from each, so it looks at them in turn.

'$remote_ask_any'(Hubs, Hub, Term, Seconds) :-
    get_time(Start),
    look(Hubs, Hub, Term, Start, Seconds).

look(Hubs, Hub, Term, Start, Seconds) :-
    random_permutation(Hubs, Order),
    get_time(Now),
    Spent is Now - Start,
    (   member(Ready, Order),
        ask_interactor(Ready, Next, [timeout(0)])
    ->  Hub = Ready,
        Term = Next
    ;   Spent < Seconds,
        Rest is min(Seconds - Spent, min(0.05, 0.001 + Spent / 4)),
        sleep(Rest),
        look(Hubs, Hub, Term, Start, Seconds)
    ).
