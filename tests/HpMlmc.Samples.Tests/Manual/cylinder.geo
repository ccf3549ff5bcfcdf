// A cylinder of diameter 1, inside a circle of radius 15.
SetFactory("OpenCASCADE");
Circle(1) = {0, 0, 0, 0.5};
Circle(2) = {0, 0, 0, 15};
Curve Loop(1) = {1};
Curve Loop(2) = {2};
Plane Surface(1) = {2, 1};

// The names by which the program knows the boundaries.
Physical Curve("cylinder") = {1};
Physical Curve("far field") = {2};
Physical Surface("fluid") = {1};

// Large, curved quadrilaterals that grow with the distance from the centre.
Field[1] = MathEval;
Field[1].F = "1.2 * Sqrt(x^2 + y^2)";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Recombine Surface{1};
Mesh.ElementOrder = 3;
