Columns
    Index Status        Lower        Upper       Primal         Dual  Name
        0     BS            0          inf     0.333333            0  a_very_long_column_name
        1     BS            0            1  9.52381e-05            0  y
        2     BS         -inf          inf  1.23457e+07            0  z
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0     LB            1          inf            1     0.333381  a_very_long_row_name_indeed
        1     UB         -inf            1            1 -0.000142857  r2
        2     FX  1.23457e+07  1.23457e+07  1.23457e+07        1e-09  r3

Model status: Optimal

Objective value: 5.3455837733615
