% SWI-Prolog's interface for spreading work over threads. Goals and answers are copied, so the goals
% must not depend on each other's bindings. No thread outlives the call that started it.

:- module(thread,
          [ concurrent/3, concurrent_maplist/2, concurrent_maplist/3, concurrent_maplist/4,
            concurrent_forall/2, concurrent_forall/3, concurrent_and/2, concurrent_and/3,
            first_solution/3, call_in_thread/2
          ]).

:- meta_predicate
    concurrent(+, :, +), concurrent_maplist(1, +), concurrent_maplist(2, ?, ?),
    concurrent_maplist(3, ?, ?, ?), concurrent_forall(0, 0), concurrent_forall(0, 0, +),
    concurrent_and(0, 0), concurrent_and(0, 0, +), first_solution(-, :, +), call_in_thread(+, 0).

:- use_module(library(outcomes), [outcome/3]).

workers(Options, Count) :-
    is_dict(Options),
    !,
    '$option_list'(Options, List),
    workers(List, Count).
workers(Options, Count) :-
    must_be(list, Options),
    (   memberchk(threads(Count), Options)
    ->  must_be(positive_integer, Count)
    ;   current_prolog_flag(cpu_count, Count)
    ).

% pool(+Count, ?Job, :Generator, ?Answer, :Work): Count threads solve Work for each Job that
% Generator gives, and Answer is each of their answers as it arrives.
pool(Count, Job, Generator, Answer, Work) :-
    Capacity is 16 * Count,
    hub(Jobs, [capacity(Capacity)]),
    with_hub(Results, [capacity(Capacity)],
             ( new_logic_thread(Results, _, hand_out(Generator, Job, Jobs)),
               forall(between(1, Count, _),
                      new_logic_thread(Results, Answer, (element_of(Jobs, job(Job)), Work))),
               between(0, Count, _),
               element_of(Results, Answer)
             )).

hand_out(Generator, Job, Jobs) :-
    forall(Generator, tell_interactor(Jobs, job(Job))),
    stop(Jobs),
    fail.

%!  concurrent_and(:Generator, :Test)
%   As `(Generator, Test)`, with a thread for each core on Test. Solutions come in any order.

concurrent_and(Generator, Test) :-
    concurrent_and(Generator, Test, []).

%!  concurrent_and(:Generator, :Test, +Options)
%   As concurrent_and/2; threads(Count) sets the number of threads.

concurrent_and(Generator, Test, Options) :-
    workers(Options, Count),
    term_variables(Generator-Test, Variables),
    pool(Count, Variables, Generator, Variables, Test).

%!  concurrent_forall(:Condition, :Action)
%   As forall/2, with a thread for each core on Action.

concurrent_forall(Condition, Action) :-
    concurrent_forall(Condition, Action, []).

%!  concurrent_forall(:Condition, :Action, +Options)
%   As concurrent_forall/2; threads(Count) sets the number of threads.

concurrent_forall(Condition, Action, Options) :-
    \+ concurrent_and(Condition, \+ Action, Options).

%!  concurrent(+Count, :Goals, +Options)
%   Calls each of Goals once, on Count threads. The first to fail or raise stops the others.

concurrent(Count, Qualified, Options) :-
    is_dict(Options),
    !,
    '$option_list'(Options, List),
    concurrent(Count, Qualified, List).
concurrent(Count, Qualified, Options) :-
    must_be(positive_integer, Count),
    must_be(list, Options),
    strip_module(Qualified, Module, Goals),
    must_be(list, Goals),
    length(Goals, Length),
    Threads is max(1, min(Count, Length)),
    catch(findall(Number-Variables, solved(Threads, Module, Goals, Number, Variables), Pairs),
          '$goal_failed',
          fail),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Bindings),
    maplist(term_variables, Goals, Unbound),
    Unbound = Bindings.

solved(Threads, Module, Goals, Number, Variables) :-
    pool(Threads, Number-Goal, nth1(Number, Goals, Goal), Number-Variables,
         solve(Module:Goal, Variables)).

solve(Goal, Variables) :-
    term_variables(Goal, Variables),
    (   call(Goal)
    ->  true
    ;   throw('$goal_failed')
    ).

%!  concurrent_maplist(:Closure, +List)
%   As maplist/2 with once/1 around each call, on a thread for each core.

concurrent_maplist(Closure, List) :-
    in_slices(Closure, [List]).

%!  concurrent_maplist(:Closure, ?List1, ?List2)
%   As maplist/3 with once/1 around each call, on a thread for each core.

concurrent_maplist(Closure, List1, List2) :-
    in_slices(Closure, [List1, List2]).

%!  concurrent_maplist(:Closure, ?List1, ?List2, ?List3)
%   As maplist/4 with once/1 around each call, on a thread for each core.

concurrent_maplist(Closure, List1, List2, List3) :-
    in_slices(Closure, [List1, List2, List3]).

% A few slices for each thread even out their loads, at little cost in messages.
in_slices(Closure, Lists) :-
    (   member(Proper, Lists),
        is_list(Proper)
    ->  length(Proper, Length),
        maplist(same_length(Proper), Lists)
    ;   Lists = [First|_],
        must_be(list, First)
    ),
    workers([], Count),
    Size is Length // (8 * Count) + 1,
    slices(Lists, Size, Closure, Goals),
    concurrent(Count, Goals, []).

slices(Lists, Size, Closure, Goals) :-
    (   Lists = [[]|_]
    ->  Goals = []
    ;   maplist(split(Size), Lists, Fronts, Rests),
        Goal =.. [maplist, call_once(Closure)|Fronts],
        Goals = [Goal|More],
        slices(Rests, Size, Closure, More)
    ).

split(Size, List, Front, Rest) :-
    (   Size > 0,
        List = [Element|Tail]
    ->  Front = [Element|More],
        Left is Size - 1,
        split(Left, Tail, More, Rest)
    ;   Front = [],
        Rest = List
    ).

call_once(Closure, X) :- call(Closure, X), !.
call_once(Closure, X, Y) :- call(Closure, X, Y), !.
call_once(Closure, X, Y, Z) :- call(Closure, X, Y, Z), !.

%!  first_solution(?Answer, :Goals, +Options)
%   Runs Goals side by side; the first to end decides. With on_fail(continue) a failure does not
%   count, and with on_error(continue) an exception does not.

first_solution(Answer, Qualified, Options) :-
    is_dict(Options),
    !,
    '$option_list'(Options, List),
    first_solution(Answer, Qualified, List).
first_solution(Answer, Qualified, Options) :-
    strip_module(Qualified, Module, Goals),
    must_be(list, Goals),
    must_be(list, Options),
    findall((Outcome :- decisive(Module:Goal, Answer, Options, Outcome)), member(Goal, Goals), Tasks),
    multi_first(Tasks, First),
    conclude(First, Answer).

decisive(Goal, Answer, Options, Outcome) :-
    outcome(Goal, Answer, Outcome),
    \+ ( Outcome = no, memberchk(on_fail(continue), Options) ),
    \+ ( Outcome = thrown(_), memberchk(on_error(continue), Options) ).

conclude(the(Answer), Answer).
conclude(thrown(Ball), _) :- throw(Ball).

%!  call_in_thread(+Thread, :Goal)
%   As once(Goal), but run by Thread, which is interrupted for it.

call_in_thread(Thread, Goal) :-
    (   thread_self(Thread)
    ->  once(Goal)
    ;   hub(Hub),
        thread_signal(Thread, (outcome(Goal, Goal, Outcome), tell_interactor(Hub, Outcome))),
        ask_interactor(Hub, Reply),
        conclude(Reply, Goal)
    ).
