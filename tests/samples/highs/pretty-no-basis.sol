Columns
    Index Status        Lower        Upper       Primal         Dual  Name
        0                   0          inf     0.333333  1.60934e-16  a_very_long_column_name
        1                   0            1  9.52381e-05  3.57634e-12  y
        2                -inf          inf  1.23457e+07            0  z
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0                   1          inf            1     0.333381  a_very_long_row_name_indeed
        1                -inf            1            1 -0.000142857  r2
        2         1.23457e+07  1.23457e+07  1.23457e+07        1e-09  r3

Model status: Optimal

Objective value: 5.3455837733616
