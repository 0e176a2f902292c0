/*  Controlling the terminal, and keeping a record of what passes through the standard streams.

    Any terminal that is not `dumb` is taken to understand the sequences of ECMA-48.
*/

:- module('$terminals',
          [ tty_get_capability/3, tty_goto/2, tty_put/2, with_tty_raw/1, protocol/1, protocola/1,
            noprotocol/0, protocolling/1
          ]).

:- meta_predicate with_tty_raw(0).

%  recording(File, Stream)
:- dynamic recording/2.

%! tty_get_capability(+Name, +Type, -Value)
%  Value is the terminal's capability with this termcap name. Type is `string`, `number` or `bool`.
tty_get_capability(Name, Type, Value) :-
    must_be(atom, Name),
    must_be(oneof([string, number, bool]), Type),
    \+ getenv('TERM', dumb),
    capability(Type, Name, Found),
    !,
    Value = Found.

capability(string, Name, Sequence) :- sequence(Name, Sequence).
capability(number, li, Rows) :- size(Rows, _).
capability(number, co, Columns) :- size(_, Columns).
capability(bool, Name, Value) :- ( memberchk(Name, [am, bs, ms, xn]) -> Value = on ; Value = off ).

size(Rows, Columns) :-
    catch(tty_size(Rows, Columns), error(system_error, _), ( Rows = 24, Columns = 80 )).

sequence(al, '\e[L').
sequence(bl, '\a').
sequence(cd, '\e[J').
sequence(ce, '\e[K').
sequence(cl, '\e[H\e[2J').
sequence(cm, '\e[%i%d;%dH').
sequence(cr, '\r').
sequence(dc, '\e[P').
sequence(dl, '\e[M').
sequence(do, '\n').
sequence(ho, '\e[H').
sequence(le, '\b').
sequence(mb, '\e[5m').
sequence(md, '\e[1m').
sequence(me, '\e[0m').
sequence(mr, '\e[7m').
sequence(nd, '\e[C').
sequence(rc, '\e8').
sequence(sc, '\e7').
sequence(se, '\e[27m').
sequence(so, '\e[7m').
sequence(ue, '\e[24m').
sequence(up, '\e[A').
sequence(us, '\e[4m').
sequence(ve, '\e[?25h').
sequence(vi, '\e[?25l').

%! tty_goto(+Column, +Row)
%  Moves the cursor. Both count from 0.
tty_goto(Column, Row) :-
    must_be(nonneg, Column),
    must_be(nonneg, Row),
    format(atom(Sequence), '\e[~d;~dH', [Row + 1, Column + 1]),
    tty_put(Sequence, 1).

%! tty_put(+Sequence, +Lines)
%  Sends a sequence to the terminal at once. It takes up no columns.
tty_put(Sequence, Lines) :-
    must_be(atomic, Sequence),
    must_be(integer, Lines),
    line_position(user_output, Column),
    write(user_output, Sequence),
    set_stream(user_output, line_position(Column)),
    flush_output(user_output).

%! with_tty_raw(:Goal)
%  Calls Goal once, while the terminal on standard input passes each key on at once, without echo.
with_tty_raw(Goal) :-
    (   '$is_terminal'(user_input)
    ->  setup_call_cleanup(( '$raw_terminal'(Old, true), prompt(Prompt, '') ),
                           once(Goal),
                           ( prompt(_, Prompt), '$raw_terminal'(_, Old) ))
    ;   once(Goal)
    ).

%! protocol(+File)
%  From now on, File gets a copy of all that passes through the three standard streams.
protocol(File) :- record_in(File, write).

%! protocola(+File)
%  As protocol/1, but keeps what File holds.
protocola(File) :- record_in(File, append).

record_in(File, Mode) :-
    noprotocol,
    open(File, Mode, Stream, [type(binary)]),
    assertz(recording(File, Stream)),
    '$set_transcript'(Stream).

%! noprotocol
%  Ends the copying that protocol/1 began, and closes the file.
noprotocol :-
    flush_output(user_output),
    '$set_transcript'([]),
    forall(retract(recording(_, Stream)), close(Stream)).

%! protocolling(?File)
%  The standard streams are being copied to File.
protocolling(File) :- recording(File, _).
