/*  The licences that a program's parts declare.
*/

:- module(license, [license/0, license/1, license/2, license/3, known_licenses/0]).

:- multifile license/3.
:- dynamic covered/2.

%! license(?Licence, ?Category, ?Properties)
%  Licence is `gpl`, `lgpl`, `permissive` or `proprietary`. Properties may hold comment(Text) and
%  url(Address). A program adds its own as clauses of license:license/3.
license(Licence, Category, [comment(Comment)]) :- usual(Licence, Category, Comment).

usual(agpl, gpl, 'GNU Affero General Public License').
usual(apache, permissive, 'Apache License').
usual(artistic, permissive, 'Artistic License').
usual(bsd, permissive, 'BSD licence').
usual(gpl, gpl, 'GNU General Public License').
usual(gplv2, gpl, 'GNU General Public License, version 2').
usual('gplv2+', gpl, 'GNU General Public License, version 2 or later').
usual(gplv3, gpl, 'GNU General Public License, version 3').
usual('gplv3+', gpl, 'GNU General Public License, version 3 or later').
usual(lgpl, lgpl, 'GNU Lesser General Public License').
usual(lgplv2, lgpl, 'GNU Library General Public License, version 2').
usual('lgplv2+', lgpl, 'GNU Library General Public License, version 2 or later').
usual('lgplv2.1', lgpl, 'GNU Lesser General Public License, version 2.1').
usual('lgplv2.1+', lgpl, 'GNU Lesser General Public License, version 2.1 or later').
usual(lgplv3, lgpl, 'GNU Lesser General Public License, version 3').
usual('lgplv3+', lgpl, 'GNU Lesser General Public License, version 3 or later').
usual(mit, permissive, 'MIT licence').
usual(public_domain, permissive, 'No rights reserved').
usual(swipl, permissive, 'The licence of SWI-Prolog').

%! license(+Licence)
%  As license/2, for the file being loaded.
license(Licence) :-
    ( prolog_load_context(file, File) -> true ; File = '<unknown file>' ),
    license(Licence, File).

%! license(+Licence, +Component)
%  Records that Component is under Licence. One that license/3 lacks counts as proprietary.
license(Licence, Component) :-
    ( covered(Licence, Component) -> true ; assertz(covered(Licence, Component)) ).

%! license
%  Prints the recorded components, under the category of their licences.
license :-
    findall(Line, ( heading(Category, Heading), category_line(Category, Heading, Line) ), Lines),
    ( Lines == [] -> tell_user(['No component has declared a licence'-[]]) ; tell_user(Lines) ).

heading(gpl, 'The program as a whole may be distributed only under the GPL, because of:').
heading(lgpl, 'The conditions of the LGPL apply to:').
heading(proprietary, 'Proprietary or unknown licences apply to:').
heading(permissive, 'Permissive licences apply to:').

category_line(Category, Heading, Line) :-
    findall('  ~w (~w)'-[Component, Licence],
            ( covered(Licence, Component), category(Licence, Category) ),
            Components),
    Components \== [],
    member(Line, [Heading-[]|Components]).

category(Licence, Category) :-
    ( license(Licence, Known, _) -> Category = Known ; Category = proprietary ).

%! known_licenses
%  Prints the licences of license/3.
known_licenses :-
    findall('~w~t~16|~w~t~30|~w'-[Licence, Category, Comment],
            ( license(Licence, Category, Properties), option(comment(Comment), Properties, '') ),
            Lines),
    tell_user(Lines).

tell_user(Lines) :-
    forall(member(Format-Arguments, Lines), print_message(help, format(Format, Arguments))).
