// The square [-2, 2]^2 without the unit disc, unstructured. `gmsh hole.geo -` writes the files again.
Point(1) = {-2, -2, 0}; Point(2) = {2, -2, 0}; Point(3) = {2, 2, 0}; Point(4) = {-2, 2, 0};
Point(5) = {0, 0, 0}; Point(6) = {1, 0, 0}; Point(7) = {0, 1, 0}; Point(8) = {-1, 0, 0}; Point(9) = {0, -1, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Circle(5) = {6, 5, 7}; Circle(6) = {7, 5, 8}; Circle(7) = {8, 5, 9}; Circle(8) = {9, 5, 6};
Curve Loop(1) = {1:4}; Curve Loop(2) = {5:8}; Plane Surface(1) = {1, 2};
Transfinite Curve{1:4} = 5; Transfinite Curve{5:8} = 3; Recombine Surface{1};
Physical Curve("far field") = {1, -2, 3, 4}; Physical Curve("hole") = {5:8};
Physical Surface("fluid") = {1}; Physical Surface("fluid again") = {1};
Mesh 2;

Mesh.MshFileVersion = 2.2; Save "hole-1-v2.msh";
SetOrder 2;
Save "hole-2-v2.msh";
Mesh.Binary = 1; Save "hole-2-v2-binary.msh";
Mesh.MshFileVersion = 4.1; Save "hole-2-v4-binary.msh";
Mesh.Binary = 0; Save "hole-2-v4.msh";
Mesh.Binary = 1;
SetOrder 3; Save "hole-3-v4-binary.msh";
SetOrder 4; Save "hole-4-v4-binary.msh";
