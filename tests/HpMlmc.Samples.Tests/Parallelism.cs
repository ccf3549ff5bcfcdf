// Many tests wait for a time limit or a process, so there are more workers than a small machine has cores.
[assembly: Parallelizable(ParallelScope.Fixtures), LevelOfParallelism(3)]
