/** <module> A sample to cross-reference
*/
:- module(xref_sample, [top/1, op(700, xfx, ===>)]).
:- use_module(xref_used, [each/2 as every, op(_, _, _)]).
:- use_module(absent).
:- dynamic seen/1.
:- initialization(top(_)).

%!  top(-Value:atom) is det.
%   Finds a value. It is the first.
top(X) :- every(step, [X ===> y, a <~ b]), phrase(words, _), other:far(X), assertz(seen(X)).
broken( :- .
:- if(fast).
step(X) :- quick(X).
:- else.
step(X) :- findall(Y, slow(Y), X).
:- endif.
words --> [a], word.
