/*  Asking about the packs that attach_packs/0,1,2 has found on disk. binwam downloads none.
*/

:- module(prolog_pack, [pack_info/1, pack_list_installed/0, pack_property/2]).

:- use_module(library(search_paths), []).

%! pack_property(?Pack, ?Property)
%  Property is directory(Directory), readme(File), or a term of the pack's `pack.pl`, such as
%  version(Version) or title(Title).
pack_property(Pack, Property) :-
    '$search_paths':pack(Pack, Directory),
    (   Property = directory(Directory)
    ;   \+ subsumes_term(directory(_), Property),
        described(Directory, Property)
    ).

described(Directory, Property) :-
    directory_file_path(Directory, 'pack.pl', File),
    exists_file(File),
    read_file_to_terms(File, Terms, [encoding(utf8)]),
    member(Property, Terms).
described(Directory, readme(File)) :-
    directory_files(Directory, Names),
    once(( member(Name, Names), sub_atom_icasechk(Name, 0, readme) )),
    directory_file_path(Directory, Name, File).

%! pack_list_installed
%  Prints the name, version and title of each pack.
pack_list_installed :-
    forall(pack_property(Pack, directory(_)),
           (   ( pack_property(Pack, version(Version)) -> true ; Version = unknown ),
               ( pack_property(Pack, title(Title)) -> true ; Title = '' ),
               format('~w@~w ~t~28|- ~w~n', [Pack, Version, Title])
           )).

%! pack_info(+Pack)
%  Prints all that pack_property/2 knows of Pack.
pack_info(Pack) :-
    must_be(atom, Pack),
    ( pack_property(Pack, directory(_)) -> true ; existence_error(pack, Pack) ),
    forall(( pack_property(Pack, Property), Property =.. [Name|Values] ),
           (   format('~w:~t~16|', [Name]),
               forall(member(Value, Values), format(' ~w', [Value])),
               nl
           )).
