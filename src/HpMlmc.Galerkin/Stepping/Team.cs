namespace HpMlmc.Galerkin.Stepping;

/// <summary>The threads of one solve.</summary>
internal sealed class Team(Stepper stepper) : IDisposable
{
    private readonly List<Thread> _helpers = [];
    private Schedule? _schedule;
    private Meeting _meeting = new(1);

    /// <summary>Runs a step on the calling thread and on as many others as the schedule is for.</summary>
    public void Run(Schedule schedule)
    {
        if (schedule.Jobs.Length != _helpers.Count + 1)
        {
            Dispose();
            Hire(schedule.Jobs.Length);
        }

        // The helpers read it only after this meeting.
        _schedule = schedule;
        _meeting.Attend();
        Work(0);
    }

    public void Dispose()
    {
        _meeting.End();
        _helpers.ForEach(helper => helper.Join());
        _helpers.Clear();
    }

    private void Hire(int threads)
    {
        _meeting = new(threads);
        foreach (int thread in Enumerable.Range(1, threads - 1))
        {
            var helper = new Thread(() => Serve(thread)) { IsBackground = true, Name = "HpMlmc solve" };
            helper.Start();
            _helpers.Add(helper);
        }
    }

    private void Serve(int thread)
    {
        while (_meeting.Attend())
        {
            Work(thread);
        }
    }

    private void Work(int thread)
    {
        foreach (var phase in _schedule!.Jobs[thread])
        {
            stepper.Workers[thread].Run(phase);
            _meeting.Attend();
        }
    }
}
