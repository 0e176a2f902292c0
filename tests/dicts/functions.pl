% Functional notation on dicts, wherever a goal may stand.

:- use_module(support/point).
:- dynamic noted/1.

:- Settings = _{name:directive}, assertz(noted(Settings.name)).
:- initialization(assertz(noted(_{name:initialization}.name))).
:- if(_{on:true}.on == true).
:- assertz(noted(condition)).
:- endif.

in_head(Dict, Dict.a).
put_in_head(Dict, Dict.put(b, B)) :- B is Dict.a + 1.
sign(Dict, Sign), Dict.n < 0 => Sign = Dict.below.
sign(Dict, Sign) => Sign = Dict.above.
greeting(Dict) --> [Dict.first], Dict.rule, \+ Dict.other, { Dict.count > 0 }, word(Dict.last).
word(Word) --> [Word].

goal_expansion(twice(X, Y), Y is 2 * X).

:- begin_tests(functions).

test(directives, all(Name == [directive, condition, initialization])) :- noted(Name).
test(head, A-Dict == 1-t{a:1, b:2}) :- in_head(t{a:1}, A), put_in_head(t{a:1}, Dict).
test(guard, Sign == up) :- sign(_{n:1, below:down, above:up}, Sign).
test(grammar) :-
    phrase(greeting(_{first:a, rule:word(b), other:word(z), count:1, last:c}), [a, b, c]).
test(after_goal_expansion, Y == 4) :- Dict = _{a:2}, twice(Dict.a, Y).
test(chained, X == 3) :- X = _{a:_{b:[c=3]}}.a.b.c.
test(operators_as_keys, X == 1-2) :- Dict = _{table:1, mod:2}, X = Dict.table-Dict.mod.
test(unbound_key, all(Key-X == [a-1, b-2])) :- X = _{a:1, b:2}.Key.
test(missing_key, error(existence_error(key, b, t{a:1}))) :- _ = t{a:1}.b.
test(no_dict, error(type_error(dict, 1))) :- _ = t{a:1}.a.b.

test(only_in_its_branch, X == none) :- Dict = _{}, ( is_dict(Dict, t), fail -> X = Dict.a ; X = none ).
test(within_negation) :- Dict = _{}, \+ _ = Dict.get(a).
test(within_findall, Xs == [1, 2]) :- findall(X, ( member(D, [_{a:1}, _{a:2}]), X = D.a ), Xs).
test(within_setof, Xs == [1, 2]) :- setof(X, D^( member(D, [t{a:2}, t{a:1}]), X = D.a ), Xs).
test(within_library_goal, Count == 1) :-
    aggregate_all(count, ( member(D, [_{a:1}, _{a:2}]), D.a > 1 ), Count).
test(within_catch, X == b) :- catch(_ = t{}.b, error(existence_error(key, X, _), _), true).
test(as_goal, X == 1) :- Dict = _{goal:(X = 1)}, Dict.goal.
test(as_module, X == [a]) :- Dict = _{in:lists}, Dict.in:append([], [a], X).
test(within_closure, Xs == [3]) :- Dict = _{a:1}, maplist(plus(Dict.a), [2], Xs).
test(within_lambda, Xs == [1, 2]) :- maplist([D, X]>>(X = D.a), [_{a:1}, _{a:2}], Xs).
test(within_lambda_given_more, Xs == [2]) :- maplist([D]>>succ(D.a), [_{a:1}], Xs).
test(within_lambda_as_data, X == 1) :- Lambda = [D, Y]>>(Y = D.a), call(Lambda, _{a:1}, X).

test(get, [A, B, C] == [1, none, none]) :-
    Dict = _{a:_{b:1}},
    A = Dict.get(a/b), B = Dict.get(z, none), C = Dict.get(a/z, none).
test(default_is_no_second_answer, fail) :- '.'(_{a:1}, get(a, 2), 2).
test(get_enumerates, all(K-L-X == [a-b-1, c-d-2])) :- X = _{a:_{b:1}, c:_{d:2}}.get(K/L, none).
test(put, New =@= t{a:u{b:2, z:0}, c:_{d:3}, e:4}) :-
    New = t{a:u{z:0}, c:1}.put(a/b, 2).put(c/d, 3).put([e=4]).

test(defined, Norm =:= 10) :- Norm = point{x:3, y:4}.scaled(2).norm().
test(defined_twice, all(X == [3, 4])) :- X = point{x:3, y:4}.coordinate().
test(defined_needs_tag, error(instantiation_error)) :- _ = _{x:3}.norm().

test(expand_term, Clause =@= (f(D, V) :- '.'(D, a, V))) :-
    term_string(Term, "f(D, D.a)"),
    expand_term(Term, Clause).
test(full_stop_without_layout, forall(member(Text, ["a(1).a(2)", "a :- b.c"]))) :-
    term_string(Term, Text),
    catch(expand_term(Term, _), error(_, context(_, Message)), true),
    sub_atom(Message, 0, _, _, 'a full stop needs').

:- end_tests(functions).
