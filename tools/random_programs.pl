% Generates programs from seeds, runs them, and prints every answer, error and output. Two runs that
% should agree (tiers, stress, compiled and interpreted clauses, another Prolog) can be compared.
%
%   binwam -q -g "run(1, 50, [static, engines])" -t halt tools/random_programs.pl
%   binwam -q -g "show(7, [engines])" -t halt tools/random_programs.pl
%
% Options: `static`, `dynamic` or `interpreted` says how the clauses are run; `engines` adds goals on
% engines, hubs and the collectors; `hooks` adds freeze/2 and dif/2; `database` adds updates of two
% dynamic predicates; `portable` leaves out what SWI-Prolog is known to do otherwise. With `arithmetic`
% or `text`, each clause is instead one call of a built-in of that kind, from random_calls.pl.
% `assignments` adds setarg/3, nb_setarg/3 and attributes on terms that share variables.
% `no_last_call` ends each static clause with `true`.

:- dynamic((seed/1, item/2, rule_for/1)).
:- style_check(-singleton).

:- include(random_calls).

run(First, Last, Options) :-
    forall(between(First, Last, Seed), run_seed(Seed, Options)).

show(Seed, Options) :-
    program(Seed, Options, Clauses, Queries),
    forall(member(Clause, Clauses), portray_clause(Clause)),
    forall(member(Query, Queries), portray_clause((?- Query))).

run_seed(Seed, Options) :-
    program(Seed, Options, Clauses, Queries),
    install(Options, Clauses),
    retractall(item(_, _)),
    retractall(rule_for(_)),
    forall(member(Key-Value, [a-1, b-2, 1-a, a-f(_), _-0]), assertz(item(Key, Value))),
    forall(nth1(N, Queries, Query), (format("~w.~w:", [Seed, N]), report(Query), nl)).

install(Options, Clauses) :-
    memberchk(static, Options),
    !,
    tmp_file(program, File),
    setup_call_cleanup(
        open(File, write, Out),
        ( format(Out, ":- style_check(-singleton), style_check(-no_effect), style_check(-var_branches).~n", []),
          forall(( member(Given, Clauses), ended(Options, Given, Clause) ), format(Out, "~k .~n", [Clause])) ),
        close(Out)),
    consult(File),
    delete_file(File).
install(Options, Clauses) :-
    % A clause with a term too large for the compiler is interpreted.
    ( memberchk(interpreted, Options) -> functor(Ballast, ballast, 5000) ; Ballast = none ),
    forall(member((Head :- Body), Clauses), assertz((Head :- true, Body ; fail, _ = Ballast))).

% SWI-Prolog 9.0.4 gives q/3 two different variables for C in the last call of
% p(A) :- ( compound(B) -> arg(_, B, C) ; true ), s(A), q(C, _, C).
ended(Options, (Head :- Body), (Head :- Body, true)) :- memberchk(no_last_call, Options), !.
ended(_, Clause, Clause).

report(Query) :-
    nb_setval(answers, 0),
    b_setval(global, none),
    catch(( Query, show_term(Query),
            nb_getval(answers, N0), N is N0 + 1, nb_setval(answers, N), N >= 12
          ; true ),
          Ball, show_ball(Ball)),
    !.

show_ball(error(Formal, _)) :- !, functor(Formal, Kind, _), show_term(raised(Kind)).
show_ball(Ball) :- show_term(raised(Ball)).

show_term(Term) :-
    (   cyclic_term(Term)
    ->  write(' cyclic')
    ;   \+ \+ ( copy_term_nat(Term, Copy), numbervars(Copy, 0, _), write(' '), print(Copy) )
    ).

% A linear congruential generator, so that every Prolog system makes the same programs.

below(Limit, N) :-
    retract(seed(Seed0)),
    !,
    Seed is (Seed0 * 1103515245 + 12345) mod 2147483648,
    assertz(seed(Seed)),
    N is (Seed >> 8) mod Limit.

pick(List, Element) :- length(List, Length), below(Length, N), nth0(N, List, Element).

several(Least, Spread, Maker, List) :-
    below(Spread, Extra),
    Length is Least + Extra,
    length(List, Length),
    maplist(Maker, List).

% A predicate only calls those after it, so every program ends.

program(Seed, Options, Clauses, Queries) :-
    retractall(seed(_)),
    Start is Seed * 7919 + 13,
    assertz(seed(Start)),
    (   member(Topic, [arithmetic, text]), memberchk(Topic, Options)
    ->  single_calls(Topic, Seed, Clauses, Queries)
    ;   layered_program(Seed, Options, Clauses, Queries)
    ).

layered_program(Seed, Options, Clauses, Queries) :-
    findall(Name/Arity, (between(1, 5, N), atomic_list_concat([p, Seed, N], '_', Name), below(4, A), Arity is A + 1), Predicates),
    findall(Clause,
            ( append(_, [Predicate|Later], Predicates),
              several(1, 5, clause_for(Predicate, Later, Options), Own),
              member(Clause, Own) ),
            Clauses),
    findall(Query, (member(Predicate, Predicates), between(1, 4, _), length(Vars, 3), goal_for(Predicate, Vars, 2, Query)), Queries).

clause_for(Predicate, Later, Options, (Head :- Body)) :-
    several(2, 5, var, Vars),
    goal_for(Predicate, Vars, 2, Head),
    body(context(Vars, Later, Options), 2, Body).

goal_for(Name/Arity, Vars, Depth, Goal) :-
    length(Args, Arity),
    maplist(argument(Vars, Depth), Args),
    Goal =.. [Name|Args].

argument(Vars, Depth, Term) :- below(2, 0) -> pick(Vars, Term) ; term(Vars, Depth, Term).

term(Vars, Depth, Term) :-
    ( Depth =:= 0 -> below(5, Kind) ; below(9, Kind) ),
    Inner is Depth - 1,
    term(Kind, Vars, Inner, Term).

term(0, Vars, _, Var) :- pick(Vars, Var).
term(1, Vars, _, Var) :- pick([_|Vars], Var).
term(2, _, _, N) :- below(3, N).
term(3, _, _, Atom) :- pick([a, b, c, d, e], Atom).
term(4, _, _, N) :- number_term(N).
term(5, Vars, Depth, [H|T]) :- term(Vars, Depth, H), term(Vars, Depth, T).
term(6, Vars, Depth, f(X)) :- term(Vars, Depth, X).
term(7, Vars, Depth, Term) :- several(2, 2, term(Vars, Depth), Args), Term =.. [g|Args].
term(8, Vars, Depth, [H|T]) :- term(Vars, Depth, H), pick(Vars, T).

% Numbers at the edges of the small integers and the immediate floats.
number_term(N) :-
    pick([0, 1, 2, 3, 7, -1, -5, 10, 64, 2.5, -0.5, 0.0, 1.0e76, 1.0e77, 2.0e77, 1.0e-77, 3.0e-77, 268435456, 4294967296,
          2305843009213693951, 2305843009213693952, -2305843009213693952, -2305843009213693953, 9007199254740993,
          1518500250, 100000000000000000000], N).

expression(Vars, Depth, Expression) :-
    ( Depth =:= 0 -> below(3, Kind) ; below(8, Kind) ),
    Inner is Depth - 1,
    (   Kind =:= 0 -> pick(Vars, Expression)
    ;   Kind =:= 1 -> below(4, Expression)
    ;   Kind =:= 2 -> number_term(Expression)
    ;   Kind =:= 3 -> pick([-, abs], Name), expression(Vars, Inner, X), Expression =.. [Name, X]
    ;   Kind =:= 4 -> pick([<<, >>], Name), expression(Vars, Inner, X), pick([0, 1, 3, 40, 61], Y), Expression =.. [Name, X, Y]
    ;   pick([+, +, -, -, *, *, //, mod, rem, /, min, max, /\, \/, xor], Name),
        expression(Vars, Inner, X), expression(Vars, Inner, Y), Expression =.. [Name, X, Y]
    ).

body(Context, Depth, Body) :- several(0, 4, goal(Context, Depth), Goals), conjunction(Goals, Body).

conjunction([], true).
conjunction([Goal], Goal) :- !.
conjunction([Goal|Goals], (Goal, Rest)) :- conjunction(Goals, Rest).

goal(Context, Depth, Goal) :-
    Context = context(Vars, Later, Options),
    findall(Kind, (kind(Depth, Later, Options, Kind), \+ left_out(Kind, Options)), Kinds),
    pick(Kinds, Kind),
    Inner is Depth - 1,
    pick(Vars, X),
    pick(Vars, Y),
    goal(Kind, X-Y, Vars, body(Context, Inner), Later, Goal).

kind(_, _, _, Kind) :-
    member(Kind, [unify, unify, differ, type, identity, order, cut, cut, evaluate, guarded, guarded, compare, member, functor, arg, say, fresh, global, assign]).
kind(_, [_|_], _, call) :- between(1, 6, _).
kind(Depth, _, _, Kind) :- Depth > 0, member(Kind, [if, if, if, or, or, soft, not, findall, catch, once, cleanup]).
kind(_, _, Options, Kind) :- memberchk(hooks, Options), member(Kind, [freeze, freeze, dif]).
kind(_, _, Options, Kind) :- memberchk(assignments, Options), member(Kind, [share, share, share, replace, replace, replace, attribute]).
kind(Depth, _, Options, Kind) :- memberchk(engines, Options), ( member(Kind, [hub, collect]) ; Depth > 0, member(Kind, [engine, first]) ).
kind(_, _, Options, Kind) :- memberchk(database, Options), member(Kind, [add, add, add, look, look, look, remove, remove, rule]).
kind(Depth, _, Options, Kind) :- Depth > 0, memberchk(portable, Options), member(Kind, [catch_apart, catch_apart]).

% When a cleanup handler runs depends on indexing, and SWI-Prolog matches a ball before it undoes bindings.
left_out(Kind, Options) :- memberchk(portable, Options), memberchk(Kind, [cleanup, catch]).

goal(unify, X-_, Vars, _, _, X = T) :- term(Vars, 2, T).
goal(differ, X-_, Vars, _, _, X \= T) :- term(Vars, 1, T).
goal(type, X-_, _, _, _, Goal) :- pick([var, nonvar, nonvar, atom, number, integer, float, atomic, compound], Name), Goal =.. [Name, X].
goal(identity, X-_, Vars, _, _, Goal) :- term(Vars, 1, T), pick([X == T, X \== T, X \== T], Goal).
goal(order, X-Y, _, _, _, (ground(X-Y), acyclic_term(X-Y) -> Goal ; true)) :- pick([X @< Y, X @>= Y, compare(_, X, Y), compare(<, X, Y)], Goal).
goal(cut, _, _, _, _, !).
goal(evaluate, X-_, _, _, _, X is E) :- expression([3], 3, E).
goal(guarded, X-Y, _, _, _, (number(X) -> Y is E ; true)) :- expression([X], 2, E).
goal(compare, X-Y, _, _, _, Goal) :-
    pick([<, =<, >, >=, =:=, =\=], Name), expression([X], 1, E), pick([E, Y, 1], Right),
    Test =.. [Name, X, Right],
    pick([(number(X), number(Y), Test), (number(X), number(Y) -> Test ; true), (atomic(X), atomic(Y), Test)], Goal).
goal(member, X-_, Vars, _, _, member(X, List)) :- several(1, 3, term(Vars, 1), List).
goal(functor, X-Y, _, _, _, Goal) :- pick([(nonvar(X), X \= [_|_], functor(X, N, A), Y = N/A), functor(X, g, 2), (functor(T, f, 1), X = T)], Goal).
goal(arg, X-Y, _, _, _, (compound(X) -> Goal ; true)) :- pick([arg(1, X, Y), arg(2, X, Y), arg(_, X, Y)], Goal).
goal(say, X-_, _, _, _, show_term(X)).
% In SWI-Prolog [] is no atom, and atom_concat/3 refuses it.
goal(fresh, X-_, _, _, _, (X \== [], atom_concat(fresh, N, X))) :- below(1000, N).
goal(global, X-_, _, _, _, Goal) :- pick([b_setval(global, v(X)), catch(b_getval(global, X), _, true)], Goal).
goal(assign, X-Y, _, _, _, (T = box(1, f(2)), arg(2, T, Old), setarg(N, T, f(X)), Y = T-Old)) :- pick([1, 2], N).
goal(share, X-Y, Vars, _, _, (T = f(V, g(W)), U = g(V, W, T), length(_, 1), Binding, Change, member(X-Y, [T-U, _]))) :-
    term(Vars, 1, Value), pick([V = Value, W = Value, V = W, (V = W, W = Value)], Binding),
    pick([setarg(1, T, 1), setarg(2, T, Value), nb_setarg(1, T, n), (arg(2, T, G), setarg(1, G, 2)), true], Change).
goal(replace, X-Y, _, _, _, (compound(X), functor(X, _, Last) -> Goal ; true)) :-
    pick([1, Last], N), pick([setarg(N, X, s), setarg(N, X, f(Y)), nb_setarg(N, X, n), nb_setarg(N, X, g(n, m))], Goal).
goal(attribute, X-Y, _, _, _, Goal) :-
    pick([(var(X) -> put_attr(X, user, a(Y)) ; true), (get_attr(X, user, A) -> setarg(1, A, s) ; true), del_attr(X, user)], Goal).
goal(call, _, Vars, _, Later, Goal) :- pick(Later, Predicate), goal_for(Predicate, Vars, 1, Goal).
goal(if, _, _, Body, _, (A -> B ; C)) :- maplist(Body, [A, B, C]).
goal(soft, _, _, Body, _, (A *-> B ; C)) :- maplist(Body, [A, B, C]).
goal(or, _, _, Body, _, ((true, A) ; B)) :- maplist(Body, [A, B]).
goal(not, _, _, Body, _, \+ A) :- call(Body, A).
goal(once, _, _, Body, _, once(A)) :- call(Body, A).
goal(findall, X-Y, _, Body, _, (findall(X, A, L), Y = L)) :- call(Body, A).
goal(catch, X-Y, _, Body, _, catch((A, Throw), ball(Y), B)) :- maplist(Body, [A, B]), pick([true, throw(ball(X)), throw(ball(1))], Throw).
goal(catch_apart, X-Y, _, Body, _, catch((A, Throw), Catcher, (Y = Z, B))) :-
    maplist(Body, [A, B]), pick([true, throw(ball(X)), throw(ball(1)), throw(other)], Throw), pick([ball(Z), ball(Z), other, error(_, _)], Catcher).
goal(cleanup, _, _, Body, _, setup_call_cleanup(true, (A ; fail), write(' clean'))) :- call(Body, A).
goal(freeze, X-Y, Vars, _, _, freeze(X, Goal)) :- term(Vars, 0, T), pick([Y = T, member(Y, [1, T]), X \== 1], Goal).
goal(dif, X-_, Vars, _, _, dif(X, T)) :- term(Vars, 0, T).
goal(hub, X-Y, _, _, _, (hub(H), tell_interactor(H, X), ask_interactor(H, Y))).
goal(collect, _, _, _, _, garbage_collect).
goal(engine, X-Y, _, Body, _, (new_engine(X, (return(a), A), E), findall(Z, element_of(E, Z), L), member(Y, L))) :- call(Body, A).
goal(first, X-Y, _, Body, _, (new_engine(X, A, E), get(E, Y), stop(E))) :- call(Body, A).
goal(add, X-Y, _, _, _, (acyclic_term(X-Y), few_items -> Goal ; true)) :- pick([assertz(item(X, Y)), asserta(item(X, Y))], Goal).
goal(look, X-Y, _, _, _, Goal) :- pick([item(X, Y), item(X, _), item(_, Y), clause(item(X, Y), true), rule_for(X), findall(K, item(K, X), Y)], Goal).
goal(remove, X-Y, _, _, _, Goal) :- pick([retract(item(X, Y)), retract(item(X, _)), retractall(item(X, X)), retract((rule_for(_) :- _))], Goal).
goal(rule, _, _, _, _, (few_items -> assertz((rule_for(X) :- Body)) ; true)) :- pick([item(X, _), (item(_, X), !), retract(item(X, _))], Body).

attr_unify_hook(Attribute, _) :- show_term(Attribute).

few_items :- findall(x, (item(_, _) ; clause(rule_for(_), _)), Items), length(Items, Count), Count < 12.
