/*  SWI-Prolog's older solver for integers, as a view of library(clpfd). Its connectives have shorter
    names, and its in/2 takes a list too.
*/

:- module(bounds,
          [ op(760, yfx, #<=>), op(750, xfy, #=>), op(750, yfx, #<=), op(740, yfx, #\/),
            op(730, yfx, #\), op(720, yfx, #/\), op(710, fy, #\),
            op(700, xfx, #>), op(700, xfx, #<), op(700, xfx, #>=), op(700, xfx, #=<),
            op(700, xfx, #=), op(700, xfx, #\=), op(700, xfx, in), op(550, xfx, ..),
            (#=)/2, (#\=)/2, (#<)/2, (#>)/2, (#=<)/2, (#>=)/2, (in)/2,
            (#<=>)/2, (#=>)/2, (#<=)/2, (#/\)/2, (#\/)/2, (#\)/2, (#\)/1, check/1, sum/3
          ]).

:- set_module(autoload(false)).

:- reexport(library(clpfd),
            [all_different/1, indomain/1, label/1, labeling/2, lex_chain/1, serialized/2, tuples_in/2]).

%! in(?Xs, +Range)
%  The variable Xs, or each of that list, lies in Low..High, whose ends are expressions with known values.
Xs in Range :-
    (   nonvar(Range), Range = Low..High -> From is Low, To is High, Domain = From..To
    ;   Domain = Range
    ),
    (   is_list(Xs) -> '$fd_in'(Xs, Domain) ; '$fd_in'([Xs], Domain) ).

%! #=(?X, ?Y)
%! #\=(?X, ?Y)
%! #<(?X, ?Y)
%! #>(?X, ?Y)
%! #=<(?X, ?Y)
%! #>=(?X, ?Y)
%  As in library(clpfd), and `/` divides integers too.
X #= Y :- post(X #= Y).
X #\= Y :- post(X #\= Y).
X #< Y :- post(X #< Y).
X #> Y :- post(X #> Y).
X #=< Y :- post(X #=< Y).
X #>= Y :- post(X #>= Y).

%! #<=>(?P, ?Q)
%! #=>(?P, ?Q)
%! #<=(?P, ?Q)
%! #/\(?P, ?Q)
%! #\/(?P, ?Q)
%! #\(?P, ?Q)
%! #\(?P)
%  The connectives of library(clpfd).
P #<=> Q :- post(P #<=> Q).
P #=> Q :- post(P #=> Q).
P #<= Q :- post(P #<= Q).
P #/\ Q :- post(P #/\ Q).
P #\/ Q :- post(P #\/ Q).
P #\ Q :- post(P #\ Q).
#\ P :- post(#\ P).

%! sum(+Expressions, +Relation, ?Expression)
%  The sum of Expressions stands in Relation to Expression.
sum(Expressions, Relation, Expression) :-
    must_be(list, Expressions),
    foldl(added, Expressions, 0, Sum),
    Comparison =.. [Relation, Sum, Expression],
    post(Comparison).

added(Expression, Sum, Sum + Expression).

%! check(+Xs)
%  Xs can be labelled. They stay as they are.
check(Xs) :- \+ \+ ( term_variables(Xs, Variables), label(Variables) ).

post(Old) :- renamed(Old, New), '$fd_formula'(New).

renamed(Old, New) :-
    (   compound(Old)
    ->  compound_name_arguments(Old, Name, Arguments),
        (   new_name(Name, NewName) -> true ; NewName = Name ),
        maplist(renamed, Arguments, Renamed),
        compound_name_arguments(New, NewName, Renamed)
    ;   New = Old
    ).

new_name(#<=>, #<==>).
new_name(#=>, #==>).
new_name(#<=, #<==).
new_name(/, //).
