/*  Opening the user's editor on a part of the program.

    A location is a list of file(File) and perhaps line(Line).
*/

:- module(prolog_edit, [edit/0, edit/1]).

:- use_module(library(code_walk)).
:- use_module(library(source_clauses)).

:- multifile edit_command/2.
:- multifile edit_source/1.
:- multifile locate/2.
:- multifile locate/3.
:- dynamic edit_command/2, edit_source/1, locate/2, locate/3.

%! edit
%  Edits the first file that was loaded.
edit :-
    (   source_file(File), exists_file(File) -> edit(file(File))
    ;   existence_error(source_file, default)
    ).

%! edit(+What)
%  Opens the editor on a predicate, module or file, waits for it, and calls make/0. What is Name,
%  Name/Arity, Name//Arity, any of these after Module:, module(Name), or file(Path), which may be new.
%  The editor is the flag `editor`, or else VISUAL or EDITOR of the environment, or else vi.
edit(What) :-
    must_be(nonvar, What),
    findall(Location-Full, location(What, Full, Location), Found),
    sort(1, @<, Found, Choices),
    (   Choices == []
    ->  existence_error(source, What)
    ;   choose(Choices, Location)
    ->  ( edit_source(Location) -> true ; run_editor(Location), make )
    ;   true
    ).

location(What, Full, Location) :- locate(What, Full, Location).
location(What, What, Location) :- locate(What, Location).
location(What, Full, Location) :-
    (   ( What = file(Name) ; What = source_file(Name) )
    ->  ( existing_file(Name, File) -> true ; absolute_file_name(Name, File) ),
        Full-Location = file(File)-[file(File)]
    ;   What = module(Module)
    ->  module_file(Module, File),
        Full-Location = What-[file(File)]
    ;   predicate_location(What, Full, Location)
    ;   atom(What),
        module_file(What, File),
        Full-Location = module(What)-[file(File)]
    ;   ( loaded_file(What, File) *-> true ; existing_file(What, File) ),
        Full-Location = file(File)-[file(File)]
    ).

existing_file(Name, File) :-
    ground(Name),
    Name \= _/_,
    Name \= _//_,
    Name \= _:_,
    '$source_path'(Name, File).

loaded_file(Name, File) :-
    atom(Name),
    source_file(File),
    file_base_name(File, Base),
    ( Base == Name -> true ; file_name_extension(Name, _, Base) ),
    exists_file(File).

module_file(Module, File) :-
    module_property(Module, class(user)),
    module_property(Module, file(File)).

predicate_location(What, Module:Name/Arity, [file(File), line(Line)]) :-
    (   What = Module:Plain -> true ; Plain = What ),
    nonvar(Plain),
    (   atom(Plain) -> Name = Plain
    ;   Plain = Name/Arity -> true
    ;   Plain = Name//Own, integer(Own) -> Arity is Own + 2
    ),
    program_predicate([user], Module:Head),
    functor(Head, Name, Arity),
    once(( '$clause'(Module:Head, _, Reference), clause_place(Reference, File:Line) )),
    exists_file(File).

%  Fails if the user takes none.
choose([Location-_], Location) :- !.
choose(Choices, Location) :-
    '$end_output_line',
    forall(nth1(Number, Choices, Place-Full),
           (   ( Full = user:Shown -> true ; Shown = Full ),
               ( Place = [file(File), line(Line)] -> Where = File:Line ; Where = '' ),
               format(user_error, '~t~d~3|  ~q  ~w~n', [Number, Shown, Where])
           )),
    format(user_error, 'Which one? ', []),
    flush_output(user_error),
    setup_call_cleanup(prompt(Old, ''), read_line_to_string(user_input, Answer), prompt(_, Old)),
    string(Answer),
    normalize_space(atom(Word), Answer),
    atom_number(Word, Chosen),
    integer(Chosen),
    Chosen > 0,
    nth1(Chosen, Choices, Location-_).

run_editor(Location) :-
    editor(Editor),
    memberchk(file(File), Location),
    ( memberchk(line(Line), Location) -> true ; Line = none ),
    split_string(Editor, " ", "", [Program|_]),
    file_base_name(Program, Name),
    (   command(Name, Template),
        ( Line == none -> \+ sub_atom(Template, _, _, _, '%d') ; true )
    ->  atom_chars(Template, Characters),
        filled(Characters, Editor-File-Line, outside, Parts),
        atomic_list_concat(Parts, Command)
    ),
    shell(Command, Status),
    (   Status =:= 0 -> true
    ;   print_message(warning, format('The editor ended with status ~d: ~w', [Status, Command]))
    ).

editor(Editor) :-
    (   '$optional_flag'(editor, Flag),
        \+ memberchk(Flag, [default, built_in, pce_emacs])
    ->  (   ( Flag = $(Variable) ; atom_concat($, Variable, Flag) )
        ->  ( getenv(Variable, Editor) -> true ; Editor = vi )
        ;   Editor = Flag
        )
    ;   member(Variable, ['VISUAL', 'EDITOR']), getenv(Variable, Editor), Editor \== ''
    ->  true
    ;   Editor = vi
    ).

command(Name, Template) :- edit_command(Name, Template).
command(Name, '%e --wait --goto %f:%d') :- memberchk(Name, [code, codium]).
command(Name, '%e --wait %f:%d') :- memberchk(Name, [subl, zed]).
command(Name, '%e --wait %f') :- memberchk(Name, [code, codium, subl, zed]).
command(hx, '%e %f:%d').
command(_, '%e +%d %f').
command(_, '%e %f').

%  The file's name is quoted for the shell, also where the template has opened a quotation.
filled([], _, _, []).
filled([Character|Characters], Values, Quote, [Part|Parts]) :-
    (   Character == '%',
        Characters = [Letter|Rest],
        field(Letter, Values, Quote, Part)
    ->  filled(Rest, Values, Quote, Parts)
    ;   Part = Character,
        (   Character == Quote -> Next = outside
        ;   Quote == outside, memberchk(Character, ['\'', '"']) -> Next = Character
        ;   Next = Quote
        ),
        filled(Characters, Values, Next, Parts)
    ).

field(e, Editor-_-_, _, Editor).
field(d, _-Line, _, Line).
field(f, _-File-_, Quote, Word) :-
    atomic_list_concat(Pieces, '\'', File),
    atomic_list_concat(Pieces, '\'\\\'\'', Escaped),
    ( Quote == outside -> Switch = '' ; Switch = Quote ),
    atomic_list_concat([Switch, '\'', Escaped, '\'', Switch], Word).
