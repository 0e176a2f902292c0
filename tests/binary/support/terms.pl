% One term of every kind. The samples were written from these, so they must never change.

sample(Term) :- member(Term, [a, [], '', 'é😀', "text", "", 0, -1, 0.5, -0.0, 1.0e300, 1.10d, f(), _]).
sample(Term) :- member(E, [2**60, -(2**60), 2**61, 2**64, -(7**100), 1r3, -(2**70) rdiv 3, inf]), Term is E.
sample(f(X, Y, X, [Y, "s"|_])).
sample(List) :- numlist(1, 300, List).
sample(Term) :- Term = f(Term, [1|Tail]), Tail = [2|Tail].
sample(g(X, X)) :- put_attr(X, colour, red(X)).
