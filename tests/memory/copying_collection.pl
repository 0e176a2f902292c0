% A long search whose live data lies in several segments gets the copying collector without asking.
% stress: never
% prints: copying
% prints: sliding
% prints: 1200060000

main :-
    search(6, [], Lists),
    ( statistics(copying_collections, Copied), Copied > 0 -> writeln(copying) ; true ),
    ( statistics(sliding_collections, Slid), Slid > 0 -> writeln(sliding) ; true ),
    foldl([List, Sum0, Sum]>>(sum_list(List, Own), Sum is Sum0 + Own), Lists, 0, Total),
    writeln(Total).

% Each level keeps a list, and leaves a choice point.
search(0, Lists, Lists) :- !,
    churn(300, []).
search(Depth, Lists0, Lists) :-
    numlist(1, 20000, List),
    member(_, [first, second]),
    Below is Depth - 1,
    search(Below, [List|Lists0], Lists).

% Makes data that lives long enough to grow old, and then dies.
churn(0, _) :- !.
churn(Rounds, Last) :-
    numlist(1, 20000, Next),
    length(Last, _),
    Left is Rounds - 1,
    churn(Left, Next).
