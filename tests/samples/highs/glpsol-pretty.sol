Problem:    l
Rows:       4
Columns:    3
Non-zeros:  8
Status:     OPTIMAL
Objective:  cost = 5.345583773 (MINimum)

   No.   Row name   St   Activity     Lower bound   Upper bound    Marginal
------ ------------ -- ------------- ------------- ------------- -------------
     1 cost         B        5.34558                             
     2 a_very_long_row_name_indeed
                    NL             1             1                    0.333381 
     3 r2           NU             1                           1  -0.000142857 
     4 r3           NS   1.23457e+07   1.23457e+07             =         < eps

   No. Column name  St   Activity     Lower bound   Upper bound    Marginal
------ ------------ -- ------------- ------------- ------------- -------------
     1 a_very_long_column_name
                    B       0.333333             0               
     2 y            B    9.52381e-05             0             1 
     3 z            B    1.23457e+07                             

Karush-Kuhn-Tucker optimality conditions:

KKT.PE: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

KKT.PB: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

KKT.DE: max.abs.err = 0.00e+00 on column 0
        max.rel.err = 0.00e+00 on column 0
        High quality

KKT.DB: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

End of output
