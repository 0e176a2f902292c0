% What awkward.pl and large.pl share: the predicates of the running system, and making one call.
%
% A call may change anything, this program included. So each is announced first, by a line
% `#case NUMBER TEXT` on standard error, and the driver starts afresh after a process that ends early.

%   The driver names the predicates that have had a fault, of which one is enough.
:- dynamic(faulted/1).

%   A call may give the alias to another stream.
:- stream_property(Errors, alias(user_error)), assertz(errors(Errors)).

load_all(Libraries) :-
    forall(member(Library, Libraries), '$load_library'(Library, _)).

%   callable_predicate(+Libraries, -Module:Name/Arity): built-ins, and the exports of all libraries.
callable_predicate(Libraries, Predicate) :-
    load_all(Libraries),
    setof(Found, reachable(Found), Predicates),
    member(Predicate, Predicates).

reachable(system:Name/Arity) :-
    predicate_property(system:Head, foreign),
    functor(Head, Name, Arity).
reachable(Module:Name/Arity) :-
    module_property(Module, exports(Exports)),
    Module \== system,
    member(Export, Exports),
    ( Export = Name//Written -> Arity is Written + 2 ; Export = Name/Arity ),
    functor(Head, Name, Arity),
    \+ predicate_property(Module:Head, imported_from(_)),
    \+ predicate_property(Module:Head, foreign).

list_predicates(Libraries) :-
    findall(Library-Module, ( member(Library, Libraries), '$load_library'(Library, Module) ), Modules),
    forall(callable_predicate(Libraries, Module:Name/Arity),
           (   functor(Head, Name, Arity),
               ( predicate_property(Module:Head, foreign) -> Language = rust ; Language = prolog ),
               findall(Library, member(Library-Module, Modules), Needed),
               format('~w ~k~n', [Language, predicate(Needed, Module, Name, Arity)])
           )).

announce(Number, Name, Labels) :-
    errors(Errors),
    format(Errors, '~n#case ~d ~q ~q~n', [Number, Name, Labels]).

announce_end :-
    announce(-1, end, []).

%   attempt(:Goal, +Seconds, +Inferences, -Outcome): takes a few solutions. It never fails or raises.
attempt(Goal, Seconds, Inferences, Outcome) :-
    '$catch_all'(limited(Goal, Seconds, Inferences, Outcome), Ball, ball_outcome(Ball, Outcome)),
    !.
attempt(_, _, _, ended).

%   The second time limit is for a goal that catches the first.
limited(Goal, Seconds, Inferences, Outcome) :-
    Counted = call_with_inference_limit(few_solutions(Goal), Inferences, Result),
    call_with_time_limit(2 * Seconds, call_with_time_limit(Seconds, Counted)),
    ( Result == inference_limit_exceeded -> Outcome = stopped ; Outcome = ended ).

few_solutions(Goal) :-
    (   call_nth(Goal, 3)
    ->  true
    ;   true
    ).

ball_outcome(Ball, Outcome) :-
    ( Ball == time_limit_exceeded -> Outcome = stopped ; Outcome = raised ).

goal_of(Name, Arguments, Goal) :-
    Goal =.. [Name|Arguments].
