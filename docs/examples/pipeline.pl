% A pipeline of three engines over an endless sequence. Each stage runs only when it is asked.
% prints: 4 9 25 49 121 169 289 361

main :-
    new_engine(N, between(2, inf, N), Numbers),
    new_engine(P, (element_of(Numbers, P), is_prime(P)), Primes),
    new_engine(S, (element_of(Primes, P), S is P * P), Squares),
    take(8, Squares, List),
    atomic_list_concat(List, ' ', Line),
    writeln(Line).

is_prime(N) :-
    Root is truncate(sqrt(N)),
    \+ ( between(2, Root, Divisor), N mod Divisor =:= 0 ).

% take(+Count, +Engine, -Answers): the first Count answers of Engine, which is then stopped.
take(0, Engine, []) :- !,
    stop(Engine).
take(Count, Engine, [Answer|Answers]) :-
    get(Engine, the(Answer)),
    Left is Count - 1,
    take(Left, Engine, Answers).
