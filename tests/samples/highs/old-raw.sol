3 3 : Number of columns and rows for primal or dual solution or basis
T Primal solution
T Dual solution
T Basis
Columns
0.333333333333333 0 1
9.52380952380953e-05 0 1
12345678.1233616 0 1
Rows
1 0.333380952381 0
1 -0.000142857143 2
12345678.1234568 1e-09 2
