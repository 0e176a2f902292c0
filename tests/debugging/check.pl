% library(check) finds each kind of mistake, at its line, and nothing else.
% stress: 5000
:- use_module(support/slips).

:- dynamic found/2.

user:message_hook(check(Finding, site(Place, Caller)), _, _) :-
    ( Place = _:Line -> true ; Line = Place ),
    ( Caller = slips:_ -> assertz(found(Line, Finding)) ; true ).

findings(Goal, Findings) :-
    call(Goal),
    findall(Line-Finding, retract(found(Line, Finding)), Findings).

:- begin_tests(check).

test(undefined,
     Found == [ 8-undefined(slips:lenght/2), 11-undefined(slips:in_findall/1),
                12-undefined(slips:in_setof/2), 13-undefined(slips:in_maplist/2),
                14-undefined(slips:in_lambda/1), 15-undefined(slips:in_phrase/2),
                16-undefined(slips:in_own_meta/0), 18-undefined(elsewhere:qualified/0),
                19-undefined(slips:in_grammar/2), 20-undefined(slips:in_guard/1),
                21-undeclared(slips:tally/1) ]) :-
    findings(list_undefined, Found).
test(no_clause, Found == [9-no_clause(slips:colour(green))]) :- findings(list_trivial_fails, Found).
test(formats, Found == [23-format(count(2, 1)), 25-format(directive(y))]) :-
    findings(list_format_errors, Found).
test(void, Found == [none-void(discontiguous)]) :- findings(list_void_declarations, Found).
test(rationals, Found == [26-constant(1r3)]) :- findings(list_rationals, Found).
test(strings, Found == [26-constant("text")]) :- findings(list_strings, Found).
test(private, Found == [27-private(slips_helper:hidden/0)]) :- findings(list_cross_module_calls, Found).
test(all, Count == 15) :- findings(check, Found), length(Found, Count).
test(words, Text == "f.pl:8: main/0 calls lenght/2, which is not defined\n  Did you mean length/2?") :-
    message_to_string(check(undefined(user:lenght/2), site('f.pl':8, user:main/0)), Text).
test(wrong_class, error(type_error(list(atom), user))) :- list_undefined([module_class(user)]).

:- end_tests(check).
