% A run with a failing test says where it is, closes with the counts, and fails.
% prints: 1 passed, 1 failed, 1 skipped
% stderr: plunit_report.pl:9: test sample:wrong: wrong answer, untrue: 2==3
% exit: 1

:- begin_tests(sample).

test(right, X == 2) :- X is 1 + 1.
test(wrong, X == 3) :- X is 1 + 1.
test(later, blocked(unfinished)) :- fail.

:- end_tests(sample).
