/*  Clearing the screen, and menus that one key answers.
*/

:- module(tty, [tty_clear/0, tty_flash/0, menu/3]).

%! tty_clear
%  Clears the screen.
tty_clear :- send(cl).

%! tty_flash
%  Rings the terminal's bell.
tty_flash :- send(bl).

send(Name) :-
    ( tty_get_capability(Name, string, Sequence) -> tty_put(Sequence, 1) ; true ).

%! menu(+Title, +Options, -Choice)
%  Shows the Text of each Value:Text in Options, with a key, and gives the Value whose key is pressed.
%  Fails at the end of the input.
menu(Title, Options, Choice) :-
    must_be(list, Options),
    (   keyed(Options, `123456789abcdefghijklmnopqrstuvwxyz`, Keyed)
    ->  true
    ;   domain_error(menu_options, Options)
    ),
    tty_clear,
    format(user_output, '~w~n~n', [Title]),
    forall(member(Key-(_:Text), Keyed), format(user_output, '  ~c  ~w~n', [Key, Text])),
    format(user_output, '~nChoice? ', []),
    chosen(Keyed, Value),
    nl(user_output),
    Choice = Value.

keyed([], _, []).
keyed([Value:Text|Options], [Key|Keys], [Key-(Value:Text)|Keyed]) :- keyed(Options, Keys, Keyed).

chosen(Keyed, Value) :-
    flush_output(user_output),
    get_single_char(Key),
    Key >= 0,
    (   memberchk(Key-(Value:_), Keyed)
    ->  true
    ;   tty_flash,
        chosen(Keyed, Value)
    ).
