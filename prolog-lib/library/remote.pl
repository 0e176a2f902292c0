% Having goals run by workers in other processes. library(multi) builds its map-reduce on this.
%
%     ?- remote_call(primes, count_primes(1, 1000, N), [url('nats://127.0.0.1:4222')]).     N = 168
%
% A job is job(Which, Pattern, Goal), where Which is `first` or `all`. Its result is answers(List),
% exception(Ball) or failed(Tries). These terms are a stored format: see docs/remote-format.md.

:- module(remote, [remote_call/3, '$remote_fold'/6]).

:- meta_predicate '$remote_fold'(+, +, 4, +, -, +).
:- multifile prolog:message//1.

prolog:message(remote(no_worker(Queue))) -->
    [ 'The queue ~w has no worker, so this call waits for one'-[Queue], nl,
      'Start one with: binwam --worker=URL --queue=~w FILE'-[Queue]
    ].

%!  remote_call(+Queue, +Goal, +Options)
%   As once(Goal), but run by a worker of Queue at url(URL).

remote_call(Queue, Goal, Options) :-
    term_variables(Goal, Variables),
    '$remote_fold'([(Variables :- Goal)], first, replace, _, Answers, [queue(Queue)|Options]),
    Answers = [Variables].

replace(_, Answers, _, Answers).

%!  '$remote_fold'(+Tasks, +Which, +Closure, +First, -Last, +Options)
%   Makes a job of each task, and calls Closure(Number, Answers, SoFar, Next) on each result as it
%   arrives. However this ends, the jobs that are left are withdrawn.

'$remote_fold'(Qualified, Which, Closure, First, Last, Options) :-
    strip_module(Qualified, _, Tasks),
    must_be(list, Tasks),
    maplist(job(Which), Tasks, Jobs),
    '$remote_open'('$remote_open_batch', Options, Batch),
    setup_call_cleanup(new_display(Options, Display),
                       timed(Options, run(Jobs, Options, Batch, Display, Closure, First, Last)),
                       ( '$remote_close_batch'(Batch), clear(Display) )).

% The worker chooses a goal's module, so none is sent.
job(Which, Qualified, job(Which, Pattern, Goal)) :-
    strip_module(Qualified, _, Task),
    must_be(nonvar, Task),
    (   Task = (Pattern :- Body)
    ->  strip_module(Body, _, Goal),
        must_be(callable, Goal)
    ;   is_engine(Task),
        \+ atom(Task)
    ->  Goal = element_of(Task, Pattern)
    ;   type_error(task, Task)
    ).

timed(Options, Goal) :-
    (   option(timeout(Seconds), Options)
    ->  call_with_time_limit(Seconds, Goal)
    ;   once(Goal)
    ).

run(Jobs, Options, Batch, Display, Closure, First, Last) :-
    option(window(Window), Options, 1000),
    must_be(positive_integer, Window),
    length(Jobs, Total),
    submit(Window, Batch, 1-Jobs, Unsent),
    results(0, Unsent, call(Batch, Jobs, Total, Closure, Display), First, Last).

% submit(+Count, +Batch, +Unsent0, -Unsent): Unsent is NextNumber-Jobs.
submit(Count, Batch, Number-[Job|Jobs], Unsent) :-
    Count > 0,
    !,
    '$remote_submit'(Batch, Number, Job),
    Left is Count - 1,
    Next is Number + 1,
    submit(Left, Batch, Next-Jobs, Unsent).
submit(_, _, Unsent, Unsent).

results(Done, Unsent0, Call, SoFar, Last) :-
    Call = call(Batch, Jobs, Total, Closure, Display),
    (   Done =:= Total
    ->  Last = SoFar
    ;   '$remote_result'(Batch, Number, Result)
    ->  answers(Result, Number, Jobs, Answers),
        submit(1, Batch, Unsent0, Unsent),
        once(call(Closure, Number, Answers, SoFar, Next)),
        More is Done + 1,
        results(More, Unsent, Call, Next, Last)
    ;   warn_if_unserved(Batch, Display),
        show(Display, Done, Total),
        '$remote_task'('$remote_collect'(Batch), _),
        results(Done, Unsent0, Call, SoFar, Last)
    ).

warn_if_unserved(Batch, Display) :-
    (   '$remote_unserved'(Batch, Queue)
    ->  clear(Display),
        print_message(warning, remote(no_worker(Queue)))
    ;   true
    ).

answers(Result, Number, Jobs, Answers) :-
    (   subsumes_term(answers(_), Result),
        Result = answers(Answers),
        is_list(Answers)
    ->  true
    ;   subsumes_term(exception(_), Result)
    ->  Result = exception(Ball),
        throw(Ball)
    ;   subsumes_term(failed(_), Result)
    ->  Result = failed(Tries),
        nth1(Number, Jobs, job(_, _, Goal)),
        throw(error(remote_job_failed(Goal, Tries), _))
    ;   domain_error(remote_result, Result)
    ).

% A display is `none`, or display(Start, Due, IsShown), with the time of its next update.
new_display(Options, Display) :-
    (   option(progress(Wanted), Options)
    ->  must_be(boolean, Wanted)
    ;   stream_property(user_error, tty(true)),
        \+ current_prolog_flag(verbose, silent)
    ->  Wanted = true
    ;   Wanted = false
    ),
    (   Wanted == true
    ->  get_time(Start),
        Due is Start + 0.5,
        Display = display(Start, Due, false)
    ;   Display = none
    ).

show(Display, Done, Total) :-
    (   Display = display(Start, Due, _),
        get_time(Now),
        Now >= Due
    ->  Next is Now + 0.1,
        nb_setarg(2, Display, Next),
        nb_setarg(3, Display, true),
        Percent is 100 * Done // Total,
        Seconds is floor(Now - Start),
        format(user_error, '\r% ~D of ~D jobs done (~d%), ~d s\e[K', [Done, Total, Percent, Seconds]),
        flush_output(user_error)
    ;   true
    ).

clear(Display) :-
    (   Display = display(_, _, true)
    ->  format(user_error, '\r\e[K', []),
        set_stream(user_error, line_position(0)),
        flush_output(user_error)
    ;   true
    ).
