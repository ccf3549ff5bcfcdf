using HpMlmc.Galerkin.Stepping;

namespace HpMlmc.Galerkin.Tests;

public class MeetingTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    [Test]
    public void NoThreadPassesBeforeAllHaveCome([Values(2, 3, 17)] int threads)
    {
        const int rounds = 300;
        var (meeting, arrivals, early) = (new Meeting(threads), new int[rounds], 0);
        Task Start(int _) => Task.Factory.StartNew(Attend, TaskCreationOptions.LongRunning);
        Assert.That(Task.WaitAll([.. Enumerable.Range(0, threads).Select(Start)], Patience));
        Assert.That(early, Is.Zero);

        void Attend()
        {
            for (int round = 0; round < rounds; round++)
            {
                Interlocked.Increment(ref arrivals[round]);
                Interlocked.Add(ref early, meeting.Attend() && Volatile.Read(ref arrivals[round]) == threads ? 0 : 1);
            }
        }
    }

    [Test]
    public void ThreadThatIsKeptWaitingSleepsAndGivesUpSpinning()
    {
        var meeting = new Meeting(2);
        for (int round = 0; round <= 10; round++)
        {
            bool? met = null;
            var helper = new Thread(() => met = meeting.Attend()) { IsBackground = true };
            helper.Start();
            Assert.That(SpinWait.SpinUntil(() => helper.ThreadState.HasFlag(ThreadState.WaitSleepJoin), Patience));
            Thread.Sleep(1);
            Action wake = round < 10 ? () => meeting.Attend() : meeting.End;
            wake();
            Assert.That(helper.Join(Patience));
            Assert.That(met, Is.EqualTo(round < 10));
        }

        Assert.That(meeting.Spin, Is.LessThan(Meeting.LongestSpin / 100));
    }

    [Test]
    public void MoreThreadsThanCoresNeverSpin() =>
        Assert.That(new Meeting(Environment.ProcessorCount + 1).Spin, Is.EqualTo(TimeSpan.Zero));
}
