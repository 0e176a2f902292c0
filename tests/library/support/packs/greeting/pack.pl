name(greeting).
version('1.2.0').
title('Says hello').
