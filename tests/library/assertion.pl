% Outside a test, an assertion that fails or raises is reported and becomes an error.
% prints: assertion_error(fail,user:(1>2))
% prints: assertion_error(oops,user:throw(oops))
% stderr: Assertion failed

main :-
    forall(member(Goal, [1 < 2, 1 > 2, throw(oops)]),
           catch(assertion(Goal), error(Formal, _), ( print(Formal), nl ))).
