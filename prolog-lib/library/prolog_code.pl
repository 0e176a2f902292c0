/*  Taking goals, heads and predicate indicators apart, and putting them together.
*/

:- module(prolog_code,
          [ body_term_calls/2, comma_list/2, extend_goal/3, head_name_arity/3, is_control_goal/1,
            is_predicate_indicator/1, mkconj/3, mkdisj/3, most_general_goal/2, pi_head/2,
            predicate_label/2, predicate_sort_key/2, semicolon_list/2
          ]).

:- meta_predicate body_term_calls(:, -).

%! comma_list(?Conjunction, ?Goals)
%  Goals lists the parts of Conjunction, however it is nested. Fails for [].
comma_list(Conjunction, Goals) :- operands(',', Conjunction, Goals).

%! semicolon_list(?Disjunction, ?Goals)
%  Goals lists the branches of Disjunction, however it is nested. Fails for [].
semicolon_list(Disjunction, Goals) :- operands(;, Disjunction, Goals).

operands(Operator, Term, List) :-
    (   var(Term), is_list(List) -> List = [X|Xs], joined(Xs, X, Operator, Term)
    ;   parts(Term, Operator, List, [])
    ).

joined([], X, _, X).
joined([Y|Ys], X, Operator, Term) :- Term =.. [Operator, X, Rest], joined(Ys, Y, Operator, Rest).

parts(Term, Operator) -->
    (   { compound(Term), Term =.. [Operator, A, B] } -> parts(A, Operator), parts(B, Operator)
    ;   [Term]
    ).

%! mkconj(?A, ?B, -Conjunction)
%  Conjunction is (A, B), without a part that is `true`.
mkconj(A, B, Goal) :- ( A == true -> Goal = B ; B == true -> Goal = A ; Goal = (A, B) ).

%! mkdisj(?A, ?B, -Disjunction)
%  Disjunction is (A ; B), without a branch that is `fail` or `false`.
mkdisj(A, B, Goal) :- ( never(A) -> Goal = B ; never(B) -> Goal = A ; Goal = (A ; B) ).

never(Goal) :- ( Goal == fail -> true ; Goal == false ).

%! is_control_goal(@Goal)
%  Goal is a conjunction, disjunction, if-then or negation.
is_control_goal(Goal) :- nonvar(Goal), control(Goal).

control((_, _)).
control((_ ; _)).
control('|'(_, _)).
control((_ -> _)).
control((_ *-> _)).
control(\+ _).

%! is_predicate_indicator(@Term)
%  Term is Name/Arity or Name//Arity, perhaps with a module.
is_predicate_indicator(Term) :-
    nonvar(Term),
    (   Term = Module:Inner -> atom(Module), is_predicate_indicator(Inner)
    ;   ( Term = Name/Arity -> true ; Term = Name//Arity ),
        atom(Name),
        is_of_type(nonneg, Arity)
    ).

%! pi_head(?Indicator, ?Head)
%  Head is a goal of the predicate that Indicator names. One of them must be bound.
pi_head(Indicator, Head) :-
    (   qualified(Indicator, Head, Inner, Plain) -> pi_head(Inner, Plain)
    ;   nonvar(Indicator), Indicator = Name//Given
    ->  (   var(Head) -> Arity is Given + 2, functor(Head, Name, Arity)
        ;   functor(Head, Name, Arity), Arity >= 2, Given is Arity - 2
        )
    ;   Indicator = Name/Arity, functor(Head, Name, Arity)
    ).

qualified(X, Y, PlainX, PlainY) :-
    (   nonvar(X) -> X = Module:PlainX ; nonvar(Y) ),
    Y = Module:PlainY,
    X = Module:PlainX.

%! head_name_arity(?Head, ?Name, ?Arity)
%  Like functor/3, where Head and Name may carry a module.
head_name_arity(Head, Name, Arity) :-
    (   qualified(Head, Name, Plain, Bare) -> head_name_arity(Plain, Bare, Arity)
    ;   functor(Head, Name, Arity)
    ).

%! most_general_goal(+Goal, -General)
%  General is Goal with new variables as its arguments.
most_general_goal(Goal, General) :-
    head_name_arity(Goal, Name, Arity),
    head_name_arity(General, Name, Arity).

%! extend_goal(?Closure, +Extra, -Goal)
%  Goal is what call/N makes of Closure and the arguments Extra.
extend_goal(Closure, Extra, Goal) :-
    must_be(list, Extra),
    (   Extra == [] -> Goal = Closure
    ;   var(Closure) -> Goal =.. [call, Closure|Extra]
    ;   Closure = Module:Inner -> Goal = Module:Extended, extend_goal(Inner, Extra, Extended)
    ;   must_be(callable, Closure),
        Closure =.. Parts,
        append(Parts, Extra, All),
        Goal =.. All
    ).

%! body_term_calls(:Body, -Goal)
%  Goal is Body, or a goal within it as the meta-predicate declarations tell, closures completed.
%  It carries its module if that is another.
body_term_calls(Qualified, Goal) :-
    strip_module(Qualified, Module, Body),
    must_be(acyclic, Body),
    called(Body, Module, Inner, Plain),
    ( Inner == Module -> Goal = Plain ; Goal = Inner:Plain ).

called(Term, Outer, Inner, Goal) :-
    strip_module(Outer:Term, Module, Body),
    callable(Body),
    Body \= _:_,
    (   Inner-Goal = Module-Body
    ;   predicate_property(Module:Body, meta_predicate(Head)),
        arg(Position, Head, Mode),
        arg(Position, Body, Argument),
        argument_goal(Mode, Argument, Called),
        called(Called, Module, Inner, Goal)
    ).

argument_goal(Mode, Argument, Goal) :-
    callable(Argument),
    (   Argument = Module:Plain -> Goal = Module:Inner, argument_goal(Mode, Plain, Inner)
    ;   integer(Mode) -> length(Extra, Mode), extend_goal(Argument, Extra, Goal)
    ;   Mode == ^ -> ( Argument = _^Inner -> argument_goal(^, Inner, Goal) ; Goal = Argument )
    ;   Mode == //, catch(dcg_translate_rule((body --> Argument), (_ :- Goal)), error(_, _), fail)
    ).

%! predicate_label(+Indicator, -Label)
%  Label is an atom for an indicator or head, without the module if that is `user` or the system's.
predicate_label(Indicator, Label) :-
    must_be(nonvar, Indicator),
    (   Indicator = Module:Plain
    ->  predicate_label(Plain, Own),
        (   ( Module == user ; module_property(Module, class(system)) ) -> Label = Own
        ;   atomic_list_concat([Module, Own], :, Label)
        )
    ;   Indicator = Name//Arity -> atomic_list_concat([Name, Arity], //, Label)
    ;   ( Indicator = Name/Arity -> true ; functor(Indicator, Name, Arity) ),
        atomic_list_concat([Name, Arity], /, Label)
    ).

%! predicate_sort_key(+Indicator, -Name)
%  Name is that of the predicate, given by an indicator or head.
predicate_sort_key(Indicator, Name) :-
    strip_module(Indicator, _, Plain),
    (   ( Plain = Own/_ ; Plain = Own//_ ) -> strip_module(Own, _, Name) ; functor(Plain, Name, _) ).
