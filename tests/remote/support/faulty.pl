% A program with a syntax error.

broken( :- .
