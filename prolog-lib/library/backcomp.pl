/*  Names that older programs use, and declarations that other systems need and binwam does not.
*/

:- module(backcomp,
          [ abs/2, checklist/2, compile_predicates/1, display/1, flush/0, is_dict/1, license/1,
            noprofile/1, prolog_flag/2, set_prolog_stack/2, string_to_list/2, sublist/3,
            truncate/2
          ]).

:- meta_predicate checklist(1, ?), sublist(1, +, -), compile_predicates(:), noprofile(:).

%! abs(+Expression, -Value)
%  Value is abs(Expression).
abs(Expression, Value) :- Value is abs(Expression).

%! truncate(+Expression, -Value)
%  Value is truncate(Expression).
truncate(Expression, Value) :- Value is truncate(Expression).

%! checklist(:Goal, ?List)
%  As maplist/2.
checklist(Goal, List) :- maplist(Goal, List).

%! sublist(:Goal, +List, -Included)
%  As include/3.
sublist(Goal, List, Included) :- include(Goal, List, Included).

%! display(+Term)
%  Writes Term quoted, without operators.
display(Term) :- write_term(Term, [quoted(true), ignore_ops(true)]).

%! flush
%  As flush_output/0.
flush :- flush_output.

%! prolog_flag(?Flag, ?Value)
%  As current_prolog_flag/2.
prolog_flag(Flag, Value) :- current_prolog_flag(Flag, Value).

%! string_to_list(?String, ?Codes)
%  As string_codes/2.
string_to_list(String, Codes) :- string_codes(String, Codes).

%! is_dict(@Term)
%  Fails: no term is a dict.
is_dict(_) :- fail.

%! set_prolog_stack(+Stack, +Setting)
%  limit(Bytes) sets the flag stack_limit. Other settings tune what binwam sizes by itself.
set_prolog_stack(_, Setting) :-
    must_be(compound, Setting),
    (   Setting = limit(Expression)
    ->  Bytes is Expression,
        set_prolog_flag(stack_limit, Bytes)
    ;   true
    ).

%! compile_predicates(:Indicators)
%  Accepted. Dynamic clauses are compiled when first called, and stay dynamic.
compile_predicates(_:Indicators) :- must_be(list, Indicators).

%! license(+Name)
%  Accepted, and not recorded.
license(_).

%! noprofile(:Indicators)
%  Accepted. The profiler shows these predicates like any other.
noprofile(_).
