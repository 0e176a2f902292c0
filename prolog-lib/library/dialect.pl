/*  Programs that were written for other Prolog systems.
*/

:- module(prolog_dialect, [expects_dialect/1, source_exports/2]).

:- multifile prolog:message//1.

%! expects_dialect(+Dialect)
%  The rest of the file is written for Dialect, so library(dialect/Dialect) is imported. There are
%  `sicstus`, `sicstus4`, `yap`, `hprolog` and `commons`. `swi` and `iso` need nothing, and any
%  other brings a warning.
expects_dialect(Dialect) :-
    must_be(atom, Dialect),
    set_prolog_flag(emulated_dialect, Dialect),
    (   memberchk(Dialect, [swi, iso, binwam])
    ->  true
    ;   exists_source(library(dialect/Dialect))
    ->  prolog_load_context(module, Module),
        use_module(Module:library(dialect/Dialect))
    ;   print_message(warning, dialect_not_emulated(Dialect))
    ).

prolog:message(dialect_not_emulated(Dialect)) -->
    ['The dialect ~q is not emulated: the file is loaded as any other'-[Dialect]].

%! source_exports(+Source, ?Indicator)
%  Source names a module file that exports Indicator. Fails if there is no such file.
source_exports(Source, Indicator) :-
    xref_public_list(Source, '.', [exports(Exports), silent(true)]),
    (   ground(Indicator) -> memberchk(Indicator, Exports) ; member(Indicator, Exports) ).
