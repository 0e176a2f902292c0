% Showing a URL in the user's browser.

:- module(www_browser, [expand_url_path/2, www_open_url/1]).

:- multifile user:url_path/2.
:- dynamic user:url_path/2.

%! www_open_url(+URL)
%  Starts the program in the flag `browser` or the variable BROWSER, or else `xdg-open` or `open`.
www_open_url(Name) :-
    expand_url_path(Name, URL),
    (   browser(Program, Mode), is_installed(Program) -> true ; existence_error(browser, URL) ),
    maplist(quoted, [Program, URL], [Command, Argument]),
    ( Mode == fg -> End = '' ; End = ' &' ),
    atomic_list_concat([Command, ' ', Argument, End], Line),
    shell(Line).

browser(Program, Mode) :-
    current_prolog_flag(browser, Value),
    ( Value = Program-Mode -> true ; Value-bg = Program-Mode ).
browser(Program, bg) :- ( getenv('BROWSER', Program) ; member(Program, ['xdg-open', open]) ).

is_installed(Program) :-
    quoted(Program, Quoted),
    format(atom(Line), 'command -v ~w >/dev/null', [Quoted]),
    shell(Line, 0).

quoted(Text, Quoted) :-
    atomic_list_concat(Parts, '\'', Text),
    atomic_list_concat(Parts, '\'\\\'\'', Escaped),
    atomic_list_concat(['\'', Escaped, '\''], Quoted).

%! expand_url_path(+Name, -URL)
%  URL is Name, with Alias(Path) resolved by user:url_path(Alias, Base).
expand_url_path(Name, URL) :-
    must_be(nonvar, Name),
    (   atomic(Name) -> URL = Name
    ;   Name =.. [Alias, Path], user:url_path(Alias, Base)
    ->  expand_url_path(Base, Start),
        (   Path == '.' -> URL = Start
        ;   ( sub_atom(Path, 0, _, _, #) ; sub_atom(Start, _, _, 0, /) ) -> atom_concat(Start, Path, URL)
        ;   atomic_list_concat([Start, Path], /, URL)
        )
    ;   existence_error(url_path, Name)
    ).
