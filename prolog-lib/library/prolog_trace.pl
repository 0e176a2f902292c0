/*  Printing the calls of chosen predicates as the program runs, without stopping it.
*/

:- module(prolog_trace, [notraceall/0, trace/1, trace/2, tracing/2]).

:- meta_predicate trace(:), trace(:, +), tracing(:, ?).

%  traced(Head, Module, Ports)
:- dynamic traced/3.

%! trace(:Predicates)
%! trace(:Predicates, +Ports)
%  Prints a line on user_error at each of these Ports: `call`, `exit`, `redo` and `fail`, or `all`.
%  Ports is one or a list, where +Port adds and -Port takes away. Predicates is Name, Name/Arity,
%  Name//Arity or a list.
trace(Predicates) :- trace(Predicates, +all).

trace(Predicates, Changes) :-
    findall(Predicate, named(Predicates, Predicate), All),
    ( All == [] -> strip_module(Predicates, _, Plain), existence_error(procedure, Plain) ; true ),
    ( is_list(Changes) -> List = Changes ; List = [Changes] ),
    forall(member(Predicate, All), change(Predicate, List)).

named(Qualified, Home:Head) :-
    strip_module(Qualified, Module, Name),
    must_be(nonvar, Name),
    (   is_list(Name) -> member(Each, Name), named(Module:Each, Home:Head)
    ;   (   is_predicate_indicator(Name) -> pi_head(Name, Head)
        ;   ( Name = Plain/_ -> true ; Plain = Name ), must_be(atom, Plain), current_predicate(Plain, Module:Head)
        ),
        predicate_property(Module:Head, defined),
        predicate_property(Module:Head, implementation_module(Home))
    ).

change(Module:Head, Changes) :-
    ( traced(Head, Module, Old) -> true ; Old = [] ),
    foldl(changed, Changes, Old, Ports),
    retractall(traced(Head, Module, _)),
    pi_head(Indicator, Module:Head),
    (   Ports == [] -> ignore(unwrap_predicate(Indicator, trace))
    ;   assertz(traced(Head, Module, Ports)),
        wrap_predicate(Module:Head, trace, Clauses, prolog_trace:run(Ports, Module:Head, Clauses))
    ),
    print_message(informational, format('~q: ~w', [Indicator, Ports])).

changed(Change, Old, New) :-
    must_be(nonvar, Change),
    (   Change = -Port -> ports(Port, Ports), ord_subtract(Old, Ports, New)
    ;   ( Change = +Port -> true ; Port = Change ), ports(Port, Ports), ord_union(Old, Ports, New)
    ).

ports(Port, Ports) :-
    must_be(oneof([all, call, exit, fail, redo]), Port),
    ( Port == all -> Ports = [call, exit, fail, redo] ; Ports = [Port] ).

run(Ports, Goal, Clauses) :-
    port(call, 'Call', Ports, Goal),
    (   call_cleanup(Clauses, IsLast = true),
        port(exit, 'Exit', Ports, Goal),
        (   IsLast == true -> !
        ;   ( true ; port(redo, 'Redo', Ports, Goal), fail )
        )
    ;   port(fail, 'Fail', Ports, Goal),
        fail
    ).

port(Port, Label, Ports, Module:Goal) :-
    (   memberchk(Port, Ports)
    ->  ( Module == user -> Shown = Goal ; Shown = Module:Goal ),
        flush_output(user_output),
        format(user_error, '~N T ~w: ~W~n',
               [Label, Shown, [quoted(true), portray(true), max_depth(10), spacing(next_argument)]])
    ;   true
    ).

%! tracing(:Predicates, -Ports)
%  One of Predicates is traced at these Ports.
tracing(Predicates, Ports) :- named(Predicates, Module:Head), traced(Head, Module, Ports).

%! notraceall
%  Undoes every trace/1,2.
notraceall :- forall(traced(Head, Module, _), change(Module:Head, [-all])).
