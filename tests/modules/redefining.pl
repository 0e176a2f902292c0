% A program may redefine all but the ISO built-ins, even after calling them; libraries keep theirs.
% prints: [a,b]
% prints: [mine,mine,mine]
% prints: [a,b,c]
% stderr: No permission to modify static procedure `atom_length/2`
% stderr: No permission to modify static procedure `(',')/2`
% exit: 1

joined(List) :- append([a], [b], List).
:- joined(List), string(""), print(List), nl.

append(_, _, mine).
string(mine).
get(_, mine).
atom_length(_, mine).
(a, b).

main :-
    joined(A), string(B), get(_, C), print([A, B, C]), nl,
    append([[a], [b, c]], Flat), print(Flat), nl.
