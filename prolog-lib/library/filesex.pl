% Operations on whole files and directory trees. link_file/3 is built in.

:- module(filesex, [
    directory_file_path/3, relative_file_name/3, directory_member/3, make_directory_path/1,
    ensure_directory/1, copy_file/2, copy_directory/2, delete_directory_and_contents/1,
    delete_directory_contents/1, chmod/2, set_time_file/3
]).

%! directory_file_path(?Directory, ?File, ?Path)
%  Path is File in Directory, or File itself if that is absolute.
directory_file_path(Directory, File, Path) :-
    (   nonvar(Directory),
        nonvar(File)
    ->  (   ( is_absolute_file_name(File) ; atom_string('.', Directory) )
        ->  atom_string(Path, File)
        ;   with_slash(Directory, Front),
            atom_concat(Front, File, Path)
        )
    ;   nonvar(Directory)
    ->  with_slash(Directory, Front),
        atom_concat(Front, File, Path)
    ;   file_directory_name(Path, Directory),
        file_base_name(Path, File)
    ).

with_slash(Directory, Front) :-
    (   sub_atom(Directory, _, 1, 0, /)
    ->  Front = Directory
    ;   atom_concat(Directory, /, Front)
    ).

%! relative_file_name(?Path, +From, ?Relative)
%  Relative leads to Path from the directory that holds the file From.
relative_file_name(Path, From, Relative) :-
    (   sub_atom(From, _, 1, 0, /)
    ->  Directory = From
    ;   file_directory_name(From, Directory)
    ),
    (   var(Path)
    ->  directory_file_path(Directory, Relative, Joined),
        absolute_file_name(Joined, Path)
    ;   parts(Path, Target),
        parts(Directory, Start),
        route(Start, Target, Steps),
        ( Steps == [] -> Relative = '.' ; atomic_list_concat(Steps, /, Relative) )
    ).

parts(Name, Parts) :-
    absolute_file_name(Name, Absolute),
    atomic_list_concat(All, /, Absolute),
    exclude(==(''), All, Parts).

route([Same|Start], [Same|Target], Steps) :- !, route(Start, Target, Steps).
route(Start, Target, Steps) :- foldl(step_up, Start, Target, Steps).

step_up(_, Steps, ['..'|Steps]).

entry(Directory, Name, Path) :-
    directory_files(Directory, Names),
    member(Name, Names),
    Name \== '.',
    Name \== '..',
    directory_file_path(Directory, Name, Path).

% A walk that follows no link cannot loop or leave its tree.
real_directory(Path) :-
    exists_directory(Path),
    \+ read_link(Path, _, _).

%! directory_member(+Directory, -Path, +Options)
%  Path is each entry of Directory. The options are recursive/1, hidden/1, extensions/1, matches/1,
%  exclude/1, exclude_directory/1, file_type/1, access/1 and follow_links/1. A link to a directory
%  that the walk is within is never followed.
directory_member(Directory, Path, Options) :-
    is_dict(Options),
    !,
    '$option_list'(Options, List),
    directory_member(Directory, Path, List).
directory_member(Directory, Path, Options) :-
    member_below([Directory], Path, Options).

member_below(Within, Path, Options) :-
    Within = [Directory|_],
    entry(Directory, Name, Entry),
    \+ ( option(hidden(false), Options), sub_atom(Name, 0, 1, _, '.') ),
    (   forall(member(Option, Options), admits(Option, Name, Entry)),
        Path = Entry
    ;   option(recursive(true), Options),
        (   real_directory(Entry)
        ->  true
        ;   option(follow_links(true), Options, true),
            exists_directory(Entry),
            \+ ( member(Outer, Within), same_file(Outer, Entry) )
        ),
        \+ ( option(exclude_directory(Pattern), Options), wildcard_match(Pattern, Name) ),
        member_below([Entry|Within], Path, Options)
    ).

admits(extensions(Extensions), Name, _) :- !,
    member(Extension, Extensions),
    file_name_extension(_, Extension, Name).
admits(matches(Pattern), Name, _) :- !, wildcard_match(Pattern, Name).
admits(exclude(Pattern), Name, _) :- !, \+ wildcard_match(Pattern, Name).
admits(access(Mode), _, Path) :- !, access_file(Path, Mode).
admits(file_type(directory), _, Path) :- !, exists_directory(Path).
admits(file_type(prolog), Name, Path) :- !, admits(extensions([pl, prolog]), Name, Path).
admits(_, _, _).

%! make_directory_path(+Directory)
%  Creates Directory and the directories above it, as far as they are missing.
make_directory_path(Directory) :-
    (   exists_directory(Directory)
    ->  true
    ;   file_directory_name(Directory, Parent),
        (   Parent == Directory
        ->  true
        ;   make_directory_path(Parent)
        ),
        ensure_directory(Directory)
    ).

%! ensure_directory(+Directory)
%  Creates Directory if it is missing.
ensure_directory(Directory) :-
    (   exists_directory(Directory)
    ->  true
    ;   make_directory(Directory)
    ).

%! copy_file(+From, +To)
%  Copies the bytes of From to the file To, or into the directory To.
copy_file(From, To) :-
    (   exists_directory(To)
    ->  file_base_name(From, Name),
        directory_file_path(To, Name, Target)
    ;   Target = To
    ),
    (   same_file(From, Target)
    ->  permission_error(overwrite, file, Target)
    ;   true
    ),
    setup_call_cleanup(
        open(From, read, In, [encoding(octet), bom(false)]),
        setup_call_cleanup(
            open(Target, write, Out, [encoding(octet)]),
            copy_stream_data(In, Out),
            close(Out)),
        close(In)).

%! copy_directory(+From, +To)
%  Copies all that is in From into To, which is created if need be.
copy_directory(From, To) :-
    ensure_directory(To),
    forall(entry(From, Name, Source),
           (   directory_file_path(To, Name, Target),
               (   real_directory(Source)
               ->  copy_directory(Source, Target)
               ;   copy_file(Source, Target)
               )
           )).

%! delete_directory_and_contents(+Directory)
%  Removes Directory with all that is in it. Of a link, only the link is removed.
delete_directory_and_contents(Directory) :-
    (   read_link(Directory, _, _)
    ->  delete_file(Directory)
    ;   delete_directory_contents(Directory),
        delete_directory(Directory)
    ).

%! delete_directory_contents(+Directory)
%  Empties Directory.
delete_directory_contents(Directory) :-
    forall(entry(Directory, _, Path),
           (   exists_directory(Path)
           ->  delete_directory_and_contents(Path)
           ;   delete_file(Path)
           )).

%! chmod(+File, +Change)
%  Gives File the permissions Mode, or adds +Mode, or takes -Mode away. A mode is an integer, one of
%  suid, sgid and svtx, a name such as `ugx` or `rw`, or a list of those.
chmod(File, Change) :-
    must_be(nonvar, Change),
    (   Change = +Mode
    ->  mode_bits(Mode, Bits), '$change_file_mode'(File, 0, Bits)
    ;   Change = -Mode
    ->  mode_bits(Mode, Bits), '$change_file_mode'(File, Bits, 0)
    ;   mode_bits(Change, Bits), '$change_file_mode'(File, 0o7777, Bits)
    ).

mode_bits(Mode, Bits) :-
    must_be(nonvar, Mode),
    (   integer(Mode)
    ->  Bits = Mode
    ;   is_list(Mode)
    ->  foldl(add_mode, Mode, 0, Bits)
    ;   memberchk(Mode-Bits, [suid-0o4000, sgid-0o2000, svtx-0o1000])
    ->  true
    ;   atom(Mode),
        atom_chars(Mode, Letters),
        phrase(( letters([u-0o100, g-0o10, o-0o1], Whose), letters([r-4, w-2, x-1], What) ), Letters)
    ->  ( Whose =:= 0 -> Bits is 0o111 * What ; Bits is Whose * What )
    ;   domain_error(file_mode, Mode)
    ).

add_mode(Mode, Bits0, Bits) :-
    mode_bits(Mode, More),
    Bits is Bits0 \/ More.

letters(Meanings, Bits) -->
    (   [Letter], { memberchk(Letter-Bit, Meanings) }
    ->  letters(Meanings, More), { Bits is Bit \/ More }
    ;   { Bits = 0 }
    ).

%! set_time_file(+File, ?Old, +New)
%  Old asks for File's times with access(Stamp), modified(Stamp) and changed(Stamp). New then sets
%  the first two, each to a stamp or to `now`.
set_time_file(File, Old, New) :-
    '$file_times'(File, [Read, Written, Changed]),
    (   var(Old)
    ->  true
    ;   must_be(list, Old),
        maplist(old_time([access(Read), modified(Written), changed(Changed)]), Old)
    ),
    (   option(changed(_), New)
    ->  permission_error(set, ctime, File)
    ;   New == []
    ->  true
    ;   new_time(access(Access), New, Access, NewRead),
        new_time(modified(Modified), New, Modified, NewWritten),
        '$set_file_times'(File, NewRead, NewWritten)
    ).

old_time(Times, Asked) :-
    functor(Asked, Name, _),
    must_be(oneof([access, modified, changed]), Name),
    memberchk(Asked, Times).

new_time(Option, Options, Value, Stamp) :-
    option(Option, Options, []),
    ( Value == now -> get_time(Stamp) ; Stamp = Value ).
