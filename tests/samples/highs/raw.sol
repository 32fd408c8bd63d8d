Model status
Optimal

# Primal solution values
Feasible
Objective 5.3455837733615
# Columns 3
a_very_long_column_name 0.3333333333333
y 9.52380952e-05
z 12345678.12336155
# Rows 3
a_very_long_row_name_indeed 1
r2 1
r3 12345678.12345679

# Dual solution values
Feasible
# Columns 3
a_very_long_column_name 0
y 0
z 0
# Rows 3
a_very_long_row_name_indeed 0.333380952381
r2 -0.000142857143
r3 1e-09

# Basis
HiGHS_basis_file v2
Valid
# Columns 3
a_very_long_column_name 1
y 1
z 1
# Rows 3
a_very_long_row_name_indeed 0
r2 2
r3 2
