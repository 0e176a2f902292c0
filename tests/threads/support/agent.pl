% The program of a thread with a fresh space.

greeting(hello).

double_each(Requests, Double) :-
    element_of(Requests, Number),
    Double is 2 * Number.
