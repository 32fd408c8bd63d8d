\ The problem of blend.qps: the optimum is 8.
Minimize
 cost: -3.5 X + 0 Y + Z + 10 + [ 2 X ^ 2 + 2 X * Y
       + 2 Y^2 ] / 2
Subject To
 SUM: 1 <= X + Y <= 3
 LINK: Z - Y = 0.5
Bounds
 X <= 1
 Y free
 -1500 <= Z <= +inf
End
