% input:
% options: --check
% stderr: Syntax error
% exit: 1
main :- true true.
