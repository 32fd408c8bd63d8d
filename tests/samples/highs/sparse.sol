Model status
Optimal

# Primal solution values
Feasible
Objective 5.3455837733615
# Columns -3 sparse
a_very_long_column_name 0.3333333333333 0
y 9.52380952e-05 1
z 12345678.12336155 2
