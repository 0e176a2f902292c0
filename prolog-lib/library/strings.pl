/*  Texts as sequences of lines, and templates.

        greeting(To, Text) :-
            Text = {|string(To)||
                    | Dear {To},
                    | hello.
                    |}.

    A template is a list of strings, var(Name), var(Name, Default) and goal(Text).
*/

:- module(strings,
          [ dedent_lines/3, indent_lines/3, indent_lines/4, interpolate_string/4, string/4,
            string_lines/2
          ]).

:- use_module(library(quasi_quotations)).

:- meta_predicate indent_lines(1, +, +, -), interpolate_string(:, -, +, +).

quasi_quotations:syntax(strings, string).

%! string_lines(?String, ?Lines)
%  String consists of Lines, each ended by a newline. The last newline may be missing from a given String.
string_lines(String, Lines) :-
    (   var(String)
    ->  must_be(list, Lines),
        append(Lines, [""], Parts),
        joined(Parts, String)
    ;   split_string(String, "\n", "", Parts),
        (   is_list(Lines), Lines = Parts -> true
        ;   append(Ended, [""], Parts) -> Lines = Ended
        ;   Lines = Parts
        )
    ).

joined(Lines, String) :-
    atomic_list_concat(Lines, '\n', Atom),
    atom_string(Atom, String).

%! indent_lines(+Prefix, +Text, -Indented)
%  Indented is Text with Prefix before each line that is not blank.
indent_lines(Prefix, Text, Indented) :-
    split_string(Text, "\n", "", Lines0),
    maplist(prefixed(Prefix), Lines0, Lines),
    joined(Lines, Indented).

prefixed(Prefix, Line0, Line) :-
    (   is_blank(Line0) -> Line = Line0 ; string_concat(Prefix, Line0, Line) ).

is_blank(Line) :- split_string(Line, "", " \t\r", [""]).

%! indent_lines(:Filter, +Prefix, +Text, -Indented)
%  Indented is Text with Prefix before each line that passes Filter.
indent_lines(Filter, Prefix, Text, Indented) :-
    split_string(Text, "\n", "", Parts),
    (   append(Lines0, [""], Parts) -> End = [""] ; Lines0 = Parts, End = [] ),
    maplist(prefixed_if(Filter, Prefix), Lines0, Lines),
    append(Lines, End, All),
    joined(All, Indented).

prefixed_if(Filter, Prefix, Line0, Line) :-
    (   call(Filter, Line0) -> string_concat(Prefix, Line0, Line) ; Line = Line0 ).

%! dedent_lines(+Text, -Dedented, +Options)
%  Dedented is Text without the indentation that all its lines have, those with nothing else aside.
%  The option chars(Text) names the characters that indent, a space and a tab by default. With
%  tab(Width), a tab among them counts as the spaces up to the next multiple of Width.
dedent_lines(Text, Dedented, Options) :-
    option(chars(Given), Options, " \t"),
    option(tab(Tab), Options, 0),
    must_be(nonneg, Tab),
    text_to_string(Given, Marks),
    string_chars(Marks, Indenting),
    split_string(Text, "\n", "", Lines0),
    maplist(margin(Indenting, Tab), Lines0, Margins),
    exclude(is_empty, Margins, Filled),
    (   Filled = [First-_|_]
    ->  foldl(shared_indent, Filled, First, Indent),
        maplist(dedented(Indent), Margins, Lines)
    ;   maplist(emptied, Margins, Lines)
    ),
    joined(Lines, Dedented).

%  A line as the characters of its indentation, and the rest.
margin(Indenting, Tab, Line, Indent-Rest) :-
    string_chars(Line, Chars),
    indentation(Chars, Indenting, Tab, 0, Indent, Rest).

indentation(Chars, Indenting, Tab, Column, Indent, Rest) :-
    (   Chars = [Char|More],
        memberchk(Char, Indenting)
    ->  Next is Column + 1,
        (   Char == '\t', Tab > 0
        ->  Indent = [' '|Later],
            (   Next mod Tab =:= 0 -> Left = More ; Left = Chars )
        ;   Indent = [Char|Later],
            Left = More
        ),
        indentation(Left, Indenting, Tab, Next, Later, Rest)
    ;   Indent = [],
        Rest = Chars
    ).

is_empty(_-Rest) :- Rest == [] ; Rest == ['\r'].

emptied(_-Rest, Line) :- string_chars(Line, Rest).

shared_indent(Own-_, Indent0, Indent) :-
    (   Own = [Char|Chars], Indent0 = [Char|More0]
    ->  Indent = [Char|More],
        shared_indent(Chars-_, More0, More)
    ;   Indent = []
    ).

dedented(Indent, Own-Rest, Line) :-
    (   append(Indent, Kept, Own) -> append(Kept, Rest, Chars) ; Chars = Rest ),
    string_chars(Line, Chars).

%! interpolate_string(:Template, -String, +Map, +Options)
%  String is Template with each {Name} or {Name,Default} replaced by what write/1 makes of the Value
%  of Name = Value in Map. With the option goals(true), {@Goal} stands for what Goal writes.
interpolate_string(Qualified, String, Map, Options) :-
    strip_module(Qualified, Module, Text),
    option(goals(Goals), Options, false),
    must_be(boolean, Goals),
    template(Text, Goals, Template),
    fill(Template, Module, Map, String).

template(Text, Goals, Template) :-
    text_to_string(Text, String),
    string_codes(String, Codes),
    phrase(parts(Goals, Template), Codes).

parts(Goals, Parts) -->
    (   field(Goals, Field)
    ->  { Parts = [Field|More] },
        parts(Goals, More)
    ;   [Code]
    ->  all_but(0'{, Codes),
        { string_codes(Literal, [Code|Codes]), Parts = [Literal|More] },
        parts(Goals, More)
    ;   { Parts = [] }
    ).

field(true, goal(Text)) --> "{@", all_but(0'}, Codes), "}", { string_codes(Text, Codes) }.
field(_, Field) -->
    "{", [First], { code_type(First, prolog_var_start) }, name_codes(Rest),
    { atom_codes(Name, [First|Rest]) },
    (   ","
    ->  all_but(0'}, Codes),
        { string_codes(Default, Codes), Field = var(Name, Default) }
    ;   { Field = var(Name) }
    ),
    "}".

name_codes([Code|Codes]) -->
    [Code], { code_type(Code, prolog_identifier_continue) }, !, name_codes(Codes).
name_codes([]) --> [].

all_but(End, [Code|Codes]) --> [Code], { Code \== End }, !, all_but(End, Codes).
all_but(_, []) --> [].

fill(Template, Module, Map, String) :-
    must_be(list, Map),
    with_output_to(string(String), maplist(write_part(Module, Map), Template)).

write_part(Module, Map, Part) :-
    (   Part = var(Name)
    ->  (   memberchk(Name = Value, Map) -> write(Value) ; existence_error(template_var, Name) )
    ;   Part = var(Name, Default)
    ->  (   memberchk(Name = Value, Map) -> write(Value) ; write(Default) )
    ;   Part = goal(Text)
    ->  term_string(Goal, Text, [module(Module)]),
        once(Module:Goal)
    ;   write(Part)
    ).

%! string(+Content, +Arguments, +VariableNames, -Result)
%  Parses {|string(Variable, ...)||Template|}; see interpolate_string/4. If the text starts with a
%  newline, that goes, and so do the white space and bars that all lines start with.
string(Content, Arguments, Names, Result) :-
    with_quasi_quotation_input(Content, Stream, read_string(Stream, _, Written)),
    (   string_concat("\n", Lines, Written)
    ->  dedent_lines(Lines, Text, [chars(" \t|"), tab(8)])
    ;   Text = Written
    ),
    (   Arguments == []
    ->  Result = Text
    ;   template(Text, false, Template),
        include(is_listed(Arguments), Names, Map),
        context_module(Module),
        dict_create(Dict, Module, [type-string]),
        '$dict_function'(Result, Dict, exec(Template, Map))
    ).

is_listed(Arguments, _ = Variable) :- member(Argument, Arguments), Argument == Variable, !.

%  The function that a quotation with variables reads as.
exec(Template, Map, _, String) :- fill(Template, user, Map, String).
