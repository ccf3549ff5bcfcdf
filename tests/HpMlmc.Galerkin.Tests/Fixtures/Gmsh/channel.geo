// The rectangle [0, 3] x [0, 1] in 3 x 2 cells, periodic along x. `gmsh channel.geo -` writes the files again.
Point(1) = {0, 0, 0}; Point(2) = {3, 0, 0}; Point(3) = {3, 1, 0}; Point(4) = {0, 1, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {4, 3}; Line(4) = {1, 4};
Curve Loop(1) = {1, 2, -3, -4}; Plane Surface(1) = {1};
Transfinite Curve{1, 3} = 4; Transfinite Curve{2, 4} = 3; Transfinite Surface{1}; Recombine Surface{1};
Periodic Curve{2} = {4} Translate{3, 0, 0};
Mesh 2;
Mesh.MshFileVersion = 4.1; Save "channel-no-groups.msh";

Physical Curve("wall") = {1, 3}; Physical Curve("inlet") = {4}; Physical Curve(7) = {2}; Physical Surface("fluid") = {1};
Save "channel-v4.msh";
Mesh.Binary = 1; Save "channel-v4-binary.msh";
Mesh.MshFileVersion = 2.2; Save "channel-v2-binary.msh";
Mesh.Binary = 0; Save "channel-v2.msh";
Mesh.SaveParametric = 1; Save "channel-v2-parametric.msh";
Mesh.MshFileVersion = 4.1; Save "channel-v4-parametric.msh";
Mesh.SaveParametric = 0;
Mesh.MshFileVersion = 4.0; Save "channel-v40.msh";
Mesh.MshFileVersion = 1; Save "channel-v1.msh";
Mesh.MshFileVersion = 4.1; PartitionMesh 2; Save "channel-v4-partitioned.msh";

// The tests use the first part of each.
Mesh.PartitionSplitMeshFiles = 1; Save "channel-v4-part.msh";
Mesh.MshFileVersion = 2.2; Save "channel-v2-part.msh";
