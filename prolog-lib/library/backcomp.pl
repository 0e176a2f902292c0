/*  Names that older programs use, and declarations that other systems need and binwam does not.
*/

:- module(backcomp,
          [ abs/2, call_cleanup/3, checklist/2, compile_predicates/1, concat/3, display/1,
            displayq/1, flush/0, merge/3, merge_set/3,
            noprofile/1, prolog_flag/2, proper_list/1, require/1,
            set_prolog_stack/2, sformat/2, sformat/3, string_to_list/2, sublist/3, substring/4,
            truncate/2, unknown/2, write_ln/1,
            '$apropos_match'/2, '$arch'/2, '$argv'/1, '$home'/1, '$set_prompt'/1,
            '$sig_atomic'/1, '$strip_module'/3, '$version'/1, 'C'/3, at_initialization/1,
            convert_time/2, convert_time/8, current_module/2, current_mutex/3, current_thread/2,
            displayq/2, eval_license/0, export_list/2, feature/2, free_variables/2, hash/1,
            hash_term/2, index/1, lock_predicate/2, message_queue_size/2, read_clause/1,
            read_clause/2, read_history/6, read_pending_input/3, read_variables/2, read_variables/3,
            set_base_module/1, set_feature/2, setup_and_call_cleanup/3, setup_and_call_cleanup/4,
            trie_insert_new/3, unlock_predicate/2
          ]).

:- meta_predicate
    '$sig_atomic'(0), '$strip_module'(:, ?, ?), at_initialization(0), hash(:), index(:),
    lock_predicate(:, +), set_base_module(:), setup_and_call_cleanup(0, 0, 0),
    setup_and_call_cleanup(0, 0, ?, 0), unlock_predicate(:, +).

:- meta_predicate
    call_cleanup(0, ?, 0), checklist(1, ?), compile_predicates(:), noprofile(:),
    require(:), sformat(-, +, :), sublist(1, +, -), unknown(:, +).

%! abs(+Expression, -Value)
%  Value is abs(Expression).
abs(Expression, Value) :- Value is abs(Expression).

%! truncate(+Expression, -Value)
%  Value is truncate(Expression).
truncate(Expression, Value) :- Value is truncate(Expression).

%! checklist(:Goal, ?List)
%  As maplist/2.
checklist(Goal, List) :- maplist(Goal, List).

%! sublist(:Goal, +List, -Included)
%  As include/3.
sublist(Goal, List, Included) :- include(Goal, List, Included).

%! display(+Term)
%  Writes Term quoted, with every compound as a name and its arguments.
display(Term) :- display(current_output, Term).

%! displayq(+Term)
%  As display/1, but lists keep their brackets.
displayq(Term) :- displayq(current_output, Term).

%! displayq(+Stream, +Term)
%  As displayq/1, on Stream.
displayq(Stream, Term) :- write_term(Stream, Term, [quoted(true), ignore_ops(true)]).

%! write_ln(+Term)
%  As writeln/1.
write_ln(Term) :- writeln(Term).

%! sformat(-String, +Template)
%  As sformat/3 with no arguments.
sformat(String, Template) :- format(string(String), Template, []).

%! sformat(-String, +Template, :Arguments)
%  String is what format/2 would write.
sformat(String, Template, Arguments) :- format(string(String), Template, Arguments).

%! concat(?Left, ?Right, ?Whole)
%  As atom_concat/3.
concat(Left, Right, Whole) :- atom_concat(Left, Right, Whole).

%! substring(+Text, +Start, +Length, -Part)
%  Part is the string of Length characters from Start on, counting from 1.
substring(Text, Start, Length, Part) :-
    Before is Start - 1,
    sub_string(Text, Before, Length, _, Part).

%! proper_list(@Term)
%  As is_list/1.
proper_list(Term) :- is_list(Term).

%! merge(+List1, +List2, -Merged)
%  Merged has all elements of two lists that are in the standard order, in that order.
merge(List1, List2, Merged) :- append(List1, List2, Both), msort(Both, Merged).

%! merge_set(+Set1, +Set2, -Union)
%  As ord_union/3.
merge_set(Set1, Set2, Union) :- ord_union(Set1, Set2, Union).

%! call_cleanup(:Goal, ?Catcher, :Cleanup)
%  As setup_call_catcher_cleanup/4 with nothing to set up.
call_cleanup(Goal, Catcher, Cleanup) :- setup_call_catcher_cleanup(true, Goal, Catcher, Cleanup).

%! unknown(:Old, +New)
%  Reads and sets the module's flag unknown, whose value `error` is called `trace` here.
unknown(Module:Old, New) :-
    current_prolog_flag(Module:unknown, Was),
    ( Was == error -> Old = trace ; Old = Was ),
    ( New == trace -> Value = error ; Value = New ),
    set_prolog_flag(Module:unknown, Value).

%! 'C'(?List, ?Head, ?Tail)
%  List is [Head|Tail].
'C'([Head|Tail], Head, Tail).

%! free_variables(+Term, -Variables)
%  As term_variables/2.
free_variables(Term, Variables) :- term_variables(Term, Variables).

%! hash_term(+Term, -Hash)
%  As term_hash/2.
hash_term(Term, Hash) :- term_hash(Term, Hash).

%! trie_insert_new(+Trie, +Key, -Handle)
%  As trie_insert/4, with the value [].
trie_insert_new(Trie, Key, Handle) :- trie_insert(Trie, Key, [], Handle).

%! setup_and_call_cleanup(:Setup, :Goal, :Cleanup)
%! setup_and_call_cleanup(:Setup, :Goal, ?Catcher, :Cleanup)
%  As setup_call_cleanup/3 and setup_call_catcher_cleanup/4.
setup_and_call_cleanup(Setup, Goal, Cleanup) :- setup_call_cleanup(Setup, Goal, Cleanup).
setup_and_call_cleanup(Setup, Goal, Catcher, Cleanup) :-
    setup_call_catcher_cleanup(Setup, Goal, Catcher, Cleanup).

%! convert_time(+Stamp, -String)
%  String is the local time, such as "Thu Jan  1 00:00:00 1970".
convert_time(Stamp, String) :- format_time(string(String), '%a %b %e %H:%M:%S %Y', Stamp).

%! convert_time(+Stamp, -Year, -Month, -Day, -Hour, -Minute, -Second, -Millisecond)
%  The parts of the local time, as integers.
convert_time(Stamp, Year, Month, Day, Hour, Minute, Second, Millisecond) :-
    stamp_date_time(Stamp, date(Year, Month, Day, Hour, Minute, Seconds, _, _, _), local),
    Second is floor(Seconds),
    Millisecond is min(999, round((Seconds - Second) * 1000)).

%! read_clause(-Term)
%! read_clause(+Stream, -Term)
%  As read_clause/3 with no options.
read_clause(Term) :- current_input(Stream), read_clause(Stream, Term, []).
read_clause(Stream, Term) :- read_clause(Stream, Term, []).

%! read_variables(-Term, -Bindings)
%! read_variables(+Stream, -Term, -Bindings)
%  As read_term/2,3 with variable_names(Bindings).
read_variables(Term, Bindings) :- read_term(Term, [variable_names(Bindings)]).
read_variables(Stream, Term, Bindings) :- read_term(Stream, Term, [variable_names(Bindings)]).

%! read_history(+Show, +Help, +Special, +Prompt, -Term, -Bindings)
%  Prompts, and reads as read_variables/2 does. It keeps no history.
read_history(_, _, _, Prompt, Term, Bindings) :- prompt1(Prompt), read_variables(Term, Bindings).

%! read_pending_input(+Stream, -Codes, ?Tail)
%  As read_pending_codes/3.
read_pending_input(Stream, Codes, Tail) :- read_pending_codes(Stream, Codes, Tail).

%! current_module(?Module, ?File)
%  Module was loaded from File, which is [] if from none.
current_module(Module, File) :-
    current_module(Module),
    ( module_property(Module, file(Own)) -> File = Own ; File = [] ).

%! export_list(+Module, -Indicators)
%  As module_property/2 with exports(Indicators).
export_list(Module, Indicators) :- module_property(Module, exports(Indicators)).

%! set_base_module(:Parent)
%  As set_module/1 with base(Parent).
set_base_module(Module:Parent) :- set_module(Module:base(Parent)).

%! at_initialization(:Goal)
%  Accepted. Goal is for the start of a saved state, and binwam makes none.
at_initialization(_:Goal) :- must_be(callable, Goal).

%! current_thread(?Thread, ?Status)
%  As thread_property/2 with status(Status), but fails if there is no such thread.
current_thread(Thread, Status) :-
    catch(thread_property(Thread, status(Status)), error(existence_error(_, _), _), fail).

%! current_mutex(?Mutex, ?Owner, ?Count)
%  Owner has locked Mutex Count times. If nobody has, these are [] and 0.
current_mutex(Mutex, Owner, Count) :-
    catch(mutex_property(Mutex, status(Status)), error(existence_error(_, _), _), fail),
    ( Status = locked(Thread, Times) -> Owner-Count = Thread-Times ; Owner-Count = []-0 ).

%! message_queue_size(+Queue, -Size)
%  As message_queue_property/2 with size(Size).
message_queue_size(Queue, Size) :- message_queue_property(Queue, size(Size)).

%! feature(?Flag, ?Value)
%  As current_prolog_flag/2.
feature(Flag, Value) :- current_prolog_flag(Flag, Value).

%! set_feature(+Flag, +Value)
%  As set_prolog_flag/2.
set_feature(Flag, Value) :- set_prolog_flag(Flag, Value).

%! eval_license
%  As license/0.
eval_license :- license.

%! index(:Head)
%! hash(:Indicator)
%  Accepted. Indexes are built for the arguments that calls turn out to need.
index(_:Head) :- must_be(callable, Head).
hash(_:Indicator) :- must_be(callable, Indicator).

%! lock_predicate(:Name, +Arity)
%! unlock_predicate(:Name, +Arity)
%  As lock_predicate/1 and unlock_predicate/1.
lock_predicate(Module:Name, Arity) :- lock_predicate(Module:Name/Arity).
unlock_predicate(Module:Name, Arity) :- unlock_predicate(Module:Name/Arity).

%  Internals of early versions of SWI-Prolog, which programs of that time call.
'$apropos_match'(Part, Whole) :- sub_atom_icasechk(Whole, _, Part), !.
'$arch'(Architecture, unknown) :- current_prolog_flag(arch, Architecture).
'$argv'(Arguments) :- current_prolog_flag(argv, Arguments).
'$home'(Directory) :- current_prolog_flag(home, Directory).
'$set_prompt'(Prompt) :- create_prolog_flag(toplevel_prompt, Prompt, []).
'$sig_atomic'(Goal) :- sig_atomic(Goal).
'$strip_module'(Qualified, Module, Plain) :- strip_module(Qualified, Module, Plain).
'$version'(Version) :- current_prolog_flag(version, Version).

%! flush
%  As flush_output/0.
flush :- flush_output.

%! prolog_flag(?Flag, ?Value)
%  As current_prolog_flag/2.
prolog_flag(Flag, Value) :- current_prolog_flag(Flag, Value).

%! string_to_list(?String, ?Codes)
%  As string_codes/2.
string_to_list(String, Codes) :- string_codes(String, Codes).

%! set_prolog_stack(+Stack, +Setting)
%  limit(Bytes) sets the flag stack_limit. Other settings tune what binwam sizes by itself.
set_prolog_stack(_, Setting) :-
    must_be(compound, Setting),
    (   Setting = limit(Expression)
    ->  Bytes is Expression,
        set_prolog_flag(stack_limit, Bytes)
    ;   true
    ).

%! compile_predicates(:Indicators)
%  Accepted. Dynamic clauses are compiled when first called, and stay dynamic.
compile_predicates(_:Indicators) :- must_be(list, Indicators).

%! require(:Indicators)
%  Checks the indicators. A library is loaded when it is first called.
require(Indicators) :- '$indicated'(Indicators, _).

%! noprofile(:Indicators)
%  Accepted. The profiler shows these predicates like any other.
noprofile(_).
