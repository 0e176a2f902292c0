#!/usr/bin/env binwam
% options: --stack-limit=8m -g second one -- -g two
% prints: [one,'-g',two]
% prints: 8388608
% prints: last

:- initialization(writeln(last), main).

main :- current_prolog_flag(argv, Arguments), print(Arguments), nl.
second :- current_prolog_flag(stack_limit, Limit), print(Limit), nl.
