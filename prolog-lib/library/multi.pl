% Running goals side by side, each in a logic thread.
%
% A task is `(Answer :- Goal)`. However a call here ends, by success, failure or an exception of its
% own or of a task, all its threads have been stopped and have ended by then.
%
%     ?- multi_first([(slow :- sleep(10)), (quick :- true)], Winner).        Winner = quick

:- module(multi,
          [ multi_all/2, multi_all/3, multi_findall/2, multi_findall/3, multi_fold/3, multi_fold/4,
            multi_first/2, multi_first/3, multi_best/2, multi_best/3, with_hub/3,
            bg/1, bg/2, timed_call/2,
            new_inner_server/1, inner_server_call/2, stop_inner_server/1
          ]).

:- meta_predicate multi_all(:, ?), multi_findall(:, ?), multi_fold(3, :, ?), multi_first(:, ?),
                  multi_all(:, ?, +), multi_findall(:, ?, +), multi_fold(3, :, ?, +),
                  multi_first(+, :, ?), multi_best(:, ?), multi_best(2, :, ?), with_hub(-, +, 0),
                  bg(0), bg(0, -), timed_call(+, 0), inner_server_call(+, 0).

:- use_module(library(outcomes)).

%!  with_hub(-Hub, +Options, :Goal)
%   Calls Goal with a new hub. Once Goal is done with, stops the hub and waits for its threads.

with_hub(Hub, Options, Goal) :-
    setup_call_cleanup(hub(Hub, Options), Goal, (stop(Hub), join_hub(Hub))).

% tasks(+Qualified, -Tasks): checks the list, and qualifies its goals.
tasks(Qualified, Tasks) :-
    strip_module(Qualified, Module, List),
    must_be(list, List),
    maplist(task(Module), List, Tasks).

task(Context, Qualified, (Answer :- Module:Goal)) :-
    strip_module(Context:Qualified, Module, Task),
    must_be(nonvar, Task),
    (   Task = (Answer :- Goal)
    ->  true
    ;   type_error(task, Task)
    ).

% run(+Tasks, +Capacity, -Crew, :Goal): Crew is crew(Hub, Running), for next/3 in Goal.
run(Tasks, Capacity, crew(Hub, Running), Goal) :-
    length(Tasks, Running),
    with_hub(Hub, [capacity(Capacity)], (start(Tasks, Hub), once(Goal))).

start([], _).
start([(Answer :- Goal)|Tasks], Hub) :-
    new_logic_thread(Hub, Answer, Goal),
    start(Tasks, Hub).

% next(+Crew0, -Answer, -Crew): fails once every thread has said `no`.
next(crew(Hub, Running), Answer, Crew) :-
    Running > 0,
    ask_interactor(Hub, Reply),
    (   Reply = the(Answer)
    ->  Crew = crew(Hub, Running)
    ;   Left is Running - 1,
        next(crew(Hub, Left), Answer, Crew)
    ).

% answers(+Crew, +Wanted, -Answers): a negative number wants all.
answers(Crew0, Wanted, Answers) :-
    (   Wanted =\= 0,
        next(Crew0, Answer, Crew)
    ->  Answers = [Answer|Rest],
        Left is Wanted - 1,
        answers(Crew, Left, Rest)
    ;   Answers = []
    ).

%!  multi_all(:Tasks, ?Answers)
%   Answers has every answer of every task, in the order of their arrival.

multi_all(Qualified, Answers) :-
    tasks(Qualified, Tasks),
    run(Tasks, 256, Crew, answers(Crew, -1, All)),
    Answers = All.

%!  multi_findall(:Tasks, ?Lists)
%   Lists has, for each task in order, the list of its answers.

multi_findall(Qualified, Lists) :-
    tasks(Qualified, Tasks),
    foldl(numbered_findall, Tasks, Numbered, 0, _),
    multi_all(Numbered, Pairs),
    in_order(Pairs, Lists).

in_order(Pairs, Lists) :-
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Lists).

numbered_findall((Answer :- Goal), (Number-List :- findall(Answer, Goal, List)), Number, Next) :-
    Next is Number + 1.

%!  multi_fold(:Closure, :Tasks, ?Result)
%   Folds the answers as they arrive, calling Closure(SoFar, Answer, Next) and starting with the
%   first. Fails if there is none.

multi_fold(Closure, Qualified, Result) :-
    tasks(Qualified, Tasks),
    run(Tasks, 256, Crew0, (next(Crew0, First, Crew), fold(Crew, Closure, First, Folded))),
    Result = Folded.

fold(Crew0, Closure, SoFar, Result) :-
    (   next(Crew0, Answer, Crew)
    ->  once(call(Closure, SoFar, Answer, Next)),
        fold(Crew, Closure, Next, Result)
    ;   Result = SoFar
    ).

%!  multi_all(:Tasks, ?Answers, +Options)
%   As multi_all/2, with each task a job for the workers of queue(Name) at url(URL). A suspended
%   engine is a task too.

multi_all(Tasks, Answers, Options) :-
    '$remote_fold'(Tasks, all, gather, All, [], Options),
    Answers = All.

gather(_, Answers, List, Rest) :- append(Answers, Rest, List).

%!  multi_findall(:Tasks, ?Lists, +Options)
%   As multi_findall/2, on the workers that multi_all/3 would use.

multi_findall(Tasks, Lists, Options) :-
    '$remote_fold'(Tasks, all, gather_numbered, Pairs, [], Options),
    in_order(Pairs, Lists).

gather_numbered(Number, Answers, [Number-Answers|Rest], Rest).

%!  multi_fold(:Closure, :Tasks, ?Result, +Options)
%   As multi_fold/3, on the workers that multi_all/3 would use. Closure runs here.

multi_fold(Closure, Tasks, Result, Options) :-
    '$remote_fold'(Tasks, all, reduce(Closure), no, Folded, Options),
    Folded = the(Result).

reduce(Closure, _, Answers, SoFar, Next) :- foldl(reduce(Closure), Answers, SoFar, Next).

reduce(Closure, Answer, State, the(Next)) :-
    (   State = the(SoFar)
    ->  once(call(Closure, SoFar, Answer, Next))
    ;   Next = Answer
    ).

%!  multi_first(:Tasks, ?Answer)
%   Answer is the first answer to arrive. Fails if there is none.

multi_first(Tasks, Answer) :-
    multi_first(1, Tasks, [Answer]).

%!  multi_first(+Count, :Tasks, ?Answers)
%   Answers has the first Count answers to arrive, or all if there are fewer.

multi_first(Count, Qualified, Answers) :-
    must_be(nonneg, Count),
    tasks(Qualified, Tasks),
    run(Tasks, 1, Crew, answers(Crew, Count, First)),
    Answers = First.

%!  multi_best(:Tasks, ?Best)
%   Best is the greatest answer in the standard order. Fails if there is none.

multi_best(Tasks, Best) :-
    multi_best(@>, Tasks, Best).

%!  multi_best(:Comparator, :Tasks, ?Best)
%   Best is the best answer, where Comparator(A, B) means that A is better than B.

multi_best(Comparator, Tasks, Best) :-
    multi_fold(better(Comparator), Tasks, Best).

%!  bg(:Goal)
%   Runs a copy of Goal once in the background. An exception is printed.

bg(Goal) :-
    thread_create(ignore(Goal), _, [detached(true)]).

%!  bg(:Goal, -Hub)
%   Runs a copy of Goal once in the background. Hub gives the(Goal) if it succeeds, and then `no`;
%   stopping Hub stops it.

bg(Goal, Hub) :-
    strip_module(Goal, _, Plain),
    hub(Hub, [capacity(2)]),
    new_logic_thread(Hub, Plain, once(Goal)).

%!  timed_call(+Seconds, :Goal)
%   Calls Goal once, in a thread of its own. Stops it and fails if it takes more than Seconds.

timed_call(Seconds, Goal) :-
    must_be(number, Seconds),
    with_hub(Hub, [],
             ( new_logic_thread(Hub, Goal, once(Goal)),
               ask_interactor(Hub, Reply, [timeout(Seconds)])
             )),
    Reply = the(Goal).

%!  new_inner_server(-Server)
%   Server is a thread, behind a request hub and a reply hub, that runs its clients' goals one at a
%   time. Its thread-local clauses and global variables last from one to the next.

new_inner_server(inner_server(Requests, Replies)) :-
    hub(Requests),
    message_queue_create(Replies),
    new_logic_thread(Replies, _, serve(Requests, Replies)).

serve(Requests, Replies) :-
    element_of(Requests, request(Ticket, Goal)),
    outcome(Goal, Goal, Reply),
    tell_interactor(Replies, reply(Ticket, Reply)),
    fail.

server_hubs(Server, Requests, Replies) :-
    must_be(nonvar, Server),
    (   Server = inner_server(Requests, Replies)
    ->  true
    ;   type_error(inner_server, Server)
    ).

%!  inner_server_call(+Server, :Goal)
%   As once(Goal), but run by Server. Any number of threads may be its clients.

% A new hub is a ticket that no other client has, in any space.
inner_server_call(Server, Goal) :-
    server_hubs(Server, Requests, Replies),
    hub(Ticket),
    (   tell_interactor(Requests, request(Ticket, Goal)),
        catch(thread_get_message(Replies, reply(Ticket, Reply)),
              error(existence_error(message_queue, Replies), _),
              fail)
    ->  (   Reply = thrown(Ball)
        ->  throw(Ball)
        ;   Reply = the(Goal)
        )
    ;   existence_error(inner_server, Server)
    ).

%!  stop_inner_server(+Server)
%   Stops Server, even in the middle of a goal, and waits for its thread to end.

stop_inner_server(Server) :-
    server_hubs(Server, Requests, Replies),
    stop(Replies),
    stop(Requests),
    join_hub(Replies).
