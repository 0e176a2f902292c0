/*  Signals that a goal sends to a handler around it, after which the goal goes on.

        ?- intercept_all(X, (send_signal(found(a)), send_signal(found(b))), found(X), Xs).
        Xs = [a, b].
*/

:- module(intercept,
          [ intercept/3, intercept/4, intercept_all/4, nb_intercept_all/4, send_signal/1,
            send_silent_signal/1
          ]).

:- meta_predicate
    intercept(0, ?, 0), intercept(0, ?, 1, ?), intercept_all(?, 0, ?, -),
    nb_intercept_all(?, 0, ?, -).

:- multifile prolog:error_message//1.

%! intercept(:Goal, ?Ball, :Handler)
%  Calls Goal. For each signal that unifies with a copy of Ball, that copy's Handler is called.
intercept(Goal, Ball, Handler) :- within(handler(Ball, Handler, []), Goal).

%! intercept(:Goal, ?Ball, :Handler, ?Argument)
%  As intercept/3. Handler gets Argument as one more argument, which is not copied.
intercept(Goal, Ball, Handler, Argument) :- within(handler(Ball, Handler, [Argument]), Goal).

%  The handlers in force are a backtrackable global, the innermost first.
within(Handler, Goal) :-
    handlers(Outer),
    b_setval('$intercept', [Handler|Outer]),
    call(Goal),
    b_setval('$intercept', Outer).

handlers(Handlers) :- ( nb_current('$intercept', Known) -> Handlers = Known ; Handlers = [] ).

%! intercept_all(?Template, :Goal, ?Ball, -List)
%  List has Template for each signal that unified with Ball on the way to this solution of Goal.
intercept_all(Template, Goal, Ball, List) :-
    Bag = bag([], end),
    intercept(Goal, Ball, add(Template), Bag),
    arg(1, Bag, Reversed),
    reverse(Reversed, List).

add(Item, Bag) :- arg(1, Bag, Items), setarg(1, Bag, [Item|Items]).

%! nb_intercept_all(?Template, :Goal, ?Ball, -List)
%  As intercept_all/4, but backtracking within Goal loses nothing.
nb_intercept_all(Template, Goal, Ball, List) :-
    duplicate_term(link(end, none), First),
    Chain = chain(First, end),
    intercept(Goal, Ball, keep(Template), Chain),
    kept(First, List).

%  Each link holds the next, so that an item is copied only once.
keep(Item, Chain) :-
    arg(1, Chain, Last),
    nb_setarg(1, Last, link(end, Item)),
    arg(1, Last, Added),
    nb_linkarg(1, Chain, Added).

kept(link(Next, _), Items) :-
    (   Next = link(_, Item) -> Items = [Item|Rest], kept(Next, Rest) ; Items = [] ).

%! send_signal(+Signal)
%  Calls the innermost handler that takes Signal. It is an error if none does.
send_signal(Signal) :-
    (   handler_for(Signal, Handler, Arguments) -> apply(Handler, Arguments)
    ;   throw(error(unintercepted_signal(Signal), _))
    ).

%! send_silent_signal(+Signal)
%  As send_signal/1, but succeeds if no handler takes Signal.
send_silent_signal(Signal) :-
    (   handler_for(Signal, Handler, Arguments) -> apply(Handler, Arguments) ; true ).

handler_for(Signal, Copy, Arguments) :-
    handlers(Handlers),
    member(handler(Ball, Handler, Arguments), Handlers),
    copy_term(Ball-Handler, Signal-Copy).

prolog:error_message(unintercepted_signal(Signal)) --> ['Nothing intercepts the signal ~p'-[Signal]].
