/*  The text of a toplevel's answer: equations for the query's variables, then residual goals.

    An equation is '$alias'(Name, Other) or '$binding'(Name, Value).
*/

:- module('$answers', [answer_text/3]).
:- set_module(autoload(false)).

%! answer_text(+Bindings, +Options, -Text)
%  Text shows Bindings, a list of Name = Value, with the values written under Options.
answer_text(Bindings, Options, Text) :-
    with_output_to(string(Text), \+ \+ write_answer(Bindings, Options)).

write_answer(Bindings0, Options) :-
    collected_goals(Collected0),
    copy_term(Bindings0-Collected0, Bindings-Collected, Constraints),
    append(Constraints, Collected, Residue),
    (   current_prolog_flag(toplevel_print_anon, true)
    ->  Shown = Bindings
    ;   exclude(is_anonymous, Bindings, Shown)
    ),
    equations(Shown, Equations),
    append(Equations, Residue, Goals0),
    without_cycles(Goals0, Goals, Cycles),
    reverse(Shown, Reversed),
    append([Cycles, Reversed, Bindings], Named),
    include(is_unbound, Named, Known),
    \+ \+ (   name_variables(Goals, Known, Bindings, Names),
              write_goals(Goals, [variable_names(Names)|Options])
          ).

%  Loads nothing for a program that has asked for none.
collected_goals(Goals) :-
    (   ( current_predicate('$resources':collector/1) ; current_predicate(prolog:residual_goals/2) )
    ->  '$collected_goals'(Goals, [])
    ;   Goals = []
    ).

is_anonymous(Name = _) :- sub_atom(Name, 0, _, _, '_').

is_unbound(_ = Value) :- var(Value).

%  Variables with one value are chained: X = Y, Y = Value.
equations([], []).
equations([Name = Value|Bindings], Equations) :-
    (   member(Next = Same, Bindings),
        Same == Value
    ->  Equations = ['$alias'(Name, Next)|Rest]
    ;   var(Value)
    ->  Equations = Rest
    ;   Equations = ['$binding'(Name, Value)|Rest]
    ),
    equations(Bindings, Rest).

%  Cuts each cycle with a variable: one of the query if it has that value, or else a new _S1, _S2...
without_cycles(Goals, Goals, []) :-
    acyclic_term(Goals),
    !.
without_cycles(Goals0, Goals, Names) :-
    factorized(Goals0, Skeletons, Substitution),
    foldl(own_cycle, Goals0, Skeletons, Own, Substitution-Names, Others-NewNames),
    exclude(is_put_back, Others, Cycles),
    foldl(new_cycle, Cycles, New, NewNames, 1, _),
    append(Own, New, Goals).

%  Merging equal subterms gives the shortest answer, but takes quadratic time. In a large answer only
%  those that are one in memory are merged.
factorized(Term, Skeleton, Substitution) :-
    (   term_size(Term, Cells),
        Cells < 500
    ->  term_factorized(Term, Skeleton, Substitution)
    ;   '$factorize_term'(Term, Skeleton, Substitution)
    ).

own_cycle(Goal, Skeleton, Result, Substitution0-Names0, Substitution-Names) :-
    (   subsumes_term('$binding'(_, _), Skeleton),
        Skeleton = '$binding'(Name, Variable),
        cyclic_term(Goal),
        select(Same = Value, Substitution0, Substitution),
        Same == Variable
    ->  Result = '$binding'(Name, Value),
        Names0 = [Name = Variable|Names]
    ;   Result = Skeleton,
        Substitution-Names = Substitution0-Names0
    ).

is_put_back(Variable = Value) :-
    unify_with_occurs_check(Variable, Value).

new_cycle(Variable = Value, '$binding'(Name, Value), Name = Variable, Number, Next) :-
    atom_concat('_S', Number, Name),
    Next is Number + 1.

%  A variable without a name is `_` if it occurs once, and else _A, _B... Marking the variables by
%  attributes keeps this linear.
name_variables(Goals, Known, Bindings, Names) :-
    term_variables(Goals, Variables),
    term_singletons(Goals, Singletons),
    maplist(give_name, Known),
    maplist(give_blank, Singletons),
    foldl(take_name(Bindings), Variables, Names, 0, _).

give_name(Name = Variable) :-
    ( get_attr(Variable, '$answers', _) -> true ; put_attr(Variable, '$answers', Name) ).

give_blank(Variable) :-
    give_name('_' = Variable).

take_name(Bindings, Variable, Name = Variable, Count0, Count) :-
    (   get_attr(Variable, '$answers', Name)
    ->  del_attr(Variable, '$answers'),
        Count = Count0
    ;   between(Count0, inf, Number),
        format(atom(Name), '_~W', ['$VAR'(Number), [numbervars(true)]]),
        \+ memberchk(Name = _, Bindings)
    ->  Count is Number + 1
    ).

write_goals([], _) :-
    write(true).
write_goals([Goal|Goals], Options) :-
    write_goal(Goal, Options),
    (   Goals = [Next|_]
    ->  ( is_chained(Goal, Next) -> write(', ') ; format(',~n', []) ),
        write_goals(Goals, Options)
    ;   true
    ).

is_chained('$alias'(_, Name), '$alias'(Name, _)).
is_chained('$alias'(_, Name), '$binding'(Name, _)).

write_goal('$alias'(Name, Other), _) :-
    !,
    format('~w = ~w', [Name, Other]).
write_goal('$binding'(Name, Value), Options) :-
    !,
    (   atom(Value),
        current_op(_, _, user:Value)
    ->  format('~w = (~W)', [Name, Value, Options])
    ;   format('~w = ~W', [Name, Value, [priority(699)|Options]])
    ).
write_goal(Goal, Options) :-
    strip_module(user:Goal, Module, Plain),
    (   ( Module == user ; predicate_property(user:Plain, implementation_module(Module)) )
    ->  without_user(Plain, Shown)
    ;   Shown = Goal
    ),
    write_term(Shown, [priority(999)|Options]).

%  A goal's own goals need no module if that is `user`.
without_user(Goal, Shown) :-
    (   '$meta_head'(user, Goal, Modes)
    ->  Goal =.. [Name|Arguments],
        Modes =.. [_|Each],
        maplist(plain_argument, Each, Arguments, Plain),
        Shown =.. [Name|Plain]
    ;   Shown = Goal
    ).

plain_argument(Mode, Argument, Plain) :-
    ( integer(Mode), subsumes_term(user:_, Argument) -> Argument = _:Plain ; Plain = Argument ).
