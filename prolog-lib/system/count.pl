/*  The enumeration of between/3. Compiled clauses retry faster than a built-in can.
*/

:- module('$count', ['$count'/3]).

%! '$count'(+Low, +High, -Value)
%  Value is each integer from Low to High, which is not less.
'$count'(Low, High, Value) :-
    (   Low =:= High
    ->  Value = Low
    ;   Value = Low
    ;   Next is Low + 1,
        '$count'(Next, High, Value)
    ).
