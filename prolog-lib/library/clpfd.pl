/*  Constraints over the integers, with the interface of SWI-Prolog's library of this name.

    The solver is the crate binwam-clpfd. This file has arithmetic, domains, formulas and reflection;
    the folder beside it has the rest.
*/

:- module(clpfd,
          [ op(760, yfx, #<==>), op(750, xfy, #==>), op(750, yfx, #<==), op(740, yfx, #\/),
            op(730, yfx, #\), op(720, yfx, #/\), op(710, fy, #\),
            op(700, xfx, #>), op(700, xfx, #<), op(700, xfx, #>=), op(700, xfx, #=<),
            op(700, xfx, #=), op(700, xfx, #\=),
            op(700, xfx, in), op(700, xfx, ins), op(700, xfx, in_set), op(450, xfx, ..),
            (#=)/2, (#\=)/2, (#<)/2, (#>)/2, (#=<)/2, (#>=)/2, (in)/2, (ins)/2,
            (#\)/1, (#\)/2, (#/\)/2, (#\/)/2, (#==>)/2, (#<==)/2, (#<==>)/2, zcompare/3,
            fd_var/1, fd_inf/2, fd_sup/2, fd_size/2, fd_dom/2, fd_degree/2
          ]).

:- set_module(autoload(false)).

:- reexport(library(clpfd/search), [indomain/1, label/1, labeling/2]).
:- reexport(library(clpfd/globals)).
:- reexport(library(clpfd/sets)).
:- use_module(library(clpfd/expansion), []).

%! #=(?X, ?Y)
%  The integer expressions X and Y have the same value. Expressions are made of integers, variables, +, -,
%  *, //, div, rdiv, mod, rem, ^, min, max, abs and the functions on bits.
X #= Y :- '$fd_compare'(#=, X, Y).

%! #\=(?X, ?Y)
%  The expressions X and Y have different values.
X #\= Y :- '$fd_compare'(#\=, X, Y).

%! #<(?X, ?Y)
%  The expression X is less than Y.
X #< Y :- '$fd_compare'(#<, X, Y).

%! #>(?X, ?Y)
%  The expression X is greater than Y.
X #> Y :- '$fd_compare'(#>, X, Y).

%! #=<(?X, ?Y)
%  The expression X is at most Y.
X #=< Y :- '$fd_compare'(#=<, X, Y).

%! #>=(?X, ?Y)
%  The expression X is at least Y.
X #>= Y :- '$fd_compare'(#>=, X, Y).

%! in(?X, +Domain)
%  X belongs to Domain: an integer, Low..High with inf and sup for no bound, or Domain1 \/ Domain2.
X in Domain :- '$fd_in'([X], Domain).

%! ins(+Xs, +Domain)
%  Each of Xs belongs to Domain.
Xs ins Domain :- '$fd_in'(Xs, Domain).

%! #\(?P)
%  The formula P is false. A formula is a comparison, in/2, tuples_in/2, 0, 1, a variable that stands for
%  one of those two, or formulas joined by connectives.
#\ P :- '$fd_formula'(#\ P).

%! #\(?P, ?Q)
%  Exactly one of the formulas P and Q is true.
P #\ Q :- '$fd_formula'(P #\ Q).

%! #/\(?P, ?Q)
%  The formulas P and Q are both true.
P #/\ Q :- '$fd_formula'(P #/\ Q).

%! #\/(?P, ?Q)
%  At least one of the formulas P and Q is true.
P #\/ Q :- '$fd_formula'(P #\/ Q).

%! #==>(?P, ?Q)
%  If the formula P is true, so is Q.
P #==> Q :- '$fd_formula'(P #==> Q).

%! #<==(?P, ?Q)
%  If the formula Q is true, so is P.
P #<== Q :- '$fd_formula'(P #<== Q).

%! #<==>(?P, ?Q)
%  The formulas P and Q are both true or both false.
P #<==> Q :- '$fd_formula'(P #<==> Q).

%! zcompare(?Order, ?A, ?B)
%  As compare/3 for the integers A and B, which need not be known yet.
zcompare(Order, A, B) :-
    (   integer(A), integer(B) -> compare(Known, A, B), Order = Known
    ;   '$fd_in'([A, B], inf..sup),
        freeze(Order, zcompare_(Order, A, B)),
        (   var(Order) -> '$fd_global'(order, [A, B], zcompare(Order, A, B)) ; true )
    ).

zcompare_(<, A, B) :- '$fd_compare'(#<, A, B).
zcompare_(=, A, B) :- '$fd_compare'(#=, A, B).
zcompare_(>, A, B) :- '$fd_compare'(#>, A, B).

%! fd_var(@X)
%  X is a variable that this library constrains.
fd_var(X) :- get_attr(X, clpfd, _).

%! fd_inf(?X, -Least)
%  Least is the least value in the domain of X, or inf.
fd_inf(X, Least) :- '$fd_property'(inf, X, Least).

%! fd_sup(?X, -Greatest)
%  Greatest is the greatest value in the domain of X, or sup.
fd_sup(X, Greatest) :- '$fd_property'(sup, X, Greatest).

%! fd_size(?X, -Size)
%  Size is the number of values in the domain of X, or sup.
fd_size(X, Size) :- '$fd_property'(size, X, Size).

%! fd_dom(?X, -Domain)
%  Domain is the domain of X, as in/2 takes it.
fd_dom(X, Domain) :- '$fd_property'(dom, X, Domain).

%! fd_degree(?X, -Degree)
%  Degree is the number of constraints that still watch X.
fd_degree(X, Degree) :- '$fd_property'(degree, X, Degree).

attr_unify_hook(Attribute, Value) :- '$fd_unified'(Attribute, Value).

attribute_goals(X) --> { '$fd_goals'(X, Goals) }, qualified(Goals).

qualified([]) --> [].
qualified([Goal|Goals]) --> [clpfd:Goal], qualified(Goals).
