digits([D|Ds]) --> [D], { code_type(D, digit) }, !, digits(Ds).
digits([]) --> [].
peek(X), [X] --> [X].
not_a --> \+ [a], [_].
choice(X) --> ( [a] -> { X = a } | "b" -> { X = b } ; { X = none } ).
twice(Body) --> Body, Body.
item(X, [X|Rest], Rest).
called(X) --> call(item, X).
stops --> [], !.
stops --> [a].

:- begin_tests(rules).

test(cut, Ds-Rest == `12`-`x`) :- phrase(digits(Ds), `12x`, Rest).
test(pushback, X-Rest == a-[a, b]) :- phrase(peek(X), [a, b], Rest).
test(negation) :- phrase(not_a, [b]), \+ phrase(not_a, [a]).
test(if_then_else, [A, B, C] == [a, b, none]) :-
    phrase(choice(A), [a]), phrase(choice(B), `b`), phrase(choice(C), []).
test(variable_body) :- phrase(twice(([a], [b])), [a, b, a, b]).
test(call, X == a) :- phrase(called(X), [a]).
test(steadfast, fail) :- phrase(stops, [a], []).
test(states, S == 2) :- call_dcg([S0, S1]>>succ(S0, S1), 1, S).
test(not_a_list, error(type_error(list, a))) :- phrase([], a).
test(unbound_module, error(instantiation_error)) :- phrase(_:_, []).
test(not_a_module, error(type_error(module, 1))) :- phrase(1:_, []).
test(not_callable, error(type_error(callable, 1))) :- phrase(([], 1), []).
test(control_head, error(permission_error(define, dcg_nonterminal, _))) :- dcg_translate_rule(({a} --> b), _).
test(cyclic, error(representation_error(acyclic_term))) :- Body = ([a], Body), phrase(Body, _).
test(deep) :- numlist(1, 20000, Ns), foldl([N, B, (B, [N])]>>true, Ns, [], Body), phrase(Body, Ns).

:- end_tests(rules).
% stress: 5000
