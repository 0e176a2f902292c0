% Warnings in loading do not count for --check, and a directive's halt does not set its status.
% input:
% options: --check
% stderr: Alone
:- dynamic seen/1.
:- initialization(main).

main :- writeln(started), seen(Alone), maplist([X]>>print(X), [1]), halt(3).

:- halt(4).
