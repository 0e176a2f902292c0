% Finding files, and making temporary ones.

:- module('$file_names', [
    absolute_file_name/2, absolute_file_name/3, tmp_file_stream/3, prolog_to_os_filename/2, chdir/1
]).

%! absolute_file_name(+Name, -Absolute)
%  Absolute names the same file from the root. The file need not exist.
absolute_file_name(Name, Absolute) :-
    absolute_file_name(Name, Absolute, []).

%! absolute_file_name(+Name, -Absolute, +Options)
%  Absolute is a file that Name stands for, which may be Alias(Rest). The options are extensions/1,
%  relative_to/1, access/1, file_type/1, file_errors/1, solutions/1 and expand/1.
absolute_file_name(Name, Options, Absolute) :-
    is_list(Options),
    \+ is_list(Absolute),
    !,
    absolute_file_name(Name, Absolute, Options).
absolute_file_name(Name, Absolute, Options) :-
    is_dict(Options),
    !,
    '$option_list'(Options, List),
    absolute_file_name(Name, Absolute, List).
absolute_file_name(Name, Absolute, Options) :-
    must_be(list, Options),
    must_be(ground, Name),
    (   solution(Name, Options, Found)
    *-> Absolute = Found
    ;   setting(file_errors(Errors), Options, error),
        Errors \== fail,
        existence_error(source_sink, Name)
    ).

solution(Name, Options, File) :-
    (   setting(solutions(all), Options, first)
    ->  findall(Found, suitable(Name, Options, Found), All),
        list_to_set(All, Files),
        member(File, Files)
    ;   once(suitable(Name, Options, File))
    ).

setting(Option, Options, Default) :-
    functor(Option, Name, 1),
    functor(Given, Name, 1),
    (   memberchk(Given, Options)
    ->  Option = Given
    ;   arg(1, Option, Default)
    ).

suitable(Name, Options, File) :-
    setting(file_type(Type), Options, txt),
    setting(access(Access), Options, none),
    plain_name(Name, Options, Plain),
    rooted(Plain, Options, Base),
    extension(Type, Options, Extension),
    file_name_extension(Base, Extension, File),
    (   Type == directory
    ->  exists_directory(File)
    ;   Access == none
    ->  true
    ;   \+ exists_directory(File)
    ),
    forall(( is_list(Access) -> member(Mode, Access) ; Mode = Access ), access_file(File, Mode)).

plain_name(Name, Options, Plain) :-
    (   compound(Name),
        compound_name_arity(Name, _, 1)
    ->  expand_file_search_path(Name, Path)
    ;   Path = Name
    ),
    joined(Path, Joined),
    (   setting(expand(true), Options, false)
    ->  expand_file_name(Joined, Matches),
        member(Plain, Matches)
    ;   Plain = Joined
    ).

joined(Path, Joined) :-
    (   Path = Directory/Name
    ->  joined(Directory, Front),
        joined(Name, Back),
        atomic_list_concat([Front, /, Back], Joined)
    ;   Joined = Path
    ).

% A relative name is tried beside the file being loaded, and then in the working directory.
rooted(Name, Options, Absolute) :-
    (   is_absolute_file_name(Name)
    ->  Path = Name
    ;   memberchk(relative_to(Other), Options)
    ->  (   exists_file(Other)
        ->  file_directory_name(Other, Directory)
        ;   Directory = Other
        ),
        atomic_list_concat([Directory, /, Name], Path)
    ;   Options \== [],
        prolog_load_context(directory, Directory),
        atomic_list_concat([Directory, /, Name], Path)
    ;   Path = Name
    ),
    '$absolute_file_name'(Path, Absolute).

extension(Type, Options, Extension) :-
    (   memberchk(extensions(Extensions), Options)
    ->  (   Extensions == []
        ->  Extension = ''
        ;   member(Extension, Extensions)
        )
    ;   memberchk(Type, [prolog, source])
    ->  (   prolog_file_type(Extension, prolog)
        ;   user:prolog_file_type(Extension, prolog),
            \+ prolog_file_type(Extension, prolog)
        ;   Extension = ''
        )
    ;   user:prolog_file_type(_, Type)
    ->  ( user:prolog_file_type(Extension, Type) ; Extension = '' )
    ;   Extension = ''
    ).

%! tmp_file_stream(+Encoding, -File, -Stream)
%! tmp_file_stream(-File, -Stream, +Options)
%  Creates a temporary file, which is deleted at halt, and opens it for writing. Encoding may be
%  `text` or `binary`; the options are encoding/1 and extension/1.
tmp_file_stream(Encoding, File, Stream) :-
    atom(Encoding),
    !,
    tmp_file_stream(File, Stream, [encoding(Encoding)]).
tmp_file_stream(File, Stream, Options) :-
    is_dict(Options),
    !,
    '$option_list'(Options, List),
    tmp_file_stream(File, Stream, List).
tmp_file_stream(File, Stream, Options) :-
    must_be(list, Options),
    setting(extension(Extension), Options, ''),
    setting(encoding(Encoding), Options, utf8),
    '$new_tmp_file'(Extension, File),
    (   Encoding == binary
    ->  open(File, write, Stream, [type(binary)])
    ;   open(File, write, Stream, [encoding(Encoding)])
    ).

%! prolog_to_os_filename(?Name, ?SystemName)
%  The two are the same, as the system accepts `/` in names.
prolog_to_os_filename(Name, SystemName) :-
    (   var(Name)
    ->  atom_string(Name, SystemName)
    ;   atom_string(SystemName, Name)
    ).

%! chdir(+Directory)
%  Makes Directory the working directory.
chdir(Directory) :-
    working_directory(_, Directory).
