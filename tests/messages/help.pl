% stress: 20000
:- use_module(library(manual)).
own(1).

says(Goal, Words) :-
    with_output_to(string(Text), Goal),
    forall(member(Word, Words), sub_string(Text, _, _, _, Word)).

suggests(Goal, Ending) :-
    catch(Goal, Error, true),
    message_to_codes(_, Error, Codes),
    string_codes(Text, Codes),
    string_concat(_, Ending, Text).

elsewhere:hidden(1).

:- begin_tests(help).

test(built_in) :- says(help(atom_length/2), ["atom_length(+", "built in"]).
test(other_name) :- says(help(engine_yield/1), ["return(", "after use_module/1"]).
test(library) :- says(help(append), ["append/1", "append/3: library(lists)"]).
test(directives) :- says(help(format/2), ["`~w`", "`~a`", "`~Nf`", "`~t`"]).
test(grammar) :- says(help(digits//1), ["digits(?Codes)//"]).
test(own) :- says(help(user:own), ["own/1 is the program's own", "help.pl:3"]).
test(wrong, error(type_error(predicate_indicator, 1))) :- help(1).
test(apropos) :- says(apropos('Union'), ["ord_union/3"]).
test(every_export_is_documented, Missing == []) :-
    findall(Indicator, ( manual_entry(entry(Own, _, _, [_|_])), member(Indicator, Own) ), Documented),
    findall(Export,
            ( '$manual':source(_, _, Exports), member(Export, Exports), \+ memberchk(Export, Documented) ),
            Missing).

test(misspelt) :- suggests(user:lenght(_, _), "Did you mean length/2?").
test(misspelt_library) :- suggests(user:listToSet(_, _), "Did you mean list_to_set/2?").
test(misspelt_own) :- suggests(user:onw(_), "Did you mean own/1?").
test(library_arity) :- suggests(user:nth1(_), "another arity: nth1/3, nth1/4").
test(other_module) :- suggests(user:hidden(_), "another module: elsewhere:hidden/1").
test(nothing_near) :- suggests(user:qqqqq, "Unknown procedure: qqqqq/0").

:- end_tests(help).
