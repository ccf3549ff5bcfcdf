// A mesh that must be refused. `gmsh unsupported.geo -` writes the file again.
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {1, 1, 0}; Point(4) = {0, 1, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1}; Transfinite Curve{1:4} = 2;
Mesh 2;
Extrude {0, 0, 1} { Surface{1}; Layers{1}; }
Mesh 3; Save "solid.msh";
