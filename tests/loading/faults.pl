% Each fault is reported with its place, and loading goes on.
% prints: [1,2,3]
% stderr: faults.pl:14:6: Syntax error: 
% stderr: faults.pl:16:
% stderr: Singleton variables: [Lonely]
% stderr: The clauses of p/1 are not together
% stderr: Goal (directive) failed: fail
% stderr: Unknown procedure: nothing/0
% stderr: Type error: expected callable, found `3`
% stderr: it would include itself
% stderr: :- endif has no :- if
% exit: 1
p(1).
p(one two).
p(2).
q(Lonely).
p(3).
:- fail.
:- nothing.
3 :- true.
:- include(support/circular).
:- endif.

main :- findall(X, p(X), Xs), print(Xs), nl.
