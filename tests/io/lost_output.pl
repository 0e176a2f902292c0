% Output that cannot be written is reported at halt, if not before.
% stderr: cannot write to /dev/full
% exit: 1

main :- open('/dev/full', write, Stream, [alias(kept)]), write(Stream, lost).
