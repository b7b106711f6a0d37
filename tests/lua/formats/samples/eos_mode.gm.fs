; Selects EOS mode, with the example of TI application note SLUA790.
W: AA 3E B1 41 82
W: AA 60 8B 05
X: 100
W: AA 3E B1 41
C: AA 3E B1 41 82 F3
