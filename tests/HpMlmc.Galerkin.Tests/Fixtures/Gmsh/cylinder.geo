// A cylinder of diameter 1 in a wide box, finer along its wake. `gmsh cylinder.geo -` writes the file again.
Point(1) = {-20, -25, 0}; Point(2) = {30, -25, 0}; Point(3) = {30, 25, 0}; Point(4) = {-20, 25, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};

// Four patches between the wall and a circle of radius 1 resolve the boundary layer.
Point(5) = {0, 0, 0};
For k In {0:3}
  Point(10 + k) = {0.5 * Cos(k * Pi / 2), 0.5 * Sin(k * Pi / 2), 0};
  Point(20 + k) = {Cos(k * Pi / 2), Sin(k * Pi / 2), 0};
  Line(30 + k) = {10 + k, 20 + k};
EndFor
For k In {0:3}
  next = (k + 1) % 4;
  Circle(10 + k) = {10 + k, 5, 10 + next};
  Circle(20 + k) = {20 + k, 5, 20 + next};
  Curve Loop(10 + k) = {30 + k, 20 + k, -(30 + next), -(10 + k)};
  Plane Surface(10 + k) = {10 + k};
EndFor
Transfinite Curve{10:13, 20:23} = 5; Transfinite Curve{30:33} = 3 Using Progression 1.8; Transfinite Surface{10:13};
Curve Loop(1) = {1:4}; Curve Loop(2) = {20:23}; Plane Surface(1) = {1, 2};

Field[1] = MathEval; Field[1].F = "0.35 + 0.06 * Sqrt(x * x + y * y) + 0.33 * Sqrt(y * y + (Abs(x) - x)^2 / 4)";
Background Field = 1; Mesh.MeshSizeExtendFromBoundary = 0; Mesh.Smoothing = 20;
Recombine Surface{:};
Physical Curve("cylinder") = {10:13}; Physical Curve("far field") = {1:4}; Physical Surface("fluid") = {1, 10:13};
Mesh 2; SetOrder 2; Mesh.Binary = 1; Save "cylinder.msh";
