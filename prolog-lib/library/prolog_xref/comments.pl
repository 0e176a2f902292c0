% Structured comments, for library(prolog_xref): those that start with `%!`, `%%` or `/**`.

:- module(xref_comments, [comment_fact/2]).
:- set_module(autoload(false)).

:- op(750, xf, ...).
:- op(650, fx, [+, -, ?, @, :, !, ++, --]).
:- op(200, xf, //).

%! comment_fact(+Comment, -Fact)
%  Fact is title(Title, Comment), comment(Head, Summary, Comment) or mode(Mode, Determinism).
comment_fact(Comment, Fact) :-
    split_string(Comment, "\n", " \t\r", Lines),
    parts(Lines, Heads, Body),
    (   Heads = [First|_], string_concat("<module>", Rest, First)
    ->  split_string(Rest, "", " \t", [Title]),
        Fact = title(Title, Comment)
    ;   member(Text, Heads),
        declared(Text, Mode, Determinism),
        (   Fact = mode(Mode, Determinism)
        ;   most_general_goal(Mode, Head),
            summary(Body, Summary),
            Fact = comment(Head, Summary, Comment)
        )
    ).

parts([First|Lines], Heads, Body) :-
    (   sub_string(First, 0, _, _, "/**")
    ->  maplist(without("/* \t"), [First|Lines], Plain),
        once(( append(Blank, [Head|Body], Plain), Head \== "", maplist(==(""), Blank) )),
        Heads = [Head]
    ;   partition(is_head_line, [First|Lines], [First|Marked], Others),
        maplist(without("%! \t"), [First|Marked], Heads),
        maplist(without("% \t"), Others, Body)
    ).

is_head_line(Line) :- sub_string(Line, 0, 2, _, Mark), memberchk(Mark, ["%!", "%%"]).

without(Padding, Text, Plain) :- split_string(Text, "", Padding, [Plain]).

declared(Text, Mode, Determinism) :-
    catch(term_string(Term, Text, [module(xref_comments)]), error(syntax_error(_), _), fail),
    callable(Term),
    ( Term = (Written is Determinism) -> true ; Written = Term, Determinism = unknown ),
    callable(Written),
    ( Written = //(Own) -> callable(Own), extend_goal(Own, [_, _], Head) ; Head = Written ),
    Head \== end_of_file,
    ( compound(Head) -> mapargs(argument_mode, Head, Mode) ; Mode = Head ).

argument_mode(Argument, Mode) :-
    ( compound(Argument), compound_name_arity(Argument, Name, 1), Name \== ... -> Mode = Name ; Mode = ? ).

summary(Lines, Summary) :-
    atomic_list_concat(Lines, ' ', Joined),
    normalize_space(string(Text), Joined),
    (   sub_string(Text, Before, _, _, ". ") -> Length is Before + 1, sub_string(Text, 0, Length, _, Summary)
    ;   Summary = Text
    ).
