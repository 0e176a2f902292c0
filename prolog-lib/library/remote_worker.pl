% Serving the jobs of a queue, as `binwam --worker` does.
%
%     :- remote_callable(count_primes/3).
%
% A job's goal must be a call of a listed predicate, and nothing more: no control construct, no
% module, and no engine or attributed variable in its arguments unless the worker accepts code.

:- module(remote_worker,
          [ remote_callable/1, remote_worker_options/1, remote_worker/1,
            '$remote_assign'/2, '$remote_serve'/0
          ]).

:- meta_predicate remote_callable(:).
:- dynamic listed/3, declared/1.
:- multifile prolog:message//1.

prolog:message(remote_worker(Message)) --> message(Message).

message(serving(Queue, Indicators)) --> ['Serving ~q from the queue ~w'-[Indicators, Queue]].
message(discarded) --> ['A message in the queue was not a job, and has been discarded'].
message(waiting(Error)) -->
    { message_to_codes(_, Error, Text) },
    ['~s; the worker goes on trying'-[Text]].
message(load_errors) --> ['The program has errors, so the worker does not start'].

%!  remote_callable(:Indicators)
%   Lets jobs call these predicates: Name/Arity, or a list or conjunction of such.

remote_callable(Qualified) :-
    strip_module(Qualified, Module, Indicators),
    must_be(nonvar, Indicators),
    (   is_list(Indicators)
    ->  forall(member(Each, Indicators), remote_callable(Module:Each))
    ;   Indicators = (First, Rest)
    ->  remote_callable(Module:[First, Rest])
    ;   Indicators = Name/Arity
    ->  must_be(atom, Name),
        must_be(nonneg, Arity),
        list(Name, Arity, Module)
    ;   type_error(predicate_indicator, Indicators)
    ).

list(Name, Arity, Module) :-
    (   listed(Name, Arity, Owner)
    ->  (   Owner == Module
        ->  true
        ;   refuse(list, Module:Name/Arity, 'another module has listed that name')
        )
    ;   assertz(listed(Name, Arity, Module))
    ).

refuse(Action, Indicator, Why) :-
    throw(error(permission_error(Action, remote_procedure, Indicator), context(_, Why))).

%!  remote_worker_options(+Options)
%   Gives options to the workers of this program, such as engines(true).

remote_worker_options(Options) :-
    check_options(Options),
    forall(member(Option, Options), assertz(declared(Option))).

% They may hold credentials, so the error does not quote them.
check_options(Options) :- ( is_list(Options) -> true ; type_error(list, '<hidden>') ).

%!  '$remote_assign'(+URL, +Queue)
%   Takes note of the options --worker and --queue.

'$remote_assign'(URL, Queue) :-
    remote_worker_options([url(URL), queue(Queue)]).

%!  '$remote_serve'
%   What a program that was started with --worker does once it is loaded.

'$remote_serve' :-
    (   catch('$start':load_error, _, fail)
    ->  print_message(error, remote_worker(load_errors)),
        halt(1)
    ;   catch(remote_worker([]), Error, (print_message(error, Error), halt(2)))
    ).

%!  remote_worker(+Options)
%   Runs the jobs of queue(Name) at url(URL), one at a time, until the thread is stopped. After
%   SIGTERM it has grace(Seconds) to finish its job, and then hands that back.

remote_worker(Given) :-
    check_options(Given),
    findall(Option, declared(Option), Declared),
    append(Given, Declared, Options),
    option(engines(AcceptsCode), Options, false),
    option(grace(Grace), Options, 5),
    must_be(number, Grace),
    ( Grace >= 0, Grace =< 86400 -> true ; domain_error(grace, Grace) ),
    findall(Name/Arity, listed(Name, Arity, _), Indicators),
    check_list(AcceptsCode, Indicators),
    '$remote_open'('$remote_open_post', Options, Post),
    option(queue(Queue), Options),
    print_message(informational, remote_worker(serving(Queue, Indicators))),
    work(Post, Options, AcceptsCode, Grace).

check_list(AcceptsCode, Indicators) :-
    (   Indicators == [],
        AcceptsCode \== true
    ->  throw(error(existence_error(declaration, remote_callable/1),
                    context(_, 'a worker runs only the predicates that its program lists')))
    ;   forall(listed(Name, Arity, Module), check_predicate(Module, Name/Arity, AcceptsCode))
    ).

check_predicate(Module, Name/Arity, AcceptsCode) :-
    functor(Head, Name, Arity),
    (   AcceptsCode \== true,
        calls_argument(Module, Head)
    ->  refuse(list, Name/Arity, 'it calls an argument, so it needs the option engines(true)')
    ;   predicate_property(Module:Head, defined)
    ->  true
    ;   existence_error(procedure, Module:Name/Arity)
    ).

calls_argument(_, Head) :-
    functor(Head, Name, _),
    memberchk(Name, [',', ;, ->, *->, '|', \+, :, ^, call]).
calls_argument(Module, Head) :-
    predicate_property(Module:Head, meta_predicate(Modes)),
    arg(_, Modes, Mode),
    ( integer(Mode) ; memberchk(Mode, [:, ^, //]) ).

% A queue that has been deleted is made again.
work(Post, Options, AcceptsCode, Grace) :-
    catch(call_cleanup(serve(Post, AcceptsCode, Grace), '$remote_leave'(Post)),
          error(existence_error(remote_queue, _), _),
          true),
    persist('$remote_open'('$remote_open_post', Options, Next)),
    work(Next, Options, AcceptsCode, Grace).

% The wait for a job is short. It is held too, so that no job is on its way to a worker that has gone.
serve(Post, AcceptsCode, Grace) :-
    repeat,
    '$hold_halt'(Grace, serve_one(Post, AcceptsCode)),
    fail.

serve_one(Post, AcceptsCode) :-
    (   persist('$remote_task'('$remote_take'(Post), _))
    ->  catch(result(Post, AcceptsCode, Result), Ball, raised(Ball, Result)),
        finish(Post, Result)
    ;   print_message(warning, remote_worker(discarded))
    ).

% Calls Goal until the broker lets it finish, with one warning.
persist(Goal) :- persist(Goal, first).

persist(Goal, Turn) :-
    Error = error(broker_error(Kind, _), _),
    catch(Goal, Error, true),
    (   var(Kind)
    ->  true
    ;   (   Turn == first
        ->  print_message(warning, remote_worker(waiting(Error)))
        ;   true
        ),
        sleep(0.5),
        persist(Goal, later)
    ).

raised(Ball, exception(Plain)) :- '$remote_plain_ball'(Ball, Plain).

% Fails if no job has come.
result(Post, AcceptsCode, Result) :-
    '$remote_job'(Post, Delivered),
    (   Delivered = spent(Tries)
    ->  Result = failed(Tries)
    ;   Delivered = the(Job),
        subsumes_term(job(_, _, _), Job),
        Job = job(Which, Pattern, Goal),
        ( Which == first ; Which == all )
    ->  permitted(Goal, AcceptsCode, Module),
        setup_call_cleanup(new_engine(Pattern, Module:Goal, Engine),
                           answers(Which, Engine, Answers),
                           stop(Engine)),
        Result = answers(Answers)
    ;   arg(1, Delivered, Other),
        domain_error(remote_job, Other)
    ).

permitted(Goal, AcceptsCode, Module) :-
    must_be(callable, Goal),
    functor(Goal, Name, Arity),
    (   listed(Name, Arity, Module)
    ->  true
    ;   AcceptsCode == true,
        memberchk(Name/Arity, [element_of/2, get/2]),
        arg(1, Goal, Engine),
        \+ atom(Engine),
        is_engine(Engine)
    ->  Module = system
    ;   refuse(call, Name/Arity, 'the worker does not list it with remote_callable/1')
    ).

answers(Which, Engine, Answers) :-
    (   engine_next(Engine, Answer)
    ->  Answers = [Answer|Rest],
        (   Which == first
        ->  Rest = []
        ;   answers(Which, Engine, Rest)
        )
    ;   Answers = []
    ).

% A result that cannot be sent gives way to the error that says why. So, in turn, may that.
finish(Post, Result) :-
    catch('$remote_finish'(Post, Result, Ticket), error(Formal, Context), true),
    (   nonvar(Formal)
    ->  raised(error(Formal, Context), Instead),
        Instead \=@= Result,
        finish(Post, Instead)
    ;   catch('$remote_await'(Ticket, _), error(broker_error(_, _), _),
              persist('$remote_task'('$remote_finish'(Post, Result), _)))
    ).
