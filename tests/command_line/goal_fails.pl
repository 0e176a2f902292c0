% stderr: main: goal failed
% exit: 1

main :- fail.
