NAME L
ROWS
 N cost
 G a_very_long_row_name_indeed
 N spare
 L r2
 E r3
COLUMNS
    a_very_long_column_name cost 1 a_very_long_row_name_indeed 3
    a_very_long_column_name r2 1 spare 1
    y cost -1 r2 7000
    y r3 1
    z cost 1e-9 r3 1
RHS
    RHS a_very_long_row_name_indeed 1 r2 1
    RHS cost -5 r3 12345678.123456789
BOUNDS
 UP B y 1
 FR B z
ENDATA
