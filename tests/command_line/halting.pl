% prints: cancelled
% prints: newest
% prints: first
% prints: second
% exit: 7

:- at_halt(writeln(first)).
:- at_halt(writeln(second)).

main :-
    at_halt(cancel_halt(not_yet)),
    ( halt(3) ; writeln(cancelled) ),
    at_halt(writeln(newest)),
    catch(halt(7), _, true).
