% --check reports what a run would stumble over, and starts nothing.
% input:
% options: --check
% prints: a directive
% stderr: check_finds_mistakes.pl:10: An initialization goal calls mian/0, which is not defined
% stderr: check_finds_mistakes.pl:14: main/0 calls absent/1, which is not defined
% exit: 1
:- writeln('a directive').
:- initialization(main, main).
:- initialization(mian).

main :-
    writeln(started),
    absent(1).
