% Output that is lost when the symbol collector closes its stream is reported too.
% stderr: cannot write to /dev/full
% exit: 1

main :- \+ \+ ( open('/dev/full', write, Stream), write(Stream, lost) ), symgc.
