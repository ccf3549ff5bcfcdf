namespace HpMlmc.Galerkin.Stepping;

/// <summary>The threads of one solve. They meet many times in a millisecond, so they spin rather than sleep.</summary>
internal sealed class Team(Stepper stepper) : IDisposable
{
    private readonly List<Thread> _helpers = [];
    private Schedule? _schedule;
    private int _arrived;
    private int _meetings;
    private bool _dismissed;

    /// <summary>Runs a step on the calling thread and on as many others as the schedule is for.</summary>
    public void Run(Schedule schedule)
    {
        if (schedule != _schedule)
        {
            Dispose();
            Hire(schedule);
        }

        Meet();
        Work(0);
    }

    public void Dispose()
    {
        Volatile.Write(ref _dismissed, true);
        _helpers.ForEach(helper => helper.Join());
        _helpers.Clear();
    }

    private void Hire(Schedule schedule)
    {
        (_schedule, _dismissed, _arrived) = (schedule, false, 0);
        foreach (var thread in Enumerable.Range(1, schedule.Jobs.Length - 1))
        {
            var helper = new Thread(() => Serve(thread)) { IsBackground = true, Name = "HpMlmc solve" };
            helper.Start();
            _helpers.Add(helper);
        }
    }

    private void Serve(int thread)
    {
        while (Meet())
        {
            Work(thread);
        }
    }

    private void Work(int thread)
    {
        foreach (var phase in _schedule!.Jobs[thread])
        {
            stepper.Workers[thread].Run(phase);
            Meet();
        }
    }

    /// <returns>False if the team was dismissed instead.</returns>
    private bool Meet()
    {
        var meeting = Volatile.Read(ref _meetings);
        if (Interlocked.Increment(ref _arrived) == _schedule!.Jobs.Length)
        {
            _arrived = 0;
            Volatile.Write(ref _meetings, meeting + 1);
        }

        for (var spin = default(SpinWait); Volatile.Read(ref _meetings) == meeting; spin.SpinOnce(sleep1Threshold: 10_000))
        {
            if (Volatile.Read(ref _dismissed) && Volatile.Read(ref _meetings) == meeting)
            {
                return false;
            }
        }

        return true;
    }
}
