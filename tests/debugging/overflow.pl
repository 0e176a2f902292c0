% A stack overflow names the predicates that recursed, or the one that made too much.
% options: --stack-limit=2m
% stress: never
% input: ping.
% stderr: calls were pending, in a recursion through
% stderr: ping/0 at
% stderr: pong/0 at
% input: grow([]).
% stderr:   in grow/1
% stderr: No deep recursion was pending
% prints:

ping :- pong, done.
pong :- ping, done.
done.

grow(List) :- grow([x|List]).
