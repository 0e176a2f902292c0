% Destructive assignment, across overlapped last arguments, backtracking and collections.

% A copy, so that every last argument is overlapped.
fresh(Term, Copy) :- duplicate_term(Term, Copy).

pause(true).
pause(garbage_collect).
pause(garbage_collect_atoms).
pause(litter).

litter :- numlist(1, 2000, Numbers), msort(Numbers, _).

% Random assignments to a structure and to a global variable, beside a list that says what they hold.
% Each step is tried, undone by backtracking, and made again.
wander(0, _, _) :- !.
wander(Steps, Term, Model) :-
    Position is 1 + random(3),
    Value = v(Steps, [Steps]),
    \+ \+ ( setarg(Position, Term, undone(Steps)), b_setval(trail, undone), maybe_collect ),
    Term =.. [_|Model],
    setarg(Position, Term, Value),
    b_setval(trail, Value),
    maybe_collect,
    nth1(Position, Model, _, Others),
    nth1(Position, Changed, Value, Others),
    Term =.. [_|Changed],
    b_getval(trail, Value),
    Left is Steps - 1,
    ( random(2) =:= 0 -> true ; leave_choice ),
    wander(Left, Term, Changed).

leave_choice.
leave_choice :- throw(wrong_value).

maybe_collect :- ( random(4) =:= 0 -> garbage_collect ; true ).

:- begin_tests(assignment).

test(inner_term_survives, [forall(( pause(Pause), member(Set, [setarg, nb_setarg, nb_linkarg]) ))]) :-
    fresh(f(a, g(b, h(c))), Outer),
    arg(2, Outer, Inner),
    call(Set, 2, Outer, new(1)),
    call(Pause),
    Outer-Inner == f(a, new(1))-g(b, h(c)).

test(every_holder_sees_the_change, [forall(( pause(Pause), member(Set, [setarg, nb_setarg]) ))]) :-
    fresh([1, 2, 3], List),
    List = [_|Tail],
    call(Set, 2, Tail, []),
    call(Pause),
    call(Set, 1, Tail, two),
    List == [1, two].

test(setarg_is_undone, [forall(pause(Pause))]) :-
    fresh(f(a, g(b)), Term),
    (   setarg(2, Term, x), call(Pause), setarg(1, Term, y(_)), call(Pause), fail
    ;   Term == f(a, g(b))
    ).

test(nb_setarg_stays, [forall(pause(Pause))]) :-
    fresh(state(0, [start]), State),
    (   between(1, 20, N),
        arg(2, State, Seen),
        atom_concat(seen_, N, Atom),
        nb_setarg(2, State, [Atom|Seen]),
        nb_setarg(1, State, N),
        call(Pause),
        fail
    ;   State = state(20, [seen_20, seen_19|Rest]),
        length(Rest, 19)
    ).

test(nb_setarg_outlasts_an_undone_move, [forall(pause(Pause))]) :-
    fresh(f(a, g(b)), Term),
    (   setarg(2, Term, x), nb_setarg(1, Term, kept(1)), call(Pause), fail
    ;   Term == f(kept(1), g(b))
    ).

test(undone_argument_beside_a_kept_one, [forall(pause(Pause))]) :-
    fresh(f(a, g(b)), Term),
    (   setarg(1, Term, x), nb_setarg(2, Term, kept(1)), call(Pause), fail
    ;   Term == f(a, kept(1))
    ).

test(variable_argument_stays_shared, [forall(pause(Pause))]) :-
    fresh(f(X, g(X)), Term),
    arg(1, Term, Variable),
    setarg(2, Term, none),
    call(Pause),
    Variable = bound,
    Term == f(bound, none).

test(globals, [forall(pause(Pause))]) :-
    b_setval(soft, old(X)),
    (   between(1, 40, N),
        atom_concat(global_, N, Name),
        nb_setval(Name, value(N, "text")),
        b_setval(soft, new(N)),
        call(Pause),
        fail
    ;   b_getval(soft, old(Y)), X == Y,
        nb_getval(global_1, value(1, "text")),
        nb_getval(global_40, value(40, "text"))
    ).

test(nb_setval_outlasts_an_exception) :-
    catch(( numlist(1, 9, List), nb_setval(kept, List), throw(out) ), out, litter),
    nb_getval(kept, [1, 2, 3, 4, 5, 6, 7, 8, 9]).

test(engines_have_their_own_globals) :-
    nb_setval(own, main),
    new_engine(X, ( \+ nb_current(own, _), nb_setval(own, engine), nb_getval(own, X) ), Engine),
    get(Engine, the(engine)),
    nb_getval(own, main).

test(an_inner_structure_outlasts_its_place, [forall(( pause(Pause), member(Set, [setarg, nb_setarg]) ))]) :-
    duplicate_term(outer(inner(1, last(2))), Outer),
    arg(1, Outer, Inner),
    call(Pause),
    call(Set, 2, Inner, none),
    call(Pause),
    call(Set, 1, Outer, other),
    Outer-Inner == outer(other)-inner(1, none).

test(a_linked_structure_keeps_what_it_was_given, forall(pause(Pause))) :-
    duplicate_term(holder(none), Holder),
    (   duplicate_term(parts(a, _, b), Parts),
        call(Pause),
        nb_setarg(1, Parts, f(x)), arg(2, Parts, bound), nb_setarg(3, Parts, g(y)), nb_setarg(3, Parts, z),
        nb_linkarg(1, Holder, Parts),
        call(Pause),
        fail
    ;   Holder == holder(parts(f(x), bound, z))
    ).

test(random_assignments) :-
    set_random(seed(3)),
    fresh(t(a, b, c(d)), Term),
    once(wander(150, Term, [a, b, c(d)])).

:- end_tests(assignment).
