/*  Calling a program's closures when a predicate changes, or a thread starts or ends.

    The system tells of an event only once something here has asked for it.
*/

:- module('$events',
          [ prolog_listen/2, prolog_listen/3, prolog_unlisten/2, (thread_initialization)/1,
            '$event'/2, '$thread_starts'/1, '$thread_exits'/0, '$clause_added'/3,
            '$erase_telling'/1, '$retract_telling'/3, '$retractall_telling'/2
          ]).

:- meta_predicate
    prolog_listen(:, :), prolog_listen(:, :, +), prolog_unlisten(:, :), thread_initialization(0).

%  listener(Channel, Name, Closure), in the order of their calls. Name is [] or name(Atom), and a
%  predicate's channel is Module:Name/Arity.
:- dynamic listener/3, start_goal/1.

%! prolog_listen(:Channel, :Closure)
%  As prolog_listen/3 with no options.
prolog_listen(Channel, Closure) :- prolog_listen(Channel, Closure, []).

%! prolog_listen(:Channel, :Closure, +Options)
%  Calls Closure at each event of `abort`, `erase`, `thread_start`, `thread_exit`, `this_thread_exit`
%  or Name/Arity. The options are as(first|last), and name(Atom), which replaces one of that name.
prolog_listen(Given, Closure, Options) :-
    channel(Given, Channel),
    strip_module(Closure, _, Plain),
    must_be(callable, Plain),
    option(as(Place), Options, first),
    must_be(oneof([first, last]), Place),
    (   option(name(Atom), Options)
    ->  must_be(atom, Atom),
        Name = name(Atom)
    ;   Name = []
    ),
    with_mutex('$events', add(Place, listener(Channel, Name, Closure))).

add(Place, Listener) :-
    Listener = listener(Channel, Name, _),
    ( listener(Channel, _, _) -> true ; switch(Channel, true) ),
    (   Name \== [],
        listener(Channel, Name, _)
    ->  findall(listener(Channel, Other, Closure), retract(listener(Channel, Other, Closure)), Old),
        forall(member(Own, Old), ( arg(2, Own, Name) -> assertz(Listener) ; assertz(Own) ))
    ;   Place == first
    ->  asserta(Listener)
    ;   assertz(Listener)
    ).

%! prolog_unlisten(:Channel, :Closure)
%  Removes the listeners of Channel that unify with Closure.
prolog_unlisten(Given, Closure) :-
    channel(Given, Channel),
    with_mutex('$events',
               (   retractall(listener(Channel, _, Closure)),
                   ( listener(Channel, _, _) -> true ; switch(Channel, false) )
               )).

channel(Qualified, Channel) :-
    strip_module(Qualified, _, Given),
    must_be(nonvar, Given),
    (   memberchk(Given, [abort, erase, thread_start, thread_exit])
    ->  Channel = Given
    ;   Given == this_thread_exit
    ->  thread_self(Thread),
        thread_property(Thread, id(Number)),
        Channel = exit_of(Number)
    ;   ( Given = _/_ ; Given = _//_ )
    ->  '$indicated'(Qualified, [Module:Head]),
        (   '$predicate_property'(Module, Head, implementation_module(Home)),
            \+ '$predicate_property'(Module, Head, built_in)
        ->  true
        ;   Home = Module
        ),
        functor(Head, Name, Arity),
        Channel = Home:Name/Arity
    ;   domain_error(event, Given)
    ).

switch(Module:Name/Arity, IsOn) :-
    !,
    functor(Head, Name, Arity),
    '$set_listened'(Module:Head, IsOn).
switch(erase, IsOn) :- !, '$tell_of_erasing'(IsOn).
switch(exit_of(Number), true) :- !, thread_at_exit(this_thread_exits(exit_of(Number))).
switch(thread_start, true) :- !, '$tell_of_threads'.
switch(thread_exit, true) :- !, '$tell_of_threads'.
switch(_, _).

this_thread_exits(Channel) :-
    forall(retract(listener(Channel, _, Closure)), ignore(Closure)).

%! '$event'(+Channel, +Arguments)
%  Calls each listener once, whether or not the others succeed.
'$event'(Channel, Arguments) :-
    forall(listener(Channel, _, Closure), ignore(apply(Closure, Arguments))).

%  Fails as soon as a listener does.
agreed(Channel, Action, Context) :-
    forall(listener(Channel, _, Closure), call(Closure, Action, Context)).

%! thread_initialization(:Goal)
%  Calls Goal now, and first of all in each thread that is created later.
thread_initialization(Goal) :-
    once(Goal),
    '$tell_of_threads',
    assertz(start_goal(Goal)).

%! '$thread_starts'(+Goal)
%  What a new thread does, which ends with its own Goal.
'$thread_starts'(Goal) :-
    forall(start_goal(First), ignore(First)),
    thread_self(Thread),
    '$event'(thread_start, [Thread]),
    user:Goal.

%! '$thread_exits'
%  What a thread does after its exit hooks.
'$thread_exits' :-
    thread_self(Thread),
    '$event'(thread_exit, [Thread]).

%! '$clause_added'(+Action, +Reference, -Given)
%  Tells of a new clause, and takes it away again unless the listeners succeed.
'$clause_added'(Action, Reference, Given) :-
    clause_property(Reference, predicate(Channel)),
    (   catch(agreed(Channel, Action, Reference), Ball, true)
    ->  ( var(Ball) -> Given = Reference ; ignore('$erase'(Reference)), throw(Ball) )
    ;   '$erase'(Reference),
        fail
    ).

%! '$erase_telling'(+Reference)
%  As erase/1. A clause stays unless the listeners of its predicate succeed.
'$erase_telling'(Reference) :-
    ( blob(Reference, clause) -> remove(Reference) ; '$erase'(Reference) ),
    '$event'(erase, [Reference]).

remove(Reference) :-
    \+ clause_property(Reference, erased),
    clause_property(Reference, predicate(Channel)),
    agreed(Channel, retract, Reference),
    '$erase'(Reference).

%! '$retract_telling'(+Module, +Head, ?Body)
%  As retract/1.
'$retract_telling'(Module, Head, Body) :-
    '$clause'(Module:Head, Body, Reference),
    remove(Reference).

%! '$retractall_telling'(+Module, +Head)
%  As retractall/1.
'$retractall_telling'(Module, Head) :-
    functor(Head, Name, Arity),
    agreed(Module:Name/Arity, retractall, start(Module:Head)),
    forall(rule(Module:Head, _, Reference), ignore(remove(Reference))),
    agreed(Module:Name/Arity, retractall, end(Module:Head)).
