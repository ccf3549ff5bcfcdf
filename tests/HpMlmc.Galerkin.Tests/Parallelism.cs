// Tests that count allocated bytes run alone, since another thread's collection can move the count.
[assembly: Parallelizable(ParallelScope.Fixtures)]
