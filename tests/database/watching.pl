% undo/1, prolog_listen/2,3, library(prolog_wrap) and the hooks made of them.

:- include('../support/outcome.inc').

:- dynamic note/1, fact/1, shy/1.
:- thread_local own/1.
:- table path/2.
:- meta_predicate given(0, -).
:- module_transparent whose/1.

log(X) :- assertz(note(X)).
logged(Xs) :- findall(X, retract(note(X)), Xs).

count(0) :- !.
count(N) :- M is N - 1, count(M).

alternatives :- undo(log(undone)), fail.
alternatives :- log(second).

churn(0) :- !.
churn(N) :- ( member(_, [a, b]), fail ; true ), M is N - 1, churn(M).

path(X, Y) :- member(X-Y, [a-b, b-a]).
path(X, Z) :- path(X, Y), path(Y, Z).
given(Goal, Goal).
whose(Module) :- context_module(Module).

:- meta_predicate wrapped(:, 0, -, 0), listening(:, :, 0).

wrapped(Head, Body, Wrapped, Goal) :-
    setup_call_cleanup(wrap_predicate(Head, test, Wrapped, Body), once(Goal), unwrap_predicate(Head, test)).

listening(Channel, Closure, Goal) :-
    setup_call_cleanup(prolog_listen(Channel, Closure), once(Goal), prolog_unlisten(Channel, Closure)).

change(Action, Context) :-
    ( blob(Context, clause) -> clause(Head, _, Context), log(Action-Head) ; log(Action) ).
refuse(_, _) :- fail.
label(Label, _, _) :- log(Label).

memory(open(read, _), 'mem://a', Stream) :- open_string("held. ", Stream).
memory(access(Mode), Name, Result) :- ( Name-Mode == 'mem://a'-file -> Result = true ; Result = false ).
memory(size, _, 6).

case(( ( undo(log(1)), undo(log(2)), fail ; log(3) ), logged(L) ), L-[[2, 1, 3]]).
case(( alternatives, logged(L) ), L-[[undone, second]]).
case(( \+ \+ ( once(undo(log(u))), log(in) ), logged(L) ), L-[[in, u]]).
case(( \+ \+ ( undo(log(outer)), \+ \+ undo(log(inner)), log(between) ), logged(L) ), L-[[inner, between, outer]]).
case(( \+ \+ ( undo(log(u)), garbage_collect, churn(3000), garbage_collect, log(kept) ), logged(L) ), L-[[kept, u]]).
case(( forall(between(1, 300, N), undo(log(N))), logged(L), numlist(1, 300, L) ), true).
case(( catch(( undo(log(u)), throw(x) ), x, log(caught)), logged(L) ), L-[[u, caught]]).
case(( \+ \+ ( undo(log(X)), X = 1 ), logged(L) ), L-[[_]]).
case(( catch(( undo(log(u)), undo(throw(x)), fail ; count(1) ), x, true), logged(L) ), L-[[u]]).
case(( undo(undo(true)), fail ; count(1) ), error(permission_error(call, undo, _))).
case(\+ \+ ( call_cleanup(undo(true), Det = true), Det == true ), true).
case(undo(1), error(type_error(callable, 1))).

case(( wrapped(count(N), ( log(N), W ), W, count(2)), count(1), logged(L) ), L-[[2, 1, 0]]).
case(( count(3000), wrapped(count(N), ( log(N), W ), W, count(1)), logged(L) ), L-[[1, 0]]).
case(wrapped(path(_, _), W, W, setof(Y, path(a, Y), Ys)), Ys-[[a, b]]).
case(wrapped(given(_, _), W, W, ( @(user:given(g, G), elsewhere) )), G-[elsewhere:g]).
case(wrapped(whose(_), W, W, elsewhere:whose(M)), M-[elsewhere]).
case(wrapped(fact(X), X = faked, _, fact(Y)), Y-[faked]).
case(( wrap_predicate(count(_), a, W1, ( log(a), W1 )), wrap_predicate(count(_), b, W2, ( log(b), W2 )),
       wrap_predicate(count(_), a, W3, ( log(c), W3 )), count(0),
       predicate_property(count(_), wrapped(Names)), unwrap_predicate(count/1, b), count(0),
       unwrap_predicate(count/1, a), \+ unwrap_predicate(count/1, a), logged(L) ),
     (Names-L)-[[b, a]-[b, c, c]]).
case(wrap_predicate(atom_length(_, _), test, W, W), error(permission_error(modify, static_procedure, _))).

case(( listening(fact/1, change, ( assertz(fact(1)), asserta(fact(2), R), erase(R), assertz(fact(3)),
                                   retract(fact(3)), retractall(fact(_)) )),
       assertz(fact(4)), retract(fact(4)), logged(L) ),
     L-[[assertz-fact(1), asserta-fact(2), retract-fact(2), assertz-fact(3), retract-fact(3),
         retractall, retract-fact(1), retractall]]).
case(( listening(own/1, change, ( assertz(own(1), R), erase(R) )), logged(L) ), L-[[assertz-own(1), retract-own(1)]]).
case(( assertz(shy(1)), listening(shy/1, refuse, ( \+ assertz(shy(2)), \+ retract(shy(1)) )), retract(shy(X)) ), X-[1]).
case(( prolog_listen(shy/1, label(a), [name(n)]), prolog_listen(shy/1, label(b)),
       prolog_listen(shy/1, label(c), [as(last)]), prolog_listen(shy/1, label(d), [name(n)]),
       assertz(shy(1)), prolog_unlisten(shy/1, _), retract(shy(1)), logged(L) ),
     L-[[b, d, c]]).
case(( listening(erase, log, ( recorda(k, v, R), erase(R) )), logged([R]) ), true).
case(( listening(thread_start, log, listening(thread_exit, log, ( thread_create(log(run), T), thread_join(T) ))),
       logged([T, run, T]) ),
     true).
case(( listening(abort, log(a), '$catch_all'(abort, _, true)), logged(L) ), L-[[a]]).
case(prolog_listen(weather, true), error(domain_error(event, weather))).
case(( thread_initialization(nb_setval(home, set)), thread_create(nb_getval(home, set), T), thread_join(T) ), true).

case(( register_iri_scheme(mem, memory, []), open('mem://a', read, S), read(S, T), close(S),
       exists_file('mem://a'), \+ exists_file('mem://b'), size_file('mem://a', N), exists_directory(.) ),
     (T-N)-[held-6]).
case(open('no such file', read, _), error(existence_error(source_sink, _))).

:- begin_tests(watching).

test(cases, forall(case(Goal, Expected))) :- has_outcome(Goal, Expected).

:- end_tests(watching).
