NAME          PROBLEM
ROWS
 N  COST
 G  R0
COLUMNS
    X0        COST      2
    X0        R0        1
    X1        COST      3
    X1        R0        1
RHS
    RHS       R0        4
BOUNDS
 LO BOUND     X0        0
 UP BOUND     X0        3
ENDATA
