/*  Loads the XSB programs of swi-prolog-test where they are, on binwam or on SWI-Prolog.

    Each file NAME.P becomes the module xsb_NAME. An import from a file beside it loads that file;
    any other is left to the autoloader. Compiler hints are dropped.
*/

:- module(xsb, [xsb_test/3, xsb_load/2]).

:- dynamic loading/1, loaded/1.
:- meta_predicate tfindall(?, 0, -), abolish_table_pred(:).

% One program sets this limit, and never reaches it.
:- if(current_prolog_flag(dialect, binwam)).
:- create_prolog_flag(max_table_subgoal_size, infinite, [type(term)]).
:- endif.

%! xsb_test(+Folder, +Name, +Goal)
%  The first solution or the failure of Goal in the program Name prints the lines of Name_old, in
%  any order and with any spacing. Folder is beside that of the suite that has been loaded.
xsb_test(Folder, Name, Goal) :-
    once(( source_file(Suite), file_directory_name(Suite, Directory),
           file_base_name(Directory, Folder) )),
    atomic_list_concat([Directory, /, Name], Stem),
    xsb_load(Stem, Module),
    abolish_all_tables,
    with_output_to(string(Printed), ignore(Module:Goal)),
    atom_concat(Stem, '_old', Results),
    read_file_to_string(Results, Expected, []),
    lines(Printed, Got),
    lines(Expected, Wanted),
    (   Got == Wanted
    ->  true
    ;   subtract(Wanted, Got, Missing),
        subtract(Got, Wanted, Extra),
        throw(wrong_lines(missing(Missing), extra(Extra)))
    ).

lines(Text, Lines) :-
    split_string(Text, "\n", "", Spaced),
    findall(Line, ( member(Given, Spaced),
                    split_string(Given, " ", "", Words),
                    atomic_list_concat(Words, Line),
                    Line \== ''
                  ),
            Unsorted),
    msort(Unsorted, Lines).

%! xsb_load(+Stem, -Module)
%  Loads Stem.P, and before it the header Stem.H if there is one.
xsb_load(Stem, Module) :-
    file_base_name(Stem, Name),
    atom_concat(xsb_, Name, Module),
    (   loaded(Stem)
    ->  true
    ;   assertz(loaded(Stem)),
        op(1150, fx, Module:[import, export, mode, index]),
        op(1100, xfx, Module:from),
        forall(lent(Indicator), ( export(xsb:Indicator), Module:import(xsb:Indicator) )),
        setup_call_cleanup(asserta(loading(Stem), Reference),
                           forall(source(Stem, File), load_files(Module:File, [])),
                           erase(Reference))
    ).

source(Stem, File) :-
    member(Extension, ['.H', '.P']),
    atom_concat(Stem, Extension, File),
    exists_file(File).

beside(Name, Stem) :-
    once(loading(Current)),
    file_directory_name(Current, Directory),
    atomic_list_concat([Directory, /, Name], Stem).

directive(export(_), []).
directive(compiler_options(_), []).
directive(mode(_), []).
directive(index(_), []).
directive(import(from(Indicators, Name)), (:- xsb:import_from(Name, Indicators))).
directive([Name], Included) :- directive(include(Name), Included).
directive(include(Name), (:- include(File))) :-
    beside(Name, Stem),
    source(Stem, File).

import_from(Name, Indicators) :-
    prolog_load_context(module, Module),
    (   beside(Name, Stem),
        source(Stem, _)
    ->  xsb_load(Stem, Home),
        forall(conjunct(Indicators, One), ( Home:export(One), Module:import(Home:One) ))
    ;   true
    ),
    style_check(-singleton),
    style_check(-discontiguous).

conjunct((First, Rest), One) :- !, ( conjunct(First, One) ; conjunct(Rest, One) ).
conjunct(One, One).

% XSB's own predicates that the programs call.
lent(tfindall/3).
lent(ord_setproduct/3).
lent(abolish_table_pred/1).

abolish_table_pred(Module:Given) :-
    ( Given = Name/Arity -> true ; functor(Given, Name, Arity) ),
    functor(Head, Name, Arity),
    abolish_table_subgoals(Module:Head).

tfindall(Template, Goal, List) :- findall(Template, Goal, List).

% The pairs share their variables with the sets, which findall/3 would copy.
ord_setproduct([], _, []).
ord_setproduct([Left|Lefts], Rights, Pairs) :-
    foldl(pair(Left), Rights, Pairs, Rest),
    ord_setproduct(Lefts, Rights, Rest).

pair(Left, Right, [Left-Right|Pairs], Pairs).

:- multifile user:term_expansion/2.
user:term_expansion((:- Directive), Expanded) :-
    loading(_),
    directive(Directive, Expanded),
    !.
