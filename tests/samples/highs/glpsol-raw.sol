c Problem:    l
c Rows:       4
c Columns:    3
c Non-zeros:  8
c Status:     OPTIMAL
c Objective:  cost = 5.345583773 (MINimum)
c
s bas 4 3 f f 5.3455837733615
i 1 b 5.345583773361 0
i 2 l 1 0.333380952381
i 3 u 1 -0.000142857143
i 4 s 12345678.12345679 1e-09
j 1 b 0.3333333333333 0
j 2 b 9.52380952e-05 0
j 3 b 12345678.12336155 0
e o f
