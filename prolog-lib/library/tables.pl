% XSB's names for reading and abolishing tables.

:- module(tables,
          [ abolish_table_call/1, abolish_table_call/2, abolish_table_pred/1, abolish_table_subgoals/2,
            get_returns_for_call/2, set_pil_off/0, set_pil_on/0, 't not'/1, tfindall/3, op(900, fy, tnot)
          ]).

:- meta_predicate
    abolish_table_call(:), abolish_table_call(:, +), abolish_table_pred(:), abolish_table_subgoals(:, +),
    get_returns_for_call(:, ?), 't not'(0), tfindall(?, 0, -).

%! abolish_table_call(:Goal)
%! abolish_table_call(:Goal, +Options)
%! abolish_table_subgoals(:Goal, +Options)
%  As abolish_table_subgoals/1. The options concern conditional answers, which no table has.
abolish_table_call(Goal) :- abolish_table_subgoals(Goal).
abolish_table_call(Goal, _) :- abolish_table_subgoals(Goal).
abolish_table_subgoals(Goal, _) :- abolish_table_subgoals(Goal).

%! abolish_table_pred(:Predicate)
%  Abolishes all tables of the predicate, given by its indicator or a goal.
abolish_table_pred(Module:Predicate) :-
    ( is_predicate_indicator(Predicate) -> pi_head(Predicate, Head) ; most_general_goal(Predicate, Head) ),
    abolish_table_subgoals(Module:Head).

%! get_returns_for_call(:Goal, ?Answer)
%  There is a table for a variant of Goal, and Answer is in it.
get_returns_for_call(Module:Goal, Answer) :-
    \+ \+ current_table(Module:Goal, _),
    copy_term(Goal, Copy),
    call(Module:Copy),
    Answer = Copy.

%! 't not'(:Goal)
%  As tnot/1.
't not'(Goal) :- tnot(Goal).

%! tfindall(?Template, :Goal, -List)
%  As findall/3.
tfindall(Template, Goal, List) :- findall(Template, Goal, List).

%! set_pil_on
%! set_pil_off
%  Accepted. They switch a tracer of XSB's machine.
set_pil_on.
set_pil_off.
