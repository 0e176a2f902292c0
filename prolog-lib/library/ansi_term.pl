/*  Coloured and styled text on terminals. Other streams get the plain text.
*/

:- module(ansi_term, [ansi_format/3, ansi_format/4, '$ansi_codes'/2]).

%! ansi_format(+Style, +Format, +Arguments)
%  Like format/2, in a Style such as bold, fg(red) or [underline, bg(0,0,128)].
ansi_format(Style, Format, Arguments) :-
    current_output(Stream),
    ansi_format(Stream, Style, Format, Arguments).

%! ansi_format(+Stream, +Style, +Format, +Arguments)
%  Like ansi_format/3, on Stream.
ansi_format(Stream, Style, Format, Arguments) :-
    must_be(ground, Style),
    (   '$is_terminal'(Stream), \+ current_prolog_flag(color_term, false)
    ->  '$ansi_codes'(Style, Sequence),
        setup_call_cleanup(escape(Stream, Sequence), format(Stream, Format, Arguments), escape(Stream, 0))
    ;   format(Stream, Format, Arguments)
    ).

%  An escape sequence takes no column.
escape(Stream, Sequence) :-
    line_position(Stream, Column),
    format(Stream, "\e[~wm", [Sequence]),
    set_stream(Stream, line_position(Column)).

%! '$ansi_codes'(+Style, -Sequence)
%  Sequence selects Style, between `ESC [` and `m`.
'$ansi_codes'(Style, Sequence) :-
    phrase(style(Style), Codes),
    atomic_list_concat(Codes, ;, Sequence).

style([]) --> !.
style([Style|Styles]) --> !, style(Style), style(Styles).
style(Name) --> { attribute(Name, Code) }, !, [Code].
style(Class) --> { class(Class, Style) }, !, style(Style).
style(Style) --> { Style =.. [Layer|Colour], layer(Layer, Base) }, colour(Colour, Base), !.
style(Style) --> { domain_error(ansi_style, Style) }.

colour([Name], Base) -->
    { atom(Name), nth0(N, [black, red, green, yellow, blue, magenta, cyan, white], Name) },
    { Code is Base + N },
    [Code].
colour([default], Base) --> { Code is Base + 9 }, [Code].
colour([N], Base) --> { integer(N), Code is Base + 8 }, [Code, 5, N].
colour([R, G, B], Base) --> { Code is Base + 8 }, [Code, 2, R, G, B].

layer(fg, 30).
layer(bg, 40).
layer(hfg, 90).
layer(hbg, 100).

attribute(reset, 0).
attribute(bold, 1).
attribute(faint, 2).
attribute(italic, 3).
attribute(underline, 4).
attribute(blink(slow), 5).
attribute(blink(rapid), 6).
attribute(negative, 7).
attribute(conceal, 8).
attribute(crossed_out, 9).

class(code, fg(blue)).
class(comment, fg(green)).
class(error, [bold, fg(red)]).
class(warning, fg(red)).
