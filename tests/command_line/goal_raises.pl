% stderr: main: Unhandled exception: oops
% exit: 2

main :- throw(oops).
