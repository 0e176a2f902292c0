:- module(expansion, []).

term_expansion(pair(A, B), [item(A), item(B)]).
term_expansion(name_of(_), named(Name)) :- prolog_load_context(variable_names, [Name = _]).
term_expansion(first_step, second_step).
user:term_expansion(second_step, last_step).

goal_expansion(double(X, Y), Y is 2 * X).
goal_expansion(loops, (loops, true)).
goal_expansion(maybe(Goal), (Goal -> true)).

pair(1, 2).
name_of(_Marked).
first_step.
inside(Ys) :- findall(Y, ( member(X, [1, 2]), double(X, Y) ), Ys).
closure(Ys) :- maplist(double, [1, 2], Ys).
either(X) :- ( maybe(X = 1) ; X = 2 ).
in_grammar(Y) --> [X], { double(X, Y) }.

:- begin_tests(expansion).

test(list, all(X == [1, 2])) :- item(X).
test(variable_names, Name == '_Marked') :- named(Name).
test(module_then_user) :- last_step.
test(meta_argument, Ys == [2, 4]) :- inside(Ys).
test(closure, Ys == [2, 4]) :- closure(Ys).
test(no_else_is_captured, all(X == [1, 2])) :- either(X).
test(grammar, Y == 6) :- phrase(in_grammar(Y), [3]).
test(ends, Goal == expansion:(loops, true)) :- expand_goal(expansion:loops, Goal).
test(rule, Clause =@= (a(S0, S) :- b(S0, S))) :- expand_term((a --> b), Clause).
test(thread_goal, Goal == expansion:thread_create(Y is 2 * 1, T)) :-
    expand_goal(expansion:thread_create(double(1, Y), T), Goal).
test(built_ins_declare_their_goals, Missing == []) :-
    '$built_in_declarations'(Pairs),
    findall(Name/Arity,
            (   member(Text-(Name/Arity), Pairs),
                once(sub_string(Text, _, _, _, ":Goal")),
                \+ sub_atom(Name, 0, _, _, $),
                functor(Head, Name, Arity),
                \+ predicate_property(Head, meta_predicate(_))
            ),
            Missing).

:- end_tests(expansion).
