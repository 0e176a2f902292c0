/*  Coloured and styled text on terminals. Other streams get the plain text.
*/

:- module(ansi_term,
          [ ansi_format/3, ansi_format/4, ansi_get_color/2, ansi_hyperlink/2, ansi_hyperlink/3,
            '$ansi_codes'/2
          ]).

%  hyperlink(Stream, Link) writes url(Location) or url(URL, Label) in a program's own way.
:- multifile hyperlink/2.
:- multifile prolog:console_color/2.
:- dynamic hyperlink/2, prolog:console_color/2.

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
escape(Stream, Sequence) :- unseen(Stream, "\e[~wm", Sequence).

unseen(Stream, Template, Argument) :-
    line_position(Stream, Column),
    format(Stream, Template, [Argument]),
    set_stream(Stream, line_position(Column)).

%! ansi_hyperlink(+Stream, +Location)
%! ansi_hyperlink(+Stream, +URL, +Label)
%  Writes Label, or a Location: a URL, File, File:Line or File:Line:Column. On a terminal it is a link
%  if the flag `hyperlink_term` is true.
ansi_hyperlink(Stream, Location) :-
    (   hyperlink(Stream, url(Location)) -> true
    ;   atomic(Location), is_absolute_url(Location) -> link(Stream, Location, Location)
    ;   ( Location = File:Place -> format(atom(Line), '#L~w', [Place]) ; File-Line = Location-'' ),
        ( is_absolute_file_name(File) -> Path = File ; absolute_file_name(File, Path) ),
        url_iri(Escaped, Path),
        atomic_list_concat(['file://', Escaped, Line], URL),
        link(Stream, URL, Location)
    ).

ansi_hyperlink(Stream, URL, Label) :- ( hyperlink(Stream, url(URL, Label)) -> true ; link(Stream, URL, Label) ).

link(Stream, URL, Label) :-
    (   '$is_terminal'(Stream), current_prolog_flag(hyperlink_term, true)
    ->  unseen(Stream, "\e]8;;~w\e\\", URL), write(Stream, Label), unseen(Stream, "\e]8;;~w\e\\", '')
    ;   write(Stream, Label)
    ).

%! ansi_get_color(+Which, -Colour)
%  Asks the terminal for its `foreground`, its `background` or a numbered colour, as rgb(Red, Green,
%  Blue) with parts up to 65535. Fails if there is no terminal, or it does not answer.
ansi_get_color(Which, Colour) :-
    (   Which == foreground -> Query = '10'
    ;   Which == background -> Query = '11'
    ;   must_be(between(0, 255), Which), atom_concat('4;', Which, Query)
    ),
    '$is_terminal'(user_input),
    '$is_terminal'(user_output),
    catch(call_with_time_limit(0.2, with_tty_raw(ask_terminal(Query, Reply))), time_limit_exceeded, fail),
    split_string(Reply, ":/", "\e", [_|Parts]),
    maplist(intensity, Parts, [Red, Green, Blue]),
    Colour = rgb(Red, Green, Blue).

ask_terminal(Query, Reply) :-
    unseen(user_output, "\e]~w;?\a", Query),
    flush_output(user_output),
    read_string(user_input, "\a\\", "", _, Reply).

intensity(Digits, Intensity) :-
    string_concat("0x", Digits, Text),
    number_string(Value, Text),
    string_length(Digits, Count),
    Intensity is Value * 65535 // (16 ** Count - 1).

%! '$ansi_codes'(+Style, -Sequence)
%  Sequence selects Style, between `ESC [` and `m`.
'$ansi_codes'(Style, Sequence) :-
    phrase(style(Style), Codes),
    atomic_list_concat(Codes, ;, Sequence).

style([]) --> !.
style([Style|Styles]) --> !, style(Style), style(Styles).
style(Name) --> { attribute(Name, Code) }, !, [Code].
style(Class) --> { prolog:console_color(Class, Style) ; class(Class, Style) }, !, style(Style).
style(Style) -->
    { memberchk(Style-Base, [fg8(Colour)-38, bg8(Colour)-48]),
      ( integer(Colour) -> N = Colour ; Colour = h(Name) -> colour([Name], 8, [N], []) ; colour([Colour], 0, [N], []) )
    },
    !,
    [Base, 5, N].
style(Style) --> { Style =.. [Layer|Colour], layer(Layer, Base) }, colour(Colour, Base), !.
style(Style) --> { domain_error(ansi_style, Style) }.

colour([Name], Base) -->
    { atom(Name), nth0(N, [black, red, green, yellow, blue, magenta, cyan, white], Name) },
    { Code is Base + N },
    [Code].
colour([Text], Base) -->
    { atom(Text), atom_chars(Text, [#|Digits]),
      ( Digits = [R, G, B] -> Pairs = [[R, R], [G, G], [B, B]] ; Pairs = [[_, _], [_, _], [_, _]], append(Pairs, Digits) ),
      maplist(hexadecimal, Pairs, Parts)
    },
    colour(Parts, Base).
colour([default], Base) --> { Code is Base + 9 }, [Code].
colour([N], Base) --> { integer(N), Code is Base + 8 }, [Code, 5, N].
colour([R, G, B], Base) --> { Code is Base + 8 }, [Code, 2, R, G, B].

hexadecimal(Digits, Value) :- atom_chars(Text, ['0', x|Digits]), atom_number(Text, Value).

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
