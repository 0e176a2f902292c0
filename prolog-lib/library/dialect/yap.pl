/*  Predicates of YAP, for files that have `:- expects_dialect(yap).`
*/

:- module(yap,
          [ assert_static/1, depth_bound_call/2, exists/1, gc/0, source/0, system/1, yap_flag/2,
            yap_style_check/1
          ]).
:- set_module(autoload(false)).

:- meta_predicate assert_static(:), depth_bound_call(0, +).

%! assert_static(:Clause)
%  As assertz/1.
assert_static(Clause) :- assertz(Clause).

%! depth_bound_call(:Goal, +Limit)
%  Goal has a solution within this depth.
depth_bound_call(Goal, Limit) :-
    call_with_depth_limit(Goal, Limit, Result),
    Result \== depth_limit_exceeded.

%! exists(+File)
%  As exists_file/1.
exists(File) :- exists_file(File).

%! gc
%  As garbage_collect/0.
gc :- garbage_collect.

%! source
%  Accepted. clause/2 always sees static predicates.
source.

%! system(+Command)
%  As shell/1.
system(Command) :- shell(Command).

%! yap_flag(+Flag, ?Value)
%  Reads a flag, or sets it if Value is bound. `on` and `off` are the booleans.
yap_flag(Flag, Value) :-
    (   var(Value) -> current_prolog_flag(Flag, Value)
    ;   Value == on -> create_prolog_flag(Flag, true, [])
    ;   Value == off -> create_prolog_flag(Flag, false, [])
    ;   create_prolog_flag(Flag, Value, [])
    ).

%! yap_style_check(+Check)
%  Switches on the warning `single_var`, `discontiguous` or `multiple`, or `all` of them.
yap_style_check(Check) :-
    must_be(oneof([single_var, discontiguous, multiple, all]), Check),
    forall(( member(Name-Own, [single_var-singleton, (discontiguous)-(discontiguous)]),
             memberchk(Check, [Name, all])
           ),
           style_check(+Own)).
