/*  The four-port tracer.

    While it watches, the machine hands each call to '$debug_call'/1, which puts a box around it.
    To go inside, the box calls the bodies of the predicate's clauses as terms, so their goals come
    back here in turn, from whatever engine. Whatever is not watched runs its compiled code.
*/

:- module('$debugger',
          [ trace/0, notrace/0, tracing/0, debug/0, nodebug/0, debugging/0, spy/1, nospy/1,
            nospyall/0, leash/1, visible/1, notrace/1, '$debug_call'/1
          ]).

:- use_module(library(backtraces), [pending_lines//2]).

:- meta_predicate spy(:), nospy(:), notrace(0).
%  A port is without(leash, Port) or without(visible, Port).
:- dynamic spy_point/3, without/2.
%  The engine in which a goal is being skipped.
:- thread_local skipping_in/1.

%! trace
%  Shows the ports of every goal that this thread calls from now on, and asks at each what to do.
trace :-
    set_prolog_flag(debug, true),
    '$watch'(_, everything).

%! notrace
%  Stops tracing. Spy points still start it again.
notrace :-
    '$watch'(Old, Old),
    (   Old == everything
    ->  '$watch'(_, spy_points)
    ;   true
    ).

%! notrace(:Goal)
%  Calls Goal once, unseen by the debugger.
notrace(Goal) :-
    setup_call_cleanup('$watch'(Old, nothing), once(Goal), '$watch'(_, Old)).

%! tracing
%  This thread is being traced.
tracing :-
    '$watch'(everything, everything).

%! debug
%  Has this thread stop at spy points.
debug :-
    set_prolog_flag(debug, true),
    (   tracing
    ->  true
    ;   '$watch'(_, spy_points)
    ).

%! nodebug
%  Turns the debugger off in all threads, and so restores full speed. Spy points are kept.
nodebug :-
    set_prolog_flag(debug, false),
    '$stop_debugging'.

%! debugging
%  Prints whether the debugger is on, and the spy points.
debugging :-
    (   '$watch'(nothing, nothing)
    ->  format("The debugger is off.~n")
    ;   format("The debugger is on.~n")
    ),
    forall(spy_point(Module, Name, Arity),
           ( shown(Module:Name/Arity, Shown), format("Spy point on ~q~n", [Shown]) )).

shown(Module:Term, Shown) :-
    ( Module == user -> Shown = Term ; Shown = Module:Term ).

%! spy(:Predicates)
%  Starts tracing at each call of Predicates: Name, Name/Arity, Name//Arity or a list of them.
spy(Predicates) :-
    forall(named(Predicates, Module, Name, Arity),
           (   set_spied(Module, Name, Arity, true),
               assertz(spy_point(Module, Name, Arity)),
               shown(Module:Name/Arity, Shown),
               print_message(informational, format("Spy point on ~q", [Shown]))
           )),
    debug.

%! nospy(:Predicates)
%  Removes spy points.
nospy(Predicates) :-
    forall(named(Predicates, Module, Name, Arity), set_spied(Module, Name, Arity, false)).

%! nospyall
%  Removes all spy points.
nospyall :-
    forall(spy_point(Module, Name, Arity), set_spied(Module, Name, Arity, false)).

set_spied(Module, Name, Arity, Spied) :-
    retractall(spy_point(Module, Name, Arity)),
    functor(Head, Name, Arity),
    ignore('$set_spied'(Module:Head, Spied)).

named(Qualified, Home, Name, Arity) :-
    strip_module(Qualified, Module, Spec),
    must_be(nonvar, Spec),
    (   is_list(Spec)
    ->  member(One, Spec),
        named(Module:One, Home, Name, Arity)
    ;   indicator(Spec, Name, Arity),
        (   ( integer(Arity) -> true ; arity(Module, Name, Arity) ),
            functor(Head, Name, Arity),
            predicate_property(Module:Head, defined)
        *-> predicate_property(Module:Head, implementation_module(Home))
        ;   existence_error(procedure, Spec)
        )
    ).

%  Those of the program's own predicates if it has any by that name, and else those of the libraries.
arity(Module, Name, Arity) :-
    (   current_predicate(Module:Name/Arity)
    *-> true
    ;   '$near_predicates'(Module, Name, Near),
        member(near(_, _, Name/Arity), Near)
    ).

indicator(Name, Name, _) :- atom(Name), !.
indicator(Name/Arity, Name, Arity) :- atom(Name), integer(Arity), !.
indicator(Name//Own, Name, Arity) :- atom(Name), integer(Own), !, Arity is Own + 2.
indicator(Spec, _, _) :- type_error(predicate_indicator, Spec).

%! leash(+Ports)
%  Chooses the ports at which the tracer asks: call, exit, redo, fail, exception, `all`, `half` or
%  `none`, or a list of them. +Port adds one, -Port removes one and ?(Port) tests. The others are only
%  shown.
leash(Ports) :- choose_ports(leash, Ports).

%! visible(+Ports)
%  Chooses the ports that the tracer shows at all, in the way of leash/1.
visible(Ports) :- choose_ports(visible, Ports).

choose_ports(Setting, Test) :-
    subsumes_term(?(_), Test),
    !,
    Test = ?(Name),
    ( var(Name) -> ports(all, All), member(Name, All) ; true ),
    ports(Name, Ports),
    \+ ( member(Port, Ports), without(Setting, Port) ).
choose_ports(Setting, Ports) :-
    must_be(ground, Ports),
    flatten([Ports], Changes),
    forall(member(Change, Changes), ( change(Change, _, Name), ports(Name, _) )),
    (   ( memberchk(+_, Changes) ; memberchk(-_, Changes) )
    ->  true
    ;   change_ports(Setting, -all)
    ),
    maplist(change_ports(Setting), Changes).

change(+Name, add, Name) :- !.
change(-Name, remove, Name) :- !.
change(Name, add, Name).

%  The tracer has no port for the unification of a head.
ports(Name, []) :- memberchk(Name, [none, off, unify]), !.
ports(loose, [call]) :- !.
ports(half, [call, redo, fail]) :- !.
ports(tight, [call, redo, fail, exception]) :- !.
ports(Name, Ports) :-
    All = [call, exit, redo, fail, exception],
    (   ( Name == all ; Name == full )
    ->  Ports = All
    ;   memberchk(Name, All)
    ->  Ports = [Name]
    ;   domain_error(port, Name)
    ).

change_ports(Setting, Change) :-
    change(Change, What, Name),
    ports(Name, Ports),
    forall(member(Port, Ports),
           (   retractall(without(Setting, Port)),
               ( What == remove -> assertz(without(Setting, Port)) ; true )
           )).

%! '$debug_call'(+Goal)
%  Runs Goal, which has its module, in a box.
'$debug_call'(Module:Goal) :-
    (   hidden(Goal)
    ->  '$call_unwatched'(Module:Goal)
    ;   ( nb_current('$debug_depth', Outer) -> true ; Outer = 0 ),
        Depth is Outer + 1,
        b_setval('$debug_depth', Depth),
        boxes(Around),
        ( '$is_filling_tables' -> open_box(Module:Goal, Depth) ; box(Module:Goal, Depth) ),
        b_setval('$debug_depth', Outer),
        b_setval('$debug_boxes', Around)
    ).

%  The boxes that this engine is inside, the innermost first.
boxes(Boxes) :-
    ( nb_current('$debug_boxes', Known) -> Boxes = Known ; Boxes = [] ).

enter(Box) :-
    boxes(Around),
    b_setval('$debug_boxes', [Box|Around]).

hidden(Goal) :-
    compound(Goal),
    compound_name_arity(Goal, Name, Arity),
    (   memberchk(Name/Arity, [ call/_, (\+)/1, prolog_cut_to/1, notrace/1, spy/1, nospy/1, leash/1,
                                visible/1, message/3, message_hook/3, thread_message_hook/3, portray/1,
                                term_expansion/_, goal_expansion/_ ])
    ->  true
    ;   sub_atom(Name, 0, _, _, $)
    ).
hidden(Goal) :-
    atom(Goal),
    memberchk(Goal, [trace, notrace, tracing, debug, nodebug, debugging, nospyall, halt, prolog, break]).

%  The last argument of box/3 is what was last chosen for it, and outlives backtracking.
box(Goal, Depth) :-
    Box = box(Goal, Depth, creep),
    steered(Box, ports(Box)).

steered(Box, Goal) :-
    arg(2, Box, Depth),
    '$catch_all'(( enter(Box), Goal ), '$unwind'(back_to(Depth, Command)), back(Command, Box)).

%  What a command does once its box's work has been undone.
back(retry, box(Goal, Depth, _)) :- box(Goal, Depth).
back(fail, Box) :- steered(Box, ( port(fail, Box), fail )).
back(ignore, Box) :- steered(Box, port(exit, Box)).

%  A consumer of a table cannot be suspended inside a box, which cuts. This one does not, but cannot
%  tell failure from suspension, and so has only the ports call and exit.
open_box(Goal, Depth) :-
    Box = open_box(Goal, Depth, creep),
    enter(Box),
    port(call, Box),
    (   '$call_unwatched'(Goal)
    ;   come_back(Box),
        fail
    ),
    port(exit, Box).

ports(Box) :-
    port(call, Box),
    prolog_current_choice(Before),
    '$catch_all'(inside(Box), Ball, passed(Ball, Box)),
    prolog_current_choice(After),
    (   Before == After
    ->  !,
        port(exit, Box)
    ;   port(exit, Box)
    ;   port(redo, Box),
        fail
    ).
ports(Box) :-
    port(fail, Box),
    fail.

passed(Ball, Box) :-
    (   Ball = '$unwind'(_)
    ->  come_back(Box)
    ;   port(exception(Ball), Box)
    ),
    throw(Ball).

inside(Box) :-
    Box = box(Module:Goal, _, _),
    (   tracing,
        has_clauses_to_show(Module:Goal, Home)
    ->  '$as_received'(Module, Goal, Head),
        prolog_current_choice(Choice),
        '$clause'(Home:Head, Body),
        cutting_to(Body, Choice, Transparent),
        call(Home:Transparent)
    ;   '$call_unwatched'(Module:Goal)
    ).

has_clauses_to_show(Goal, Home) :-
    predicate_property(Goal, number_of_clauses(_)),
    predicate_property(Goal, implementation_module(Home)),
    module_property(Home, class(user)),
    \+ predicate_property(Goal, ssu),
    \+ predicate_property(Goal, tabled),
    (   predicate_property(Goal, transparent)
    ->  predicate_property(Goal, meta_predicate(_))
    ;   true
    ).

cutting_to(Goal, _, Goal) :- var(Goal), !.
cutting_to(!, Choice, prolog_cut_to(Choice)) :- !.
cutting_to(Goal, Choice, Result) :-
    (   Goal =.. [Name, Left, Right],
        (   memberchk(Name, [',', ;, '|'])
        ->  cutting_to(Left, Choice, First)
        ;   memberchk(Name, [->, *->, :]),
            First = Left
        )
    ->  cutting_to(Right, Choice, Second),
        Result =.. [Name, First, Second]
    ;   Result = Goal
    ).

port(Port, Box) :-
    come_back(Box),
    '$watch'(Watch, nothing),
    (   (   Watch == everything,
            \+ ( functor(Port, Name, _), without(visible, Name), \+ is_spied(Box) )
        ;   Watch == spy_points,
            \+ skipping_in(_),
            is_spied(Box)
        )
    ->  show(Port, Box),
        choose(Port, Box, Action),
        act(Action, Box)
    ;   '$watch'(_, Watch)
    ).

%  A skip ends at the next port of its own box, or of an asker once its engine has returned.
come_back(Box) :-
    (   (   arg(3, Box, skip)
        ;   skipping_in(Engine),
            \+ '$engine_summary'(Engine, engine(running, _, _))
        )
    ->  nb_setarg(3, Box, creep),
        retractall(skipping_in(_)),
        ( current_prolog_flag(debug, true) -> '$watch'(_, everything) ; true )
    ;   true
    ).

is_spied(Box) :-
    arg(1, Box, Module:Goal),
    functor(Goal, Name, Arity),
    spy_point(Home, Name, Arity),
    predicate_property(Module:Goal, implementation_module(Home)),
    !.

show(Port, Box) :-
    Box =.. [_, Module:Goal, Depth, _],
    functor(Port, Name, _),
    title(Name, Title),
    ( is_spied(Box) -> Mark = * ; Mark = ' ' ),
    shown(Module:Goal, Shown),
    goal_options(Options),
    '$end_output_line',
    format(user_error, "~N ~w ~w: (~d) ", [Mark, Title, Depth]),
    ( engine_self(Engine) -> format(user_error, "[~w] ", [Engine]) ; true ),
    write_term(user_error, Shown, Options),
    ( Port = exception(Ball) -> format(user_error, " raises ~W", [Ball, Options]) ; true ).

goal_options(Options) :-
    (   '$optional_flag'(debugger_write_options, Own)
    ->  Options = [cycles(true)|Own]
    ;   Options = [quoted(true), portray(true), max_depth(10), spacing(next_argument), cycles(true)]
    ).

title(call, 'Call').
title(exit, 'Exit').
title(redo, 'Redo').
title(fail, 'Fail').
title(exception, 'Exception').

choose(Port, Box, Action) :-
    functor(Port, Name, _),
    (   without(leash, Name),
        \+ is_spied(Box)
    ->  nl(user_error),
        Action = creep
    ;   format(user_error, " ? ", []),
        flush_output(user_error),
        read_key(Key),
        (   command(Keys, Chosen, _),
            applies(Chosen, Box),
            memberchk(Key, Keys)
        ->  format(user_error, "~w~n", [Chosen]),
            (   (   Chosen == skip, \+ memberchk(Name, [call, redo])
                ;   Chosen-Name == fail-fail
                )
            ->  Action = creep
            ;   aside(Chosen, Box)
            ->  show(Port, Box),
                choose(Port, Box, Action)
            ;   Action = Chosen
            )
        ;   format(user_error, "~N", []),
            forall(( command([Letter|_], Command, Meaning), applies(Command, Box) ),
                   format(user_error, "   ~w  ~w~t~15|~w~n", [Letter, Command, Meaning])),
            show(Port, Box),
            choose(Port, Box, Action)
        )
    ).

applies(Command, Box) :-
    ( memberchk(Command, [retry, fail, ignore]) -> functor(Box, box, _) ; true ).

%  The commands after which the tracer stays at its port.
aside(goals, Box) :-
    boxes(Boxes),
    goal_options(Options),
    forall(limit(20, member(Open, Boxes)),
           (   Open =.. [_, Goal, Depth, _],
               shown(Goal, Shown),
               format(user_error, "     (~d) ~W~n", [Depth, Shown, Options])
           )),
    arg(2, Box, Count),
    ( Count > 20 -> More is Count - 20, format(user_error, "     ... and ~D more~n", [More]) ; true ),
    '$pending'(Entries),
    exclude(subsumes_term(clause(place(_, _, system), _)), Entries, Unboxed),
    phrase(pending_lines(Unboxed, none), Lines),
    ( Lines = [nl|Parts] -> print_message_lines(user_error, '   ', Parts) ; true ).
aside(write, Box) :-
    arg(1, Box, Goal),
    shown(Goal, Shown),
    format(user_error, "     ~W~n", [Shown, [quoted(true), spacing(next_argument), cycles(true)]]).
aside(listing, Box) :-
    box_predicate(Box, Indicator),
    with_output_to(string(Text), reported(listing(Indicator))),
    write(user_error, Text).
aside(spy, Box) :-
    box_predicate(Box, Indicator),
    reported(spy(Indicator)),
    '$watch'(_, nothing).
aside(nospy, Box) :-
    box_predicate(Box, Indicator),
    reported(nospy(Indicator)).

box_predicate(Box, Module:Name/Arity) :-
    arg(1, Box, Module:Goal),
    functor(Goal, Name, Arity).

reported(Goal) :-
    catch(Goal, error(Formal, Context), print_message(error, error(Formal, Context))).

%  One key on a terminal; otherwise the first character of the next line.
read_key(Key) :-
    (   '$is_terminal'(user_input)
    ->  get_single_char(Code),
        ( Code < 0 -> Key = end_of_file ; char_code(Key, Code) )
    ;   get_char(user_input, Key),
        ( memberchk(Key, ['\n', end_of_file]) -> true ; skip(user_input, 0'\n) )
    ).

command([c, ' ', '\n', '\r'], creep, 'go on to the next port (also Return and Space)').
command([s], skip, 'run this goal unseen').
command([u], up, 'run unseen to the next port of the goal around this one').
command([l], leap, 'run on to the next spy point').
command([r], retry, 'go back to the call of this goal').
command([f], fail, 'make this goal fail').
command([i], ignore, 'make this goal succeed without running it').
command([g], goals, 'show the goals around this one').
command([w], write, 'show this goal in full').
command(['L'], listing, 'show the clauses of this goal').
command([+], spy, 'set a spy point on this predicate').
command([-], nospy, 'remove it').
command([n, end_of_file, '\x04\'], nodebug, 'run on without the debugger').
command([a, '\x03\'], abort, 'abandon the query').

act(creep, _) :-
    '$watch'(_, everything).
%  An engine may return in the middle of the skip, and its asker must still stop at spy points.
act(skip, Box) :-
    nb_setarg(3, Box, skip),
    (   engine_self(Engine)
    ->  assertz(skipping_in(Engine)),
        '$watch'(_, spy_points)
    ;   '$watch'(_, nothing)
    ).
act(up, _) :-
    (   boxes([_, Parent|_]) -> act(skip, Parent) ; '$watch'(_, spy_points) ).
act(leap, _) :-
    '$watch'(_, spy_points).
act(retry, Box) :- go_back(retry, Box).
act(fail, Box) :- go_back(fail, Box).
act(ignore, Box) :- go_back(ignore, Box).
act(nodebug, _) :-
    nodebug.
act(abort, _) :-
    '$watch'(_, spy_points),
    abort.

go_back(Command, box(_, Depth, _)) :-
    '$watch'(_, everything),
    throw('$unwind'(back_to(Depth, Command))).
