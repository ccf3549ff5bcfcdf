// The domain of hole.geo in triangles, and then in mixed cells. `gmsh triangles.geo -` writes the files again.
Point(1) = {-2, -2, 0}; Point(2) = {2, -2, 0}; Point(3) = {2, 2, 0}; Point(4) = {-2, 2, 0};
Point(5) = {0, 0, 0}; Point(6) = {1, 0, 0}; Point(7) = {0, 1, 0}; Point(8) = {-1, 0, 0}; Point(9) = {0, -1, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Circle(5) = {6, 5, 7}; Circle(6) = {7, 5, 8}; Circle(7) = {8, 5, 9}; Circle(8) = {9, 5, 6};
Curve Loop(1) = {1:4}; Curve Loop(2) = {5:8}; Plane Surface(1) = {1, 2};
Transfinite Curve{1:8} = 3;
Physical Curve("far field") = {1:4}; Physical Curve("hole") = {5:8}; Physical Surface("fluid") = {1};
Mesh.MeshSizeExtendFromBoundary = 0; Mesh.MeshSizeMin = 2;
Mesh 2;

Mesh.Binary = 1;
Save "triangles-1.msh";
SetOrder 3; Save "triangles-3.msh";
SetOrder 6; Save "triangles-6.msh";

Delete Meshes; Mesh.SecondOrderIncomplete = 1; Mesh.ElementOrder = 4;
Mesh 2; Save "triangles-4-incomplete.msh";

Delete Meshes; Mesh.SecondOrderIncomplete = 0; Mesh.ElementOrder = 2;
Mesh.RecombinationAlgorithm = 0; Recombine Surface{1};
Transfinite Curve{1} = 4; Mesh.MeshSizeMin = 0; Mesh.MeshSizeMax = 1.2;
Mesh 2; Save "mixed-2.msh";
