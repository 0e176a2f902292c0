% With no toplevel to go back to, abort/0 ends the run as a failure.
% stderr: Execution aborted
% exit: 1
main :- catch(abort, _, true).
