/*  Taking the templates of format/2 apart.
*/

:- module(prolog_format, [format_spec/2, format_spec//1, format_types/2]).

:- use_module(library(dcg/basics), [digit//1, digits//1, string_without//2]).

%! format_spec(+Template, -Parts)
%! format_spec(-Parts)//
%  Each part is text(String) or escape(Argument, Modifier, Letter). Argument is number(N),
%  character(Code), `star` or `nothing`, and Modifier is `colon` or `no_colon`. Fails on a template
%  that ends within a directive.
format_spec(Template, Parts) :-
    text_to_string(Template, String),
    string_codes(String, Codes),
    phrase(format_spec(Parts), Codes).

format_spec(Parts) -->
    (   "~"
    ->  argument(Argument),
        ( ":" -> { Modifier = colon } ; { Modifier = no_colon } ),
        [Code],
        { char_code(Letter, Code), Parts = [escape(Argument, Modifier, Letter)|More] },
        format_spec(More)
    ;   string_without(`~`, [First|Rest])
    ->  { string_codes(Text, [First|Rest]), Parts = [text(Text)|More] },
        format_spec(More)
    ;   { Parts = [] }
    ).

argument(Argument) -->
    (   "*" -> { Argument = star }
    ;   "`" -> [Code], { Argument = character(Code) }
    ;   digit(First) -> digits(Rest), { number_codes(N, [First|Rest]), Argument = number(N) }
    ;   { Argument = nothing }
    ).

%! format_types(+Template, -Types)
%  Types has the type of each argument that Template takes. Fails on an unknown directive.
format_types(Template, Types) :-
    format_spec(Template, Parts),
    foldl(part_types, Parts, Types, []).

part_types(text(_)) --> [].
part_types(escape(Argument, _, Letter)) -->
    ( { Argument == star } -> [number] ; [] ),
    { takes(Letters, Types), sub_atom(Letters, _, 1, _, Letter) -> true },
    Types.

takes('~nNt|+', []).
takes(a, [atom]).
takes(cdDIrR, [integer]).
takes(efg, [float]).
takes(ikpqw, [any]).
takes(s, [text]).
takes(@, [callable]).
takes('W', [any, list]).
