% Each limit of docs/limits.md that needs no small memory: a goal that fits, and one that is refused.
% stress: never

shared(0, Leaf, _, Leaf) :- !.
shared(Levels, Leaf, Name, Term) :-
    Less is Levels - 1,
    shared(Less, Leaf, Name, Half),
    Term =.. [Name, Half, Half].

meta_head(Position, Head) :-
    functor(Head, wide, Position),
    arg(Position, Head, 0),
    term_variables(Head, Others),
    maplist(=(?), Others).

:- begin_tests(sizes).

test(structure_fits, Last == x) :- functor(Term, f, 16777215), arg(16777215, Term, x), arg(16777215, Term, Last).
test(structure_refused, error(representation_error(max_arity))) :- functor(_, f, 16777216).

test(predicate_fits, Found == x) :-
    functor(Fact, widest, 1024), arg(1024, Fact, x), assertz(Fact),
    functor(Goal, widest, 1024), call(Goal), arg(1024, Goal, Found).
test(clause_refused, error(representation_error(max_procedure_arity))) :- functor(Fact, f, 1025), assertz(Fact).
test(call_refused, error(representation_error(max_procedure_arity))) :- functor(Goal, f, 1024), call(Goal, x).

test(meta_argument_fits, Declared == Head) :-
    meta_head(64, Head), meta_predicate(Head),
    functor(Fact, wide, 64), assertz(Fact), predicate_property(Fact, meta_predicate(Declared)).
test(meta_argument_refused, error(representation_error(max_meta_argument))) :- meta_head(65, Head), meta_predicate(Head).

test(count_fits, Text == "ab") :- open_string("ab", In), read_string(In, 9223372036854775807, Text).
test(count_refused, error(representation_error(int64_t))) :- open_string("ab", In), read_string(In, 9223372036854775808, _).

test(expression_fits, Value =:= 2 ** 100) :- shared(100, 1, +, Sum), Value is Sum.
test(shared_random_parts_differ, true(( Value > 31000, Value < 34500 ))) :- shared(16, random(2), +, Sum), Value is Sum.
test(expression_refused, error(resource_error(expression_size))) :- shared(100, random(2), +, Sum), _ is Sum.

test(shared_declaration, true(predicate_property(declared(_), dynamic))) :- shared(100, declared/1, ',', Parts), dynamic(Parts).

test(shared_body_is_checked_once, error(existence_error(procedure, _))) :- shared(100, missing, ',', Body), call(Body).
test(shared_body_with_a_variable, Ball == first) :-
    shared(100, Goal, ',', Body), catch(( Goal = throw(first), Body ), Ball, true).
test(shared_body_is_interrupted, throws(time_limit_exceeded)) :- shared(100, true, ',', Body), call_with_time_limit(0.05, Body).
test(body_made_cyclic_is_interrupted, throws(time_limit_exceeded)) :-
    duplicate_term((true, true), Body), call_with_time_limit(0.05, ( setarg(1, Body, Body), Body )).

test(length_stops_at_its_maximum, fail) :- shared(100, a, f, Term), write_length(Term, _, [max_length(1000)]).

:- end_tests(sizes).
