% --check and listing/1 work under the strict standard too.
% input:
% options: --check --iso
% prints: main(Goals) :-
% prints:     forall(member(Goal, Goals),
% prints:            ( absent(Goal),
% prints:              nl
% prints:            )).
% prints:
% stderr: check_strictly.pl:12: main/1 calls absent/1, which is not defined
% exit: 1
main(Goals) :- forall(member(Goal, Goals), (absent(Goal), nl)).
:- listing(main).
