/*  Writing large terms over several lines.
*/

:- module(pprint, [print_term/2]).

%! print_term(@Term, +Options)
%  Writes Term, with each argument or element on a line of its own wherever one line is too short.
%  The options are output(Stream), left_margin(Column), right_margin(Column) and write_options(List).
print_term(Term, Options) :-
    current_output(Current),
    option(output(Out), Options, Current),
    option(left_margin(Left), Options, 0),
    option(right_margin(Right), Options, 72),
    option(write_options(How), Options, [portray(true), numbervars(true), quoted(true)]),
    (   cyclic_term(Term) -> write_term(Out, Term, [cycles(true)|How])
    ;   copy_term_nat(Term, Copy),
        (   memberchk(numbervars(true), How) -> numbervars(Copy, 0, _, [singletons(true)]) ; true ),
        laid_out(Copy, Left, 1200, page(Out, Right, How))
    ).

laid_out(Term, Column, Priority, Page) :-
    Page = page(Out, Right, How),
    Room is max(0, Right - Column),
    (   \+ write_length(Term, _, [max_length(Room), priority(Priority)|How]),
        broken(Term, Column, Priority, Page)
    ->  true
    ;   write_term(Out, Term, [priority(Priority)|How])
    ).

% Fails, having written nothing, for a term that cannot be broken.
broken(Term, Column, Priority, Page) :-
    compound(Term),
    compound_name_arguments(Term, Name, Arguments),
    Page = page(Out, _, How),
    (   Term = [_|_]
    ->  is_list(Term),
        write(Out, '[ '),
        Inner is Column + 2,
        below_each_other(Term, Inner, Page),
        format(Out, "~n~*c]", [Column, 0'\s])
    ;   is_dict(Term, Tag)
    ->  dict_pairs(Term, _, [Entry|Entries]),
        dict_pairs(Empty, Tag, []),
        format(string(Written), "~W", [Empty, How]),
        string_concat(Start, "{}", Written),
        format(Out, "~w{ ", [Start]),
        string_length(Start, Width),
        Brace is Column + Width,
        entries([Entry|Entries], Brace, Page),
        format(Out, "~n~*c}", [Brace, 0'\s])
    ;   Arguments = [First, Second], operand_priorities(Name, Own, Before, After)
    ->  (   Own > Priority -> Open = "(", Close = ")", Inner is Column + 1
        ;   Open = "", Close = "", Inner = Column
        ),
        write(Out, Open),
        laid_out(First, Inner, Before, Page),
        (   Name == ',' -> write(Out, Name), Next = Inner
        ;   format(Out, " ~W", [Name, How]), Next is Inner + 2
        ),
        format(Out, "~n~*c", [Next, 0'\s]),
        laid_out(Second, Next, After, Page),
        write(Out, Close)
    ;   Arguments = [_|_],
        Name \== '$VAR',
        Name \== '.\xFDD0\',
        format(string(Start), "~W(", [Name, How]),
        write(Out, Start),
        string_length(Start, Width),
        Inner is Column + Width,
        below_each_other(Arguments, Inner, Page),
        write(Out, ')')
    ).

entries([Key-Value|Entries], Brace, Page) :-
    Page = page(Out, _, How),
    format(string(Name), "~W", [Key, How]),
    format(string(Text), "~W", [Value, [priority(999)|How]]),
    gap(Name, Before),
    gap(Text, After),
    format(string(Start), "~w~w:~w", [Name, Before, After]),
    write(Out, Start),
    string_length(Start, Width),
    Indent is Brace + 2,
    Inner is Indent + Width,
    laid_out(Value, Inner, 999, Page),
    (   Entries == [] -> true
    ;   format(Out, ",~n~*c", [Indent, 0'\s]),
        entries(Entries, Brace, Page)
    ).

% What keeps a text apart from a colon.
gap(Text, Gap) :-
    (   string_code(1, Text, Code), code_type(Code, prolog_symbol) -> Gap = " " ; Gap = "" ).

operand_priorities(Name, Own, Before, After) :-
    current_op(Own, Kind, user:Name),
    memberchk(Kind-Left-Right, [xfx-1-1, xfy-1-0, yfx-0-1]),
    Before is Own - Left,
    After is Own - Right.

below_each_other([Term|Terms], Column, Page) :-
    laid_out(Term, Column, 999, Page),
    (   Terms == [] -> true
    ;   arg(1, Page, Out),
        format(Out, ",~n~*c", [Column, 0'\s]),
        below_each_other(Terms, Column, Page)
    ).
