/*  Names that older programs use, and declarations that other systems need and binwam does not.
*/

:- module(backcomp,
          [ abs/2, call_cleanup/3, checklist/2, compile_predicates/1, concat/3, display/1,
            displayq/1, expects_dialect/1, flush/0, is_dict/1, license/1, merge/3, merge_set/3,
            noprofile/1, predicate_options/3, prolog_flag/2, proper_list/1, require/1,
            set_prolog_stack/2, sformat/2, sformat/3, string_to_list/2, sublist/3, substring/4,
            truncate/2, unknown/2, write_ln/1
          ]).

:- meta_predicate
    call_cleanup(0, ?, 0), checklist(1, ?), compile_predicates(:), noprofile(:),
    predicate_options(:, +, +), require(:), sformat(-, +, :), sublist(1, +, -), unknown(:, +).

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

%! displayq(+Term)
%  As display/1.
displayq(Term) :- display(Term).

%! write_ln(+Term)
%  As writeln/1.
write_ln(Term) :- writeln(Term).

%! sformat(-String, +Template)
%  As sformat/3 with no arguments.
sformat(String, Template) :- format(string(String), Template, []).

%! sformat(-String, +Template, :Arguments)
%  String is what format/2 would write.
sformat(String, Template, Arguments) :- format(string(String), Template, Arguments).

%! concat(?Left, ?Right, ?Whole)
%  As atom_concat/3.
concat(Left, Right, Whole) :- atom_concat(Left, Right, Whole).

%! substring(+Text, +Start, +Length, -Part)
%  Part is the string of Length characters from Start on, counting from 1.
substring(Text, Start, Length, Part) :-
    Before is Start - 1,
    sub_string(Text, Before, Length, _, Part).

%! proper_list(@Term)
%  As is_list/1.
proper_list(Term) :- is_list(Term).

%! merge(+List1, +List2, -Merged)
%  Merged has all elements of two lists that are in the standard order, in that order.
merge(List1, List2, Merged) :- append(List1, List2, Both), msort(Both, Merged).

%! merge_set(+Set1, +Set2, -Union)
%  As ord_union/3.
merge_set(Set1, Set2, Union) :- ord_union(Set1, Set2, Union).

%! call_cleanup(:Goal, ?Catcher, :Cleanup)
%  As setup_call_catcher_cleanup/4 with nothing to set up.
call_cleanup(Goal, Catcher, Cleanup) :- setup_call_catcher_cleanup(true, Goal, Catcher, Cleanup).

%! unknown(:Old, +New)
%  Reads and sets the module's flag unknown, whose value `error` is called `trace` here.
unknown(Module:Old, New) :-
    current_prolog_flag(Module:unknown, Was),
    ( Was == error -> Old = trace ; Old = Was ),
    ( New == trace -> Value = error ; Value = New ),
    set_prolog_flag(Module:unknown, Value).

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

%! expects_dialect(+Dialect)
%  Accepts `swi`. No other dialect is emulated.
expects_dialect(Dialect) :- must_be(oneof([swi]), Dialect).

%! require(:Indicators)
%  Checks the indicators. A library is loaded when it is first called.
require(Indicators) :- '$indicated'(Indicators, _).

%! predicate_options(:Indicator, +Position, +Options)
%  Checks the indicator. The declaration is for tools that read programs.
predicate_options(Indicator, _, _) :- '$indicated'(Indicator, _).

%! license(+Name)
%  Accepted, and not recorded.
license(_).

%! noprofile(:Indicators)
%  Accepted. The profiler shows these predicates like any other.
noprofile(_).
